"""Edits of messages that made items. Each must become one note, and leave its item as it was."""

from benchmarks.soak.kind import Kind
from benchmarks.soak.records import Records, exactly_once
from benchmarks.soak.traffic import Traffic

REPORTER, AT_THE_DESK = 231, 232
COMMAND = "/issue public-health"


class Edits(Kind):
    # A quiet desk, since notes are not bundled and a busy chat would never catch up with them.
    cast = {REPORTER: "participant", AT_THE_DESK: "participant public-health"}
    seconds_between = 8

    def __init__(self, traffic: Traffic) -> None:
        super().__init__(traffic)
        self.edits: list[str] = []

    async def put_in(self) -> None:
        about, text = self.traffic.item("items for an edit", "PUB"), self.traffic.new_text("edit")
        update = self.telegram.say(REPORTER, f"{COMMAND} {about}")
        await self.traffic.pause(self.chance.uniform(0, 4))  # in the same batch, or a later life
        self.traffic.maybe_redeliver(self.telegram.edit(REPORTER, update, f"{COMMAND} {text}"))
        self.edits.append(f"✏️ {COMMAND} {text} on {about}")

    async def audit(self, records: Records) -> list[str]:
        found = [f"{text} on {about}" for text, about in records.notes() if "edit" in text]
        return exactly_once("edits", self.edits, found)
