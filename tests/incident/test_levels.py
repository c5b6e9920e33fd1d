from datetime import timedelta
from decimal import Decimal

import pytest

from domain.figures import Currency, Figure, Money
from domain.incident import level_report
from domain.incident.levels import Facts, Indicator, Level, classify
from domain.plan.parsing import parse_plan
from domain.text import Language, Refusal
from locales.writer import Writer

MILLION = 1_000_000
BILLION = 1_000_000_000


def rate(plan="", currency=Currency.DOLLAR, **numbers):
    facts = {name: numbers.pop(name) for name in ("disrupted", "magnitude") if name in numbers}
    facts |= {name: Figure(value=value) for name, value in numbers.items()}
    if "loss" in facts:
        facts["loss"] = Money(amount=facts["loss"], currency=currency)
    rules = parse_plan(plan)
    return classify(Facts(**facts), rules.levels, rules.rates)


def words(result, age=None):
    lines = [level_report.headline(result), *level_report.explain(result, age)]
    return "\n".join(Writer(Language.ENGLISH).text(line) for line in lines)


BOUNDARIES = {
    "deaths": {0: 0, 10: 0, 11: 1, 99: 1, 100: 2, 999: 2, 1000: 3},
    "injured": {100: 0, 101: 1, 999: 1, 1000: 2, 9999: 2, 10_000: 3},
    "affected": {1000: 0, 1001: 1, 9999: 1, 10_000: 2, 99_999: 2, 100_000: 3},
    "loss": {
        **{10 * MILLION - 1: 0, 10 * MILLION: 1, 100 * MILLION - 1: 1, 100 * MILLION: 2},
        **{BILLION: 2, BILLION + 1: 3},
    },
}


@pytest.mark.parametrize(
    ("name", "value", "band"),
    [(name, value, band) for name, table in BOUNDARIES.items() for value, band in table.items()],
)
def test_each_boundary_of_the_table(name, value, band):
    result = rate(**{name: value})
    assert result.readings[Indicator(name)] == band
    assert result.level == min(band, 2)


@pytest.mark.parametrize(
    ("tomans", "band"),
    {
        **{12 * BILLION - 1: 0, 12 * BILLION: 1, 120 * BILLION - 1: 1, 120 * BILLION: 2},
        **{1200 * BILLION: 2, 1200 * BILLION + 1: 3},
    }.items(),
)
def test_the_toman_bands_serve_where_the_plan_has_no_rate(tomans, band):
    result = rate(loss=tomans, currency=Currency.TOMAN)
    assert result.readings[Indicator.LOSS] == band
    assert rate(loss=tomans * 10, currency=Currency.RIAL).readings[Indicator.LOSS] == band
    assert "outdated" in words(result)


def test_the_plans_rate_is_used_and_shown():
    result = rate("[rates]\ntoman = 60000", loss=1200 * BILLION, currency=Currency.TOMAN)
    assert result.level is Level.E1
    assert "20,000,000 US dollars, at 60,000 tomans to the dollar" in words(result)
    assert "outdated" not in words(result)


def test_a_currency_with_no_rate_is_refused():
    with pytest.raises(Refusal):
        rate(loss=5, currency=Currency.YEN)


@pytest.mark.parametrize(
    ("extent", "band"),
    [
        ({"counties": 1}, 0),
        ({"counties": 1, "disrupted": False}, 0),
        ({"counties": 1, "disrupted": True}, 1),
        ({"disrupted": True}, 1),
        ({"counties": 2}, 2),
        ({"counties": 9, "provinces": 1}, 2),
        ({"provinces": 2}, 3),
        ({"disrupted": False}, None),
    ],
)
def test_extent(extent, band):
    assert rate(**extent).readings[Indicator.EXTENT] == band


def test_e3_takes_three_indicators():
    assert rate(deaths=1000, injured=10_000).level is Level.E2
    assert rate(deaths=1000, injured=10_000, provinces=2).level is Level.E3


def test_nothing_known_is_no_level_rather_than_e0():
    assert rate().level is None
    assert rate(deaths=0).level is Level.E0


def test_bam_is_e2_and_says_in_its_headline_that_it_could_be_e3():
    text = words(rate(deaths=31_000, injured=30_000, loss=500 * MILLION))
    assert text.splitlines()[0] == "🟠 E2 (orange, partial activation) · could be E3"
    assert "National indicators met: 2 of the 3 needed." in text
    assert "Not known: People who need relief, Extent" in text


def test_e3_is_not_suggested_where_the_unknown_cannot_complete_it():
    assert not rate(deaths=1000, injured=5, affected=5, counties=1).could_be_national
    assert rate(deaths=1000, injured=5, affected=5, counties=3).could_be_national


@pytest.mark.parametrize(("magnitude", "level"), [("7", Level.E0), ("7.1", Level.E3)])
def test_a_magnitude_above_seven_is_presumed_national(magnitude, level):
    assert rate(deaths=3, magnitude=Decimal(magnitude)).level is level


def test_a_presumed_level_still_shows_what_the_figures_give():
    text = words(rate(deaths=12, magnitude=Decimal("7.4")))
    assert "presumed" in text
    assert "The figures alone give E1." in text


def test_the_advice_stands_beside_the_level_for_two_hours():
    result = rate(deaths=12)
    assert "plan for E2" in words(result, timedelta(minutes=119))
    assert "plan for" not in words(result, timedelta(hours=2))
    assert result.level is Level.E1


def test_call_up_for_each_tier():
    assert words(rate(deaths=12)).splitlines()[-3:] == [
        "County: red, call up to 100% of staff",
        "Province: orange, call up to 50–70% of staff",
        "Nation: yellow, call up to 30% of staff",
    ]
    assert "call up" not in words(rate(deaths=1))


def test_the_walking_wounded_count_only_where_the_plan_says_so():
    assert rate(injured=60, walking=60).level is Level.E0
    counted = rate("[levels]\ncount_walking_wounded = true", injured=60, walking=60)
    assert counted.level is Level.E1
    assert "120 with the walking wounded" in words(counted)
