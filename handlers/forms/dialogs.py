"""The life of a dialog: opened, saved after every answer, sent or abandoned.

Handlers only change the draft. The router then calls `ask` once, whatever the input was,
which is also how a dialog resumes after an urgent command.
"""

from collections.abc import Awaitable, Callable, Mapping
from dataclasses import dataclass
from datetime import timedelta
from enum import Enum, auto

from domain.events import Trace
from domain.forms import Answer, Draft, Filling, Form
from domain.messages import Kind, compose
from domain.people.members import Person
from domain.terms import digest
from domain.text import Refusal, _
from handlers.core.context import Call, Turn
from handlers.core.hooks import Dialog, Floor, Timer
from handlers.core.policy import command_rules
from handlers.forms import dialog_view
from handlers.messaging import sending
from locales.arguments import read_ref
from locales.writer import Writer

NUDGE = "unsent-dialog"
PLACE = "place"  # the question that a shared location can answer


class Ending(Enum):
    SENT = auto()
    CANCELLED = auto()
    OVERTAKEN = auto()  # by events, or by another dialog


@dataclass(frozen=True)
class DraftClosed:
    """Run for a draft that was begun from a plain message, or has been passed on."""

    react: Callable[[Turn, Draft, Ending], Awaitable[None]]


async def start(
    call: Call,
    dialog: Dialog,
    subject: str = "",
    known: Mapping[str, Answer] | None = None,
    terms: str = "",
) -> Draft:
    """Opens a dialog on top of any other, with the answers that need not be asked."""
    draft = Draft(
        id=await call.store.settings.next_number("drafts"),
        person_id=call.person.id,
        form=dialog.key,
        subject=subject,
        started_at=call.said_at,
        touched_at=call.said_at,
        answers=dict(known or {}),
        terms=terms,
    )
    if origin := call.origin:
        draft = draft.but(origin=origin, files=origin.files, location=origin.location)
    call.opened_dialog = True
    return (await advance(call, draft.filled_from(call.origin or call.event))).draft


async def resume(call: Call, dialog: Dialog, subject: str = "") -> Draft | None:
    """Brings back this person's unfinished dialog on that subject, if there is one."""
    for draft in await call.store.drafts.of(call.person.id):
        if (draft.form, draft.subject) == (dialog.key, subject):
            call.opened_dialog = True
            draft = draft.filled_from(call.origin or call.event)
            await save(call, draft)
            return draft
    return None


async def ask(call: Call) -> None:
    filling = call.filling or await on_top(call, call.person)
    if filling is None:
        if call.preface:
            await call.say(*call.preface)
        return
    interrupted = any(reply.kind is not Kind.REFUSAL for reply in call.replies)
    if interrupted and not call.opened_dialog and not call.preface:
        call.preface.append(_("Back to what you were filling in:"))
    screen = dialog_view.screen(filling, call.preface)
    call.about = None  # the dialog may be about something else
    await call.reply(screen, privately=True)


async def on_top(turn: Turn, person: Person) -> Filling | None:
    draft = await turn.store.drafts.top(person.id)
    return await filling_of(turn, draft) if draft else None


async def filling_of(turn: Turn, draft: Draft) -> Filling:
    return Filling(await form_of(turn, draft), draft)


async def form_of(turn: Turn, draft: Draft) -> Form:
    return await turn.procedures.by_key(Dialog)[draft.form].form(turn, draft)


async def save(call: Call, draft: Draft) -> None:
    await call.store.drafts.put_on_top(draft.but(touched_at=call.said_at))
    await call.store.deadlines.set(NUDGE, str(draft.id), call.now + _patience(call))


def _patience(turn: Turn) -> timedelta:
    return timedelta(minutes=turn.plan.messages.pass_on_minutes)


async def advance(call: Call, draft: Draft) -> Filling:
    form = await form_of(call, draft)
    filling = Filling(form, form.informed(draft))
    await (submit(call, form, filling.draft) if filling.sends_itself else save(call, filling.draft))
    return filling


async def go_on(call: Call, draft: Draft) -> None:
    """Advances as the last thing that the call does, so the next question need not be looked up."""
    after = await advance(call, draft)
    call.filling = None if after.sends_itself else after


async def submit(call: Call, form: Form, draft: Draft) -> None:
    dialog = call.procedures.by_key(Dialog)[draft.form]
    command_rules.require_role(call.person, dialog.permission)
    await close(call, draft, Ending.SENT)
    call.preface.clear()
    call.opened_dialog = False
    await dialog.submit(call, form.completed(draft))
    ref = call.came_to or read_ref(draft.subject) or ""
    await call.store.inputs.note_acted_on(_traces(call, form, draft), ref, call.now)


def _traces(call: Call, form: Form, draft: Draft) -> list[Trace]:
    """An edit to "21" will mean nothing to a reader without the name of its question."""
    writer = Writer(call.person.language, isolate=False)
    labels = {each.key: writer.text(each.label) for each in form.questions}
    return [each.but(label=labels.get(each.question, "")) for each in draft.sources]


async def close(turn: Turn, draft: Draft, ending: Ending = Ending.OVERTAKEN) -> None:
    await turn.store.drafts.delete(draft.id)
    await turn.store.deadlines.clear(NUDGE, str(draft.id))
    for each in turn.procedures.all(DraftClosed) if draft.origin or draft.is_passed_on else ():
        await each.react(turn, draft, ending)


async def under_way(turn: Turn, subject: str) -> list[Draft]:
    return [each for each in await turn.store.drafts.everyones() if each.subject == subject]


async def close_about(turn: Turn, subject: str) -> None:
    """Everyone's, for when what they were about has been settled."""
    for draft in await under_way(turn, subject):
        await close_unsent(turn, draft)


async def close_unsent(turn: Turn, draft: Draft) -> None:
    """Its writer gets their answers back."""
    form = await form_of(turn, draft)
    await close(turn, draft)
    if given := dialog_view.given(form, draft):
        heading = _("⚠️ Closed before you sent it: {title}", title=form.title)
        people = await turn.store.people.by_ids([draft.person_id])
        await sending.send(turn, compose(Kind.NOTICE, heading, *given), people=people)


async def own_draft(call: Call, draft_id: int | None) -> Draft:
    draft = await call.store.drafts.get(draft_id or 0)
    if draft is None or draft.person_id != call.person.id:
        raise Refusal(_("That button belongs to a dialog that is already closed."))
    return draft


def terms_of(draft: Draft) -> str:
    return digest(draft.answers, draft.doubted, draft.captions, draft.files)


async def nudge(turn: Turn, draft_id: str) -> None:
    await turn.procedures.by_key(Timer)[NUDGE].fire(turn, draft_id)


PARTS = (Floor(on_top, ask),)
