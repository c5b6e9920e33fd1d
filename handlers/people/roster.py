"""Importing and exporting the roster, from the command line or by sending the bot a file."""

from collections.abc import Sequence

from domain.messages import Kind, Line, compose
from domain.people.members import Permission, Person
from domain.people.roster import COLUMN_NAMES, CONTACT, Change, Column, Import, field_of
from domain.text import Moment, Refusal, Text, _, counted, dotted, labelled, listed, spaced, typed
from handlers.core.context import Call, Turn
from handlers.core.hooks import Command
from handlers.core.intent import one_of
from handlers.people import invitations, roster_file
from handlers.people.invitations import Issued
from handlers.people.person_card import describe_standing
from handlers.people.roster_matching import compare
from handlers.registers import tables
from handlers.registers.importing import Register, workbook
from locales.arguments import Arguments
from locales.catalogs import LANGUAGE_NAMES
from locales.writer import Writer

Invited = tuple[Person, Issued]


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


async def apply(turn: Turn, found: Import, actor: Person | None) -> list[Person]:
    """Returns those who are new."""
    people = turn.store.people
    ids: dict[int, int] = {}
    for each in (change.after for change in found.changes if change.before is None):
        ids[each.id] = (await people.add(each.name, each.language, each.roles, each.groups)).id
    stored = []
    for each in (change.after for change in found.changes):
        person = each.but(id=ids.get(each.id, each.id))
        person = person.with_deputies([ids.get(deputy, deputy) for deputy in each.deputy_ids])
        await people.save(person)
        await turn.record("imported", person.ref, actor, " ".join(sorted(person.roles)))
        stored.append(person)
    changed = [(each.before, each.after) for each in found.changes if each.before]
    await turn.roster_changed(*changed)
    new_ids = set(ids.values())
    return [person for person in stored if person.id in new_ids]


async def invite_each(turn: Turn, people: list[Person], issuer: Person | None) -> list[Invited]:
    return [(person, await invitations.issue(turn, issuer, person=person)) for person in people]


async def invite_the_rest(turn: Turn, issuer: Person | None) -> list[Invited]:
    people = await turn.store.people.everyone()
    joined = {account.person_id for account in await turn.store.people.accounts(people)}
    if len(joined) == len(people):
        raise Refusal(_("Everyone on the roster has joined."))
    return await invite_each(turn, [each for each in people if each.id not in joined], issuer)


def invitation_rows(invited: list[Invited], writer: Writer) -> list[list[str]]:
    """The code is last, which scripts rely on. Without Telegram, the browser has its column."""
    telegram = {"Telegram": [issued.link or "" for _person, issued in invited]}
    browser = {writer.text(_("Browser")): [each.browser_link or "" for _person, each in invited]}
    ways = {name: links for name, links in (telegram | browser).items() if any(links)} or telegram
    headers: list[Text] = ["ID", _("Name"), _("Mobile"), _("Valid until"), *ways, _("Code")]
    rows = [[writer.text(header) for header in headers]]
    for (person, issued), *links in zip(invited, *ways.values(), strict=True):
        until = writer.text(Moment(at=issued.invitation.expires_at))
        rows.append([person.ref, person.name, person.contact.mobile, until, *links, issued.code])
    return rows


async def roster(call: Call, args: Arguments) -> None:
    match args.word():
        case "read":
            await REGISTER.read_again(call, args)
        case "apply":
            await _apply_kept(call, args)
        case "invite":
            await _hand_over(call, await invite_the_rest(call, call.person))
        case _:
            people = await call.store.people.everyone()
            file = workbook(
                call, "roster.xlsx", lambda writer: roster_file.as_rows(call.plan, people, writer)
            )
            hint = _("To change the roster, edit this file and send it back to me.")
            await call.reply(compose(Kind.ATTACHMENT, hint, file=file))


async def _apply_kept(call: Call, args: Arguments) -> None:
    new = await apply(call, await REGISTER.take_approval(call, args), call.person)
    await call.say(IMPORTED)
    if new:
        await _hand_over(call, await invite_each(call, new, call.person))


async def _hand_over(call: Call, invited: list[Invited]) -> None:
    file = workbook(call, "invitations.xlsx", lambda writer: invitation_rows(invited, writer))
    again = _("For new ones: {command}", command=typed("roster invite"))
    await invitations.hand_over(call, SEND_EACH, again, file=file)


REGISTER = Register(
    "roster",
    prepare,
    preview,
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
