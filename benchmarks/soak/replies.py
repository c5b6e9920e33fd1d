"""Replies to items' cards, each of which must become one note on its own item."""

from benchmarks.soak.kind import Kind
from benchmarks.soak.reader import Reader
from benchmarks.soak.records import Records, exactly_once
from benchmarks.soak.traffic import Traffic
from tests.support.standins.posted import Posted

REPORTER, AT_THE_DESK = 221, 222


class Replies(Kind):
    # A quiet desk, since the busy ones get their cards in bundles.
    cast = {REPORTER: "participant", AT_THE_DESK: "participant community"}
    seconds_between = 5

    def __init__(self, traffic: Traffic) -> None:
        super().__init__(traffic)
        self.replies: list[tuple[str, str, Posted]] = []  # its text, its item's, and the card

    async def put_in(self) -> None:
        about, card = await self._new_card()
        # A chat takes one request at a time, so by the next card the bot knows this one's id.
        await self._new_card()
        if card:
            text = self.traffic.new_text("reply")
            self.replies.append((text, about, card))
            self.traffic.maybe_redeliver(self.telegram.reply(AT_THE_DESK, card, text))

    async def _new_card(self) -> tuple[str, Posted | None]:
        chat = Reader(self.traffic, AT_THE_DESK)
        text = self.traffic.item("items for a reply", "COM")
        self.telegram.say(REPORTER, f"/issue community {text}")
        return text, await chat.next(lambda each: text in each.text)

    async def audit(self, records: Records) -> list[str]:
        """The bot cannot know a card that it had to send again, so a reply to that is an item."""
        wanted = [
            f"{text} in Operations" if records.is_repeat(card) else f"{text} on {about}"
            for text, about, card in self.replies
        ]
        found = [f"{text} on {about}" for text, about in records.notes() if "reply" in text]
        found += [
            f"{line} in Operations"
            for each in records.items
            for line in each.text.splitlines()
            if "reply" in line
        ]
        return exactly_once("replies to cards", wanted, found)
