"""Reads the Japan Meteorological Agency's reports of earthquakes and tsunamis."""

import re
from decimal import Decimal
from xml.etree.ElementTree import Element

from domain.feed_alerts.alerts import Action, Alert, Status, Wording
from domain.incident.news import Hazard, NewsKind, Severity
from feeds import values
from feeds.markup import find_all, text, texts

# Intensity, hypocentre, both, a revised hypocentre; a tsunami's warnings, and its information.
_WANTED = ("VXSE51", "VXSE52", "VXSE53", "VXSE61", "VTSE41", "VTSE51")
_PRODUCT = re.compile(r"_(V[A-Z]{3}\d\d)[_.]")
_MAGNITUDE = "Body/Earthquake/Magnitude"
_HAZARDS = {"津波": Hazard.TSUNAMI, "震": Hazard.EARTHQUAKE}
_STATUSES = {"通常": Status.ACTUAL, "訓練": Status.EXERCISE, "試験": Status.TEST}
_BY_INTENSITY = {
    **dict.fromkeys(("1", "2", "3"), Severity.MINOR),
    "4": Severity.MODERATE,
    **dict.fromkeys(("5-", "5+"), Severity.SEVERE),
    **dict.fromkeys(("6-", "6+", "7"), Severity.EXTREME),
}
_BY_WARNING = {
    "大津波警報": Severity.EXTREME,
    "津波警報": Severity.SEVERE,
    "津波注意報": Severity.MODERATE,
}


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
    details = values.details(text(report, "Head/Headline/Text"), _beyond_measure(report), *more)
    place = values.line("、".join(places))
    return (Wording(language="ja", headline=headline, place=place, details=details),)


def _quake(report: Element, alert: Alert) -> Alert:
    centre = "Body/Earthquake/Hypocenter/Area"
    # ISO 6709: signed degrees, and then a depth, which is no radius.
    position = re.findall(r"[-+][\d.]+", text(report, f"{centre}/Coordinate"))[:2]
    area = values.area([" ".join(position)])
    observed = "Body/Intensity/Observation"
    intensity, shaken = (
        text(report, f"{observed}/MaxInt"),
        texts(report, f"{observed}/Pref/Area/Name"),
    )
    epicentre = texts(report, f"{centre}/Name")
    remark = text(report, "Body/Comments/ForecastComment/Text")
    felt = "最大震度" + intensity.replace("-", "弱").replace("+", "強") if intensity else ""
    return alert.but(
        severity=_BY_INTENSITY.get(intensity, Severity.UNKNOWN),
        time=values.moment(text(report, "Body/Earthquake/OriginTime", "Head/TargetDateTime")),
        location=area.centre,
        area=area,
        area_names=(*epicentre, *shaken, *texts(report, f"{observed}/Pref/Name")),
        wordings=_wording(report, epicentre or shaken, felt, remark),
    )


def _tsunami(report: Element, alert: Alert) -> Alert:
    """Its area is the coasts that it names. The epicentre may be an ocean away."""
    coasts = list(find_all(report, "Body/Tsunami/Forecast/Item"))
    warned = [(each, found) for each in coasts if (found := _warning(each))]
    named = [each for each, _severity in warned] or coasts
    places = [text(each, "Area/Name") for each in named]
    arrivals = (values.moment(text(each, "FirstHeight/ArrivalTime")) for each in named)
    was_warned = any(
        _warning(each, "LastKind") or "解除" in text(each, "Category/Kind/Name") for each in coasts
    )
    severities = (severity for _coast, severity in warned)
    return alert.but(
        action=Action.ALL_CLEAR if was_warned and not warned else Action.ALERT,
        kind=NewsKind.WARNING,
        severity=max(severities, key=lambda each: each.rank, default=Severity.MINOR),
        time=min(filter(None, arrivals), default=None),
        expires=values.moment(text(report, "Head/ValidDateTime")),
        area_names=(*places, *(text(each, "Area/Code") for each in named)),
        wordings=_wording(report, places),
    )


def _warning(coast: Element, which: str = "Kind") -> Severity | None:
    name = text(coast, f"Category/{which}/Name")
    found = (each for words, each in _BY_WARNING.items() if name.startswith(words))
    return None if "解除" in name else next(found, None)
