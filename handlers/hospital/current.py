"""The call-out that is under way, and who runs it. A hospital has one at a time."""

from collections.abc import Sequence
from datetime import timedelta

from domain.hospital.callouts import Callout, Stage, by_department
from domain.hospital.places import PLACES
from domain.items import OPERATIONS_DESK, Brief, Item
from domain.messages import EXERCISE_PREFIX, Kind
from domain.people.members import Person
from domain.plan.names import as_text
from domain.plan.schema import Plan
from domain.plan.sections import Feature
from domain.refusals import in_progress
from domain.relations import About, Relation
from domain.text import Refusal, Text, _, typed
from handlers.core.context import Call, Turn
from handlers.core.hooks import PlanWatch
from handlers.core.policy import hospital_rules
from handlers.items import escalation
from locales.arguments import Arguments

REAL_PREFIX = "CALL"
PREFIXES = (REAL_PREFIX, EXERCISE_PREFIX)
IN_CHARGE = (hospital_rules.COMMANDER, hospital_rules.CONTROL)


async def under_way(turn: Turn) -> Callout | None:
    latest = await turn.store.callouts.latest()
    return latest if latest and latest.stage is not Stage.STOOD_DOWN else None


async def required(call: Call, ref: str | None = None) -> Callout:
    """A button names its call-out, so that one left from an exercise cannot act on a real one."""
    callout = await under_way(call)
    call.about = ref or (callout.ref if callout else None)
    if callout and ref in (None, callout.ref):
        return callout
    if ref:
        raise Refusal(_("{ref} has ended.", ref=ref))
    raise Refusal(
        _("No major incident is under way. {command} starts one.", command=typed("callout"))
    )


async def named(call: Call, args: Arguments) -> Callout:
    return await required(call, args.ref(*PREFIXES))


async def for_staff(call: Call, args: Arguments) -> Callout:
    callout = await named(call, args)
    await hospital_rules.TAKE_PART.require(call)
    return callout


async def departments(turn: Turn) -> dict[str, list[Person]]:
    neighbours = set(turn.plan.callout.neighbours)
    staff = [each for each in await turn.store.people.everyone() if not each.groups & neighbours]
    return by_department(turn.plan.callout.order, staff)


async def control_centre(turn: Turn, callout: Callout) -> list[Person]:
    ids = [each.person_id for card in IN_CHARGE for each in callout.holders(card)]
    return await turn.store.people.by_ids([callout.started_by, *ids])


def place(turn: Turn, key: str) -> Text:
    own = turn.plan.callout.places.get(key)
    return as_text(own) if own else PLACES.get(key, key)


def about_card(callout: Callout, key: str) -> list[Relation]:
    return [About.CALLOUT.of(callout.ref), About.NEED.of(f"card:{key}")]


async def open_request(
    turn: Turn,
    callout: Callout,
    about: Sequence[Relation],
    brief: Brief,
    people: list[Person],
    *,
    rooms: Sequence[str] = (),
    author: Person | None = None,
    text: str = "",
) -> Item:
    """An item on a short clock. An exercise's has an exercise's reference, so its pages say so."""
    return await escalation.open_item(
        turn,
        await turn.store.settings.next_ref(EXERCISE_PREFIX if callout.is_exercise else "REQ"),
        OPERATIONS_DESK,
        text,
        author,
        brief=brief,
        relations=about,
        within=timedelta(minutes=turn.plan.callout.request_minutes),
        kind=Kind.DECISION if brief.buttons else Kind.ITEM,
        rooms=rooms,
        people=people,
    )


async def _foresee(turn: Turn, new: Plan) -> list[Text]:
    if not new.runs(Feature.CALLOUT) and (callout := await under_way(turn)):
        raise in_progress([callout.ref])
    return []


PARTS = (PlanWatch(_foresee),)
