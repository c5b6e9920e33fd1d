"""Passing an item to another desk, as somebody asks, or because its own has left the plan."""

from domain.items import OPERATIONS_DESK, Item
from domain.messages import Kind
from domain.people.members import Person
from domain.plan.schema import Plan
from domain.text import Text, _, counted
from handlers.core import on_call
from handlers.core.context import Turn
from handlers.core.hooks import PlanWatch
from handlers.items import escalation, item_cards
from handlers.messaging import sending


async def move(turn: Turn, item: Item, desk: str, actor: Person | None, *why: Text) -> Item:
    """Its clock keeps running."""
    await turn.record("moved", item.ref, actor, f"{item.desk} {desk}")
    item = await escalation.update(turn, item.but(desk=desk))
    on_shift = [each for each in await on_call.holder(turn, desk) if each != actor]
    card = await item_cards.card(turn, item, Kind.ITEM, *why)
    await sending.send(turn, card, rooms=[desk], people=on_shift, card=item.ref)
    return item


async def _by_lost_desk(turn: Turn, old: Plan, new: Plan) -> dict[str, list[Item]]:
    found: dict[str, list[Item]] = {}
    lost = old.desks.keys() - new.desks.keys()
    for item in await turn.store.items.unresolved() if lost else ():
        if item.desk in lost:
            found.setdefault(item.desk, []).append(item)
    return found


async def _foresee(turn: Turn, new: Plan) -> list[Text]:
    return [
        counted(
            "{count} open item belongs to {desk}. It moves to {other}, and keeps its deadline.",
            "{count} open items belong to {desk}. They move to {other}, and keep their deadlines.",
            len(items),
            desk=turn.plan.name_of(desk),
            other=new.name_of(OPERATIONS_DESK),
        )
        for desk, items in (await _by_lost_desk(turn, turn.plan, new)).items()
    ]


async def _follow(turn: Turn, old: Plan) -> None:
    for desk, items in (await _by_lost_desk(turn, old, turn.plan)).items():
        why = _("It has come from {desk}, which has been closed.", desk=old.name_of(desk))
        for item in items:
            await move(turn, item, OPERATIONS_DESK, None, why)


PARTS = (PlanWatch(_foresee, follow=_follow),)
