"""Nobody grants, or takes away, more than they hold. No pass is worth more than its owner."""

from collections.abc import Collection
from dataclasses import dataclass

from domain.people.access_keys import Grant, Pass
from domain.people.members import Invitation, Permission, Person, Role
from domain.text import _
from handlers.core.context import Turn
from handlers.core.policy.rule import ADMIN, MANAGER, Right, Rule, both, saying

_PASSES_NEED = {
    Grant.SESSION: Permission.TAKE_PART,
    Grant.CALENDAR: Permission.TAKE_PART,
    Grant.WALL: Permission.MANAGE,
}


@dataclass(frozen=True)
class Granted:
    roles: Collection[Role]
    groups: Collection[str] = ()

    @classmethod
    def to(cls, holder: Person | Invitation) -> "Granted":
        return cls(holder.roles, holder.groups)


async def _holds_it_all(turn: Turn, person: Person, granted: Granted) -> bool:
    """The teams that order a relocation are authority too."""
    guarded = set(granted.groups) & set(turn.plan.headquarters.relocation_by)
    return guarded <= person.groups and person.holds_all_of(granted.roles, granted.groups)


async def _could_issue(turn: Turn, person: Person, held: Pass) -> bool:
    return person.may(_PASSES_NEED.get(held.grants[0], Permission.ADMINISTER))


_ASK_AN_ADMIN = saying(_("That takes more authority than you hold. Ask an admin."))

GRANT = Rule(ADMIN, both(MANAGER, _holds_it_all), otherwise=_ASK_AN_ADMIN)
# The holder of a new code for somebody who has joined can take that person's place.
REPLACE_AN_ACCOUNT = Right(ADMIN, otherwise=_ASK_AN_ADMIN)
HOLD_PASS = Rule(_could_issue)
MAKE_KEYS = Right(ADMIN)
CHANGE_SETTINGS = Right(ADMIN)  # the plan, and anybody's details
IMPORT_REGISTERS = Right(ADMIN)
BIND_ROOMS = Right(MANAGER)
