"""A classification in words, the same in chat and on the command line."""

from collections.abc import Iterator
from datetime import timedelta
from functools import cache

from domain.figures import Currency, Figure, in_currency
from domain.incident.levels import INDICATORS_FOR_E3, Classification, Facts, Indicator, Level
from domain.people.members import Tier
from domain.text import Number, Text, _, counted, dotted, labelled, listed, spaced

ESTIMATES_LAST = timedelta(hours=2)

INDICATOR_NAMES = {
    Indicator.DEATHS: _("Dead or missing"),
    Indicator.INJURED: _("Injured (red and yellow)"),
    Indicator.AFFECTED: _("People who need relief"),
    Indicator.LOSS: _("Economic loss"),
    Indicator.EXTENT: _("Extent"),
}
WALKING_WOUNDED = _("Walking wounded (green)")
MAGNITUDE = _("Magnitude")

_COLOURS = {
    Level.E0: ("⚪", _("white"), _("monitoring")),
    Level.E1: ("🟡", _("yellow"), _("alert")),
    Level.E2: ("🟠", _("orange"), _("partial activation")),
    Level.E3: ("🔴", _("red"), _("full activation")),
}
_TIERS = (_("County"), _("Province"), _("Nation"))
_POSTURES = {
    Level.E1: (Level.E3, Level.E2, Level.E1),
    Level.E2: (Level.E3, Level.E3, Level.E2),
    Level.E3: (Level.E3, Level.E3, Level.E3),
}
_CALL_UP = {
    Level.E1: _("yellow, call up to 30% of staff"),
    Level.E2: _("orange, call up to 50–70% of staff"),
    Level.E3: _("red, call up to 100% of staff"),
}


@cache
def level_name(level: Level | None) -> Text:
    if level is None:
        return _("No level yet")
    symbol, colour, posture = _COLOURS[level]
    name = _("{level} ({colour}, {posture})", level=level.name, colour=colour, posture=posture)
    return spaced(symbol, name)


def headline(result: Classification) -> Text:
    name = level_name(result.level)
    if result.presumed and result.calculated is not Level.E3:
        return dotted(name, _("presumed"))
    if result.national and result.could_be_national:
        return dotted(name, _("could be E3"))
    return name


def explain(
    result: Classification, age: timedelta | None = None, tiers_at: Level | None = None
) -> list[Text]:
    """All but the headline. `age` is the time since the event, where that is known, and
    `tiers_at` the level in force, where that is not the calculated one."""
    lines = [*reasons(result), "", *figures(result)]
    level = result.level if tiers_at is None else tiers_at
    if level is not Level.E3 and (advice := two_hour_advice(result, age)):
        lines += ["", advice]
    if level:
        lines += ["", *call_up(level)]
    return lines


def reasons(result: Classification) -> list[Text]:
    return list(_reasons(result))


def first_reason(result: Classification) -> Text:
    """Without working out the others."""
    return next(_reasons(result))


def _reasons(result: Classification) -> Iterator[Text]:
    if result.presumed and result.facts.magnitude:
        yield _(
            "Magnitude {magnitude}: treated as national (E3) until a level is declared.",
            magnitude=result.facts.magnitude,
        )
    calculated = result.calculated
    if calculated is None:
        yield _("None of the five indicators is known yet.")
        return
    if result.presumed and calculated is not Level.E3:
        yield _("The figures alone give {level}.", level=calculated.name)
    if deciding := result.deciding:
        yield _decided_by(*deciding)
    else:
        yield _("No known indicator reaches E1.")
    if 0 < len(result.national) < INDICATORS_FOR_E3:
        yield _("National indicators met: {met} of the 3 needed.", met=len(result.national))
    if unknown := result.unknown:
        yield _not_known(*unknown)
    if result.could_be_national:
        yield _("⚠️ What is not yet known could make this E3.")


def figures(result: Classification) -> list[Text]:
    facts = result.facts
    lines: list[Text] = []
    for indicator, level in result.readings.items():
        if level is not None:
            value = dotted(indicator_value(result, indicator), level.name)
            lines.append(labelled(INDICATOR_NAMES[indicator], value))
    if facts.walking:
        lines.append(labelled(WALKING_WOUNDED, facts.walking.text))
    if facts.magnitude is not None:
        lines.append(labelled(MAGNITUDE, facts.magnitude))
    if result.metropolis and (facts.counties or facts.provinces):
        lines.append(_("In a metropolis, districts count as counties and the city as a province."))
    return lines + _conversion(result)


def indicator_value(result: Classification, indicator: Indicator) -> Text:
    facts = result.facts
    if indicator is Indicator.EXTENT:
        return _extent(facts)
    reported = getattr(facts, indicator)
    used = result.values[indicator] or 0
    if indicator is Indicator.INJURED and (reported is None or reported.value != used):
        return _("{number} with the walking wounded", number=used)
    text: Text = reported.text
    return text


def two_hour_advice(result: Classification, age: timedelta | None) -> Text | None:
    if result.level is None or result.level is Level.E3:
        return None
    if age is not None and age >= ESTIMATES_LAST:
        return None
    return _(
        "Advice: in the first two hours figures are estimates, so plan for {level}.",
        level=Level(result.level + 1).name,
    )


def call_up(level: Level) -> list[Text]:
    postures = zip(_TIERS, _POSTURES.get(level, ()), strict=False)  # E0 calls up nobody
    return [labelled(tier, _CALL_UP[posture]) for tier, posture in postures]


def call_up_share(level: Level, tier: Tier) -> int:
    """The percentage of staff that a body of that tier calls."""
    postures = dict(zip(Tier, _POSTURES.get(level, ()), strict=False))
    return {Level.E2: 70, Level.E3: 100}.get(postures.get(tier, Level.E1), 30)


@cache  # five indicators make few combinations
def _decided_by(*indicators: Indicator) -> Text:
    return labelled(_("Decided by"), _names(indicators))


@cache
def _not_known(*indicators: Indicator) -> Text:
    return labelled(_("Not known"), _names(indicators))


def _names(indicators: tuple[Indicator, ...]) -> Text:
    return listed(INDICATOR_NAMES[each] for each in indicators)


def _extent(facts: Facts) -> Text:
    parts: list[Text] = []
    if counties := facts.counties:
        parts.append(
            _areas(counties, counted("{count} county", "{count} counties", counties.value))
        )
    if provinces := facts.provinces:
        count = provinces.value
        parts.append(_areas(provinces, counted("{count} province", "{count} provinces", count)))
    if facts.disrupted:
        parts.append(_("services disrupted"))
    return listed(parts)


def _areas(figure: Figure, text: Text) -> Text:
    return _("at least {number}", number=text) if figure.at_least else text


def _conversion(result: Classification) -> list[Text]:
    if result.conversion is None or result.facts.loss is None:
        return []
    lines: list[Text] = [
        _(
            "The loss is {dollars}, at {rate} to the dollar.",
            dollars=in_currency(result.conversion.dollars, Currency.DOLLAR),
            rate=in_currency(Number(number=result.conversion.rate), result.facts.loss.currency),
        )
    ]
    if result.conversion.outdated:
        lines.append(
            _("⚠️ The plan has no toman rate, so the directive's outdated bands were used.")
        )
    return lines
