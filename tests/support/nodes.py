"""`opsroom run` as a process whose log can be waited on, and which can be killed or frozen."""

import asyncio
import contextlib
import signal

from tests.support.program import launch
from tests.support.standins.posted import Observable


class Node(Observable):
    def __init__(self, **environment):
        super().__init__()
        self._environment = environment
        self.lines = []

    async def __aenter__(self):
        await self.start()
        return self

    async def __aexit__(self, *exception):
        await self.kill()

    async def start(self):
        self.lines = []
        self.process = await launch("run", **self._environment)
        self._reading = asyncio.gather(self._read_log(), self.process.stdout.read())

    async def _read_log(self):
        async for line in self.process.stderr:
            self.lines.append(line.decode())
            self.changed()

    def has_logged(self, words):
        return any(words in line for line in self.lines)

    async def logs(self, words, seconds=60):
        try:
            await self.until(lambda: self.has_logged(words), seconds)
        except TimeoutError:
            raise AssertionError(f"no {words!r} in:\n{''.join(self.lines)}") from None

    def freeze(self):
        self.lines.clear()
        self.process.send_signal(signal.SIGSTOP)

    def thaw(self):
        self.process.send_signal(signal.SIGCONT)

    async def kill(self):
        with contextlib.suppress(ProcessLookupError):
            self.process.kill()
        await self._ended()

    async def stop(self):
        self.process.terminate()
        return await self._ended()

    async def _ended(self):
        async with asyncio.timeout(30):
            await self._reading
            return await self.process.wait()
