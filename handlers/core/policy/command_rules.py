"""The role that a command or a dialog takes. The rule for the thing that it names comes after."""

from domain.people.members import ROLE_NAMES, Permission, Person, roles_with
from domain.text import Refusal, _, labelled, listed
from handlers.core.context import Call, Turn
from handlers.core.hooks import Command


def has_role(person: Person, permission: Permission) -> bool:
    return person.may(permission)


def require_role(person: Person, permission: Permission) -> None:
    if not has_role(person, permission):
        roles = listed(ROLE_NAMES[role] for role in roles_with(permission))
        raise Refusal(_("Your role does not allow that."), labelled(_("Who can"), roles))


def may_run(call: Call, name: str) -> bool:
    return may_use(call, call.person, name)


def may_use(turn: Turn, person: Person, name: str) -> bool:
    """Whether its button is worth offering."""
    command = turn.procedures.by_key(Command).get(name)
    return command is not None and person.may(command.permission)
