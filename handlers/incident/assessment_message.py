"""A whole assessment in one message, for a weak signal: "dead 12, injured 140"."""

from collections import Counter

from domain.figures import UNKNOWN, Figure, total
from domain.forms import Answer, Form, Reading
from domain.text import Refusal, Text, _, excerpt, labelled, spaced
from locales.figures.labelled import split_labelled
from locales.figures.tokens import Noun
from locales.numbers import means_unknown, read_count
from locales.words import Word, read_word

_WITHOUT = ("without", "ללא", "בלי", "بدون")


def read_figures(form: Form, text: str) -> Reading:
    """Whatever cannot be read is left to be asked, and the message is then kept whole."""
    pieces = split_labelled(text)
    repeats = Counter(piece.label for piece in pieces)
    figures: dict[str, Answer] = {}
    failed: set[str] = set()
    problems: list[Text] = []
    for piece in pieces:
        try:
            if piece.label is None or repeats[piece.label] > 1:
                raise Refusal(_("I did not use “{text}” as a figure.", text=excerpt(piece.value)))
            figures[piece.label] = _read(form, piece.label, piece.value)
        except Refusal as refusal:
            question = form.question(piece.label or "")
            reason = spaced(*refusal.reasons)
            problems.append(labelled(question.label, reason) if question else reason)
            failed.add(piece.label or "")
    problems += _add_up(figures, failed)
    count = len(figures)
    if problems:
        figures["remarks"] = text
    return Reading(figures, problems, labels=len(repeats.keys() - {None}) if count else 0)


def _read(form: Form, label: Noun, value: str) -> Answer:
    if means_unknown(value):
        return UNKNOWN
    question = form.question(label)
    if label is not Noun.DISRUPTED and (read_word(value) is Word.NO or value in _WITHOUT):
        if value == "نه":
            raise Refusal(_("That can be read in two ways. Write the whole number in digits."))
        value = "0"  # "no dead", once its label has been taken away
    return question.field.read(value) if question else read_count(value, label)


def _add_up(figures: dict[str, Answer], failed: set[str]) -> list[Text]:
    """The missing count with the dead, and red with yellow as the injured."""
    missing, yellow = figures.pop(Noun.MISSING, None), figures.pop(Noun.DELAYED, None)
    dead, red = figures.get(Noun.DEATHS), figures.get(Noun.IMMEDIATE)
    problems: list[Text] = []
    if isinstance(dead, Figure) and isinstance(missing, Figure):
        figures[Noun.DEATHS] = total([dead, missing])
    elif isinstance(dead, Figure) and missing == UNKNOWN:
        figures[Noun.DEATHS] = dead.but(at_least=True)
    elif isinstance(missing, Figure) or Noun.MISSING in failed:
        figures.pop(Noun.DEATHS, None)
        problems.append(_("I need the dead and the missing as one figure."))
    if isinstance(yellow, Figure) and Noun.INJURED not in {*figures, *failed}:
        if isinstance(red, Figure):
            figures[Noun.INJURED] = total([red, yellow])
        else:
            problems.append(_("I need red and yellow as one figure."))
    return problems
