from collections.abc import Iterable, Sequence
from datetime import datetime

from domain.roll_calls import Count, Entry, RollCall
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

    async def entries_for(self, subject: str, person_id: int) -> list[Entry]:
        """Their own, and those for whom they were asked as deputy."""
        clause = "WHERE subject = ? AND (person_id = ? OR deputy_ids LIKE ?) ORDER BY person_id"
        found = await _ENTRIES.select(self._sql, clause, subject, person_id, f"%{person_id}%")
        return [each for each in found if person_id in (each.person_id, *each.deputy_ids)]

    async def counts(self, subject: str, groups: Sequence[str]) -> list[Count]:
        """Each person is counted under the first of these roles or groups that they have. A reply
        from a deputy who was asked anyway counts as none: they are still one pair of hands."""
        places = " ".join(f"WHEN ? THEN {place}" for place in range(len(groups) + 1))
        rows = await self._sql.all(
            "SELECT place, reply, COUNT(*) AS people FROM (SELECT "
            f"(SELECT MIN(CASE memberships.name {places} END) FROM memberships "
            "JOIN people ON id = person_id WHERE person_id = own.person_id "
            "AND removed_at IS NULL) AS place, "
            "CASE WHEN replied_by <> person_id AND EXISTS (SELECT 1 FROM roll_call_entries "
            "WHERE subject = own.subject AND person_id = own.replied_by) THEN NULL ELSE reply END "
            "AS reply FROM roll_call_entries AS own WHERE subject = ?) AS each_one "
            "GROUP BY place, reply",
            *(*groups, "", subject),  # with one more, since CASE needs at least one
        )
        return [
            Count(
                None if row["place"] is None else groups[row["place"]], row["reply"], row["people"]
            )
            for row in rows
        ]

    async def clear_entries(self, subject: str) -> None:
        await self._sql.run("DELETE FROM roll_call_entries WHERE subject = ?", subject)

    async def delete_entry(self, entry: Entry) -> None:
        statement = "DELETE FROM roll_call_entries WHERE subject = ? AND person_id = ?"
        await self._sql.run(statement, entry.subject, entry.person_id)
