"""New thresholds or rates reach the incidents that are open."""

from dataclasses import replace

from domain.incident.situation import Situation
from domain.plan.schema import Plan
from domain.text import Refusal, Text, _, labelled
from handlers.core.context import Turn
from handlers.core.hooks import PlanWatch
from handlers.incident import lookup, progress

MOST_ENDED = 500


def _level(situation: Situation) -> str:
    level = situation.result.calculated
    return "—" if level is None else level.name


def _have_the_same_rules(first: Plan, second: Plan) -> bool:
    return (first.levels, first.rates) == (second.levels, second.rates)


async def _foresee(turn: Turn, new: Plan) -> list[Text]:
    if _have_the_same_rules(turn.plan, new):
        return []
    lines: list[Text] = []
    incidents = turn.store.incidents
    for incident in (*await incidents.ongoing(), *await incidents.ended(MOST_ENDED)):
        before = await lookup.of(turn, incident)
        try:
            level = _level(replace(before, plan=new))
        except Refusal:
            problem = _("Its loss is in a currency whose rate would be gone. Keep the rate.")
            raise Refusal(labelled(incident.ref, problem)) from None
        if level != _level(before):
            lines.append(
                _(
                    "The figures of {ref} will give {new}, not {old}. A declared level stands.",
                    ref=incident.ref,
                    new=level,
                    old=_level(before),
                )
            )
    return lines


async def _follow(turn: Turn, old: Plan) -> None:
    if not _have_the_same_rules(old, turn.plan):
        for incident in await turn.store.incidents.ongoing():
            await progress.follow(turn, await lookup.of(turn, incident))


PARTS = (PlanWatch(_foresee, follow=_follow),)
