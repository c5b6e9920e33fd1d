"""Messages waiting to leave, and the copies of cards that can still be edited.

A row is `queued` while its chat may not yet show its body, and otherwise `sent`, `withdrawn`
or `failed`. Every change raises its revision. That is how a change made while a send is in
flight puts the row back in the queue, to be mended by an edit.
"""

import contextlib
from collections.abc import AsyncGenerator, Sequence
from datetime import datetime

from pydantic import TypeAdapter
from pydantic_core import to_json

from domain.events import Chat
from domain.messages import Kind, Message, Priority
from domain.messaging.deliveries import Address, Delivery, Post, SentPage, Waiting
from storage.fresh import Fresh
from storage.outbox_questions import OutboxQuestions
from storage.sql import Row, Sql, marks, stored

_PAGES = TypeAdapter(tuple[SentPage, ...])
_READ_AHEAD, _FORGOTTEN_AT_A_TIME = 40, 500
_LATEST = (
    "SELECT id FROM outbox WHERE platform = ? AND chat = ? AND pages IS NOT NULL "
    "ORDER BY id DESC LIMIT ?"
)


class Outbox(OutboxQuestions):
    def __init__(self, sql: Sql, unwritten: dict[str, Message], fresh: Fresh) -> None:
        super().__init__(sql)
        self._unwritten, self._fresh = unwritten, fresh
        self.has_news = False  # in this transaction, so delivery should look

    async def add(self, post: Post, addresses: Sequence[Address], now: datetime) -> None:
        message = post.message
        shared_values = stored(
            (
                *(post.id, message.kind, post.priority, post.card, message.ref),
                *(self._fresh.write(message), message.summary is not None, now, post.expires_at),
            )
        )
        await self._sql.run_many(
            "INSERT INTO outbox (post_id, kind, priority, card, ref, body, can_bundle, "
            "created_at, expires_at, platform, chat, thread, shared, language, person_id, room, "
            "silent) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) "
            "ON CONFLICT DO NOTHING",
            [(*shared_values, *_address_values(address)) for address in addresses],
        )
        self.has_news = True

    def send_instead(self, post: Post, secret: Message) -> None:
        """Delivers `secret` in the post's place without writing it to the disk.

        After a restart the secret is gone, and the post's own message goes.
        """
        self._unwritten[post.id] = secret

    async def refresh(self, card: str, message: Message) -> None:
        await self._sql.run(
            "UPDATE outbox SET body = ?, revision = revision + 1, "
            "state = CASE WHEN state = 'sent' THEN 'queued' ELSE state END "
            "WHERE card = ? AND state <> 'failed'",
            *(message, card),
        )
        self.has_news = True

    async def withdraw(self, card: str, kind: Kind, of_people: Sequence[int] | None = None) -> None:
        """Takes back people's copies of that kind that have not left yet. Rooms keep theirs."""
        whose = "shared = 0" if of_people is None else f"person_id IN ({marks(of_people)})"
        await self._withdraw(f"card = ? AND kind = ? AND {whose}", card, kind, *(of_people or ()))

    async def silence(self, ref: str, kind: Kind, person_ids: Sequence[int]) -> None:
        """Their copies of that kind that have yet to leave."""
        await self._sql.run(
            "UPDATE outbox SET silent = 1 WHERE ref = ? AND kind = ? AND state = 'queued' "
            f"AND person_id IN ({marks(person_ids)})",
            *(ref, kind, *person_ids),
        )

    async def withdraw_about(self, refs: Sequence[str]) -> None:
        await self._withdraw(f"ref IN ({marks(refs)})", *refs)

    async def withdraw_from_person(self, person_id: int) -> None:
        statement = "UPDATE outbox SET state = 'failed', error = 'removed' WHERE person_id = ?"
        await self._sql.run(statement, person_id)

    async def withdraw_one(self, delivery: Delivery) -> None:
        await self._withdraw("id = ?", delivery.id)

    async def move_chat(self, chat: Chat, new_id: str) -> None:
        """What is queued follows the chat. Old message ids mean nothing there, so a card that
        has changed is posted afresh."""
        await self._sql.run(
            "UPDATE outbox SET chat = ?, pages = NULL, bundle_id = NULL "
            "WHERE platform = ? AND chat = ? AND post_id NOT IN "
            "(SELECT post_id FROM outbox WHERE platform = ? AND chat = ?)",
            *(new_id, chat.platform, chat.id, chat.platform, new_id),
        )
        await self._sql.run(
            "UPDATE outbox SET state = 'failed', error = 'moved' WHERE platform = ? AND chat = ?",
            *(chat.platform, chat.id),
        )
        self.has_news = True

    async def waiting(self, platform: str, wanted: int = 0) -> AsyncGenerator[Waiting, None]:
        """The first in line of each chat, most urgent first. It reads only as far as is asked."""
        seen: list[str] = []
        while True:
            most = _READ_AHEAD + wanted + len(seen)
            rows = await self._sql.all(
                "SELECT id, chat, shared, priority FROM outbox "
                "WHERE state = 'queued' AND platform = ? "
                f"AND chat NOT IN ({marks([*seen, ''])}) ORDER BY priority, id LIMIT ?",
                *(platform, *seen, "", most),
            )
            is_last = len(rows) < most
            firsts = {row["chat"]: row for row in reversed(rows)}
            for row in rows:
                if firsts[row["chat"]] is row:
                    yield Waiting.model_validate(row)
            if is_last:
                return
            seen += firsts

    async def get(self, delivery_id: int) -> Delivery:
        """Raises ValueError for a row that cannot be read."""
        [row] = await self._sql.all("SELECT * FROM outbox WHERE id = ?", delivery_id)
        return self._delivery(row)

    async def set_aside(self, delivery_id: int, error: str) -> str | None:
        """For one that cannot be read. Returns the reference that it was about."""
        statement = "UPDATE outbox SET state = 'failed', error = ? WHERE id = ? RETURNING ref"
        ref: str | None = await self._sql.value(statement, error, delivery_id)
        return ref

    async def bundle(self, bundle_id: int) -> list[Delivery]:
        where = "bundle_id = ? AND state IN ('queued', 'sent') ORDER BY id"
        return await self._select(where, bundle_id)

    async def like(self, delivery: Delivery, limit: int) -> list[Delivery]:
        """Unsent deliveries that could share a bundle with this one, itself included."""
        chat = delivery.address.chat
        return await self._select(
            "state = 'queued' AND platform = ? AND chat = ? AND thread = ? AND kind = ? "
            "AND language = ? AND can_bundle = 1 AND pages IS NULL AND bundle_id IS NULL "
            "ORDER BY priority, id LIMIT ?",
            *(chat.platform, chat.id, chat.thread, delivery.kind, delivery.address.language, limit),
        )

    async def tie(self, deliveries: Sequence[Delivery]) -> int:
        ids = [each.id for each in deliveries]
        statement = f"UPDATE outbox SET bundle_id = ? WHERE id IN ({marks(ids)})"
        await self._sql.run(statement, ids[0], *ids)
        return ids[0]

    async def record_pages(
        self, deliveries: Sequence[Delivery], pages: Sequence[SentPage], complete: bool
    ) -> None:
        shown = _PAGES.dump_json(tuple(pages)).decode()
        state, priority = ("sent", Priority.EDIT) if complete else ("queued", None)
        await self._sql.run_many(
            "UPDATE outbox SET pages = ?, priority = COALESCE(?, priority), "
            "state = CASE WHEN revision = ? THEN ? ELSE 'queued' END "
            "WHERE id = ? AND chat = ? AND state <> 'failed'",
            [(shown, priority, each.revision, state, *_identity(each)) for each in deliveries],
        )
        if complete:
            for each in deliveries:
                self._unwritten.pop(each.post.id, None)

    async def record_failure(self, delivery: Delivery, error: str) -> None:
        statement = "UPDATE outbox SET state = 'failed', error = ? WHERE id = ?"
        await self._sql.run(statement, error, delivery.id)
        self._unwritten.pop(delivery.post.id, None)

    async def retire(self, card: str) -> None:
        """Its copies keep what they now say, and the key is free for a new card."""
        await self._sql.run("UPDATE outbox SET card = NULL WHERE card = ?", card)

    async def retire_copies_of(self, card: str, person_id: int) -> None:
        """They are no longer edited, and no longer show that this person was sent it."""
        await self._withdraw("card = ? AND person_id = ?", card, person_id)
        statement = "UPDATE outbox SET card = NULL, ref = NULL WHERE card = ? AND person_id = ?"
        await self._sql.run(statement, card, person_id)

    async def latest_in(self, chat: Chat, limit: int, *, but_not: Kind) -> list[Delivery]:
        """Of the last `limit` messages that the chat has been shown, the others, newest first."""
        where = f"id IN ({_LATEST}) AND kind <> ? ORDER BY id DESC"
        return await self._select(where, chat.platform, chat.id, limit, but_not)

    async def shown_as(self, chat: Chat, remote_id: str) -> Delivery | None:
        """The message that the platform knows by that id."""
        found = await self._select(
            "platform = ? AND chat = ? AND pages LIKE ? ORDER BY id DESC",
            *(chat.platform, chat.id, f"%{to_json(remote_id).decode()}%"),
        )
        return next(
            (e for e in found if any(page.remote_id == remote_id for page in e.pages)), None
        )

    async def first_card_in(self, chat: Chat, ref: str) -> str | None:
        """As the platform knows it. A bundle is about other things too."""
        where = "card = ? AND platform = ? AND chat = ? AND pages IS NOT NULL ORDER BY id LIMIT 5"
        found = await self._select(where, ref, chat.platform, chat.id)
        return next((e.pages[0].remote_id for e in found if e.pages and not e.bundle_id), None)

    async def private_chats_of(self, post_ids: Sequence[str], platform: str) -> list[str]:
        rows = await self._sql.all(
            f"SELECT DISTINCT chat FROM outbox WHERE post_id IN ({marks(post_ids)}) "
            "AND platform = ? AND shared = ? ORDER BY chat",
            *(*post_ids, platform, False),
        )
        return [row["chat"] for row in rows]

    async def cards_in(self, chat: Chat, limit: int) -> list[Message]:
        """The cards among its last `limit` messages, as they now stand, newest first."""
        where = f"id IN ({_LATEST}) AND card IS NOT NULL ORDER BY id DESC"
        return [
            each.post.message for each in await self._select(where, chat.platform, chat.id, limit)
        ]

    async def forget_some_before(self, cutoff: datetime, first_id: int) -> int | None:
        """Copies of cards stay for their edits, and what is about an incident for a retraction.
        Returns the id at which to go on, if there is more."""
        end = first_id + _FORGOTTEN_AT_A_TIME
        await self._sql.run(
            "DELETE FROM outbox WHERE id >= ? AND id < ? AND created_at < ? "
            "AND (state = 'withdrawn' OR (state = 'sent' AND card IS NULL)) "
            "AND COALESCE(ref, '') NOT LIKE 'INC-%' AND COALESCE(ref, '') NOT LIKE 'NEWS-%'",
            *(first_id, end, cutoff),
        )
        next_id: int | None = await self._sql.value("SELECT MIN(id) FROM outbox WHERE id >= ?", end)
        return next_id

    async def _withdraw(self, where: str, *values: object) -> None:
        await self._sql.run(
            "UPDATE outbox SET state = 'withdrawn', revision = revision + 1 "
            f"WHERE state = 'queued' AND pages IS NULL AND {where}",
            *values,
        )

    async def _select(self, where: str, *values: object) -> list[Delivery]:
        """Without any that cannot be read. One is set aside when its turn to leave comes."""
        found = []
        for row in await self._sql.all(f"SELECT * FROM outbox WHERE {where}", *values):
            with contextlib.suppress(ValueError):
                found.append(self._delivery(row))
        return found

    def _delivery(self, row: Row) -> Delivery:
        message = self._unwritten.get(row["post_id"]) or self._fresh.read(Message, row["body"])
        chat = Chat(
            platform=row["platform"], id=row["chat"], thread=row["thread"], shared=row["shared"]
        )
        return Delivery(
            id=row["id"],
            post=Post(
                id=row["post_id"],
                message=message,
                priority=row["priority"],
                card=row["card"],
                expires_at=row["expires_at"],
            ),
            address=Address(
                chat=chat,
                language=row["language"],
                person_id=row["person_id"],
                room=row["room"],
                is_silent=row["silent"],
            ),
            kind=row["kind"],
            revision=row["revision"],
            pages=_PAGES.validate_json(row["pages"] or "[]"),
            bundle_id=row["bundle_id"],
        )


def _address_values(address: Address) -> tuple[object, ...]:
    chat = address.chat
    where = (chat.platform, chat.id, chat.thread, chat.shared)
    return (*where, address.language, address.person_id, address.room, int(address.is_silent))


def _identity(delivery: Delivery) -> tuple[int, str]:
    # With the chat, so that pages sent to a group just before it moved are not recorded.
    return delivery.id, delivery.address.chat.id
