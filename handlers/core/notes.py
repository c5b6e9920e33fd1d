"""Adds a message to whatever has that reference, through the procedure that knows it."""

from domain.events import Incoming
from handlers.core.context import Call
from handlers.core.hooks import NoteTaker


async def add(call: Call, ref: str, message: Incoming) -> bool:
    for taker in call.procedures.all(NoteTaker):
        if await taker.take(call, ref, message):
            await call.store.inputs.note_acted_on(message.traces, ref, call.now)
            return True
    return False
