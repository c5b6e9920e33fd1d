"""Who loses a desk, a forum, a team or an institution when it leaves the plan."""

from domain.plan.schema import Plan
from domain.text import Text, counted
from handlers.core.context import Turn
from handlers.core.hooks import PlanWatch


async def _foresee(turn: Turn, new: Plan) -> list[Text]:
    """They stay members in the record, so that undoing the change brings them back."""
    lines: list[Text] = []
    for key in (each for each in turn.plan.groups if each not in new.groups):
        if members := await turn.store.people.in_group(key):
            lines.append(
                counted(
                    "{count} person belongs to {group}, and gets nothing more through it.",
                    "{count} people belong to {group}, and get nothing more through it.",
                    len(members),
                    group=turn.plan.name_of(key),
                )
            )
    return lines


PARTS = (PlanWatch(_foresee),)
