"""What came in: the events seen, those that failed, and remarks that wait to be logged."""

from collections.abc import Iterable, Sequence
from datetime import datetime

from domain.events import Event, Incoming, Trace
from domain.value import Value
from storage.sql import Repository, stored


class FailedInput(Value):
    id: int
    at: datetime
    input: str
    error: str


class Inputs(Repository):
    async def new_among(self, events: Sequence[Event], now: datetime) -> list[Event]:
        """Marks them as seen, and returns those for which this was the first time."""
        firsts: dict[tuple[str, str], Event] = {}
        for each in events:
            firsts.setdefault((each.chat.platform, each.key), each)
        if not firsts:
            return []
        [at] = stored([now])
        rows = await self._sql.all(
            "INSERT INTO seen_events (platform, event_key, at) "
            f"VALUES {', '.join(['(?, ?, ?)'] * len(firsts))} "
            "ON CONFLICT DO NOTHING RETURNING platform, event_key",
            *(value for key in firsts for value in (*key, at)),
        )
        new = {(row["platform"], row["event_key"]) for row in rows}
        return [event for key, event in firsts.items() if key in new]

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
