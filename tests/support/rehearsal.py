"""Tries a command and takes it back."""

import contextlib

from domain.events import Chat, Incoming, Sender
from handlers.core import router


class Undo(Exception):
    pass


async def attempt(turn, player, text, room=None):
    """What the command would send, and whether it would write in the journal."""
    sender, sql = Sender(platform="drill", id=player), turn.store.sql
    chat = Chat.of_room("drill", room) if room else sender.private_chat
    last = await sql.value("SELECT MAX(id) FROM outbox") or 0
    entries = await sql.value("SELECT COUNT(*) FROM journal")
    with contextlib.suppress(Undo):
        async with turn.store.attempt():
            await router.handle(turn, Incoming(key="", chat=chat, sender=sender, text=text))
            sent = await sql.all("SELECT * FROM outbox WHERE id > ?", last)
            has_acted = await sql.value("SELECT COUNT(*) FROM journal") > entries
            raise Undo
    return sent, has_acted
