"""One person's card, with the buttons that change their roles and groups."""

from collections.abc import Iterable

from domain.messages import Button, Kind, button, compose, strong
from domain.messaging.platforms import platform_name
from domain.people.members import ROLE_NAMES, Person, Role
from domain.plan.schema import Plan
from domain.text import Text, _, dotted, labelled, listed, spaced
from handlers.core.context import Call
from handlers.core.policy import people_rules
from handlers.core.policy.people_rules import Granted

AT_A_TIME = 10


def describe_standing(plan: Plan, roles: frozenset[Role], groups: frozenset[str]) -> Text:
    role_names = listed(ROLE_NAMES[role] for role in Role if role in roles)
    in_use = sorted(groups & plan.groups.keys())
    return dotted(role_names, listed(map(plan.name_of, in_use)) if in_use else None)


async def grantable_roles(call: Call) -> list[Role]:
    allows = people_rules.GRANT.allows
    return [role for role in Role if await allows(call, call.person, Granted([role]))]


def _sections(plan: Plan) -> list[tuple[Text, list[str]]]:
    sections: list[tuple[Text, list[str]]] = [
        (_("Desks…"), [*plan.desks]),
        (_("Forums…"), [*plan.forums, *plan.meetings]),
        (_("Teams…"), [*plan.teams]),
        (_("Institutions…"), [*plan.bodies]),
    ]
    return [(title, keys) for title, keys in sections if keys]


async def show(call: Call, person: Person, around: str = "") -> None:
    """`around` is a group. The card then offers that one and its neighbours, and not the roles."""
    contact, people = person.contact, call.store.people
    deputies = [await people.name_of(each) for each in person.deputy_ids]
    platforms = [platform_name(each.platform) for each in await people.accounts([person])]
    card = compose(
        Kind.REPLY,
        strong(dotted(person.ref, person.name)),
        describe_standing(call.plan, person.roles, person.groups),
        dotted(contact.post, contact.workplace) if contact.post or contact.workplace else None,
        listed(contact.phones) if contact.phones else None,
        labelled(_("Deputies"), listed(deputies)) if deputies else None,
        listed(platforms) if platforms else _("Has not joined yet."),
        ref=person.ref,
    )
    if await people_rules.GRANT.allows(call, call.person, Granted.to(person)):
        first = await _first_buttons(call, person)
        drawn = _buttons_around(call.plan, person, around) or first
        others = [*first, *_switches(call.plan, person, call.plan.groups)]
        card = card.but(buttons=tuple(drawn), folded=tuple(e for e in others if e not in drawn))
    await call.reply(card)


async def _first_buttons(call: Call, person: Person) -> list[Button]:
    return [
        *(_switch(person, role, ROLE_NAMES[role]) for role in await grantable_roles(call)),
        *(button(title, f"people {person.ref} {keys[0]}") for title, keys in _sections(call.plan)),
        button(_("Remove this person"), f"remove {person.ref}"),
    ]


def _buttons_around(plan: Plan, person: Person, group: str) -> list[Button]:
    keys = next((keys for _title, keys in _sections(plan) if group in keys), None)
    if keys is None:
        return []
    start = keys.index(group) // AT_A_TIME * AT_A_TIME
    following = keys[start + AT_A_TIME :][:1]
    return [
        *_switches(plan, person, keys[start : start + AT_A_TIME]),
        *(button(_("More…"), f"people {person.ref} {each}") for each in following),
        button(_("Roles"), f"people {person.ref}"),
    ]


def _switches(plan: Plan, person: Person, groups: Iterable[str]) -> list[Button]:
    return [_switch(person, key, plan.name_of(key)) for key in groups]


def _switch(person: Person, key: str, name: Text) -> Button:
    mark, sign = ("☑️", "-") if key in {*person.roles, *person.groups} else ("⬜", "+")
    return button(spaced(mark, name), f"role {person.ref} {sign}{key}")
