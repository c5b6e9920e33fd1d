"""Words and files that are added to an item, and who gets them."""

from collections.abc import Sequence

from domain.items import Item, State
from domain.messages import RemoteFile
from domain.people.members import Person
from handlers.core import on_call
from handlers.core.context import Turn
from handlers.core.policy import sight
from handlers.items import ladder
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
