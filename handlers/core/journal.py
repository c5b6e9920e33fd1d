"""Writes an entry in the journal, and queues it for the webhooks that want it."""

from uuid import uuid4

from domain.events import Chat
from domain.journal import JournalEntry
from domain.messages import Kind, Priority, compose
from domain.messaging import webhooks
from domain.messaging.deliveries import Address, Post
from domain.plan.schema import Plan
from domain.text import Language
from locales.folding import searchable
from storage.store import Store

_WRITTEN_BY_PEOPLE = ("logged", "noted", "resolved", "reopened")


async def write(store: Store, plan: Plan, entry: JournalEntry, words: str) -> None:
    """A search finds it by its detail, if people wrote that, and by the other `words`."""
    is_searched = entry.action in _WRITTEN_BY_PEOPLE
    found_by = f"{entry.ref} {entry.detail} {words}" if is_searched else ""
    await store.journal.add(entry, searchable(found_by))
    if plan.webhooks and (kind := webhooks.event_type(entry.action, entry.ref)):
        await _tell_webhooks(store, plan, kind, entry)


async def _tell_webhooks(
    store: Store, plan: Plan, kind: webhooks.EventType, entry: JournalEntry
) -> None:
    subject = webhooks.Subject(ref=entry.ref)
    event = webhooks.WebhookEvent(id=uuid4().hex, type=kind, timestamp=entry.at, data=subject)
    post = Post(
        id=event.id,
        message=compose(Kind.WEBHOOK, event.model_dump_json()),
        priority=Priority.NOTICE,
        expires_at=entry.at + webhooks.GIVEN_UP_AFTER,
    )
    addresses = [
        Address(chat=Chat(platform=webhooks.PLATFORM, id=key), language=Language.ENGLISH)
        for key, hook in plan.webhooks.items()
        if kind in hook.events
    ]
    await store.outbox.add(post, addresses, entry.at)
