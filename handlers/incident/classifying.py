"""Classifies typed figures outside any incident, for `opsroom classify`."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial

from domain.figures import Figure, Money, total
from domain.incident import level_report
from domain.incident.levels import Classification, Facts, Indicator, Level, classify
from domain.incident.plausibility import doubt
from domain.plan.schema import Plan
from domain.refusals import not_a_choice
from domain.text import Number, Refusal, Text, _, labelled, spaced
from locales.figures.tokens import Noun
from locales.folding import fold
from locales.numbers import NINE_OR_NO, means_unknown, read_count, read_magnitude, read_money
from locales.words import Word, read_word
from locales.writer import Writer

_TICKS = {"1": True, "x": True, "v": True, "✓": True, "✔": True, "○": True, "0": False, "×": False}


def _read_yes_or_no(text: str) -> bool:
    word, folded = read_word(text), fold(text)
    if word in (Word.YES, Word.NO):
        return word is Word.YES
    if folded in ("false", "none", "なし", "אין", "ندارد"):
        return False
    if folded in ("יש", "دارد"):
        return True
    if folded not in _TICKS:
        raise not_a_choice(text, ["yes", "no"])
    return _TICKS[folded]


_COUNTS = (Noun.DEATHS, Noun.MISSING, Noun.INJURED, Noun.AFFECTED, Noun.COUNTIES, Noun.PROVINCES)
READERS: dict[str, Callable[[str], object]] = {
    **{noun: partial(read_count, of=noun) for noun in _COUNTS},
    Noun.LOSS: read_money,
    Noun.MAGNITUDE: read_magnitude,
    Noun.DISRUPTED: _read_yes_or_no,
}


@dataclass(frozen=True)
class Outcome:
    result: Classification
    warnings: list[Text]  # what a dialog would have queried

    def in_words(self) -> list[Text]:
        return [
            level_report.headline(self.result),
            *self.warnings,
            *level_report.explain(self.result),
        ]

    def as_record(self, writer: Writer) -> dict[str, object]:
        result, facts = self.result, self.result.facts
        values = {
            **{str(each): value for each, value in result.values.items()},
            "counties": facts.counties and facts.counties.value,
            "provinces": facts.provinces and facts.provinces.value,
            "magnitude": None if facts.magnitude is None else float(facts.magnitude),
        }
        return {
            "level": _name(result.level),
            "calculated": _name(result.calculated),
            "presumed": result.presumed,
            "values": values,
            "figures": facts.model_dump(mode="json", exclude_none=True, exclude={"magnitude"}),
            "indicators": {each: _name(result.readings[each]) for each in Indicator},
            "decided_by": result.deciding,
            "unknown": result.unknown,
            "could_be_e3": result.could_be_national,
            "warnings": [writer.text(each) for each in self.warnings],
        }


def classify_typed(plan: Plan, typed: Mapping[str, str | None]) -> Outcome:
    known: dict[str, object] = {}
    for name, text in typed.items():
        if text is not None and (text.isdigit() or not means_unknown(text)):
            try:
                known[name] = READERS[name](text)
            except Refusal as refusal:
                raise Refusal(labelled(str(name), spaced(*refusal.reasons))) from None
    _count_the_missing(known)
    facts = Facts.model_validate(known)
    warnings = _warnings(plan, facts)
    for name in _COUNTS:
        text = typed.get(name)
        if text and not text.isdigit() and read_word(text) is Word.NO:
            warnings.append(labelled(str(name), NINE_OR_NO))
    return Outcome(classify(facts, plan.levels, plan.rates), warnings)


def added_up(name: str, parts: list[str], is_whole: bool) -> str | None:
    """As it would be typed. With a part unknown, the sum is only the least that it can be."""
    known = [each for each in parts if not means_unknown(each)]
    try:
        figures = [READERS[name](each) for each in known]
    except Refusal as refusal:
        raise Refusal(labelled(str(name), spaced(*refusal.reasons))) from None
    currencies = {each.currency for each in figures if isinstance(each, Money)}
    amounts = [each.amount if isinstance(each, Money) else each for each in figures]
    counts = [each for each in amounts if isinstance(each, Figure)]
    if len(currencies) > 1 or len(counts) < len(known):
        raise Refusal(labelled(str(name), _("These columns cannot be added up.")))
    if not counts:
        return None
    whole = total(counts)
    is_open = whole.at_least or not is_whole or len(known) < len(parts)
    return " ".join([f"{whole.value}{'+' * is_open}", *currencies])


def _count_the_missing(known: dict[str, object]) -> None:
    dead, missing = known.get(Noun.DEATHS), known.pop(Noun.MISSING, None)
    if isinstance(missing, Figure) and isinstance(dead, Figure):
        known[Noun.DEATHS] = total([dead, missing])
    elif isinstance(missing, Figure) and missing.value:
        known[Noun.DEATHS] = missing.but(at_least=True)


def _warnings(plan: Plan, facts: Facts) -> list[Text]:
    warnings: list[Text] = []
    for name, value in vars(facts).items():
        if value is None or isinstance(value, bool):
            continue
        answer = Number(number=value) if name == "magnitude" else value
        if reason := doubt(name, answer, None, plan.rates):
            warnings.append(spaced("⚠️", labelled(name, reason)))
    return warnings


def _name(level: Level | None) -> str | None:
    return None if level is None else level.name
