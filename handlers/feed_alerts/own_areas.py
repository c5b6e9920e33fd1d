"""An alert as it concerns a source's own areas, and the entries there that can never match."""

import difflib
from functools import cache
from importlib.resources import files
from urllib.parse import urlsplit

from domain.events import Location
from domain.feed_alerts import area_names, japan
from domain.feed_alerts.alerts import Action, Alert, Grade
from domain.feed_alerts.geography import km_between
from domain.feed_alerts.sources import AlertSource
from domain.incident.news import Hazard, Severity
from domain.plan.names import as_text
from domain.plan.schema import Plan
from domain.text import Text, _, excerpt, labelled, spaced
from locales import gazetteer

OFFSHORE_KM = 300
WITHOUT_TOWNS_KM = 2500  # from a country's chief cities, which is all that is known without them
MOST_IN_A_PLACE = 8


def localised(plan: Plan, source: str, alert: Alert) -> Alert:
    rules = plan.alert_source(source)
    own = [each for each in alert.grades if rules.names_any((each.name, *each.also))]
    if own:
        return _graded(alert, own)
    broadest = tuple(each for each in alert.grades if each.depth == 0)
    if not rules.areas or rules.surrounds(alert):
        return alert.but(grades=broadest)
    if alert.grades and alert.bulletin:  # it has not been felt here, or names none of our coasts
        is_quake = alert.hazard is not Hazard.TSUNAMI
        return alert.but(grades=(), severity=Severity.MINOR if is_quake else Severity.UNKNOWN)
    return _placed(plan, rules, alert.but(grades=broadest))


def _graded(alert: Alert, own: list[Grade]) -> Alert:
    """A prefecture's towns are left out where the prefecture is named, unless they are worse."""
    gravest = max(own, key=lambda each: each.rank)
    shown = tuple(each for each in own if not _is_covered(each, own))
    alert = alert.but(severity=gravest.severity, grades=shown, is_in_own_area=True)
    if alert.hazard is not Hazard.TSUNAMI or not alert.bulletin:
        return alert
    warned = [each for each in own if each.severity is not Severity.MINOR]
    is_over = not warned and any(each.was_lifted for each in own)
    place = "、".join(each.name for each in (warned or own)[:MOST_IN_A_PLACE])
    return alert.but(
        action=Action.ALL_CLEAR if is_over else Action.ALERT,
        time=min((each.expected for each in own if each.expected), default=None),
        wordings=(alert.wordings[0].but(place=place),),
    )


def _is_covered(grade: Grade, own: list[Grade]) -> bool:
    around = (each for each in own if each.depth < grade.depth and each.name in grade.also)
    return any(each.rank >= grade.rank for each in around)


def _placed(plan: Plan, rules: AlertSource, alert: Alert) -> Alert:
    """By its coordinates, where it names no country, as for a quake at sea."""
    names = alert.area_names
    if alert.location is None or alert.bulletin or rules.names_any(names):
        return alert
    if any(map(area_names.names_a_country, names)):
        return alert
    countries = countries_of(plan, rules, is_exact=bool(names))
    if not countries:
        return alert
    return alert.but(is_in_own_area=any(_is_near(each, alert.location) for each in countries))


def countries_of(plan: Plan, rules: AlertSource, *, is_exact: bool = False) -> set[str]:
    """An entry that is no country is taken to lie in the plan's own, unless `is_exact`."""
    found: set[str] = set()
    for entry in rules.areas:
        if code := area_names.country_called(entry):
            found.add(code)
        elif not is_exact:
            is_japanese = japan.prefecture_called(area_names.folded(entry))
            found.update(("JP",) if is_japanese else gazetteer.countries_of(plan))
    return found


def _is_near(country: str, place: Location) -> bool:
    if towns := gazetteer.towns((country,)):
        return any(km_between(each.at, place) <= OFFSHORE_KM for each in towns)
    return any(km_between(each, place) <= WITHOUT_TOWNS_KM for each in _chief_cities(country))


@cache
def _chief_cities(country: str) -> list[Location]:
    """Those that its time zones are named after, which are given as +3540+05126."""
    table = files("tzdata").joinpath("zoneinfo", "zone.tab").read_text(encoding="utf-8")
    places = (line.split()[1] for line in table.splitlines() if line.startswith(f"{country}\t"))
    halves = ((each[: len(each) // 2], each[len(each) // 2 :]) for each in places)
    return [Location(latitude=int(north[:3]), longitude=int(east[:4])) for north, east in halves]


def never_matched(plan: Plan) -> list[Text]:
    return [
        spaced(
            labelled(
                as_text(source.name or key),
                _(
                    "this feed never names “{text}”, so that area lets nothing through.",
                    text=excerpt(entry),
                ),
            ),
            *(_("Did you mean {name}?", name=each) for each in meant),
        )
        for key, source in plan.feeds.items()
        for entry in source.areas
        if (meant := _what_was_meant(source, entry)) is not None
    ]


def _what_was_meant(source: AlertSource, entry: str) -> list[str] | None:
    """None where it can match. JMA names places in Japanese, and GDACS names only countries."""
    name, host = area_names.folded(entry), urlsplit(source.url or "").hostname or ""
    is_a_false_prefecture = name.endswith("県") and not japan.prefecture_called(name)
    if is_a_false_prefecture or (host.endswith("jma.go.jp") and not japan.could_be_an_area(name)):
        known = [*japan.PREFECTURES, *japan.PREFECTURES.values()]
        return difflib.get_close_matches(entry, known, n=2)
    is_a_code = len(name) == 3 and entry.isupper()
    if host.endswith("gdacs.org") and not (area_names.country_called(entry) or is_a_code):
        return [
            e.title()
            for e in difflib.get_close_matches(name, area_names.country_names(), n=1, cutoff=0.7)
        ]
    return None if name else []
