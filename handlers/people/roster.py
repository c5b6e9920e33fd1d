"""Importing and exporting the roster, from the command line or by sending the bot a file."""

import itertools
from collections.abc import Sequence
from datetime import datetime
from functools import partial
from typing import NamedTuple

from domain.messages import Document, Kind, Line, compose
from domain.people.members import Permission, Person
from domain.people.roster import COLUMN_NAMES, CONTACT, Change, Column, Import, field_of
from domain.refusals import no_such
from domain.text import (
    Language,
    Moment,
    Refusal,
    Text,
    _,
    counted,
    dotted,
    labelled,
    listed,
    spaced,
    typed,
)
from handlers.core import errands
from handlers.core.context import Call, Turn, Worker
from handlers.core.hooks import Command
from handlers.core.intent import one_of
from handlers.people import invitations, roster_file
from handlers.people.person_card import describe_standing
from handlers.people.roster_matching import compare
from handlers.registers import tables
from handlers.registers.importing import Approved, Register, Table, exported, workbook
from locales.arguments import Arguments
from locales.catalogs import LANGUAGE_NAMES
from locales.writer import Writer
from storage.journal import as_rows as journal_rows
from storage.people import as_rows as people_rows

INVITED_AT_A_TIME = 25


class Invited(NamedTuple):
    ref: str
    name: str
    mobile: str
    language: Language
    code: str
    link: str | None
    browser_link: str | None
    expires_at: datetime


async def prepare(
    turn: Turn, content: bytes, encoding: str | None, columns: Sequence[str] = ()
) -> Import:
    entries, notes = roster_file.read_entries(content, encoding, columns)
    found = compare(turn.plan, await turn.store.people.everyone(), entries)
    return found.but(warnings=(*notes, *found.warnings))


def preview(turn: Turn, found: Import, most: int | None = None) -> list[Line]:
    new = sum(change.before is None for change in found.changes)
    summary = tables.summary(new, len(found.changes) - new, found.unchanged, found.not_listed)
    # Changes come first: they are the ones that can give away or take away access.
    changes = sorted(found.changes, key=lambda change: change.before is None)
    lines: list[Line] = [_describe(turn, found, change) for change in changes[:most]]
    if (more := len(changes) - len(lines)) > 0:
        lines.append(counted("…and {count} more person", "…and {count} more people", more))
    return [*lines, *found.warnings, summary]


def _describe(turn: Turn, found: Import, change: Change) -> Text:
    after = _details(turn, found, change.after)
    if change.before is None:
        shown = (Column.NAME, Column.MOBILE, Column.ROLES, Column.LANGUAGE)
        deputies = (
            labelled(_("Deputies"), after[Column.FIRST_DEPUTY]) if change.after.deputy_ids else None
        )
        return spaced("➕", dotted(*(after[column] for column in shown), deputies))
    before = _details(turn, found, change.before)
    differences = [
        _(
            "{label}: {new} (was {old})",
            label=COLUMN_NAMES[c],
            new=after[c] or "—",
            old=before[c] or "—",
        )
        for c in after
        if after[c] != before[c]
    ]
    return spaced("✏️", dotted(change.before.ref, change.before.name, *differences))


def _details(turn: Turn, found: Import, person: Person) -> dict[Column, Text]:
    deputies = [found.names[each] for each in person.deputy_ids]
    return {
        Column.NAME: person.name,
        **{column: getattr(person.contact, field_of(column)) for column in CONTACT},
        Column.ROLES: describe_standing(turn.plan, person.roles, person.groups),
        Column.LANGUAGE: LANGUAGE_NAMES[person.language],
        Column.FIRST_DEPUTY: listed(deputies) if deputies else "",
    }


async def _approve(turn: Turn, found: Import, actor: Person | None) -> Approved:
    numbers = itertools.count(await turn.store.people.last_id() + 1)
    ids = {each.after.id: next(numbers) for each in found.changes if each.before is None}
    people, regrouped, demoted = [], [], []
    for before, after in ((each.before, each.after) for each in found.changes):
        deputies = [ids.get(each, each) for each in after.deputy_ids]
        people.append(person := after.but(id=ids.get(after.id, after.id)).with_deputies(deputies))
        if before is None or (before.roles, before.groups) != (after.roles, after.groups):
            regrouped.append(person)
        if before and before.has_more_than(after):
            demoted.append((before, person))
    entries = (turn.entry("imported", e.ref, actor, " ".join(sorted(e.roles))) for e in people)
    rows = [*people_rows(people, regrouped), journal_rows(entries)]
    return Approved(await turn.store.people.batch(*rows), demoted)


async def put_in_place(turn: Turn, staged: Approved) -> range:
    """Returns the ids of those who are new."""
    last_before = await turn.store.people.last_id()
    await REGISTER.put_in_place(turn, staged)
    await turn.roster_changed(*staged.demoted)
    return range(last_before + 1, await turn.store.people.last_id() + 1)


async def invite_each(turn: Turn, ids: Sequence[int], issuer: Person | None) -> list[Invited]:
    invited = []
    for person in await turn.store.people.by_ids(ids):
        issued = await invitations.issue(turn, issuer, person=person)
        ways = (issued.code, issued.link, issued.browser_link, issued.invitation.expires_at)
        invited.append(
            Invited(person.ref, person.name, person.contact.mobile, person.language, *ways)
        )
    return invited


async def invite_the_rest(
    worker: Worker, issuer: Person | None, among: range | None = None
) -> list[Invited]:
    """In pieces. If it is cut off, the codes that it has made are known to nobody."""
    waiting = await worker.read(lambda turn: turn.store.people.not_joined())
    if not waiting:
        raise Refusal(_("Everyone on the roster has joined."))
    waiting = [each for each in waiting if not among or each in among]
    invited: list[Invited] = []
    for start in range(0, len(waiting), INVITED_AT_A_TIME):
        some = waiting[start : start + INVITED_AT_A_TIME]
        invited += await worker.write(partial(invite_each, ids=some, issuer=issuer))
    if not invited:
        raise no_such(f"P-{(among or waiting)[0]}", "people")
    return invited


def invitation_rows(invited: list[Invited], writer: Writer) -> list[list[str]]:
    """The code is last, which scripts rely on. Without Telegram, the browser has its column."""
    telegram = {"Telegram": [each.link or "" for each in invited]}
    browser = {writer.text(_("Browser")): [each.browser_link or "" for each in invited]}
    ways = {name: links for name, links in (telegram | browser).items() if any(links)} or telegram
    headers: list[Text] = ["ID", _("Name"), _("Mobile"), _("Valid until"), *ways, _("Code")]
    rows = [[writer.text(header) for header in headers]]
    for each, *links in zip(invited, *ways.values(), strict=True):
        until = writer.text(Moment(at=each.expires_at))
        rows.append([each.ref, each.name, each.mobile, until, *links, each.code])
    return rows


async def roster(call: Call, args: Arguments) -> None:
    match args.word():
        case "read":
            await REGISTER.read_again(call, args)
        case "apply":
            await _apply_kept(call, args)
        case "invite":
            first, last = args.number(), args.number()
            await _hand_over(call, range(first, last + 1) if first and last else None)
        case _:
            hint = _("To change the roster, edit this file and send it back to me.")
            file = await exported(call, "roster.xlsx", _table)
            await call.reply(compose(Kind.ATTACHMENT, hint, file=file))


async def _table(turn: Turn) -> Table:
    return partial(roster_file.as_rows, turn.plan, await turn.store.people.everyone())


async def _apply_kept(call: Call, args: Arguments) -> None:
    new = await put_in_place(call, await REGISTER.take_approval(call, args))
    await call.say(IMPORTED)
    if new:
        await errands.go_on_with(call, f"roster invite {new[0]} {new[-1]}")


async def _table_of(invited: list[Invited], _turn: Turn) -> Table:
    return partial(invitation_rows, invited)


async def _hand_over(call: Call, among: range | None) -> None:
    async def invite(worker: Worker) -> Document:
        table = partial(_table_of, await invite_the_rest(worker, call.person, among))
        return await worker.read_apart(
            partial(workbook, "invitations.xlsx", table, call.person.language)
        )

    file = await errands.in_background(call, among, invite)
    again = _("For new ones: {command}", command=typed("roster invite"))
    await invitations.hand_over(call, SEND_EACH, again, file=file)


REGISTER = Register(
    "roster",
    prepare,
    preview,
    _approve,
    _("The roster has changed since that preview. Import the file again."),
)
IMPORTED = _("The roster has been imported.")
SEND_EACH = _("Send each person their own link or code. They cannot be paged until they join.")

PARTS = (
    REGISTER,
    Command(
        "roster",
        roster,
        _("Export or import the roster"),
        Permission.ADMINISTER,
        private=True,
        takes=one_of("invite"),
    ),
)
