"""Deleting for good: what is past the plan's retention, and one person's contact details."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from storage.search_index import SearchIndex
from storage.sql import Repository, marks

AT_A_TIME, FILES_AT_A_TIME = 100, 1  # rows, so that no transaction is long

_LIVE_REFS = (
    "SELECT ref FROM items WHERE state <> 'resolved' "
    "UNION SELECT ref FROM incidents WHERE ended_at IS NULL "
    "UNION SELECT news.ref FROM news JOIN incidents ON incidents.ref = incident_ref "
    "WHERE ended_at IS NULL"
)
_OLD = {
    "items": "state = 'resolved' AND handled_at < ?",
    "journal": f"at < ? AND ref NOT IN ({_LIVE_REFS})",
    "transcripts": "at < ?",
    "chat_files": "at < ?",
    "attachments": f"at < ? AND ref NOT IN ({_LIVE_REFS})",
    "remarks": "at < ?",
    "failed_inputs": "at < ?",
    "returns": "at < ? AND id NOT IN (SELECT MAX(id) FROM returns GROUP BY form, body)",
    # Last, since it has no index by time, and finding that none is left means reading it all.
    "outbox": f"created_at < ? AND state <> 'queued' AND COALESCE(ref, '') NOT IN ({_LIVE_REFS})",
}


@dataclass(frozen=True)
class _Quoting:
    """Where a message or a card may have quoted a number."""

    table: str
    columns: tuple[str, ...]
    key: str = "id"
    newest_by: str = "id"  # an indexed column that rises with each new row
    is_rewritten: bool = False  # in place, when the journal has news of its `ref`


_JOURNAL = _Quoting("journal", ("detail", "words"))
_LARGE = (
    _Quoting("outbox", ("body",), is_rewritten=True),
    _Quoting("transcripts", ("content",), newest_by="revision"),
    _Quoting("items", ("text", "brief", "about", "note"), is_rewritten=True),
    _JOURNAL,
    _Quoting("attachments", ("file",)),
    _Quoting("remarks", ("body",)),
    _Quoting("failed_inputs", ("input", "error")),
)
_SMALL = (
    _Quoting("roll_calls", ("message",), key="subject"),
    _Quoting("alarms", ("body",), key="ref"),
    _Quoting("drafts", ("body",)),
    _Quoting("errands", ("event",)),
)


@dataclass(frozen=True)
class _Seen:
    keys: list[object]  # of the rows that quote a detail
    newest: int  # what has come since is yet to be read


@dataclass(frozen=True)
class Traces:
    """Where one person's details stood at one moment. Finding that is the long part."""

    person_id: int
    details: Sequence[str]  # the longest first
    own_chats: list[str]
    own_messages: list[int]
    seen: dict[_Quoting, _Seen]


class Forgetting(Repository):
    async def some_before(self, cutoff: datetime) -> bool:
        """Says whether there may be more."""
        for table, is_old in _OLD.items():
            most = FILES_AT_A_TIME if table == "chat_files" else AT_A_TIME
            oldest = f"SELECT id FROM {table} WHERE {is_old} LIMIT {most}"
            gone = await self._sql.all(
                f"DELETE FROM {table} WHERE id IN ({oldest}) RETURNING id", cutoff
            )
            if len(gone) == most:
                return True
        return False

    async def traces_of(self, person_id: int, details: Sequence[str]) -> Traces:
        query = "SELECT id, chat, shared FROM outbox WHERE person_id = ?"
        own = await self._sql.all(query, person_id)
        chats = sorted({row["chat"] for row in own if not row["shared"]})
        seen = {}
        for each in _LARGE:
            newest = await self._sql.value(f"SELECT MAX({each.newest_by}) FROM {each.table}")
            seen[each] = _Seen(await self._quoting(each, details), newest or 0)
        return Traces(person_id, details, chats, [row["id"] for row in own], seen)

    async def erase(self, traces: Traces) -> None:
        person_id = traces.person_id
        for table in ("transcripts", "chat_files"):
            statement = f"DELETE FROM {table} WHERE chat = ?"
            await self._sql.run_many(statement, ([each] for each in traces.own_chats))
        await self._sql.run_many(
            "DELETE FROM outbox WHERE id = ? AND person_id = ?",
            ((each, person_id) for each in traces.own_messages),
        )
        await self._sql.run("DELETE FROM remarks WHERE person_id = ?", person_id)
        await self._sql.run("UPDATE people SET contact = '{}' WHERE id = ?", person_id)
        for place in (*_LARGE, *_SMALL):
            await self._strike_out(place, await self._quoting_now(place, traces), traces.details)

    async def _quoting_now(self, place: _Quoting, traces: Traces) -> list[object]:
        seen, details = traces.seen.get(place), traces.details
        if seen is None:
            return await self._quoting(place, details)
        keys = seen.keys + await self._quoting(
            place, details, f"{place.newest_by} > ?", seen.newest
        )
        if place.is_rewritten:
            with_news = "ref IN (SELECT ref FROM journal WHERE id > ?)"
            keys += await self._quoting(place, details, with_news, traces.seen[_JOURNAL].newest)
        return keys

    async def _quoting(
        self, place: _Quoting, details: Sequence[str], among: str = "1 = 1", *values: object
    ) -> list[object]:
        """In whatever letter case it was typed: a phone capitalises an address that comes first."""
        if not details:
            return []
        text = " || ' ' || ".join(f"COALESCE({each}, '')" for each in place.columns)
        quotes = " OR ".join([f"LOWER({text}) LIKE ? ESCAPE '!'"] * len(details))
        # ASCII only, as LOWER does to our columns.
        lowered = (each.encode().lower().decode() for each in details)
        patterns = [f"%{re.sub('[!%_]', _escaped, each)}%" for each in lowered]
        query = f"SELECT {place.key} FROM {place.table} WHERE {among} AND ({quotes})"
        return [row[place.key] for row in await self._sql.all(query, *values, *patterns)]

    async def _strike_out(
        self, place: _Quoting, keys: list[object], details: Sequence[str]
    ) -> None:
        pattern = re.compile("|".join(map(re.escape, details)), re.IGNORECASE)
        rows = await self._sql.all(
            f"SELECT * FROM {place.table} WHERE {place.key} IN ({marks(keys)})", *keys
        )
        changes = ", ".join(f"{each} = ?" for each in place.columns)
        for row in rows:
            struck = (row[each] and pattern.sub("…", row[each]) for each in place.columns)
            statement = f"UPDATE {place.table} SET {changes} WHERE {place.key} = ?"
            await self._sql.run(statement, *struck, row[place.key])
        for ref in {row["ref"] for row in rows if place.table == "journal"}:
            await SearchIndex(self._sql).rebuild(ref)


def _escaped(wildcard: re.Match[str]) -> str:
    return f"!{wildcard[0]}"
