from collections.abc import Iterable
from datetime import datetime

from domain.journal import JournalEntry
from storage.search_index import SearchIndex
from storage.sql import Repository, marks, stored
from storage.staging import Rows


class Journal(Repository):
    entries_added = 0  # in this transaction

    @property
    def has_news(self) -> bool:
        return self.entries_added > 0

    async def add(self, entry: JournalEntry, words: str) -> None:
        """`words` is what a search finds it by."""
        self.entries_added += 1
        await self._sql.run(
            "INSERT INTO journal (at, actor_id, action, ref, detail, words) "
            "VALUES (?, ?, ?, ?, ?, ?)",
            entry.at,
            entry.actor_id,
            entry.action,
            entry.ref,
            entry.detail,
            words,
        )
        if words:
            await SearchIndex(self._sql).add(entry.ref, words)

    async def about(self, *refs: str) -> list[JournalEntry]:
        return await self._select(f"WHERE ref IN ({marks(refs)})", *refs)

    async def since(self, moment: datetime) -> list[JournalEntry]:
        return await self._select("WHERE id IN (SELECT id FROM journal WHERE at >= ?)", moment)

    async def everything(self) -> list[JournalEntry]:
        return await self._select("")

    async def _select(self, where: str, *values: object) -> list[JournalEntry]:
        query = f"SELECT at, actor_id, action, ref, detail FROM journal {where} ORDER BY id"
        return [JournalEntry.model_validate(row) for row in await self._sql.all(query, *values)]


def as_rows(entries: Iterable[JournalEntry]) -> Rows:
    """For a batch. No search finds these, and no webhook is told of them."""
    cells = [stored((e.at, e.actor_id, e.action, e.ref, e.detail, "")) for e in entries]
    return Rows("journal", ("at", "actor_id", "action", "ref", "detail", "words"), cells)
