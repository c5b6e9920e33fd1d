"""Turns a report that the plan describes into a form, and its answers into words."""

from collections.abc import Mapping
from dataclasses import dataclass

from domain.figures import Figure
from domain.forms import Answer, Draft, Question
from domain.plan.names import REPORT_NAMES, TERMS, as_text, term
from domain.plan.schema import Plan
from domain.plan.sections import FieldType, ReportField
from domain.text import Text, _, labelled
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
        FieldType.CHOICE: Choice({f"o{n}": term(each) for n, each in enumerate(field.options)}),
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
