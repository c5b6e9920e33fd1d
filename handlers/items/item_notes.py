"""Words and files that are added to an item, and who gets them."""

from collections.abc import Sequence

from domain.events import Incoming
from domain.items import Item, State
from domain.messages import Kind, RemoteFile, compose
from domain.people.members import Person
from domain.text import _
from handlers.core import on_call
from handlers.core.context import Call, Turn
from handlers.core.hooks import NoteTaker
from handlers.core.policy import item_rules, sight
from handlers.items import escalation, ladder
from handlers.messaging import files, sending


async def share_files(
    turn: Turn, item: Item, sender: Person, attached: Sequence[RemoteFile]
) -> None:
    """With its desk, and with whoever has it or is being paged for it."""
    if not attached:
        return
    room = sight.room_for(item)
    people = await turn.store.people.by_ids([item.handler_id]) + await on_call.holder(turn, room)
    people += await ladder.reached(turn, item) if item.state is State.ESCALATED else []
    others = sending.without(people, sender)
    await files.share(turn, item.ref, sender.name, attached, rooms=[room], people=others)


async def _take_note(call: Call, ref: str, message: Incoming) -> bool:
    """Unlike an edit of its card, this rings its desk, unless it was written there."""
    item = await call.store.items.get(ref)
    if item is None or not await item_rules.ADD_WORDS.allows(
        call, call.person, (item, message.chat)
    ):
        return False
    if text := message.words:
        await call.did("noted", ref, text)
        item = await escalation.update(call, item.but(note=text))
        people = await call.store.people.by_ids([item.reporter_id, item.handler_id])
        people += await ladder.reached(call, item) if item.state is State.ESCALATED else []
        here = {each.room for each in await call.store.rooms.of_chat(message.chat)}
        rooms = [] if item.handler_id or here else [sight.room_for(item)]
        news = _("{name} has added a note to {ref}.", ref=ref, name=call.person.name)
        notice = compose(Kind.NOTICE, news, item.gist, text, ref=ref)
        await sending.send(call, notice, people=sending.without(people, call.person), rooms=rooms)
    await share_files(call, item, call.person, message.files)
    return True


PARTS = (NoteTaker(_take_note),)
