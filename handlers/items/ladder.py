"""Who is paged for an item, rung by rung."""

from domain.items import Item
from domain.people.members import Person, Role
from domain.plan.sections import Escalation, Rung
from handlers.core import audiences, availability, on_call
from handlers.core.context import Turn


def rules_for(turn: Turn, item: Item) -> Escalation:
    return turn.plan.alarms.escalation if item.is_alarm else turn.plan.escalation


async def can_page(turn: Turn, item: Item) -> bool:
    people = [person for rung in await _rungs(turn, item) for person in rung]
    return bool(await turn.store.people.reachable(people))


async def _rung_to_page(turn: Turn, rungs: list[list[Person]], due: int) -> int:
    """The rung that is due, or the first above it that adds somebody who can be reached."""
    top = len(rungs) - 2  # the admins are above the ladder
    due = min(due, top)
    heard: set[int] = set()
    for rung in range(top + 1):
        reachable = {person.id for person in await turn.store.people.reachable(rungs[rung])}
        if rung >= due and reachable - heard:
            return rung
        heard |= reachable
    return top if heard else top + 1


async def _rungs(turn: Turn, item: Item) -> list[list[Person]]:
    """The plan's ladder, and above it the admins, for when it holds nobody at all."""
    rungs = (*rules_for(turn, item).ladder, Rung.ADMINS)
    return [await availability.not_hiding(turn, await _people_on(turn, item, r)) for r in rungs]


async def as_it_stands(turn: Turn) -> list[tuple[Rung, list[Person]]]:
    """For an item of no particular desk, were it to go up now."""
    return [(each, await _people_on(turn, None, each)) for each in turn.plan.escalation.ladder]


async def _people_on(turn: Turn, item: Item | None, rung: Rung) -> list[Person]:
    people = turn.store.people
    match rung:
        case Rung.ONCALL:
            at_its_desk = await on_call.holder(turn, item.desk) if item else []
            return await on_call.for_the_room(turn) + at_its_desk
        case Rung.DEPUTIES:
            paged = await _people_on(
                turn, item, Rung.CONTROL_ROOM if item and item.is_alarm else Rung.ONCALL
            )
            return await people.by_ids(each for person in paged for each in person.deputy_ids)
        case Rung.CONTROL_ROOM:
            team = await availability.can_be_rung(turn, await people.in_group(rung))
            return team or await _people_on(turn, item, Rung.ONCALL)
        case Rung.SECURITY:
            alarm = await turn.store.sites.alarm(item.ref) if item else None
            officers = await people.by_ids(alarm.site.officer_ids if alarm and alarm.site else ())
            return officers + await audiences.audience(turn, turn.plan.alarms.summary_to)
        case Rung.MANAGERS:
            return await people.with_role(Role.MANAGER)
        case Rung.ADMINS:
            return await people.with_role(Role.ADMIN)


async def up_to(turn: Turn, item: Item, due: int) -> tuple[int, list[Person]]:
    """The rung to page when that one is due, and everyone on it and below it."""
    rungs = await _rungs(turn, item)
    rung = await _rung_to_page(turn, rungs, due)
    owner = await availability.not_hiding(turn, await turn.store.people.by_ids([item.owner_id]))
    return rung, [person for people in (*rungs[: rung + 1], owner) for person in people]


async def reached(turn: Turn, item: Item) -> list[Person]:
    """Those on the rungs that its paging has got to, as the people stand now."""
    last_paged = max(item.pages_sent - 1, 0) // rules_for(turn, item).pages_per_rung
    _rung, people = await up_to(turn, item, last_paged)
    return people


def place_of(item: Item) -> object:
    """The same for items whose paging has `reached` the same people."""
    return item.ref if item.is_alarm else (item.desk, item.owner_id, item.pages_sent)


async def is_on(turn: Turn, item: Item, person: Person) -> bool:
    return any(each.id == person.id for rung in await _rungs(turn, item) for each in rung)
