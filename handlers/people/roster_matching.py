"""Works out what a roster file would change, and finds every mistake before anything is stored."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeVar

from domain.people.members import Person, Role
from domain.people.phones import phone_key
from domain.people.roster import (
    CONTACT,
    DEPUTIES,
    PHONES,
    Change,
    Column,
    Entry,
    Import,
    field_of,
)
from domain.plan.schema import Plan
from domain.text import Refusal, Text, _
from handlers.conversation.menu import read_language
from handlers.people.invitations import read_standing
from handlers.people.roster_file import column_for
from handlers.people.roster_rows import require_contact
from handlers.registers.tables import MOST_PROBLEMS, Problems, on_sheet
from locales.arguments import Arguments, read_ref
from locales.folding import bare, fold

Member = TypeVar("Member")


def compare(plan: Plan, people: list[Person], entries: list[Entry]) -> Import:
    known = _match(people, entries)
    problems = Problems(_questions(people, entries, known))
    rows: list[tuple[Entry, Person]] = []
    for at, entry in enumerate(entries):
        blank = Person(id=-1 - at, name="", language=plan.language, roles=(), groups=())
        with problems.at(entry.line, entry.sheet):
            rows.append((entry, _updated(plan, known.get(at, blank), entry)))
    problems.found += _repeats(rows)
    problems.require_none()

    everyone = {person.id: person for person in [*people, *(person for _entry, person in rows)]}
    directory = Directory(everyone.values(), rows)
    for entry, person in rows:
        with problems.at(entry.line, entry.sheet):
            everyone[person.id] = _with_deputies(person, entry, directory)
    if _has_admin(people) and not _has_admin(each for each in everyone.values() if each.id > 0):
        problems.found.append(_("The file would leave no admin who has joined."))
    problems.require_none()

    pairs = [(known.get(at), everyone[person.id]) for at, (_entry, person) in enumerate(rows)]
    changes = tuple(Change(before=old, after=new) for old, new in pairs if old != new)
    return Import(
        changes=changes,
        unchanged=len(pairs) - len(changes),
        not_listed=len(people) - len(known),
        names={person.id: person.name for person in everyone.values()},
        warnings=tuple(_lost_zeros(entries)),
    )


def _has_admin(people: Iterable[Person]) -> bool:
    return any(Role.ADMIN in person.roles for person in people)


def _match(people: list[Person], entries: list[Entry]) -> dict[int, Person]:
    """Who each entry is. The surest evidence goes first, and nobody is matched twice."""
    keys = dict(enumerate(map(_identity, entries)))
    own = {p.id: Identity(bare(p.name), phone_key(p.contact.mobile), p.ref) for p in people}
    matched: dict[int, Person] = {}
    for evidence in _EVIDENCE:
        taken = {person.id for person in matched.values()}
        free = _grouped((evidence(own[p.id]), p) for p in people if p.id not in taken)
        places = _grouped((evidence(key), at) for at, key in keys.items() if at not in matched)
        for key, [at, *others] in places.items():
            if key and not others and len(free.get(key, ())) == 1:
                person = free[key][0]
                if evidence is not _by_mobile or _is_a_form_of(entries[at], person):
                    matched[at] = person
    return matched


def _is_a_form_of(entry: Entry, person: Person) -> bool:
    """The same name in another order, or with a word more or less."""
    new, old = ({*map(bare, each.split())} for each in (entry.name, person.name))
    return not _is_said_to_be_new(entry) and (new <= old or old <= new)


def _is_said_to_be_new(entry: Entry) -> bool:
    return bare(entry.cells.get(Column.ID, "")) in _NEW


def _questions(people: list[Person], entries: list[Entry], known: dict[int, Person]) -> list[Text]:
    """A duty phone changes hands, so a known mobile must not give a stranger its owner's role."""
    taken = {each.id for each in known.values()}
    owners = {phone_key(each.contact.mobile): each for each in people if each.id not in taken}
    questions = []
    for entry in (each for at, each in enumerate(entries) if at not in known and each.name):
        mobile = phone_key(entry.cells.get(Column.MOBILE, ""))
        if mobile and (owner := owners.get(mobile)) and not _is_said_to_be_new(entry):
            question = _(
                "Is {name} the same person as {owner}, who has this mobile? If so, write {ref} "
                "in a column named ID; if not, write “new” there. Or first change {ref} on the "
                "People page.",
                name=entry.name,
                owner=owner.name,
                ref=owner.ref,
            )
            questions.append(on_sheet(entry.sheet, entry.line, question))
    return questions


class Identity(NamedTuple):
    name: str
    mobile: str
    ref: str | None


def _identity(entry: Entry) -> Identity:
    mobile, ref = entry.cells.get(Column.MOBILE, ""), entry.cells.get(Column.ID, "")
    return Identity(bare(entry.name), phone_key(mobile), read_ref(ref))


def _by_mobile(who: Identity) -> str:
    return who.mobile


_NEW = ("new", "חדש", "חדשה", "جدید", "新規")
_EVIDENCE: tuple[Callable[[Identity], object], ...] = (
    lambda who: who.ref and (who.name, who.ref),
    lambda who: (who.name, who.mobile),
    lambda who: who.name,
    lambda who: who.ref,
    _by_mobile,
)


def _grouped(pairs: Iterable[tuple[object, Member]]) -> dict[object, list[Member]]:
    groups = defaultdict(list)
    for key, member in pairs:
        groups[key].append(member)
    return groups


def _updated(plan: Plan, person: Person, entry: Entry) -> Person:
    """A column that the file lacks changes nothing, nor do blank roles or a blank language."""
    cells, name = entry.cells, entry.name
    if not name:
        raise Refusal(_("The name is missing."))
    require_contact(cells)
    given = {field_of(column): cells[column] for column in CONTACT if column in cells}
    contact = person.contact.but(**given)
    if not person.contact.surname and not contact.surname:
        contact = contact.but(first_name=person.contact.first_name)  # the name says it all
    columns = (Column.ROLES, Column.DESKS, Column.FORUMS)
    roles, groups = read_standing(plan, ",".join(cells.get(column, "") for column in columns))
    kept = {each for each in person.groups if column_for(plan, each) not in cells}
    return person.but(
        name=name,
        contact=contact,
        roles=roles or person.roles or frozenset({Role.PARTICIPANT}),
        groups=groups | kept,
        language=read_language(Arguments(cells.get(Column.LANGUAGE, ""))) or person.language,
    )


def _repeats(rows: list[tuple[Entry, Person]]) -> list[Text]:
    keyed = (((bare(p.name), phone_key(p.contact.mobile)), (e, p)) for e, p in rows)
    return [
        on_sheet(entry.sheet, entry.line, _("{name} is in the file twice.", name=person.name))
        for same in _grouped(keyed).values()
        for entry, person in same[1:]
        if person.id < 0
    ]


class Directory:
    """Finds a person by name, by mobile or by reference. The file's own references come first."""

    def __init__(self, people: Iterable[Person], rows: Iterable[tuple[Entry, Person]] = ()) -> None:
        self._ids: dict[str, set[int]] = defaultdict(set)
        for person in people:
            contact = person.contact
            either_order = (
                contact.first_name + contact.surname,
                contact.surname + contact.first_name,
            )
            for key in (person.name, *either_order, phone_key(contact.mobile), person.ref):
                self._ids[bare(key)].add(person.id)
        for entry, person in rows:
            if ref := read_ref(entry.cells.get(Column.ID, "")):
                self._ids[bare(ref)] = {person.id}

    def find(self, text: str, missing: Text) -> int:
        found = self._ids.get(bare(text)) or self._ids.get(phone_key(text) or "?")
        if not bare(text) or not found:
            raise Refusal(missing)
        if len(found) > 1:
            raise Refusal(
                _("More than one person is {name}. Give their mobile instead.", name=text)
            )
        return next(iter(found))


def _with_deputies(person: Person, entry: Entry, directory: Directory) -> Person:
    slots = list(person.deputy_slots)
    for slot, column in enumerate(DEPUTIES):
        if column in entry.cells:
            name = entry.cells[column]
            missing = _("The deputy {name} is neither in the file nor on the roster.", name=name)
            slots[slot] = directory.find(name, missing) if name else None
    return person.with_deputies([each for each in slots if each])


def _lost_zeros(entries: list[Entry]) -> list[Text]:
    """A spreadsheet drops a number's leading zero, and we cannot know that there was one."""
    return [
        on_sheet(
            entry.sheet,
            entry.line,
            _("⚠️ {phone} may have lost its leading zero.", phone=entry.cells[column]),
        )
        for entry in entries
        for column in PHONES
        if re.fullmatch(r"[1-9]\d{7,9}", fold(entry.cells.get(column, "")))
    ][:MOST_PROBLEMS]
