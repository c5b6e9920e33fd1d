"""The checklist of a first run. Each step is ticked by what is there, not by having been seen."""

from dataclasses import dataclass
from datetime import timedelta

from domain.people.members import OPS_ROOM
from domain.plan.sections import Feature
from domain.text import Text, _, listed
from handlers.core import on_call
from handlers.core.context import Turn

ROTA_AHEAD = timedelta(days=7)


@dataclass(frozen=True)
class Step:
    page: str
    title: Text
    is_done: bool
    detail: Text | None = None


async def steps(turn: Turn) -> list[Step]:
    plan, own = turn.plan, turn.plan.source
    people = await turn.store.people.everyone()
    joined = len({each.person_id for each in await turn.store.people.accounts(people)})
    return [
        Step(
            "organisation",
            _("Name your organisation, and choose its time zone and languages"),
            "name" in own and "timezone" in own,
            plan.timezone.key,
        ),
        Step(
            "desks",
            _("Keep the desks that you need, and add your own"),
            "desks" in own,
            listed(map(plan.name_of, plan.desks)),
        ),
        Step(
            "forums",
            _("Set the times of your forums and meetings, if you hold any"),
            "forums" in own or "meetings" in own,
            listed(map(plan.name_of, plan.gatherings)) if plan.gatherings else None,
        ),
        Step("people", _("Add your people"), len(people) > 1),
        Step(
            "people",
            _("Hand out the invitations"),
            joined == len(people) > 1,
            _("Joined: {joined} of {all}", joined=joined, all=len(people)),
        ),
        *([await _rota(turn)] if plan.runs(Feature.ROTA) else []),
    ]


async def _rota(turn: Turn) -> Step:
    duties = (await on_call.rota_of(turn, OPS_ROOM)).duties(turn.now, turn.now + ROTA_AHEAD)
    people = await turn.store.people.by_ids(each.person_id for each in duties)
    is_full = {each.person_id for each in duties} <= {each.id for each in people}
    return Step("rota", _("Fill the operations room's rota, for a week at least"), is_full)
