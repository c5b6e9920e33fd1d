"""Imports of the roster in chat: whole or not at all, never twice, and whole if the bot says so.

They are driven through chat and audited by the roster alone, whatever happens in between.
"""

from collections import Counter
from dataclasses import dataclass

from benchmarks.soak.kind import Kind
from benchmarks.soak.reader import Reader
from benchmarks.soak.records import Records
from benchmarks.soak.traffic import Traffic
from tests.support.standins.posted import Posted

# The bot's answer names no file. Admins take turns, so that a late one is still told apart.
ADMINS = (271, 272, 273)
PEOPLE, MOST_IMPORTS = 300, 30
BUTTON, IMPORTED = "Import", "The roster has been imported."


@dataclass
class Import:
    admin: int
    names: list[str]
    sent_after: int  # so many of the bot's messages
    is_pressed: bool = False


class Imports(Kind):
    cast = dict.fromkeys(ADMINS, "admin")
    seconds_between = 90

    def __init__(self, traffic: Traffic) -> None:
        super().__init__(traffic)
        self.imports: list[Import] = []

    async def put_in(self) -> None:
        if (number := len(self.imports)) == MOST_IMPORTS:
            return
        admin = ADMINS[number % len(ADMINS)]
        names = [f"Batch{number} Person{each}" for each in range(PEOPLE)]
        self.imports.append(this := Import(admin, names, len(self.telegram.messages)))
        chat, table = Reader(self.traffic, admin), "".join(f"{e},participant\n" for e in names)
        update = self.telegram.send_document(admin, "people.csv", f"Name,Roles\n{table}".encode())
        self.traffic.maybe_redeliver(update)
        if (preview := await chat.at_last(lambda each: BUTTON in dict(each.buttons))) is None:
            return
        this.is_pressed = True
        for _tap in range(2 - number % 2):  # every other admin is impatient
            press = self.telegram.press(admin, preview, data=dict(preview.buttons)[BUTTON])
            self.traffic.maybe_redeliver(press)
            await self.traffic.pause(self.chance.uniform(0, 2))
        await chat.at_last(lambda each: IMPORTED in each.text)

    async def audit(self, records: Records) -> list[str]:
        roster = Counter(each.name for each in await records.store.people.everyone())
        said = self._times_said(records)
        faults, whole = [], 0
        for number, each in enumerate(self.imports):
            copies = Counter(roster[name] for name in each.names)
            whole += set(copies) == {1}
            allowed = [{1}] if said[number] else [{0}, {1}] if each.is_pressed else [{0}]
            if set(copies) not in allowed or said[number] > 1:
                faults.append(
                    f"import {number} was said {said[number]} times to be done; "
                    f"its people by how often they are stored: {dict(copies)}"
                )
            if not each.is_pressed:
                faults.append(f"import {number} got no preview")
        print(
            f"imports: {len(self.imports)}; said to be done: {len(said)}; whole: {whole}; "
            f"people on the roster: {roster.total()}"
        )
        return faults if whole else [*faults, "no import was stored"]

    def _times_said(self, records: Records) -> Counter[int]:
        """By import, which is the last that its admin had sent."""
        return Counter(
            self._answered_by(position, posted)
            for position, posted in enumerate(self.telegram.messages)
            if IMPORTED in posted.text and not records.is_repeat(posted)
        )

    def _answered_by(self, position: int, posted: Posted) -> int:
        return max(
            number
            for number, each in enumerate(self.imports)
            if str(each.admin) == posted.chat and each.sent_after <= position
        )
