"""Deleting for good: what is past the plan's retention, and one person's contact details."""

import re
from collections.abc import Iterable
from datetime import datetime

from storage.sql import Repository

AT_A_TIME = 2000  # rows of each table, so that no transaction is long

_LIVE_REFS = (
    "SELECT ref FROM items WHERE state <> 'resolved' "
    "UNION SELECT ref FROM incidents WHERE ended_at IS NULL "
    "UNION SELECT news.ref FROM news JOIN incidents ON incidents.ref = incident_ref "
    "WHERE ended_at IS NULL"
)
_OLD = {
    "items": "state = 'resolved' AND handled_at < ?",
    "journal": f"at < ? AND ref NOT IN ({_LIVE_REFS})",
    "outbox": f"created_at < ? AND state <> 'queued' AND COALESCE(ref, '') NOT IN ({_LIVE_REFS})",
    "transcripts": "at < ?",
    "chat_files": "at < ?",
    "attachments": f"at < ? AND ref NOT IN ({_LIVE_REFS})",
    "remarks": "at < ?",
    "failed_inputs": "at < ?",
    "returns": "at < ? AND id NOT IN (SELECT MAX(id) FROM returns GROUP BY form, body)",
}
# Wherever a message or a card may have quoted a number.
_QUOTING = {
    "outbox": ("body",),
    "transcripts": ("content",),
    "items": ("text", "brief", "about", "note"),
    "journal": ("detail", "words"),
    "roll_calls": ("message",),
    "alarms": ("body",),
    "attachments": ("file",),
    "drafts": ("body",),
    "remarks": ("body",),
    "failed_inputs": ("input", "error"),
}


class Forgetting(Repository):
    async def some_before(self, cutoff: datetime) -> bool:
        """Says whether there is more."""
        is_more = False
        for table, is_old in _OLD.items():
            oldest = f"SELECT id FROM {table} WHERE {is_old} LIMIT {AT_A_TIME}"
            gone = await self._sql.all(
                f"DELETE FROM {table} WHERE id IN ({oldest}) RETURNING id", cutoff
            )
            is_more |= len(gone) == AT_A_TIME
        return is_more

    async def contact_of(self, person_id: int, details: Iterable[str]) -> None:
        own_chats = "SELECT chat FROM outbox WHERE person_id = ? AND shared = 0"
        for table in ("transcripts", "chat_files"):
            await self._sql.run(f"DELETE FROM {table} WHERE chat IN ({own_chats})", person_id)
        for table in ("outbox", "remarks"):
            await self._sql.run(f"DELETE FROM {table} WHERE person_id = ?", person_id)
        await self._sql.run("UPDATE people SET contact = '{}' WHERE id = ?", person_id)
        for detail in details:
            for table, columns in _QUOTING.items():
                for column in columns:
                    await self._strike_out(detail, table, column)

    async def _strike_out(self, detail: str, table: str, column: str) -> None:
        """In whatever letter case it was typed: a phone capitalises an address that comes first."""
        lowered = detail.encode().lower().decode()  # ASCII only, as LOWER does to our columns
        quoting = f"LOWER({column}) <> REPLACE(LOWER({column}), ?, '')"
        rows = await self._sql.all(f"SELECT {column} FROM {table} WHERE {quoting}", lowered)
        pattern = re.compile(re.escape(detail), re.IGNORECASE)
        for spelling in {found for row in rows for found in pattern.findall(row[column])}:
            await self._sql.run(
                f"UPDATE {table} SET {column} = REPLACE({column}, ?, '…') WHERE {quoting}",
                *(spelling, lowered),
            )
