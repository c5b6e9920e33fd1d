"""Follows a chat that its platform has given a new id."""

from domain.events import Chat
from handlers.core.context import Turn


async def chat_moved(turn: Turn, chat: Chat, new_id: str) -> None:
    await turn.store.rooms.move_chat(chat, new_id)
    await turn.store.outbox.move_chat(chat, new_id)
    await turn.record("chat moved", chat.platform, None, f"{chat.id} {new_id}")
