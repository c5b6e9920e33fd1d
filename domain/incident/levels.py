"""Incident levels E0 to E3, from five indicators. docs/levels.md states each rule."""

from bisect import bisect_right
from decimal import Decimal
from enum import IntEnum, StrEnum
from fractions import Fraction
from itertools import pairwise
from typing import Annotated

from pydantic import AfterValidator, Field, PositiveInt

from domain.figures import Currency, Figure, Money
from domain.text import Refusal, _
from domain.value import Value

INDICATORS_FOR_E3 = 3
DIRECTIVE_TOMANS_PER_DOLLAR = Decimal(1200)


class Level(IntEnum):
    E0 = 0
    E1 = 1
    E2 = 2
    E3 = 3


_LEVELS = tuple(Level)


class Indicator(StrEnum):
    DEATHS = "deaths"
    INJURED = "injured"
    AFFECTED = "affected"
    LOSS = "loss"
    EXTENT = "extent"


def _rising(bands: tuple[int, int, int]) -> tuple[int, int, int]:
    if any(lower >= higher for lower, higher in pairwise(bands)):
        raise ValueError(_("give three rising numbers, the least that is E1, E2 and E3"))
    return bands


Bands = Annotated[tuple[PositiveInt, PositiveInt, PositiveInt], AfterValidator(_rising)]
Rates = dict[Currency, Annotated[Decimal, Field(gt=0)]]  # units to the dollar


class LevelRules(Value):
    deaths: Bands
    injured: Bands
    affected: Bands
    loss: Bands
    national_above_magnitude: Decimal
    count_walking_wounded: bool
    metropolis: bool  # districts count as counties, and the city as a province


class Facts(Value):
    """None means unknown throughout."""

    deaths: Figure | None = None
    injured: Figure | None = None
    walking: Figure | None = None
    affected: Figure | None = None
    loss: Money | None = None
    counties: Figure | None = None
    provinces: Figure | None = None
    disrupted: bool | None = None
    magnitude: Decimal | None = None


class Conversion(Value):
    dollars: int
    rate: Decimal
    outdated: bool = False  # the directive's own toman bands stood in for a rate


class Classification(Value):
    facts: Facts
    readings: dict[Indicator, Level | None]
    values: dict[Indicator, int | None]  # the numbers compared with the bands
    conversion: Conversion | None
    presumed: bool  # national by the magnitude rule
    metropolis: bool

    @property
    def calculated(self) -> Level | None:
        known = [level for level in self.readings.values() if level is not None]
        if not known:
            return None
        highest = max(known)
        if highest is Level.E3 and known.count(highest) < INDICATORS_FOR_E3:
            return Level.E2
        return highest

    @property
    def level(self) -> Level | None:
        return Level.E3 if self.presumed else self.calculated

    @property
    def national(self) -> list[Indicator]:
        return [each for each, level in self.readings.items() if level is Level.E3]

    @property
    def unknown(self) -> list[Indicator]:
        return [each for each, level in self.readings.items() if level is None]

    @property
    def deciding(self) -> list[Indicator]:
        calculated = self.calculated
        if not calculated:
            return []
        return [each for each, level in self.readings.items() if (level or 0) >= calculated]

    @property
    def could_be_national(self) -> bool:
        """Whether what is still unknown could complete E3."""
        if self.calculated in (None, Level.E3):
            return False
        undecided = {*self.unknown}
        if _may_span_provinces(self.facts):
            undecided.add(Indicator.EXTENT)
        return len(self.national) + len(undecided) >= INDICATORS_FOR_E3


def classify(facts: Facts, rules: LevelRules, rates: Rates) -> Classification:
    conversion = convert(facts.loss, rates) if facts.loss else None
    loss = facts.loss.amount if facts.loss else None
    values = {
        Indicator.DEATHS: _value(facts.deaths),
        Indicator.INJURED: _injured(facts, rules),
        Indicator.AFFECTED: _value(facts.affected),
        Indicator.LOSS: conversion.dollars if conversion else _value(loss),
    }
    readings = {each: _band(value, getattr(rules, each)) for each, value in values.items()}
    return Classification(
        facts=facts,
        readings={**readings, Indicator.EXTENT: _extent(facts)},
        values=values,
        conversion=conversion,
        metropolis=rules.metropolis,
        presumed=(facts.magnitude or 0) > rules.national_above_magnitude,
    )


def convert(loss: Money, rates: Rates) -> Conversion | None:
    """The loss in dollars, or None where it is in dollars already."""
    if loss.currency is Currency.DOLLAR or loss.amount.value == 0:
        return None
    rate = _rate(loss.currency, rates)
    outdated = rate is None
    rate = rate or _rate(loss.currency, {Currency.TOMAN: DIRECTIVE_TOMANS_PER_DOLLAR})
    if rate is None:
        raise Refusal(_("The plan has no rate for that currency. Give the loss in US dollars."))
    exact = loss.amount.value / Fraction(rate)
    # Rounding must not carry a loss across a band's edge: E1 and E2 start at a round number,
    # so round down, but E3 starts just past one, so a remainder there counts as a dollar.
    dollars = int(exact)
    if exact > dollars and dollars and dollars % 1_000_000 == 0:
        dollars += 1
    return Conversion(dollars=dollars, rate=rate, outdated=outdated)


def _rate(currency: Currency, rates: Rates) -> Decimal | None:
    if currency in rates:
        return rates[currency]
    if currency is Currency.RIAL and Currency.TOMAN in rates:
        return rates[Currency.TOMAN] * 10
    if currency is Currency.TOMAN and Currency.RIAL in rates:
        return rates[Currency.RIAL] / 10
    return None


def _value(figure: Figure | None) -> int | None:
    return figure.value if figure else None


def _injured(facts: Facts, rules: LevelRules) -> int | None:
    if facts.injured and facts.walking and rules.count_walking_wounded:
        return facts.injured.value + facts.walking.value
    if rules.count_walking_wounded and _value(facts.walking):
        return _value(facts.walking)
    return _value(facts.injured)


def _band(value: int | None, bands: tuple[int, int, int]) -> Level | None:
    return None if value is None else _LEVELS[bisect_right(bands, value)]


def _extent(facts: Facts) -> Level | None:
    if (_value(facts.provinces) or 0) >= 2:
        return Level.E3
    if (_value(facts.counties) or 0) >= 2:
        return Level.E2
    if facts.disrupted:
        return Level.E1
    return Level.E0 if facts.counties or facts.provinces else None


def _may_span_provinces(facts: Facts) -> bool:
    return facts.provinces is None and (facts.counties is None or facts.counties.value >= 2)
