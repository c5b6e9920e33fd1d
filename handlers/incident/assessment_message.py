"""Puts a whole report's figures to a form: what is sure as answers, and the rest as questions."""

from domain.figures import UNKNOWN
from domain.forms import Answer, Form, Reading
from domain.text import Number, Refusal, Text, _, excerpt, labelled, spaced
from handlers.forms.fields import Areas, Loss
from handlers.incident import places
from locales.figures.tokens import Noun
from locales.numbers import means_unknown
from locales.reports import figures as reports
from locales.reports.circumstances import magnitude_in
from locales.reports.figures import Doubt, Figures, Why

_LONGEST_QUOTE = 120


def read_figures(form: Form, text: str) -> Reading:
    found = reports.read_figures(text)
    # Until its place is chosen, it is not known whether a report has earlier figures.
    may_stand = found.implied if form.question(places.SITE) else found.implied & {*form.previous}
    answers: dict[str, Answer] = {
        noun: value
        for noun, value in found.sure.items()
        if form.question(noun) and noun not in may_stand
    }
    doubts = {noun: doubt for noun, doubt in found.doubts.items() if form.question(noun)}
    problems = [_about(form, noun, _reason(doubt)) for noun, doubt in doubts.items()]
    problems += _through_the_fields(form, found, answers)
    if form.question("magnitude") and (magnitude := magnitude_in(text)) is not None:
        answers["magnitude"] = Number(number=magnitude)
    labels = len({*answers, *doubts} - {Noun.DELAYED})
    if problems or not (found.is_terse and labels):
        answers["remarks"] = text
    if not labels and not problems:
        problems.append(_("I did not use “{text}” as a figure.", text=excerpt(text)))
    likely = {str(noun): (each.why, each.figure) for noun, each in doubts.items() if each.figure}
    return Reading(
        answers,
        problems,
        labels,
        queried={key: figure for key, (why, figure) in likely.items() if why is not Why.ADDED},
        added={key: figure for key, (why, figure) in likely.items() if why is Why.ADDED},
        unclear=tuple(doubts),
    )


def _about(form: Form, key: str, reason: Text) -> Text:
    question = form.question(key)
    return labelled(question.label, reason) if question else reason


def _reason(doubt: Doubt) -> Text:
    text = excerpt(doubt.words, _LONGEST_QUOTE)
    return {
        Why.UNCLEAR: _("“{text}” gives no clear figure.", text=text),
        Why.HOUSEHOLDS: _("“{text}” counts households, and I need people.", text=text),
        Why.ADDED: _("“{text}” is an increase, and I need the total.", text=text),
        Why.DOES_NOT_ADD_UP: _("I cannot tell from “{text}” how many need a hospital.", text=text),
        Why.MAY_HOLD_THE_DEAD: _(
            "“{text}” may count the dead and the injured together.", text=text
        ),
    }[doubt.why]


def _through_the_fields(form: Form, found: Figures, answers: dict[str, Answer]) -> list[Text]:
    """The services are read by their own question, and some figures checked by theirs."""
    problems: list[Text] = []
    for question in form.questions:
        key, answer = question.key, answers.get(question.key)
        try:
            if key == Noun.DISRUPTED and found.disrupted:
                is_unknown = means_unknown(found.disrupted)
                answers[key] = UNKNOWN if is_unknown else question.field.read(found.disrupted)
            elif answer and isinstance(question.field, Areas | Loss):
                question.field.require_usable(answer)
        except Refusal as refusal:
            answers.pop(key, None)
            problems.append(_about(form, key, spaced(*refusal.reasons)))
    return problems
