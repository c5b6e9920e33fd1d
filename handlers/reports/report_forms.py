"""Turns a report that the plan describes into a form, and its answers into words."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Self

from domain.figures import Figure
from domain.forms import Answer, Chosen, Draft, Field, Question
from domain.plan.names import REPORT_NAMES, TERMS, as_text, term
from domain.plan.schema import Plan
from domain.plan.sections import FieldType, Name, ReportField
from domain.terms import digest
from domain.text import Language, Moment, Names, Text, _, labelled
from handlers.core.context import Turn
from handlers.forms.fields import Choice, Count, When, Words
from locales.figures.tokens import Noun
from locales.numbers import means_none
from locales.times import Setting, Tense

_NOTHING = "-"
_QUERIED_FROM = 20  # small counts swing by many times from one report to the next


@dataclass(frozen=True)
class Remarks(Words):
    """Text for which "none" is an answer, and must not be listed as a problem."""

    def options(self) -> Mapping[str, Text]:
        return {_NOTHING: _("None")}

    def read(self, text: str) -> Answer:
        return "" if text == _NOTHING or means_none(text) else text

    def show(self, answer: Answer) -> Text:
        return _("None") if answer == "" else super().show(answer)


@dataclass(frozen=True)
class Option(Choice):
    """A choice among the plan's options. Each is known by its words, whatever its place."""

    @classmethod
    def among(cls, names: Iterable[Name]) -> Self:
        choices: dict[str, Text] = {}
        for label in map(term, names):
            key = f"w{digest(_wording(label))}"
            choices[f"{key}{len(choices)}" if key in choices else key] = label
        return cls(choices)

    def read(self, text: str) -> Answer:
        key = self.key_for(text)
        return Chosen(keys=(key,), label=self.choices[key])

    def show(self, answer: Answer) -> Text:
        return super().show(self.named(answer))

    def named(self, answer: Answer) -> Answer:
        """Format 8 and earlier stored a place in the list: "o0" for the first."""
        place = self.at_place(answer.keys[0]) if isinstance(answer, Chosen) else None
        return self.read(place) if place else answer

    def at_place(self, text: str) -> str | None:
        return {f"o{place}": key for place, key in enumerate(self.choices)}.get(text)


def _wording(label: Text) -> object:
    """So that a translation can be added to an option, and it stays the same option."""
    if isinstance(label, Names):
        return label.names.get(Language.ENGLISH) or sorted(label.names.items())
    return label


def still_fitting(
    questions: Iterable[Question], answers: Mapping[str, Answer]
) -> dict[str, Answer]:
    """Those that could be given to the form as it is now."""
    fields = {each.key: each.field for each in questions}
    return {key: each for key, each in answers.items() if _could_give(fields.get(key), each)}


def _could_give(field: Field | None, answer: Answer) -> bool:
    match answer:
        case Chosen():
            return isinstance(field, Option) and answer.keys[0] in field.choices
        case Figure():
            return isinstance(field, Count)
        case Moment():
            return isinstance(field, When)
        case str():
            return isinstance(field, Remarks)
        case _:
            return field is not None


def form_name(plan: Plan, key: str) -> Text:
    form = plan.reports.get(key)
    return as_text(form.name) if form and form.name else REPORT_NAMES.get(key, key)


def count_keys(plan: Plan, form: str) -> list[str]:
    return [each.key for each in plan.reports[form].fields if each.type is FieldType.COUNT]


def questions(turn: Turn, form: str) -> list[Question]:
    return [_question(turn, field) for field in turn.plan.reports[form].fields]


def _question(turn: Turn, field: ReportField) -> Question:
    label = as_text(field.name) if field.name else TERMS.get(field.key, field.key)
    kinds: dict[FieldType, Count | Remarks | When | Choice] = {
        FieldType.COUNT: Count(Noun.ANYTHING),
        FieldType.TEXT: Remarks(),
        FieldType.TIME: When(Setting(turn.said_at, turn.plan.timezone, Tense.PAST)),
        FieldType.CHOICE: Option.among(field.options),
    }

    def doubt(answer: Answer, draft: Draft) -> Text | None:
        last = draft.previous.get(field.key)
        if not isinstance(answer, Figure) or not isinstance(last, Figure):
            return None
        small, large = sorted((answer.value, last.value))
        is_leap = small >= _QUERIED_FROM and large >= 5 * small
        return _("That is far from the last report ({last}).", last=last.text) if is_leap else None

    return Question(field.key, label, label, kinds[field.type], doubt=doubt)


def rows(turn: Turn, form: str, answers: Mapping[str, Answer]) -> list[tuple[Text, Text]]:
    answered = (each for each in questions(turn, form) if each.key in answers)
    return [(each.label, each.field.show(answers[each.key])) for each in answered]


def lines(turn: Turn, form: str, answers: Mapping[str, Answer]) -> list[Text]:
    return [labelled(label, value) for label, value in rows(turn, form, answers)]
