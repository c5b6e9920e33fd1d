"""Who holds each post now. A gap in the rota never leaves a page with nobody."""

from datetime import datetime, timedelta

from domain.people.members import OPS_ROOM, Person, Role
from domain.plan.schema import Plan
from domain.plan.sections import Feature
from domain.rota import Duty, Override, Rota, Shifts
from handlers.core import availability
from handlers.core.context import Turn


def shifts(turn: Turn) -> Shifts:
    return Shifts(turn.plan.rota.shifts, turn.plan.timezone)


def posts(plan: Plan) -> list[str]:
    return [OPS_ROOM, *plan.desks]


async def rota_of(turn: Turn, post: str) -> Rota:
    store = turn.store.rotas
    overrides = await store.overrides(post, turn.now - timedelta(days=2))
    return Rota(post, shifts(turn), await store.rotation(post), overrides, await store.coming(post))


async def rotas(turn: Turn) -> list[Rota]:
    """Of the posts that have one."""
    in_use = await turn.store.rotas.posts(turn.now) if turn.plan.runs(Feature.ROTA) else set()
    return [await rota_of(turn, post) for post in posts(turn.plan) if post in in_use]


async def holder(turn: Turn, post: str) -> list[Person]:
    """One person, or none."""
    if not turn.plan.runs(Feature.ROTA):
        return []
    person_id = (await rota_of(turn, post)).holder(turn.now)
    return await turn.store.people.by_ids([person_id]) if person_id else []


async def gaps(turn: Turn, rota: Rota, until: datetime) -> list[Duty]:
    """The stretches from now in which nobody who can be reached is on."""
    start = max(turn.now, rota.staffed_from or until)
    duties = rota.duties(start, until) if start < until else []
    people = await turn.store.people.by_ids(each.person_id for each in duties)
    reachable = {each.id for each in await turn.store.people.reachable(people)}
    return [each for each in duties if each.person_id not in reachable]


async def for_the_room(turn: Turn) -> list[Person]:
    """Whoever is on. If that is nobody who can be reached, everyone with the on-call role too."""
    on_shift = await holder(turn, OPS_ROOM)
    if await availability.can_be_rung(turn, on_shift):
        return on_shift
    return on_shift + await turn.store.people.with_role(Role.ONCALL)


async def override(
    turn: Turn, duty: Duty, actor: Person | None, *, is_planned: bool = False, is_own: bool = False
) -> Override:
    made = Override(
        id=await turn.store.settings.next_number("overrides"),
        post=duty.post,
        person_id=duty.person_id,
        starts_at=duty.start,
        ends_at=duty.end,
        is_planned=is_planned,
        is_own=is_own,
    )
    await turn.store.rotas.save_override(made)
    who = f"P-{duty.person_id}" if duty.person_id else "-"
    terms = f"{who} {duty.start.isoformat()} {duty.end.isoformat()}"
    await turn.record("shift given" if is_planned else "covered", duty.post, actor, terms)
    return made


async def last_on(turn: Turn, post: str) -> tuple[int | None, bool]:
    """Who was last known to hold it, and whether it has been known to be empty since."""
    person_id, _space, gap = (await turn.store.settings.get(f"on duty {post}") or "0").partition(
        " "
    )
    return int(person_id) or None, bool(gap)


async def note_on(turn: Turn, post: str, person: Person | None) -> None:
    last_id, _is_gap = await last_on(turn, post)
    noted = str(person.id) if person else f"{last_id or 0} gap"
    await turn.store.settings.put(f"on duty {post}", noted)
    if person:
        await turn.record("on duty", post, person)


async def posts_last_held(turn: Turn) -> list[str]:
    known = [(post, await last_on(turn, post)) for post in posts(turn.plan)]
    return [post for post, (person_id, is_empty) in known if person_id and not is_empty]
