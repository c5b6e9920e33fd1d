from collections.abc import Iterable
from datetime import datetime

from domain.roll_calls import Entry, RollCall
from storage.sql import Repository, Table, marks

_CALLS = Table(
    "roll_calls",
    RollCall,
    key="subject",
    nested=("message", "replies", "heading", "reminder", "watcher_ids", "phoner_ids", "topic"),
)
_ENTRIES = Table("roll_call_entries", Entry, key="subject, person_id", nested=("deputy_ids",))


class RollCalls(Repository):
    async def save(self, call: RollCall) -> None:
        await _CALLS.save(self._sql, call)

    async def get(self, subject: str) -> RollCall | None:
        return await _CALLS.find(self._sql, "WHERE subject = ?", subject)

    async def awaiting(self, person_id: int, since: datetime | None = None) -> list[RollCall]:
        """Those that lack this person's reply, for themselves or as a deputy."""
        clause = "WHERE reply IS NULL AND (person_id = ? OR deputy_ids <> '[]')"
        entries = await _ENTRIES.select(self._sql, clause, person_id)
        entries = [each for each in entries if since is None or each.asked_at >= since]
        subjects = [e.subject for e in entries if person_id in (e.person_id, *e.deputy_ids)]
        return await _CALLS.select(self._sql, f"WHERE subject IN ({marks(subjects)})", *subjects)

    async def chased_since(self, since: datetime) -> list[RollCall]:
        asked = "SELECT subject FROM roll_call_entries WHERE reply IS NULL AND asked_at > ?"
        return await _CALLS.select(self._sql, f"WHERE chased = 1 AND subject IN ({asked})", since)

    async def save_entries(self, entries: Iterable[Entry]) -> None:
        await _ENTRIES.save_all(self._sql, entries)

    async def size(self, subject: str) -> int:
        query = "SELECT COUNT(*) FROM roll_call_entries WHERE subject = ?"
        return int(await self._sql.value(query, subject))

    async def entry(self, subject: str, person_id: int) -> Entry | None:
        clause = "WHERE subject = ? AND person_id = ?"
        return await _ENTRIES.find(self._sql, clause, subject, person_id)

    async def entries(self, subject: str) -> list[Entry]:
        clause = "WHERE subject = ? ORDER BY asked_at, place, person_id"
        return await _ENTRIES.select(self._sql, clause, subject)

    async def clear_entries(self, subject: str) -> None:
        await self._sql.run("DELETE FROM roll_call_entries WHERE subject = ?", subject)

    async def delete_entry(self, entry: Entry) -> None:
        statement = "DELETE FROM roll_call_entries WHERE subject = ? AND person_id = ?"
        await self._sql.run(statement, entry.subject, entry.person_id)
