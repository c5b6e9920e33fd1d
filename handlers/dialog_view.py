"""What a person sees at each step of a dialog."""

from domain.figures import UNKNOWN
from domain.forms import Draft, Form, Question, Stage
from domain.messages import Button, Kind, Line, Message, button, compose, strong
from domain.text import Text, _, counted, dotted, labelled, spaced
from handlers.fields import Choice


def step_name(form: Form, draft: Draft) -> str:
    """Buttons carry this, so that a late or double tap cannot answer the next question."""
    question = form.current(draft)
    if question:
        return question.key + "?" * (question.key in draft.doubted)
    return "picking" if draft.stage is Stage.PICKING else "review"


def screen(form: Form, draft: Draft, preface: list[Line]) -> Message:
    question = form.current(draft)
    if question and question.key in draft.doubted:
        lines, actions = _query(form, draft, question)
    elif question:
        lines, actions = _question(form, draft, question)
    elif draft.stage is Stage.PICKING:
        lines, actions = _picking(form, draft)
    else:
        lines, actions = _review(form, draft)
    step = step_name(form, draft)
    buttons: list[Button] = [
        button(label, f"form {draft.id} {step} {action}") for label, action in actions
    ]
    gap = [""] if preface else []
    ref = draft.subject or None
    return compose(Kind.QUESTION, *preface, *gap, *lines, ref=ref, buttons=buttons)


Screen = tuple[list[Line], list[tuple[Text, str]]]


def _question(form: Form, draft: Draft, question: Question) -> Screen:
    number, total = form.progress(draft)
    progress = _("question {number} of {total}", number=number, total=total)
    counts = total > 1 and draft.stage is Stage.ASKING
    lines: list[Line] = [dotted(form.title, progress if counts else None), strong(question.prompt)]
    if question.hint:
        lines.append(question.hint)
    if question.key in draft.answers:
        lines.append(labelled(_("So far"), question.field.show(draft.answers[question.key])))

    actions = [(label, f"pick {key}") for key, label in question.field.options().items()]
    if (earlier := draft.previous.get(question.key, UNKNOWN)) != UNKNOWN:
        # First, except where that would shift the numbers that choices can be typed by.
        position = len(actions) if isinstance(question.field, Choice) else 0
        actions.insert(position, (labelled(_("No change"), question.field.show(earlier)), "same"))
    if not question.required:
        actions.append((_("Skip") if question.optional else _("Unknown"), "unknown"))
    if draft.trail or draft.stage is not Stage.ASKING:
        actions.append((_("↩️ Back"), "back"))
    if form.reviewed and draft.trail and not any(q.required for q in form.unanswered(draft)):
        actions.append((_("Review and send"), "send"))
    return lines, [*actions, (_("✖️ Cancel"), "cancel")]


def _query(form: Form, draft: Draft, question: Question) -> Screen:
    answer = draft.doubted[question.key]
    lines: list[Line] = [
        form.title,
        strong(spaced("❓", labelled(question.label, question.field.show(answer)))),
        *filter(None, [question.doubt(answer, draft)]),
        _("Is it right? If not, send the right figure."),
    ]
    return lines, [(_("Yes, it is right"), "sure"), (_("No"), "retype"), (_("✖️ Cancel"), "cancel")]


def _review(form: Form, draft: Draft) -> Screen:
    warning = _("Not sent yet. Check it, then tap Send.")
    if form.send_label:
        warning = _("Not sent yet. Check it, then tap the first button.")
    lines: list[Line] = [form.title, strong(warning)]
    whole = form.completed(draft)
    for question in form.applicable(whole):
        if question.key in draft.answers:
            lines.append(echo(question, draft))
        elif question.key in whole.answers:
            lines.append(dotted(echo(question, whole), _("as before")))
        elif question.on_path(draft):
            lines.append(labelled(question.label, _("not answered")))
    lines += attachment_lines(draft)
    actions: list[tuple[Text, str]] = [
        (form.send_label or _("✅ Send"), "send"),
        (_("✏️ Correct or add"), "correct"),
    ]
    if form.unanswered(draft):
        actions.append((_("Answer the rest"), "continue"))
    return lines, [*actions, (_("↩️ Back"), "back"), (_("✖️ Cancel"), "cancel")]


def _picking(form: Form, draft: Draft) -> Screen:
    lines: list[Line] = [form.title, strong(_("What do you want to correct or add?"))]
    actions = [(each.label, f"correct {each.key}") for each in form.applicable(draft)]
    return lines, [*actions, (_("↩️ Back"), "back")]


def echo(question: Question, draft: Draft) -> Text:
    answer = draft.answers[question.key]
    skipped = question.optional and answer == UNKNOWN
    return labelled(question.label, "—" if skipped else question.field.show(answer))


def attachment_lines(draft: Draft) -> list[Text]:
    lines: list[Text] = []
    if draft.location:
        lines.append(labelled(_("Location"), str(draft.location)))
    if draft.files:
        count = len(draft.files)
        lines.append(counted("{count} attachment", "{count} attachments", count))
    return [*lines, *draft.captions]
