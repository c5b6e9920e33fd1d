"""The items that wait for one person."""

from domain.items import URGENCY_NAMES, Item, Sight, State
from domain.messages import Button, button
from domain.people.members import Person
from domain.relations import About
from domain.tasks import Pressure, Task
from domain.text import _, dotted, spaced
from handlers.core import on_call
from handlers.core.context import Turn
from handlers.core.hooks import Tasks
from handlers.core.policy import sight
from handlers.items import item_cards

MOST_OF_A_DESK = 60


def task(item: Item, pressure: Pressure) -> Task:
    reason = URGENCY_NAMES[item.urgency] if item.urgency else None
    line = dotted(spaced(item_cards.SYMBOLS[item.state], item.ref), reason, item.gist)
    step, ref = _next_step(item, pressure)
    return Task(item.ref, pressure, item.logged_at, line, step, ref, item.ref, item.gravity)


def _next_step(item: Item, pressure: Pressure) -> tuple[Button, str]:
    """With the reference that it acts on. Holding a decision is no authority to make it."""
    if pressure in (Pressure.ALARM, Pressure.PAGE, Pressure.DESK):
        return button(_("Acknowledge"), f"ack {item.ref}"), item.ref
    if not item.awaits_decision:
        return item_cards.settling_buttons(item)[0], item.ref
    if pressure in (Pressure.URGENT, Pressure.OWN):
        return button(_("More…"), f"show {item.ref}"), item.ref
    return item_cards.settling_buttons(item)[0], item.incident_ref or item.ref


async def _find(turn: Turn, person: Person) -> list[Task]:
    items = turn.store.items
    paging = [each for each in await items.paged_to(person.id) if each.state is State.ESCALATED]
    own = await items.held_by([person.id]) + await items.owned_by(person.id)
    return [
        *(task(each, Pressure.ALARM if each.is_alarm else Pressure.PAGE) for each in paging),
        *(task(each, Pressure.URGENT if each.urgency else Pressure.OWN) for each in own),
        *(task(each, Pressure.DECISION) for each in await _to_decide(turn, person)),
        *(task(each, Pressure.DESK) for each in await _on_their_desks(turn, person)),
    ]


async def _to_decide(turn: Turn, person: Person) -> list[Item]:
    """An incident's decisions follow its command, so that procedure lists them itself."""
    items = turn.store.items
    asked = [
        each
        for each in await items.sent_to(person.id)
        if each.awaits_decision and not (each.keys_of(About.INCIDENT) or each.keys_of(About.TAKER))
    ]
    return asked + await items.unresolved_related(About.TAKER.of(person.id))


async def _on_their_desks(turn: Turn, person: Person) -> list[Item]:
    posts = [key for key in turn.plan.desks if person in await on_call.holder(turn, key)]
    waiting = await turn.store.items.waiting(
        MOST_OF_A_DESK,
        Sight(desks=person.groups.union(posts), within=sight.of_person(turn.plan, person)),
    )
    return [
        each
        for each in waiting
        if each.state is State.OPEN
        and not (each.owner_id or each.awaits_decision or each.reporter_id == person.id)
    ]


PARTS = (Tasks(_find),)
