"""The ambulance control's four facts. Any may be missing, and follow later."""

from collections.abc import Mapping

from domain.figures import UNKNOWN
from domain.forms import Answer, Question, never
from domain.hospital.callouts import Callout
from domain.text import Text, _, labelled
from handlers.core.context import Turn
from handlers.forms.fields import Count, When, Words
from locales.figures.tokens import Noun
from locales.times import Setting, Tense


def questions(turn: Turn) -> list[Question]:
    arrival = When(Setting(turn.said_at, turn.plan.timezone, Tense.FUTURE))
    asked: list[tuple[str, Text, Text, Words | Count | When]] = [
        ("kind", _("Kind of event"), _("What has happened, and where?"), Words()),
        ("casualties", _("Casualties expected"), _("How many casualties?"), Count(Noun.ANYTHING)),
        ("arrival", _("First arrival"), _("When will the first arrive?"), arrival),
        ("contact", _("Ambulance control"), _("How do we reach the ambulance control?"), Words()),
    ]
    return [Question(*each, on_path=never) for each in asked]


def lines(turn: Turn, facts: Mapping[str, Answer]) -> list[Text]:
    return [
        labelled(each.label, each.field.show(facts.get(each.key, UNKNOWN)))
        for each in questions(turn)
    ]


def lines_of(turn: Turn, callout: Callout) -> list[Text]:
    """Of each incident that it answers, the newest first."""
    found = lines(turn, callout.facts)
    for earlier in reversed(callout.earlier):
        found += ["", *lines(turn, earlier)]
    return found
