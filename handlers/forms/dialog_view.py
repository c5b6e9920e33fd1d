"""What a person sees at each step of a dialog."""

from domain.figures import UNKNOWN, Unknown
from domain.forms import Draft, Filling, Form, Question, Stage
from domain.messages import Kind, Line, Message, button, compose, strong
from domain.text import Text, _, counted, dotted, labelled, spaced
from handlers.forms.fields import Choice, Words

Action = tuple[Text, str]  # a button's label, and the end of its command
_BACK, _CANCEL = (_("↩️ Back"), "back"), (_("✖️ Cancel"), "cancel")


def screen(filling: Filling, preface: list[Line]) -> Message:
    gap = [""] if preface else []
    lines = (*preface, *gap, *_lines(filling))
    start = f"form {filling.draft.id} {filling.step}"
    buttons = [button(label, f"{start} {action}") for label, action in actions(filling)]
    return compose(Kind.QUESTION, *lines, ref=filling.draft.subject or None, buttons=buttons)


def actions(filling: Filling) -> list[Action]:
    form, draft, question = filling.form, filling.draft, filling.question
    if question and question.key in draft.doubted:
        return [(_("Yes, it is right"), "sure"), (_("No"), "retype"), _CANCEL]
    if question:
        return [*_answers(draft, question), *_ways_on(filling), _CANCEL]
    if draft.stage is Stage.PICKING:
        return [*((each.label, f"correct {each.key}") for each in form.applicable(draft)), _BACK]
    rest = [(_("Answer the rest"), "continue")] if filling.unanswered else []
    sends: list[Action] = [(form.send_label or _("✅ Send"), "send")]
    if form.parting:
        sends = [(label, f"send {key}") for key, label in form.parting.field.options().items()]
    return [*sends, (_("✏️ Correct or add"), "correct"), *rest, _BACK, _CANCEL]


def _answers(draft: Draft, question: Question) -> list[Action]:
    answers = [(label, f"pick {key}") for key, label in question.field.options().items()]
    if not isinstance(earlier := draft.previous.get(question.key, UNKNOWN), Unknown):
        # First, except where that would shift the numbers that choices can be typed by.
        position = len(answers) if isinstance(question.field, Choice) else 0
        answers.insert(position, (labelled(_("No change"), question.field.show(earlier)), "same"))
    if not question.required:
        answers.append((_("Skip") if question.optional else _("Unknown"), "unknown"))
    return answers


def _ways_on(filling: Filling) -> list[Action]:
    draft = filling.draft
    ways: list[Action] = [_BACK] if draft.trail or draft.stage is not Stage.ASKING else []
    if filling.form.reviewed and draft.trail and not filling.first_required:
        ways.append((_("Review and send"), "send"))
    if filling.can_go_at_once:  # last, so that the other buttons keep their numbers
        ways.append((_("✅ Send"), "now"))
    return ways


def _lines(filling: Filling) -> list[Line]:
    form, draft, question = filling.form, filling.draft, filling.question
    if question and question.key in draft.doubted:
        return _query(form, draft, question)
    if question:
        return _question(filling, question)
    if draft.stage is Stage.PICKING:
        return [form.title, strong(_("What do you want to correct or add?"))]
    return _review(form, draft)


def _question(filling: Filling, question: Question) -> list[Line]:
    draft, (number, total) = filling.draft, filling.progress
    progress = _("question {number} of {total}", number=number, total=total)
    counts = total > 1 and draft.stage is Stage.ASKING
    heading = dotted(filling.form.title, progress if counts else None)
    lines: list[Line] = [heading, strong(question.prompt)]
    if question.hint:
        lines.append(question.hint)
    if question.key in draft.answers:
        lines.append(labelled(_("So far"), question.field.show(draft.answers[question.key])))
    return lines


def _query(form: Form, draft: Draft, question: Question) -> list[Line]:
    answer = draft.doubted[question.key]
    return [
        form.title,
        strong(spaced("❓", labelled(question.label, question.field.show(answer)))),
        *filter(None, [question.doubt(answer, draft)]),
        _("Is it right? If not, send the right figure."),
    ]


def _review(form: Form, draft: Draft) -> list[Line]:
    warning = _("Not sent yet. Check it, then tap Send.")
    if form.send_label:
        warning = _("Not sent yet. Check it, then tap the first button.")
    lines: list[Line] = [form.title, strong(form.parting.prompt if form.parting else warning)]
    whole = form.completed(draft)
    for question in form.applicable(whole):
        if question.key in draft.answers:
            lines.append(echo(question, draft))
        elif question.key in whole.answers:
            lines.append(dotted(echo(question, whole), _("as before")))
        elif question.on_path(draft):
            lines.append(labelled(question.label, _("not answered")))
    return [*lines, *attachment_lines(draft)]


def echo(question: Question, draft: Draft) -> Text:
    answer = draft.answers[question.key]
    skipped = question.optional and answer == UNKNOWN
    return labelled(question.label, "—" if skipped else question.field.show(answer))


def given(form: Form, draft: Draft) -> list[Text]:
    """What the person has told it: every answer to a question that they could have been asked."""
    told = (each for each in form.questions if each.key in draft.answers)
    sure = [echo(each, draft) for each in told if each.key in draft.trail or _is_text(each, draft)]
    queried = draft.but(answers=draft.doubted)
    return sure + [spaced("❓", echo(q, queried)) for q in form.questions if q.key in draft.doubted]


def _is_text(question: Question, draft: Draft) -> bool:
    """Words that came with the command are not on the trail."""
    is_free = isinstance(question.field, Words) and (question.required or question.on_path(draft))
    return is_free and bool(draft.get(question.key, str))


def attachment_lines(draft: Draft) -> list[Text]:
    lines: list[Text] = []
    if draft.location:
        lines.append(labelled(_("Location"), str(draft.location)))
    if draft.files:
        count = len(draft.files)
        lines.append(counted("{count} attachment", "{count} attachments", count))
    return [*lines, *draft.captions]
