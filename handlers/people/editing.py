"""One person's whole record, as an admin gives it on a page."""

from domain.people.members import NAME_LENGTH, Person
from domain.people.roster import CONTACT, field_of
from domain.terms import digest
from domain.text import Refusal, _, excerpt
from handlers.core.context import Turn
from handlers.people import members
from handlers.people.roster_rows import require_contact
from locales.folding import bare


def terms_of(person: Person) -> str:
    standing = sorted({*person.roles, *person.groups})
    return digest(person.model_dump(exclude={"roles", "groups"}), standing)


async def namesakes(turn: Turn, before: Person | None, given: Person) -> list[Person]:
    """Those who have the name already, where it is a new one."""
    name = bare(given.name)
    is_new = name and (before is None or bare(before.name) != name)
    return [e for e in await turn.store.people.everyone() if is_new and bare(e.name) == name]


async def save(turn: Turn, actor: Person, before: Person | None, given: Person) -> Person:
    """With nobody `before`, it adds them."""
    people, name = turn.store.people, excerpt(given.name, NAME_LENGTH)
    if not name:
        raise Refusal(_("The name is missing."))
    if not given.roles:
        raise Refusal(_("Choose at least one role."))
    require_contact({each: getattr(given.contact, field_of(each)) for each in CONTACT})
    stored = before or await people.add(name, given.language, given.roles, given.groups)
    deputies = {each.id for each in await people.by_ids(given.deputy_ids)}
    after = given.but(id=stored.id, name=name)
    after = after.with_deputies([each for each in given.deputy_ids if each in deputies])
    if (after.roles, after.groups) != (stored.roles, stored.groups):
        await members.save_standing(turn, actor, stored, after)
    if after != before:
        await people.save(after)
        await turn.record("edited" if before else "added", after.ref, actor)
        await turn.roster_changed()
    return after
