"""Takes what somebody says or sends while a dialog is open."""

from dataclasses import replace
from datetime import timedelta

from domain.events import Incoming
from domain.figures import UNKNOWN, Figure
from domain.forms import Answer, Draft, Filling, Form, Question, Reading, Stage
from domain.text import Refusal, _, labelled, spaced
from handlers.core import places
from handlers.core.context import Call
from handlers.forms import dialog_view, dialogs
from handlers.forms.fields import Words
from handlers.messaging import files
from locales.numbers import NINE_OR_NO, means_unknown
from locales.times import Doubtful
from locales.words import Word, read_word

FORGOTTEN_AFTER = timedelta(minutes=30)
LONGEST_SHORT_ANSWER = 30
KEPT_WORDS = ("details", "remarks")  # the questions under which a whole message goes along


def would_swallow(call: Call, filling: Filling) -> bool:
    """Any text answers a free question. In a forgotten dialog, it may be a new emergency."""
    text = call.event.text
    if call.said_at - filling.draft.touched_at < FORGOTTEN_AFTER or not text:
        return False
    question = filling.question
    return question is None or isinstance(question.field, Words) or len(text) > LONGEST_SHORT_ANSWER


async def take_message(call: Call, filling: Filling) -> None:
    form, draft, question = filling.form, filling.draft, filling.question
    text = call.event.text.strip()
    if call.event.location or call.event.files:
        draft = with_attachments(call, form, draft, call.event, question).filled_from(call.event)
    elif text:
        draft = with_text(call, form, draft, question, text)
    else:
        raise Refusal(files.UNREADABLE)
    await dialogs.go_on(call, draft)


def with_text(call: Call, form: Form, draft: Draft, question: Question | None, text: str) -> Draft:
    try:
        if question is None:
            raise Refusal(_("That was not added. Use the buttons to send or to correct."))
        answer = UNKNOWN if means_unknown(text) else question.field.read(text)
    except Doubtful as doubt:
        key = question.key if question else ""
        call.preface += doubt.reasons
        return draft.filled_from(call.event, key).but(doubted={**draft.doubted, key: doubt.moment})
    except Refusal:
        reading = form.read_many(form, text) if form.read_many else None
        if reading is None or not _answers_it(reading, question):
            raise
        return with_many(call, form, draft, reading).filled_from(call.event)
    draft = draft.filled_from(call.event, question.key)
    if isinstance(answer, Figure) and read_word(text) is Word.NO:
        call.preface.append(NINE_OR_NO)
        return draft.but(doubted={**draft.doubted, question.key: answer})
    draft = with_answer(call, draft, question, answer)
    if question.may_hold_more and form.read_many:
        return with_many(call, form, draft, _new_in(form.read_many(form, text), draft))
    return draft


def _answers_it(reading: Reading, question: Question | None) -> bool:
    """One label under another question may be a slip: "300 injured", asked for the dead."""
    if question and question.key in {*reading.answers, *reading.queried, *reading.added}:
        return True
    return reading.labels >= (2 if question else 1)


def _new_in(reading: Reading, draft: Draft) -> Reading:
    """Its words are an answer already, and it changes none that was given before."""
    answers = {
        key: each
        for key, each in reading.answers.items()
        if key not in draft.answers and not isinstance(each, str)
    }
    queried = {key: each for key, each in reading.queried.items() if key not in draft.answers}
    return replace(reading, answers=answers, queried=queried, is_whole=False, labels=0)


def with_answer(call: Call, draft: Draft, question: Question, answer: Answer) -> Draft:
    """Records it and repeats it back, or sets it aside to be queried once."""
    key = question.key
    if question.required and answer == UNKNOWN:
        raise Refusal(_("This one needs an answer."))
    question.check(answer, draft)
    already_said = (draft.doubted.get(key), draft.answers.get(key), draft.previous.get(key))
    if answer not in already_said and question.doubt(answer, draft):
        return draft.but(doubted={**draft.doubted, key: answer})
    draft = draft.answered(key, answer)
    call.preface.append(spaced("✔️", dialog_view.echo(question, draft)))
    return draft


def with_many(call: Call, form: Form, draft: Draft, reading: Reading) -> Draft:
    problems, echoed = list(reading.problems), len(call.preface)
    for question in form.questions:
        if question.key in reading.answers:
            answer = _added_to(call, draft, question, reading.answers[question.key])
            try:
                draft = with_answer(call, draft, question, answer)
            except Refusal as refusal:
                problems.append(labelled(question.label, spaced(*refusal.reasons)))
    if reading.is_whole:
        del call.preface[echoed:]  # the review will repeat them
        draft = draft.but(stage=Stage.REVIEWING)
    call.preface += [spaced("⚠️", problem) for problem in problems]
    return draft.but(
        doubted={**draft.doubted, **reading.queried},
        added={**draft.added, **reading.added},
        unclear=tuple(dict.fromkeys((*draft.unclear, *reading.unclear))),
        can_go_at_once=bool(form.read_many and reading.labels and not problems),
    )


def _added_to(call: Call, draft: Draft, question: Question, answer: Answer) -> Answer:
    """A second message's own words go after the first's."""
    earlier = draft.get(question.key, str) if question.key in KEPT_WORDS else None
    if earlier and isinstance(answer, str) and answer not in earlier and not call.event.edited:
        return f"{earlier}\n{answer}"
    return answer


def with_attachments(
    call: Call, form: Form, draft: Draft, event: Incoming, question: Question | None = None
) -> Draft:
    if not form.takes_attachments:
        raise Refusal(_("This question needs text; the attachment was not added."))
    draft = draft.but(location=event.location or draft.location, files=draft.files + event.files)
    call.preface += [spaced("📎", line) for line in dialog_view.attachment_lines(draft)]
    if caption := event.text.strip():
        # A caption is about its photo, so it must never be taken for a casualty figure.
        draft = draft.but(captions=(*draft.captions, caption))
    if event.location and question and question.key == dialogs.PLACE:
        draft = draft.answered(dialogs.PLACE, places.in_words(call, call.person, event.location))
    return draft
