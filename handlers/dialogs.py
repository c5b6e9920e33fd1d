"""Carries a person through a form, saving after every answer.

Handlers here only change the draft. The router then calls `ask` once, whatever the input was,
which is also how a dialog resumes after an urgent command.
"""

from collections.abc import Mapping
from datetime import timedelta

from domain.figures import UNKNOWN
from domain.forms import Answer, Draft, Form, Question, Stage
from domain.messages import Kind, button, compose
from domain.refusals import not_allowed
from domain.text import Refusal, _, spaced, typed
from handlers import dialog_view, post
from handlers.fields import Words
from handlers.turn import Call, Command, Dialog, Timer, Turn
from locales.arguments import Arguments, match_key
from locales.numbers import means_unknown

NUDGE = "unsent-dialog"
NUDGE_AFTER = timedelta(minutes=10)
FORGOTTEN_AFTER = timedelta(minutes=30)
PLACE = "place"  # the question that a shared location can answer


async def start(
    call: Call,
    dialog: Dialog,
    subject: str = "",
    known: Mapping[str, Answer] | None = None,
    previous: Mapping[str, Answer] | None = None,
) -> Draft:
    """Opens a dialog on top of any other, with the answers that need not be asked."""
    draft = Draft(
        id=await call.store.settings.next_number("drafts"),
        person_id=call.person.id,
        form=dialog.key,
        subject=subject,
        started_at=call.now,
        touched_at=call.now,
        answers=dict(known or {}),
        previous=dict(previous or {}),
    )
    call.opened_dialog = True
    await advance(call, draft)
    return draft


async def resume(call: Call, dialog: Dialog, subject: str = "") -> Draft | None:
    """Brings back this person's unfinished dialog on that subject, if there is one."""
    for draft in await call.store.drafts.of(call.person.id):
        if (draft.form, draft.subject) == (dialog.key, subject):
            call.opened_dialog = True
            await save(call, draft)
            return draft
    return None


async def ask(call: Call) -> None:
    draft = await call.store.drafts.top(call.person.id)
    if draft is None:
        if call.preface:
            await call.say(*call.preface)
        return
    interrupted = any(reply.kind is not Kind.REFUSAL for reply in call.replies)
    if interrupted and not call.opened_dialog and not call.preface:
        call.preface.append(_("Back to what you were filling in:"))
    screen = dialog_view.screen(await form_of(call, draft), draft, call.preface)
    await call.reply(screen, privately=True)


async def would_swallow(call: Call, draft: Draft) -> bool:
    """Any text answers a free question. In a forgotten dialog, it may be a new emergency."""
    if call.now - draft.touched_at < FORGOTTEN_AFTER or not call.event.text:
        return False
    question = (await form_of(call, draft)).current(draft)
    return question is None or isinstance(question.field, Words) or len(call.event.text) > 30


async def take_message(call: Call, draft: Draft) -> None:
    """A plain message while a dialog is open: an answer, attachments, or both."""
    form = await form_of(call, draft)
    question = form.current(draft)
    text = call.event.text.strip()
    if call.event.location or call.event.files:
        await _attach(call, form, draft, question)
    elif question and text:
        await _answer(call, draft, question, text)
    elif text:
        raise Refusal(_("That was not added. Use the buttons to send or to correct."))
    else:
        raise Refusal(_("I can only read text, photos and locations."))


async def form_of(turn: Turn, draft: Draft) -> Form:
    return await turn.procedures.dialogs[draft.form].form(turn, draft)


async def save(call: Call, draft: Draft) -> None:
    await call.store.drafts.put_on_top(draft.but(touched_at=call.now))
    await call.store.deadlines.set(NUDGE, str(draft.id), call.now + NUDGE_AFTER)


async def advance(call: Call, draft: Draft) -> None:
    form = await form_of(call, draft)
    if form.reviewed or form.current(draft):
        await save(call, draft)
    else:
        await _submit(call, form, draft)


async def _answer(call: Call, draft: Draft, question: Question, text: str) -> None:
    key = match_key(text, question.field.options()) if not _has_digits(text) else None
    if key is None and means_unknown(text):
        await _accept(call, draft, question, UNKNOWN)
    else:
        await _accept(call, draft, question, question.field.read(key or text))


def _has_digits(text: str) -> bool:
    # Labels are compared without punctuation, and "2" is not the key "2+".
    return any(character.isdigit() for character in text)


async def _accept(call: Call, draft: Draft, question: Question, answer: Answer) -> None:
    if question.required and answer == UNKNOWN:
        raise Refusal(_("This one needs an answer."))
    question.check(answer, draft)
    draft = draft.answered(question.key, answer)
    call.preface.append(spaced("✔️", dialog_view.echo(question, draft)))
    await advance(call, draft)


async def _attach(call: Call, form: Form, draft: Draft, question: Question | None) -> None:
    event = call.event
    if not form.takes_attachments:
        raise Refusal(_("This question needs text; the attachment was not added."))
    draft = draft.but(location=event.location or draft.location, files=draft.files + event.files)
    call.preface += [spaced("📎", line) for line in dialog_view.attachment_lines(draft)]
    if caption := event.text.strip():
        # A caption is about its photo, so it must never be taken for a casualty figure.
        draft = draft.but(captions=(*draft.captions, caption))
    if event.location and question and question.key == PLACE:
        draft = draft.answered(PLACE, str(event.location))
    await advance(call, draft)


async def _submit(call: Call, form: Form, draft: Draft) -> None:
    dialog = call.procedures.dialogs[draft.form]
    if not call.person.may(dialog.permission):
        raise not_allowed()
    await _close(call, draft)
    call.preface.clear()
    call.opened_dialog = False
    await dialog.submit(call, form.completed(draft))


async def _close(turn: Turn, draft: Draft) -> None:
    await turn.store.drafts.delete(draft.id)
    await turn.store.deadlines.clear(NUDGE, str(draft.id))


async def close_all(turn: Turn, dialog: Dialog, subject: str) -> None:
    """For when what they were about has been settled."""
    for draft in await turn.store.drafts.everyones():
        if (draft.form, draft.subject) == (dialog.key, subject):
            await _close(turn, draft)


async def _open_draft(call: Call) -> Draft:
    draft = await call.store.drafts.top(call.person.id)
    if draft is None:
        raise Refusal(
            _("You have nothing unfinished. {help} lists the commands.", help=typed("help"))
        )
    return draft


async def back(call: Call, args: Arguments) -> None:
    draft = await _open_draft(call)
    form = await form_of(call, draft)
    if draft.stage is Stage.PICKING or (draft.stage is Stage.REVIEWING and draft.focus):
        await save(call, draft.but(stage=Stage.REVIEWING, focus=None))
        return
    applicable = {question.key for question in form.applicable(draft)}
    trail = [key for key in draft.trail if key in applicable]
    if draft.focus in trail:
        trail = trail[: trail.index(draft.focus)]
    if not trail:
        raise Refusal(_("This is the first question."))
    await save(call, draft.but(stage=Stage.ASKING, focus=trail[-1]))


async def cancel(call: Call, args: Arguments) -> None:
    draft = await _open_draft(call)
    title = (await form_of(call, draft)).title
    await _close(call, draft)
    await call.say(_("Cancelled, and nothing was sent: {title}", title=title))


async def send(call: Call, args: Arguments) -> None:
    """Goes to the review, and from the review sends."""
    draft = await _open_draft(call)
    form = await form_of(call, draft)
    if dialog_view.step_name(form, draft) == "review":
        await _submit(call, form, draft)
    else:
        await save(call, draft.but(stage=Stage.REVIEWING, focus=None))


async def correct(call: Call, args: Arguments) -> None:
    draft = await _open_draft(call)
    form = await form_of(call, draft)
    key = args.key({question.key: question.label for question in form.applicable(draft)})
    stage = Stage.REVIEWING if key else Stage.PICKING
    await save(call, draft.but(stage=stage, focus=key))


async def carry_on(call: Call, args: Arguments) -> None:
    await save(call, (await _open_draft(call)).but(stage=Stage.ASKING, focus=None))


async def own_draft(call: Call, draft_id: int | None) -> Draft:
    draft = await call.store.drafts.get(draft_id or 0)
    if draft is None or draft.person_id != call.person.id:
        raise Refusal(_("That button belongs to a dialog that is already closed."))
    return draft


async def press(call: Call, args: Arguments) -> None:
    """`form DRAFT STEP ACTION [VALUE]`, from a dialog's button."""
    draft = await own_draft(call, args.number())
    await save(call, draft)
    form = await form_of(call, draft)
    step, action = args.word(), args.word()
    question = form.current(draft)
    if action == "show":
        return
    if step != dialog_view.step_name(form, draft) and action != "cancel":
        call.preface.append(_("That button is from an earlier question, so nothing changed."))
    elif action in _NAVIGATION:
        await _NAVIGATION[action](call, args)
    elif question:
        await _accept(call, draft, question, _tapped(draft, question, action, args.rest))


def _tapped(draft: Draft, question: Question, action: str, key: str) -> Answer:
    if action == "same" and question.key in draft.previous:
        return draft.previous[question.key]
    return UNKNOWN if action == "unknown" else question.field.read(key)


async def nudge(turn: Turn, draft_id: str) -> None:
    """Somebody who was called away may believe that their figures have gone."""
    draft = await turn.store.drafts.get(int(draft_id))
    person = await turn.store.people.get(draft.person_id) if draft else None
    if draft is None or person is None:
        return
    rescue = turn.procedures.dialogs[draft.form].rescue
    if rescue and await rescue(turn, draft, person):
        await _close(turn, draft)
        return
    message = compose(
        Kind.NOTICE,
        _("⚠️ Not sent yet: {title}", title=(await form_of(turn, draft)).title),
        buttons=[
            button(_("Continue"), f"form {draft.id} any show"),
            button(_("✖️ Cancel"), f"form {draft.id} any cancel"),
        ],
    )
    await post.send(turn, message, people=[person])


_NAVIGATION = {
    "back": back,
    "cancel": cancel,
    "send": send,
    "correct": correct,
    "continue": carry_on,
}

PARTS = (
    Command("back", back, _("Go back one question"), private=True),
    Command("cancel", cancel, _("Cancel what you are filling in"), private=True),
    Command("send", send, private=True),
    Command("correct", correct, private=True),
    Command("continue", carry_on, private=True),
    Command("form", press, private=True),
    Timer(NUDGE, nudge),
)
