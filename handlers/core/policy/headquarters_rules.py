"""Who changes the rota and the meetings, reports for a body, and moves the headquarters."""

from domain.people.members import OPS_ROOM, Permission, Person
from domain.rota import Override
from domain.schedule import Meeting
from domain.text import Refusal, _, listed
from handlers.core import audiences, on_call
from handlers.core.context import Turn
from handlers.core.policy.rule import MANAGER, WATCHER, Right, Rule, both, role, saying

MOST_NAMED = 10


async def _is_on_the_rotation(turn: Turn, person: Person, post: str) -> bool:
    return person.id in (await on_call.rota_of(turn, post)).staff_ids


async def _took_it_unasked(turn: Turn, person: Person, cover: Override) -> bool:
    return cover.is_own and cover.person_id == person.id


async def _holds_the_shift(turn: Turn, person: Person, post: str) -> bool:
    return person in await on_call.holder(turn, post)


async def _is_empty(turn: Turn, person: Person, post: str) -> bool:
    return not await on_call.holder(turn, post)


async def _is_a_member(turn: Turn, person: Person, key: str) -> bool:
    return key in person.groups


async def _deputises_there(turn: Turn, person: Person, body: str) -> bool:
    return any(person.id in each.deputy_ids for each in await turn.store.people.in_group(body))


async def _is_invited(turn: Turn, person: Person, meeting: Meeting) -> bool:
    return person in await attendees(turn, meeting.forum, meeting.guests)


async def is_called_to(turn: Turn, person: Person, meeting: Meeting) -> bool:
    """By what they belong to, and not by being on shift at this moment."""
    called = {meeting.forum, *turn.plan.gatherings[meeting.forum].attendees, *meeting.guests}
    return bool(called & {*person.roles, *person.groups})


async def attendees(turn: Turn, key: str, guests: tuple[str, ...] = ()) -> list[Person]:
    listed_people = await audiences.audience(
        turn, [key, *turn.plan.gatherings[key].attendees, *guests]
    )
    on_shift = await on_call.holder(turn, OPS_ROOM) if key in turn.plan.meetings else []
    return list({each.id: each for each in listed_people + on_shift}.values())


async def _relocators(turn: Turn) -> list[Person]:
    chosen = await audiences.audience(turn, turn.plan.headquarters.relocation_by)
    return chosen or await audiences.managers(turn)


async def _orders_relocations(turn: Turn, person: Person, _thing: None) -> bool:
    return person in await _relocators(turn)


async def _is_for_the_relocators(turn: Turn, _thing: None) -> Refusal:
    names = listed(each.name for each in (await _relocators(turn))[:MOST_NAMED])
    return Refusal(_("A relocation is ordered by: {names}", names=names))


SEE_THE_ROTA = Right(role(Permission.TAKE_PART))
SET_ROTA = Right(MANAGER)
# Whoever is on shift is paged and can silence a page, so belonging to the desk is not enough.
TAKE_A_SHIFT = Rule(WATCHER, _is_on_the_rotation)
CANCEL_A_COVER = Rule(MANAGER, _took_it_unasked)
WORK_AT_POST = Rule(TAKE_A_SHIFT.allows, _holds_the_shift, _is_a_member)
STAFF_OF_POST = Rule(WATCHER, _is_a_member)  # whoever stops being that loses their shifts there

GIVE_THE_SHIFT = Rule(MANAGER, _holds_the_shift, both(TAKE_A_SHIFT.allows, _is_empty))

CHANGE_MEETINGS = Right(MANAGER)
ATTEND = Rule(WATCHER, _is_invited, otherwise=saying(_("You are not a member of that forum.")))
NO_BODY = _("You do not report for any institution. A manager can add you to one.")
OWN_BODY = Rule(_is_a_member, _deputises_there)
REPORT_FOR = Rule(WATCHER, OWN_BODY.allows, otherwise=saying(NO_BODY))  # staff take one by phone
PAUSE_REPORTS = Right(MANAGER)
RELOCATE = Right(_orders_relocations, otherwise=_is_for_the_relocators)
SEE_THE_MOVE = Right(WATCHER)
