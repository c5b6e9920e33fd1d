"""Dialogs that are left half-way, whose answers must go on to a person all the same."""

import asyncio
import time

from benchmarks.soak.kind import Kind
from benchmarks.soak.reader import Reader

WITH_PROBLEMS, WITH_NEWS = (211, 212, 213), (214, 215)
SILENCE_SECONDS = 55  # a little under the plan's minute


class AbandonedDialogs(Kind):
    cast = dict.fromkeys((*WITH_PROBLEMS, *WITH_NEWS), "participant")
    seconds_between = 2

    async def put_in(self) -> None:
        await asyncio.gather(*map(self._abandon, (*WITH_PROBLEMS, *WITH_NEWS)))

    async def _abandon(self, user: int) -> None:
        """They say nothing more until it has gone on, since that would end the silence."""
        await self.traffic.pause(self.chance.uniform(0, 5))
        chat, began = Reader(self.traffic, user), time.time()
        if user in WITH_PROBLEMS:
            self.telegram.say(user, "/issue")
            self.telegram.say(user, self.traffic.item("abandoned problems", "OPS"))
            sign = "Logged as"
        else:
            self.telegram.say(user, f"/news {self.traffic.item('abandoned news', 'UNF')}")
            sign = "has been passed on"
        # An earlier one is the last round's, sent again.
        await chat.next(lambda each: sign in each.text and each.at > began + SILENCE_SECONDS)
