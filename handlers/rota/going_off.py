"""Who is told when a post changes hands, and what the next person is offered."""

from collections.abc import Collection

from domain.items import Item
from domain.messages import Kind, Summary, button, compose, strong
from domain.people.members import OPS_ROOM, Person
from domain.relations import About
from domain.text import _
from handlers.core import on_call
from handlers.core.context import Turn
from handlers.core.hooks import Duties
from handlers.core.policy import item_rules, sight
from handlers.items import item_cards
from handlers.messaging import sending
from handlers.rota.wording import who_is_on

MOST_OFFERED = 20


async def announce(turn: Turn, post: str, people: list[Person]) -> None:
    """Also in the post's room, if it has a chat: without one it would wake all of its people."""
    [duty, *_later] = (await on_call.rota_of(turn, post)).duties(turn.now, turn.now)
    news = await who_is_on(turn, duty)
    rooms = [post] if await turn.store.rooms.of_room(post) else []
    await sending.send(turn, compose(Kind.ROTA, news), people=people, rooms=rooms)


async def tell_the_dropped(turn: Turn, post: str, people: list[Person]) -> None:
    news = _("You are no longer on the rota for {post}.", post=turn.plan.name_of(post))
    await sending.send(turn, compose(Kind.ROTA, news), people=people)


def concerns(post: str, item: Item) -> bool:
    return post in (OPS_ROOM, sight.room_for(item)) and not item.keys_of(About.HANDOVER)


async def items_of(turn: Turn, post: str, holder_ids: Collection[int]) -> list[Item]:
    return [each for each in await turn.store.items.held_by(holder_ids) if concerns(post, each)]


async def offer(
    turn: Turn, post: str, holder_id: int, takers: list[Person], *, with_items: bool
) -> None:
    """It stays theirs, on its clock, until somebody takes it."""
    name = await turn.store.people.name_of(holder_id)
    heading = strong(
        _("{name} has gone off shift, and still holds these. Tap one to take it over.", name=name)
    )
    items = await items_of(turn, post, [holder_id]) if with_items else []
    for taker in (each for each in takers if each.id != holder_id):
        held = [
            Summary(
                line=item_cards.line(turn, each), button=button(each.ref, f"ack {each.ref} take")
            )
            for each in items
            if await item_rules.ACKNOWLEDGE.allows(turn, taker, each)
        ]
        for duties in turn.procedures.all(Duties) if post == OPS_ROOM else ():
            held += await duties.held(turn, holder_id, taker)
        if shown := held[:MOST_OFFERED]:
            lines = [*(each.line for each in shown), *item_cards.and_more(len(held) - len(shown))]
            buttons = [each.button for each in shown if each.button]
            await sending.send(
                turn, compose(Kind.HANDOVER, heading, *lines, buttons=buttons), people=[taker]
            )
