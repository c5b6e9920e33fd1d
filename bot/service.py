"""Runs the long-lived parts together, until a signal or a refusal stops them."""

import asyncio
import contextlib
import logging
import signal
from collections.abc import Callable, Coroutine, Iterator, Sequence
from pathlib import Path
from typing import Protocol

import filelock

from bot.pacing import Backoff
from domain.text import Refusal, _

log = logging.getLogger(__name__)

Job = Callable[[], Coroutine[None, None, None]]


class Listener(Protocol):
    async def connect(self) -> None: ...

    async def listen(self) -> None: ...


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


async def serve(listeners: Sequence[Listener], jobs: Sequence[Job]) -> None:
    stop = asyncio.Event()
    for number in (signal.SIGTERM, signal.SIGINT):
        with contextlib.suppress(NotImplementedError):  # Windows
            asyncio.get_running_loop().add_signal_handler(number, stop.set)
    try:
        async with asyncio.TaskGroup() as group:
            tasks = [group.create_task(job()) for job in jobs]
            tasks += [group.create_task(_listen(each)) for each in listeners]
            await stop.wait()
            for task in tasks:
                task.cancel()
    except* Refusal as refusals:
        raise refusals.exceptions[0] from None


async def _listen(listener: Listener) -> None:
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
            log.warning("%s cannot connect yet: %r", type(listener).__name__, error)
            await asyncio.sleep(backoff.next_wait().total_seconds())
