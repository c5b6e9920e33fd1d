"""The table of people, one person's form, and importing a list."""

import re
from dataclasses import dataclass
from functools import partial

from aiohttp import web

from board.settings import words
from board.settings.visits import (
    ENCODING,
    Entrance,
    Form,
    Visit,
    acting,
    in_one_turn,
    showing,
)
from domain.messages import Line
from domain.messaging.platforms import platform_name
from domain.people.members import ROLE_NAMES, Contact, Person, Role
from domain.people.roster import COLUMN_NAMES, CONTACT, Column, field_of
from domain.terms import MOVED_ON
from domain.text import Joined, Language, Refusal, Text, _, listed
from handlers.core.context import Turn
from handlers.core.policy.people_rules import CHANGE_SETTINGS
from handlers.people import editing, members, roster
from handlers.plan.settings import LISTINGS
from handlers.registers.importing import Upload
from locales.arguments import Arguments, number_of
from locales.folding import searchable, spellings

NEW = "new"
MOST_SHOWN = 500
DETAILS = [each for each in CONTACT if each not in (Column.FIRST_NAME, Column.SURNAME)]
PASTED = (Column.NAME, Column.MOBILE, Column.ROLES, Column.DESKS)


@dataclass(frozen=True)
class Row:
    person: Person
    standing: Text
    platforms: Text | None  # None until they have joined
    is_reachable: bool


async def _rows(turn: Turn) -> list[Row]:
    people, platforms = await turn.store.people.everyone(), dict[int, list[Text]]()
    for account in await turn.store.people.accounts(people):
        platforms.setdefault(account.person_id, []).append(platform_name(account.platform))
    reachable = {each.id for each in await turn.store.people.reachable(people)}
    return [
        Row(
            each,
            members.standing(turn, each),
            listed(platforms[each.id]) if each.id in platforms else None,
            each.id in reachable,
        )
        for each in people
    ]


def _matches(row: Row, query: str, state: str) -> bool:
    if (state == "waiting" and row.platforms) or (state == "unreachable" and row.is_reachable):
        return False
    person = row.person
    own = [person.ref, person.name, *person.contact.model_dump().values(), *person.groups]
    known = searchable(" ".join([*own, *spellings(row.standing)])) if query else ""
    return all(searchable(each) in known for each in query.split())


async def show_table(visit: Visit) -> web.Response:
    rows, asked = await _rows(visit.turn), visit.request.query
    query, state = asked.get("q", "")[:100], asked.get("state", "")
    found = [each for each in rows if _matches(each, query, state)]
    return visit.page(
        "people",
        words.PEOPLE,
        here="/people",
        rows=found[:MOST_SHOWN],
        left_out=max(len(found) - MOST_SHOWN, 0),
        tally=words.tally(
            len(rows), sum(bool(e.platforms) for e in rows), sum(e.is_reachable for e in rows)
        ),
        waiting=sum(not each.platforms for each in rows),
        query=query,
        state=state,
        pasted_columns=Joined(parts=tuple(COLUMN_NAMES[e] for e in PASTED), separator=", "),
    )


def _pasted(text: str) -> bytes:
    """From a spreadsheet it has tabs. By hand it has the commas of the writer's own language."""
    return (text if "\t" in text else re.sub("[،、，]", ",", text)).encode()


async def _import(entrance: Entrance) -> web.Response:
    form, workspace = entrance.form, entrance.workspace
    async with entrance.visit() as visit:
        file = Upload(form.file() or _pasted(form.one("pasted")), form.one(ENCODING) or None)
    lines, digest = await workspace.read_apart(partial(_preview, file))
    staged = None
    if visit.has_approved(digest):
        staged = await roster.REGISTER.stage(workspace, file, digest, visit.person)
    async with entrance.visit() as visit:  # again, since they may have been demoted meanwhile
        if staged:
            await roster.put_in_place(visit.turn, staged)
            return visit.done("/people", "roster")
    return visit.preview(words.IMPORT, lines, digest, words.IMPORT)


async def _preview(file: Upload, turn: Turn) -> tuple[list[Line], str]:
    found = await roster.prepare(turn, file.content, file.encoding)
    if found.is_empty and not found.unchanged:
        raise Refusal(_("Choose a file, or write one person on each line below the headings."))
    *lines, summary = roster.preview(turn, found, MOST_SHOWN)
    return [summary, *lines], found.digest


async def _named(visit: Visit) -> Person | None:
    ref = visit.request.match_info["ref"]
    person = None if ref == NEW else await visit.turn.store.people.get(number_of(ref))
    if person is None and ref != NEW:
        raise web.HTTPNotFound
    return person


def _filled(person: Person | None, language: Language) -> Form:
    if person is None:
        return Form(roles=[Role.PARTICIPANT], language=[language], was=[NEW])
    return Form(
        {field_of(each): [getattr(person.contact, field_of(each))] for each in DETAILS},
        name=[person.name],
        language=[person.language],
        roles=list(person.roles),
        groups=list(person.groups),
        deputies=[str(each) for each in person.deputy_ids],
        was=[editing.terms_of(person)],
    )


async def _show_person(visit: Visit) -> web.Response:
    person, plan = await _named(visit), visit.turn.plan
    stored = _filled(person, plan.language)
    others = [each for each in await visit.turn.store.people.everyone() if each != person]
    sections = [key for key in LISTINGS if key not in ("reports", "feeds")]
    return visit.page(
        "person",
        person.name if person else words.ADD_A_PERSON,
        here="/people",
        person=person,
        form=visit.form if visit.form.one("was") == stored.one("was") else stored,
        details={field_of(each): COLUMN_NAMES[each] for each in DETAILS},
        roles=ROLE_NAMES,
        groups=[
            (LISTINGS[key].title, {each: plan.name_of(each) for each in getattr(plan, key)})
            for key in sections
        ],
        others={str(each.id): each.name for each in others},
    )


def _as_given(visit: Visit, before: Person | None) -> Person:
    form, plan = visit.form, visit.turn.plan
    contact = before.contact if before else Contact()
    given = {field_of(each): " ".join(form.one(field_of(each)).split())[:200] for each in DETAILS}
    unlisted = before.groups - plan.groups.keys() if before else frozenset()  # they may come back
    deputies = [Arguments(each).number() for each in form.all("deputies")]
    first, second, *_none = [*dict.fromkeys(filter(None, deputies)), None, None]
    return Person(
        id=0,
        name=form.one("name"),
        language=next((each for each in Language if each == form.one("language")), plan.language),
        roles=frozenset(each for each in Role if each in form.all("roles")),
        groups=frozenset(each for each in form.all("groups") if each in plan.groups) | unlisted,
        contact=contact.but(**given),
        first_deputy_id=first,
        second_deputy_id=second,
    )


async def _change_person(visit: Visit) -> web.Response:
    before = await _named(visit)
    if before and visit.form.one("was") != editing.terms_of(before):
        raise Refusal(MOVED_ON)
    if before and visit.form.one("remove"):
        await members.require_another_admin(visit.turn, before)
        if not visit.has_approved(before.ref):
            question = await members.asks_to_remove(visit.turn, before)
            return visit.preview(before.name, question, before.ref, _("Yes, remove"))
        await members.remove_person(visit.turn, visit.person, before)
        return visit.done("/people", "removed")
    given = _as_given(visit, before)
    namesakes = await editing.namesakes(visit.turn, before, given)
    if namesakes and not visit.has_approved(namesakes[0].ref):
        warning = _("⚠️ {ref} has that name already. Is this somebody else?", ref=namesakes[0].ref)
        return visit.preview(given.name, [warning], namesakes[0].ref, words.SAVE)
    await editing.save(visit.turn, visit.person, before, given)
    return visit.done("/people", "saved")


_PERSON = r"/people/{ref:new|P-\d{1,9}}"
routes = [
    web.get("/people", showing(CHANGE_SETTINGS, show_table)),
    web.post("/people/import", acting(CHANGE_SETTINGS, _import, show_table)),
    web.get(_PERSON, showing(CHANGE_SETTINGS, _show_person)),
    web.post(_PERSON, acting(CHANGE_SETTINGS, in_one_turn(_change_person), _show_person)),
]
