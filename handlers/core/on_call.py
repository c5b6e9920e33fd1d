"""Who holds each post now. A gap in the rota never leaves a page with nobody."""

from datetime import datetime, timedelta

from domain.people.members import OPS_ROOM, Person, Role
from domain.plan.sections import Feature
from domain.rota import Duty, Rota, Shifts
from handlers.core import availability
from handlers.core.context import Turn


def shifts(turn: Turn) -> Shifts:
    return Shifts(turn.plan.rota.shifts, turn.plan.timezone)


async def rota_of(turn: Turn, post: str) -> Rota:
    store = turn.store.rotas
    overrides = await store.overrides(post, turn.now - timedelta(days=2))
    return Rota(post, shifts(turn), await store.rotation(post), overrides)


async def rotas(turn: Turn) -> list[Rota]:
    """Of the posts that have one."""
    in_use = await turn.store.rotas.posts(turn.now) if turn.plan.runs(Feature.ROTA) else set()
    return [await rota_of(turn, post) for post in (OPS_ROOM, *turn.plan.desks) if post in in_use]


async def holder(turn: Turn, post: str) -> list[Person]:
    """One person, or none."""
    if not turn.plan.runs(Feature.ROTA):
        return []
    person_id = (await rota_of(turn, post)).holder(turn.now)
    return await turn.store.people.by_ids([person_id]) if person_id else []


async def gaps(turn: Turn, rota: Rota, until: datetime) -> list[Duty]:
    """The stretches from now in which nobody who can be reached is on."""
    duties = rota.duties(turn.now, until) if rota.rotation else []
    people = await turn.store.people.by_ids(each.person_id for each in duties)
    reachable = {each.id for each in await turn.store.people.reachable(people)}
    return [each for each in duties if each.person_id not in reachable]


async def for_the_room(turn: Turn) -> list[Person]:
    """Whoever is on. If that is nobody who can be reached, everyone with the on-call role too."""
    on_shift = await holder(turn, OPS_ROOM)
    if await availability.can_be_rung(turn, on_shift):
        return on_shift
    return on_shift + await turn.store.people.with_role(Role.ONCALL)
