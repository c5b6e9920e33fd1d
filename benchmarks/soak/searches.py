"""Searches, each of which must be answered once, though not in its turn."""

import asyncio
import re

from benchmarks.soak.kind import Kind
from benchmarks.soak.reader import Reader
from benchmarks.soak.records import Records, exactly_once
from benchmarks.soak.traffic import Traffic

SEARCHERS = (261, 262)
FOUND = re.compile(r"items? found")
NEEDLE = re.compile(r"needle\d+x")


class Searches(Kind):
    cast = dict.fromkeys(SEARCHERS, "participant")
    seconds_between = 8

    def __init__(self, traffic: Traffic) -> None:
        super().__init__(traffic)
        self.needles: list[str] = []

    async def put_in(self) -> None:
        await asyncio.gather(*map(self._search, SEARCHERS))

    async def _search(self, user: int) -> None:
        """An answer does not repeat its question, so each looks for an item of its own."""
        chat, needle = Reader(self.traffic, user), f"needle{len(self.needles)}x"
        self.needles.append(needle)
        text = self.traffic.item("items for a search", "HOS")
        self.telegram.say(user, f"/issue hospitals {needle} {text}")
        self.traffic.maybe_redeliver(self.telegram.say(user, f"/search {needle}"))
        await chat.next(lambda each: FOUND.search(each.text) and needle in each.text)

    async def audit(self, records: Records) -> list[str]:
        answers = [
            " ".join(NEEDLE.findall(each.text)) or each.text
            for each in self.telegram.messages
            if int(each.chat) in SEARCHERS
            and FOUND.search(each.text)
            and not records.is_repeat(each)
        ]
        return exactly_once("searches", self.needles, answers)
