"""What the outbox shows of who has been told, and of what has yet to leave."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime

from domain.messages import Kind
from domain.messaging.deliveries import LiveCard, Post, Recipient
from storage.sql import Repository, marks

_UNSENT = "state = 'queued' AND pages IS NULL"


class OutboxQuestions(Repository):
    async def told_about(self, refs: Sequence[str]) -> list[Recipient]:
        """Also those whose copy was withdrawn, since it may have been in flight. A refusal
        tells nothing, and anybody can get one."""
        rows = await self._sql.all(
            f"SELECT DISTINCT person_id, room FROM outbox WHERE ref IN ({marks(refs)}) "
            "AND kind <> ? ORDER BY person_id, room",
            *(*refs, Kind.REFUSAL),
        )
        return [Recipient.model_validate(row) for row in rows]

    async def backlog(self, platform: str) -> tuple[int, datetime | None]:
        """How many have yet to leave for the first time, and since when the oldest has waited."""
        [row] = await self._sql.all(
            "SELECT COUNT(*) AS queued, MIN(created_at) AS oldest FROM outbox "
            "WHERE state = 'queued' AND platform = ? AND pages IS NULL",
            platform,
        )
        return row["queued"], datetime.fromisoformat(row["oldest"]) if row["oldest"] else None

    async def may_reach_a_person(self, post: Post) -> bool:
        """A copy in a closed browser's transcript reaches nobody."""
        query = (
            "SELECT id FROM outbox WHERE post_id = ? AND shared = 0 AND state <> 'failed' "
            "AND NOT EXISTS (SELECT 1 FROM accounts WHERE accounts.platform = outbox.platform "
            "AND user_id = outbox.chat AND closed = 1)"
        )
        return await self._sql.one(query, post.id) is not None

    async def was_sent(self, card: str, kind: Kind, person_id: int) -> bool:
        query = "SELECT id FROM outbox WHERE card = ? AND kind = ? AND person_id = ? LIMIT 1"
        return await self._sql.one(query, card, kind, person_id) is not None

    async def live_cards_of(self, person_id: int) -> list[LiveCard]:
        rows = await self._sql.all(
            "SELECT DISTINCT card AS key, kind, ref FROM outbox "
            "WHERE card IS NOT NULL AND person_id = ? ORDER BY card, kind",
            person_id,
        )
        return [LiveCard.model_validate(row) for row in rows]

    async def rooms_shown(self, card: str) -> set[str]:
        query = "SELECT DISTINCT room FROM outbox WHERE card = ? AND room IS NOT NULL"
        return {row["room"] for row in await self._sql.all(query, card)}

    async def held_up(self, card: str, since: datetime) -> set[int]:
        """The people with a copy that has been waiting to leave since before then."""
        return await self._people(
            "state = 'queued' AND pages IS NULL AND created_at <= ?", card, since
        )

    async def being_told(self, card: str, kind: Kind, since: datetime) -> set[int]:
        """The people with a copy that is waiting to leave, or was written after then."""
        where = "kind = ? AND (state = 'queued' AND pages IS NULL OR created_at > ?)"
        return await self._people(where, card, kind, since)

    async def being_paged(self) -> defaultdict[tuple[str, str], set[int]]:
        """As `being_told`, for every item that is paging since it went up, by card and kind."""
        rows = await self._sql.all(
            "SELECT card, kind, person_id FROM items JOIN outbox ON card = items.ref "
            "WHERE items.state = 'escalated' AND person_id IS NOT NULL "
            f"AND (outbox.{_UNSENT} OR created_at >= escalated_at)"
        )
        people = defaultdict(set)
        for row in rows:
            people[row["card"], row["kind"]].add(row["person_id"])
        return people

    async def _people(self, where: str, card: str, *values: object) -> set[int]:
        query = f"SELECT person_id FROM outbox WHERE card = ? AND person_id IS NOT NULL AND {where}"
        return {row["person_id"] for row in await self._sql.all(query, card, *values)}

    async def stuck(self, priorities: Sequence[int], since: datetime) -> list[str]:
        """What these are about. One that has reached its person in another chat is not stuck."""
        rows = await self._sql.all(
            f"SELECT ref, kind FROM outbox AS own WHERE {_UNSENT} AND created_at < ? "
            f"AND priority IN ({marks(priorities)}) AND NOT EXISTS (SELECT 1 FROM outbox "
            "WHERE post_id = own.post_id AND (person_id = own.person_id OR room = own.room) "
            "AND pages IS NOT NULL)",
            *(since, *priorities),
        )
        return sorted({row["ref"] or row["kind"] for row in rows})

    async def never_paged(self, since: datetime) -> list[str]:
        """Items that went up before then, whose pages to people are all still waiting to leave."""
        page = (
            "SELECT 1 FROM outbox WHERE card = items.ref AND shared = 0 AND kind IN (?, ?) "
            "AND created_at >= escalated_at AND"
        )
        kinds = (Kind.ESCALATION, Kind.ALARM)
        rows = await self._sql.all(
            "SELECT ref FROM items WHERE items.state = 'escalated' AND escalated_at < ? "
            f"AND EXISTS ({page} outbox.{_UNSENT}) AND NOT EXISTS ({page} pages IS NOT NULL) "
            "ORDER BY id",
            *(since, *kinds, *kinds),
        )
        return [row["ref"] for row in rows]
