"""Runs the long-lived parts together, until a signal or a refusal stops them."""

import asyncio
import contextlib
import gc
import logging
import signal
import sys
from collections.abc import Callable, Coroutine, Iterator, Sequence
from pathlib import Path
from typing import Protocol

import filelock

from bot.delivery.pacing import Backoff
from domain.text import Refusal, _

log = logging.getLogger(__name__)

MOST_SOCKETS = 10_240

Job = Callable[[], Coroutine[None, None, None]]


class Listener(Protocol):
    async def connect(self) -> None: ...

    async def listen(self) -> None: ...

    async def aclose(self) -> None: ...


@contextlib.contextmanager
def only_instance(folder: Path) -> Iterator[None]:
    """The system drops the lock when the process dies, however it dies."""
    lock = filelock.FileLock(folder / "opsroom.lock")
    try:
        lock.acquire(blocking=False)
    except filelock.Timeout:
        raise Refusal(_("opsroom is already running on {path}.", path=str(folder))) from None
    try:
        yield
    finally:
        lock.release()


def _allow_many_connections() -> None:
    """Each open page is a socket, and a process usually starts with a limit of 1,024."""
    with contextlib.suppress(ImportError, ValueError, OSError):  # Windows has no such limit
        import resource

        allowed, most = resource.getrlimit(resource.RLIMIT_NOFILE)
        wanted = MOST_SOCKETS if most == resource.RLIM_INFINITY else min(most, MOST_SOCKETS)
        if allowed != resource.RLIM_INFINITY and allowed < wanted:
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, most))


def run_until_stopped(service: Coroutine[None, None, None]) -> None:
    _allow_many_connections()
    try:
        asyncio.run(_until_a_signal(service))
    except* Refusal as refusals:
        first: BaseException = refusals
        while isinstance(first, BaseExceptionGroup):
            first = first.exceptions[0]
        raise first from None


async def _until_a_signal(service: Coroutine[None, None, None]) -> None:
    task = asyncio.create_task(service)
    for number in (signal.SIGTERM, signal.SIGINT):
        with contextlib.suppress(NotImplementedError):  # Windows
            # Only once, so that a second signal does not cut the clean-up short.
            asyncio.get_running_loop().add_signal_handler(
                number, lambda: task.cancelling() or task.cancel()
            )
    with contextlib.suppress(asyncio.CancelledError):
        await task


async def serve(listeners: Sequence[Listener], jobs: Sequence[Job]) -> None:
    # What has been loaded stays for good, and the collector would spend a tenth of a burst on it.
    gc.freeze()
    gc.set_threshold(20_000)
    # Each statement lets go of the interpreter, and a long read's thread would keep it for 5 ms.
    sys.setswitchinterval(0.0001)
    async with asyncio.TaskGroup() as group:
        for job in jobs:
            group.create_task(job())
        for listener in listeners:
            group.create_task(_listen(listener))


async def _listen(listener: Listener) -> None:
    async with contextlib.aclosing(listener):
        await _connect(listener)
        await listener.listen()


async def _connect(listener: Listener) -> None:
    """A platform that is down at the start must not keep the other from serving."""
    backoff = Backoff()
    while True:
        try:
            return await listener.connect()
        except Refusal:
            raise
        except Exception as error:
            log.warning("%s cannot connect yet: %s", type(listener).__name__, type(error).__name__)
            await asyncio.sleep(backoff.next_wait().total_seconds())
