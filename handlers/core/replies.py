"""Queues the answer to what somebody has just sent."""

from datetime import datetime
from uuid import uuid4

from domain.items import Sight
from domain.messages import Message, Priority
from domain.messaging.deliveries import Address, Post
from storage.store import Store


async def queue(store: Store, address: Address, message: Message, now: datetime) -> Post:
    """Ahead of notices and behind pages, unless the answer is itself part of an emergency."""
    goes_first = message.priority < Priority.PAGE
    priority = message.priority if goes_first else Priority.REPLY
    post = Post(id=uuid4().hex, message=message, priority=priority)
    await store.outbox.add(post, [address], now)
    return post


async def fits(store: Store, message: Message, room: Sight | None) -> bool:
    return room is not None and not await store.items.is_hidden(message.ref, room)
