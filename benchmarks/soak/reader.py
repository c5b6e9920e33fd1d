"""Somebody who watches their Telegram chat for the bot's answer."""

import asyncio
from collections.abc import Callable

from benchmarks.soak.traffic import Traffic
from tests.support.standins.posted import Posted

PATIENCE_SECONDS = 180


class Reader:
    """Sees what comes after it was made, and looks at each message once."""

    def __init__(self, traffic: Traffic, user: int) -> None:
        self._messages, self._chat = traffic.telegram.messages, str(user)
        self._traffic = traffic
        self._seen = len(self._messages)

    async def at_last(self, is_wanted: Callable[[Posted], object]) -> Posted | None:
        """For work that takes longer than a node lives, and so may end only when the kills do."""
        while True:
            was_flowing = self._traffic.is_flowing
            if (posted := await self.next(is_wanted)) or not was_flowing:
                return posted

    async def next(self, is_wanted: Callable[[Posted], object]) -> Posted | None:
        """None if it does not come, which is left for the audit to judge."""
        for _look in range(PATIENCE_SECONDS * 10):
            while self._seen < len(self._messages):
                posted = self._messages[self._seen]
                self._seen += 1
                if posted.chat == self._chat and is_wanted(posted):
                    return posted
            await asyncio.sleep(0.1)
        return None
