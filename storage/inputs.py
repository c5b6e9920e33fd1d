"""What came in: the events seen, those that failed, and remarks that wait to be logged."""

from collections.abc import Iterable
from datetime import datetime

from domain.events import Event, Incoming, Trace
from domain.value import Value
from storage.sql import Repository


class FailedInput(Value):
    id: int
    at: datetime
    input: str
    error: str


class Inputs(Repository):
    async def is_new(self, event: Event, now: datetime) -> bool:
        """Marks the event as seen, and says whether this was the first time."""
        inserted = await self._sql.one(
            "INSERT INTO seen_events (platform, event_key, at) VALUES (?, ?, ?) "
            "ON CONFLICT DO NOTHING RETURNING at",
            event.chat.platform,
            event.key,
            now,
        )
        return inserted is not None

    async def forget_seen_before(self, cutoff: datetime) -> None:
        await self._sql.run("DELETE FROM seen_events WHERE at < ?", cutoff)
        await self._sql.run("DELETE FROM acted_on WHERE at < ?", cutoff)

    async def note_acted_on(self, messages: Iterable[Trace], ref: str, now: datetime) -> None:
        """So that an edit, or the rest of an album, finds what first came of the message.
        `ref` is empty for a dialog that has made nothing with a reference."""
        await self._sql.run_many(
            "INSERT INTO acted_on (message, ref, body, at) VALUES (?, ?, ?, ?) "
            "ON CONFLICT DO NOTHING",
            [(each.identity, ref, each, now) for each in messages],
        )

    async def note_edited(self, message: Trace) -> None:
        statement = "UPDATE acted_on SET body = ? WHERE message = ?"
        await self._sql.run(statement, message, message.identity)

    async def trace(self, message: str) -> Trace | None:
        body = await self._sql.value("SELECT body FROM acted_on WHERE message = ?", message)
        return Trace.model_validate_json(body) if body else None

    async def came_of(self, message: str) -> str | None:
        ref: str | None = await self._sql.value(
            "SELECT ref FROM acted_on WHERE message = ?", message
        )
        return ref

    async def await_download(self, event: Incoming) -> None:
        statement = "INSERT INTO downloads (event, body) VALUES (?, ?) ON CONFLICT DO NOTHING"
        await self._sql.run(statement, f"{event.chat.platform} {event.key}", event)

    async def awaiting_download(self) -> list[Incoming]:
        rows = await self._sql.all("SELECT body FROM downloads ORDER BY event")
        return [Incoming.model_validate_json(row["body"]) for row in rows]

    async def downloaded(self, event: Incoming) -> None:
        statement = "DELETE FROM downloads WHERE event = ?"
        await self._sql.run(statement, f"{event.chat.platform} {event.key}")

    async def keep_failed(self, failed: Value, error: str, now: datetime) -> None:
        statement = "INSERT INTO failed_inputs (at, input, error) VALUES (?, ?, ?)"
        await self._sql.run(statement, now, failed, error)

    async def failed(self) -> list[FailedInput]:
        rows = await self._sql.all("SELECT * FROM failed_inputs ORDER BY id")
        return [FailedInput.model_validate(row) for row in rows]

    async def keep_remark(
        self, number: int, person_id: int, remark: Incoming, now: datetime
    ) -> None:
        statement = "INSERT INTO remarks (id, person_id, at, body) VALUES (?, ?, ?, ?)"
        await self._sql.run(statement, number, person_id, now, remark)

    async def take_remark(self, number: int, person_id: int) -> Incoming | None:
        statement = "DELETE FROM remarks WHERE id = ? AND person_id = ? RETURNING body"
        body = await self._sql.value(statement, number, person_id)
        return Incoming.model_validate_json(body) if body else None

    async def remark(self, number: int) -> Incoming | None:
        body = await self._sql.value("SELECT body FROM remarks WHERE id = ?", number)
        return Incoming.model_validate_json(body) if body else None
