from domain.roll_calls import Entry
from storage.sql import Repository, Table

_ENTRIES = Table("roll_call_entries", Entry, key="subject, person_id")


class RollCalls(Repository):
    async def save(self, entry: Entry) -> None:
        await _ENTRIES.save(self._sql, entry)

    async def entry(self, subject: str, person_id: int) -> Entry | None:
        clause = "WHERE subject = ? AND person_id = ?"
        return await _ENTRIES.find(self._sql, clause, subject, person_id)

    async def entries(self, subject: str) -> list[Entry]:
        clause = "WHERE subject = ? ORDER BY asked_at, person_id"
        return await _ENTRIES.select(self._sql, clause, subject)

    async def clear(self, subject: str) -> None:
        await self._sql.run("DELETE FROM roll_call_entries WHERE subject = ?", subject)
