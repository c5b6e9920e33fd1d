"""Classifies typed figures outside any incident, for `opsroom classify`."""

import json
from collections.abc import Callable, Mapping

from domain import level_report
from domain.figures import Figure
from domain.levels import Classification, Facts, Indicator, Level, classify
from domain.plan import Plan
from domain.text import Refusal, Text, labelled
from locales.numbers import means_unknown, read_count, read_magnitude, read_money

_READERS: dict[str, Callable[[str], object]] = {
    "deaths": read_count,
    "injured": read_count,
    "affected": read_count,
    "loss": read_money,
    "counties": read_count,
    "provinces": read_count,
    "magnitude": read_magnitude,
}


def classify_typed(plan: Plan, typed: Mapping[str, str | None], disrupted: bool) -> Classification:
    known: dict[str, object] = {"disrupted": disrupted or None}
    for name, text in typed.items():
        if text is not None and not means_unknown(text):
            try:
                known[name] = _READERS[name](text)
            except Refusal as refusal:
                raise Refusal(labelled(name, refusal.reasons[0])) from None
    return classify(Facts.model_validate(known), plan.levels, plan.rates)


def in_words(result: Classification) -> list[Text]:
    return [level_report.headline(result), *level_report.explain(result)]


def as_json(result: Classification) -> str:
    facts = result.facts
    values = {
        **{str(each): value for each, value in result.values.items()},
        "counties": _number(facts.counties),
        "provinces": _number(facts.provinces),
        "magnitude": None if facts.magnitude is None else float(facts.magnitude),
    }
    record = {
        "level": _name(result.level),
        "calculated": _name(result.calculated),
        "presumed": result.presumed,
        "values": values,
        "indicators": {each: _name(result.readings[each]) for each in Indicator},
        "decided_by": result.deciding,
        "unknown": result.unknown,
        "could_be_e3": result.could_be_national,
    }
    return json.dumps(record)


def _number(figure: Figure | None) -> int | None:
    return figure.value if figure else None


def _name(level: Level | None) -> str | None:
    return None if level is None else level.name
