"""Who may tick a step, and who may give it to somebody."""

from dataclasses import dataclass

from domain.checklists import Mark
from domain.people.members import Person
from handlers.core.context import Turn
from handlers.core.policy.rule import WATCHER, Rule, both, listed_on


@dataclass(frozen=True)
class OnList:
    mark: Mark
    holder_id: int | None  # of a list that one person works through


async def _is_shared(turn: Turn, person: Person, step: OnList) -> bool:
    return step.holder_id is None


async def _is_first_deputy(turn: Turn, person: Person, step: OnList) -> bool:
    owner = await turn.store.people.get(step.mark.owner_id)
    return owner is not None and person.id in owner.deputy_ids[:1]


ASSIGN = Rule(both(WATCHER, _is_shared))
TICK = Rule[OnList](
    ASSIGN.allows, listed_on(lambda step: [step.holder_id, step.mark.owner_id]), _is_first_deputy
)
