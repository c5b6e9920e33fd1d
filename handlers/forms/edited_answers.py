"""An edit of a message that went into an open dialog corrects that dialog."""

from domain.events import Trace
from domain.forms import Draft, Form
from domain.text import Refusal, _
from handlers.core.context import Call
from handlers.forms import dialog_answers, dialogs

UNCHANGED = _("⚠️ Your edit has changed nothing.")


async def correct(call: Call, draft: Draft, source: Trace, text: str) -> None:
    """`text` is the message as it now stands, without its command."""
    form = await dialogs.form_of(call, draft)
    question = form.question(source.question)
    changes = call.event.changes_since(source)
    draft = draft.filled_from(call.event, source.question)
    try:
        if changes.files:
            draft = dialog_answers.with_attachments(call, form, draft, changes.but(text=""))
        if changes.text and question:
            draft = dialog_answers.with_text(call, form, draft, question, text)
        elif changes.text:
            draft = _with_free_words(call, form, draft, source, text)
    except Refusal as refusal:
        about = [question.label] if question else []
        raise Refusal(UNCHANGED, *about, *refusal.reasons) from refusal
    origin = draft.origin
    if origin and source.identity in {each.identity for each in origin.traces}:
        words = f"{origin.text}\n✏️ {text}" if changes.text else origin.text
        draft = draft.but(origin=origin.but(text=words, files=origin.files + changes.files))
    call.opened_dialog = True
    await dialogs.go_on(call, draft)


def _with_free_words(call: Call, form: Form, draft: Draft, source: Trace, text: str) -> Draft:
    """For a message that answered several questions, or was a caption, or began the dialog."""
    is_caption = any(source.says(each) for each in draft.captions)
    captions = tuple(text if source.says(each) else each for each in draft.captions)
    draft = draft.but(captions=captions)
    reading = form.read_many(form, text) if form.read_many and not call.event.files else None
    if reading and reading.labels:
        return dialog_answers.with_many(call, form, draft, reading)
    for question in form.questions:
        if (answer := draft.get(question.key, str)) and source.says(answer):
            return dialog_answers.with_text(call, form, draft, question, text)
    if not form.takes_attachments:
        raise Refusal(_("That was not added. Use the buttons to send or to correct."))
    call.preface.append(_("Your words will go with it."))
    return draft if is_caption else draft.but(captions=(*captions, f"✏️ {text}"))
