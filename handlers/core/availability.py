"""Who can be counted on to answer now."""

from collections.abc import Collection, Iterable

from domain.people.members import Person
from domain.text import Refusal, _
from handlers.core.context import Turn


async def hiding(turn: Turn) -> set[int]:
    """Those who have raised an alarm that is still open. Nothing may make their phone sound."""
    alarms = await turn.store.sites.open_alarms()
    return {each for alarm in alarms for each in alarm.caller_ids}


async def not_hiding(turn: Turn, people: Iterable[Person]) -> list[Person]:
    silent = await hiding(turn)
    return [each for each in people if each.id not in silent]


async def can_be_rung(turn: Turn, people: Iterable[Person]) -> list[Person]:
    return await turn.store.people.reachable(await not_hiding(turn, people))


async def gone(turn: Turn, ids: Collection[int]) -> set[int]:
    """Of people who have taken something on: the removed, the unreachable and the hiding."""
    present = await turn.store.people.present(
        await not_hiding(turn, await turn.store.people.by_ids(ids))
    )
    return set(ids) - {each.id for each in present}


async def gone_since_assigned(turn: Turn, ids: Collection[int]) -> set[int]:
    """Somebody who has no account was given their work in the knowledge of that."""
    people = await turn.store.people.by_ids(ids)
    joined = {each.person_id for each in await turn.store.people.accounts(people)}
    return await gone(turn, ids) - {each.id for each in people if each.id not in joined}


async def require_present(turn: Turn, person: Person) -> None:
    if await gone_since_assigned(turn, [person.id]):
        raise Refusal(_("{name} cannot be reached now. Choose somebody else.", name=person.name))
