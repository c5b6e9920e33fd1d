from collections.abc import Collection, Sequence
from datetime import datetime

from domain.schedule import Deadline
from storage.sql import Repository, Table, marks

_DEADLINES = Table("deadlines", Deadline, key="kind, subject")


class Deadlines(Repository):
    earliest_set: datetime | None = None  # in this transaction, so the sweep can wake sooner

    async def set(self, kind: str, subject: str, due_at: datetime, failures: int = 0) -> None:
        deadline = Deadline(kind=kind, subject=subject, due_at=due_at, failures=failures)
        await _DEADLINES.save(self._sql, deadline)
        self.earliest_set = min(due_at, self.earliest_set or due_at)

    async def clear(self, kind: str, subject: str) -> None:
        await self._sql.run("DELETE FROM deadlines WHERE kind = ? AND subject = ?", kind, subject)

    async def get(self, kind: str, subject: str) -> Deadline | None:
        return await _DEADLINES.find(self._sql, "WHERE kind = ? AND subject = ?", kind, subject)

    async def of_kind(self, kind: str) -> dict[str, datetime]:
        found = await _DEADLINES.select(self._sql, "WHERE kind = ?", kind)
        return {each.subject: each.due_at for each in found}

    async def subjects_due_after(self, kind: str, now: datetime) -> Collection[str]:
        query = "SELECT subject FROM deadlines WHERE due_at > ? AND kind = ?"
        return {row["subject"] for row in await self._sql.all(query, now, kind)}

    async def of_subjects(self, kind: str, subjects: Sequence[str]) -> dict[str, datetime]:
        clause = f"WHERE kind = ? AND subject IN ({marks(subjects)})"
        found = await _DEADLINES.select(self._sql, clause, kind, *subjects)
        return {each.subject: each.due_at for each in found}

    async def failing(self, times: int) -> list[Deadline]:
        clause = "WHERE failures > 0 AND failures >= ? ORDER BY kind, subject"
        return await _DEADLINES.select(self._sql, clause, times)

    async def first(self) -> Deadline | None:
        order = "ORDER BY due_at, kind, LENGTH(subject), subject LIMIT 1"
        return await _DEADLINES.find(self._sql, order)
