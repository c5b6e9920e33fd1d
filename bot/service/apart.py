"""Runs one heavy job in a process of its own, at a low priority.

A thread would share the interpreter and its garbage collector with the alarms, and reading a
large file stops both for tenths of a second. The process takes about a second to start, and
gives all its memory back when it ends.
"""

import asyncio
import gc
import logging
import os
import pickle
import sys
import traceback
from collections.abc import Awaitable, Callable
from contextlib import suppress
from typing import TypeVar

from bot.service import priority
from domain.text import Refusal, _
from storage.readers import TookTooLong

log = logging.getLogger(__name__)

Result = TypeVar("Result")


async def run(job: Callable[[], Awaitable[Result]], seconds: float | None = None) -> Result:
    """The job and its result are pickled, so it is a module's function, or a partial of one."""
    process = await asyncio.create_subprocess_exec(
        *(sys.executable, "-P", "-m", __name__),
        env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)},
        stdin=asyncio.subprocess.PIPE,
        stdout=asyncio.subprocess.PIPE,
        stderr=asyncio.subprocess.PIPE,
    )
    priority.give_way(process.pid)
    try:
        async with asyncio.timeout(seconds):
            answer, errors = await process.communicate(pickle.dumps(job))
    except TimeoutError:
        raise TookTooLong(seconds or 0) from None
    finally:
        with suppress(ProcessLookupError):
            process.kill()
        await process.wait()
    if process.returncode:
        log.error("A job ended with %s: %s", process.returncode, errors.decode(errors="replace"))
        raise Refusal(_("That was stopped before it had finished. Memory may have run out."))
    result: Result
    result, error = pickle.loads(answer)
    if error:
        raise error
    return result


async def _answer(pickled: bytes) -> tuple[object, Exception | None]:
    try:
        return await pickle.loads(pickled)(), None
    except Refusal as refusal:
        return None, refusal
    except Exception:
        return None, RuntimeError(traceback.format_exc())


if __name__ == "__main__":
    gc.set_threshold(50_000)  # nearly all that it makes stays until it ends
    answers, sys.stdout = sys.stdout.buffer, sys.stderr  # a stray print must not spoil the answer
    answers.write(pickle.dumps(asyncio.run(_answer(sys.stdin.buffer.read()))))
