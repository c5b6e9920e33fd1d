"""Logging a new item: by command, by dialog, or from a plain message."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from datetime import datetime

from domain.events import Location
from domain.forms import Answer, Draft, Form, Question, chosen
from domain.items import CATEGORIES, OPERATIONS_DESK, Brief, Item
from domain.messages import Kind, Message, RemoteFile, button, compose, strong
from domain.people.members import Person
from domain.text import _, labelled, listed
from handlers.core import on_call, places
from handlers.core.context import Call, Turn
from handlers.core.hooks import Command, Dialog
from handlers.core.intent import a_key
from handlers.core.naming import desk_names
from handlers.forms import dialogs
from handlers.forms.fields import Choice, Words
from handlers.items import belonging, escalation, item_cards, item_notes
from handlers.messaging import files, sending
from locales.arguments import Arguments


@dataclass(frozen=True)
class LoggedFor:
    """Run for an item whose dialog was opened with a subject, such as a forum."""

    note: Callable[[Turn, str, Item], Awaitable[None]]


@dataclass(frozen=True)
class Sent:
    text: str
    files: tuple[RemoteFile, ...]
    location: Location | None
    at: datetime | None


async def issue(call: Call, args: Arguments) -> None:
    whole, first_word = args.rest, args.peek()
    desk = args.key(desk_names(call))
    # A desk's name, unlike its key, may be part of the sentence: خون کافی نداریم.
    await begin(call, args.rest if first_word == desk or not args else whole, desk)


async def begin(call: Call, text: str, desk: str | None = None) -> None:
    known: dict[str, Answer] = {}
    if desk:
        known["desk"] = chosen(desk)
    if text:
        known["text"] = text
    if known or not await dialogs.resume(call, ISSUE):
        await dialogs.start(call, ISSUE, known=known)


async def _form(turn: Turn, draft: Draft) -> Form:
    person = await turn.store.people.get(draft.person_id)
    own = person.groups if person else frozenset()
    desks = dict(sorted(desk_names(turn).items(), key=lambda desk: desk[0] not in own))
    questions = [
        Question(
            "text",
            _("Problem"),
            _("What is the problem?"),
            Words(),
            required=True,
            on_path=lambda answered: not answered.files,
        ),
        Question("desk", _("Desk"), _("Which desk should deal with it?"), Choice(desks)),
    ]
    # No review: the receipt repeats it, and a problem should not wait for one more tap.
    return Form(_("New item"), questions, reviewed=False, takes_attachments=True)


async def log(
    turn: Turn,
    desk: str,
    text: str,
    reporter: Person | None,
    brief: Brief | None = None,
    at: datetime | None = None,
) -> Item:
    ref = await escalation.next_ref(turn, desk)
    on_shift = [each for each in await on_call.holder(turn, desk) if each != reporter]
    return await escalation.open_item(
        turn,
        ref,
        desk,
        text,
        reporter,
        brief=brief,
        rooms=[desk],
        people=on_shift,
        logged_at=at,
        incident_ref=await belonging.likely_incident(turn, text, reporter),
    )


async def log_as_sent(turn: Turn, desk: str, said: Sent, reporter: Person) -> Item:
    """With its files and its place."""
    extras = [files.describe(each) for each in said.files]
    extras += (
        [labelled(_("Location"), places.with_figures(turn, at))] if (at := said.location) else []
    )
    link = said.location.map_link if said.location else None
    brief = Brief(title=listed(extras), link=link) if extras else None
    item = await log(turn, desk, said.text, reporter, brief, said.at)
    await item_notes.share_files(turn, item, reporter, said.files)
    return item


async def _open(turn: Turn, draft: Draft, reporter: Person) -> Item:
    desk = draft.choice("desk", str)
    if desk is None or desk not in turn.plan.desks:
        desk = OPERATIONS_DESK
    at = draft.origin.sent_at if draft.origin else draft.touched_at
    sent = Sent(draft.text_with_captions("text"), draft.files, draft.location, at)
    item = await log_as_sent(turn, desk, sent, reporter)
    await turn.store.inputs.note_acted_on(draft.sources, item.ref, turn.now)
    for each in turn.procedures.all(LoggedFor) if draft.subject else ():
        await each.note(turn, draft.subject, item)
    return item


async def _log(call: Call, draft: Draft) -> None:
    item = await _open(call, draft.but(touched_at=call.said_at), call.person)
    await call.reply(await receipt(call, item))


async def _log_without_a_desk(turn: Turn, draft: Draft, reporter: Person) -> bool:
    """Somebody who has said what is wrong, and was then called away, must still be heard."""
    if not (draft.text_with_captions("text") or draft.files):
        return False
    item = await _open(turn, draft, reporter)
    await sending.send(turn, await receipt(turn, item), people=[reporter])
    return True


async def receipt(turn: Turn, item: Item) -> Message:
    ref = item.ref
    buttons = [button(name, f"escalate {ref} {key}") for key, name in CATEGORIES.items()]
    if await turn.store.incidents.ongoing():
        buttons.append(button(belonging.WHICH, f"move {ref} {belonging.ASK}"))
    return compose(
        Kind.REPLY,
        strong(_("Logged as {ref} for {desk}.", ref=ref, desk=turn.plan.name_of(item.desk))),
        item.gist,
        await belonging.line(turn, item),
        item_cards.goes_up(item),
        "",
        _("If it cannot wait, tap the reason and it goes up now:"),
        ref=ref,
        buttons=buttons,
    )


ISSUE = Dialog("issue", _form, _log, rescue=_log_without_a_desk)

PARTS = (
    Command(
        "issue", issue, _("Log a problem or request"), on_menu=True, takes=a_key, any_room=True
    ),
    ISSUE,
)
