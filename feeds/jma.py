"""Reads the Japan Meteorological Agency's reports of earthquakes and tsunamis."""

import re
from decimal import Decimal
from xml.etree.ElementTree import Element

from domain.feed_alerts.alerts import Action, Alert, Status, Wording
from domain.incident.news import Hazard, NewsKind, Severity
from feeds import jma_areas, values
from feeds.markup import find_all, text, texts

# Intensity, hypocentre, both, a revised hypocentre; a tsunami's warnings, and its information.
_WANTED = ("VXSE51", "VXSE52", "VXSE53", "VXSE61", "VTSE41", "VTSE51")
_PRODUCT = re.compile(r"_(V[A-Z]{3}\d\d)[_.]")
_MAGNITUDE = "Body/Earthquake/Magnitude"
_HAZARDS = {"津波": Hazard.TSUNAMI, "震": Hazard.EARTHQUAKE}
_STATUSES = {"通常": Status.ACTUAL, "訓練": Status.EXERCISE, "試験": Status.TEST}
_ERUPTION = re.compile("大規模な?噴火")
LONGEST_COMMENT = 2500  # an eruption's lists when its waves would reach each coast


def is_unwanted(link: str) -> bool:
    """Its index also lists ashfall forecasts and the like, and names each kind in the link."""
    product = _PRODUCT.search(link)
    return product is not None and product[1] not in _WANTED


def read(report: Element) -> Alert:
    event = values.required(text(report, "Head/EventID"), "EventID")
    status = values.required(text(report, "Control/Status"), "Status")
    title = text(report, "Control/Title")
    hazard = next((each for word, each in _HAZARDS.items() if word in title), Hazard.OTHER)
    magnitudes = [*map(values.magnitude, texts(report, _MAGNITUDE))]
    magnitudes += [Decimal(8)] if _beyond_measure(report) else []
    alert = Alert(
        id=event,
        keys=(f"{hazard} {event}",),  # a tsunami shares its earthquake's id
        agency=values.line(text(report, "Control/PublishingOffice")) or "JMA",
        status=_STATUSES.get(status, Status.UNKNOWN),
        sent=values.required_moment(text(report, "Control/DateTime"), "DateTime"),
        hazard=hazard,
        bulletin=values.line(title),
        magnitude=max(filter(None, magnitudes), default=None),
    )
    alert = _tsunami(report, alert) if hazard is Hazard.TSUNAMI else _quake(report, alert)
    return alert.but(action=Action.CANCEL) if text(report, "Head/InfoType") == "取消" else alert


def _beyond_measure(report: Element) -> str:
    """For the greatest quakes the number is NaN, and only its description says "above 8"."""
    descriptions = (each.get("description", "") for each in find_all(report, _MAGNITUDE))
    return next((each for each in descriptions if "巨大地震" in each), "")


def _wording(report: Element, places: list[str], *more: str) -> tuple[Wording]:
    headline = values.line(text(report, "Head/Title", "Control/Title"))
    said = text(report, "Head/Headline/Text", "Body/Text")
    details = values.details(said, _beyond_measure(report), *more)
    place = values.line("、".join(places))
    return (Wording(language="ja", headline=headline, place=place, details=details),)


def _quake(report: Element, alert: Alert) -> Alert:
    centre = "Body/Earthquake/Hypocenter/Area"
    # ISO 6709: signed degrees, and then a depth, which is no radius.
    position = re.findall(r"[-+][\d.]+", text(report, f"{centre}/Coordinate"))[:2]
    area, epicentre = values.area([" ".join(position)]), texts(report, f"{centre}/Name")
    alert = alert.but(
        time=values.moment(text(report, "Body/Earthquake/OriginTime", "Head/TargetDateTime")),
        location=area.centre,
    )
    comment = text(report, "Body/Comments/FreeFormComment")
    if _ERUPTION.search(comment) and "遠地" in text(report, "Head/Title") + comment:
        return _eruption(alert, texts(report, f"{centre}/DetailedName") or epicentre, comment)
    observed = "Body/Intensity/Observation"
    grades = [grade for each in find_all(report, observed) for grade in jma_areas.shaken(each)]
    intensity, parts = (
        text(report, f"{observed}/MaxInt"),
        texts(report, f"{observed}/Pref/Area/Name"),
    )
    felt = f"最大{jma_areas.in_words(intensity)}" if intensity else ""
    remark = text(report, "Body/Comments/ForecastComment/Text")
    return alert.but(
        severity=jma_areas.BY_INTENSITY.get(intensity, Severity.UNKNOWN),
        area=area,
        area_names=(*epicentre, *parts, *texts(report, f"{observed}/Pref/Name")),
        grades=tuple(grades),
        wordings=_wording(report, epicentre or parts, felt, remark, comment),
    )


def _eruption(alert: Alert, places: list[str], comment: str) -> Alert:
    """It comes in the form for a distant quake, whose stock sentences are all untrue of it.

    It is given no area, since its waves may reach any coast.
    """
    headline = "海外の大規模噴火"
    wording = Wording(
        language="ja",
        headline=headline,
        place=values.line(f"{headline}（{'、'.join(places)}）" if places else headline),
        details=values.details(comment, longest=LONGEST_COMMENT),
    )
    return alert.but(hazard=Hazard.OTHER, magnitude=None, wordings=(wording,))


def _tsunami(report: Element, alert: Alert) -> Alert:
    """Its area is the coasts that it names. The epicentre may be an ocean away."""
    coasts = [jma_areas.coast(each) for each in find_all(report, "Body/Tsunami/Forecast/Item")]
    warned = [each for each in coasts if each.severity is not Severity.MINOR]
    named = warned or coasts
    is_over = not warned and any(each.was_lifted for each in coasts)
    gravest = max(coasts, key=lambda each: each.rank, default=None)
    return alert.but(
        action=Action.ALL_CLEAR if is_over else Action.ALERT,
        kind=NewsKind.WARNING,
        severity=gravest.severity if gravest else Severity.UNKNOWN,
        time=min((each.expected for each in named if each.expected), default=None),
        expires=values.moment(text(report, "Head/ValidDateTime")),
        area_names=tuple(name for each in named for name in (each.name, *each.also)),
        grades=tuple(coasts),
        wordings=_wording(report, [each.name for each in named]),
    )
