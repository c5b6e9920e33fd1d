"""What was stored and delivered, read once for all of the soak's audits."""

import json
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

from domain.items import Item
from domain.journal import JournalEntry
from storage.store import Store
from tests.support.standins.posted import Posted


@dataclass(frozen=True)
class Records:
    store: Store
    items: list[Item]
    journal: list[JournalEntry]
    sent: set[tuple[str, str]]  # the chat and id of each message that the outbox knows of

    @classmethod
    async def read(cls, store: Store) -> Self:
        sent = {
            (row["chat"], page["remote_id"].split()[-1])
            for row in await store.sql.all("SELECT chat, pages FROM outbox")
            for page in json.loads(row["pages"] or "[]")
        }
        return cls(store, await store.items.everything(), await store.journal.everything(), sent)

    def notes(self) -> list[tuple[str, str]]:
        """Each note, with the text of the item that it is on."""
        texts = {each.ref: each.text for each in self.items}
        noted = (each for each in self.journal if each.action == "noted")
        return [(each.detail, texts.get(each.ref, each.ref)) for each in noted]

    def is_repeat(self, posted: Posted) -> bool:
        """The platform took it, but a kill or a lost answer kept the bot from knowing."""
        return (posted.chat, posted.id) not in self.sent


def exactly_once(kind: str, put_in: Iterable[str], found: Iterable[str]) -> list[str]:
    """Prints the count, and returns whatever is wrong."""
    wanted, got = Counter(put_in), Counter(found)
    lost, extra = wanted - got, got - wanted
    print(f"{kind}: {wanted.total()}; lost: {lost.total()}; twice or astray: {extra.total()}")
    faults = [f"{kind}, lost: {each}" for each in lost]
    faults += [f"{kind}, twice or astray: {each}" for each in extra]
    return faults if wanted else [*faults, f"{kind}: none was put in"]
