"""Reads an item of the Global Disaster Alert and Coordination System's RSS."""

from xml.etree.ElementTree import Element

from domain.feed_alerts.alerts import Alert, Status, Wording
from domain.incident.news import Hazard, Severity
from feeds import values
from feeds.markup import find_all, text

_HAZARDS = {
    "EQ": Hazard.EARTHQUAKE,
    "TS": Hazard.TSUNAMI,
    "FL": Hazard.FLOOD,
    "TC": Hazard.WEATHER,
    "WF": Hazard.FIRE,
}
_SEVERITIES = {"green": Severity.MINOR, "orange": Severity.SEVERE, "red": Severity.EXTREME}


def is_item(item: Element) -> bool:
    return any("gdacs.org" in child.tag for child in item)


def read(item: Element) -> Alert:
    kind, number = text(item, "eventtype").upper(), text(item, "eventid")
    identifier = values.required(text(item, "guid") or (number and kind + number), "guid")
    published = values.required_moment(text(item, "pubDate", "fromdate"), "pubDate")
    sent = values.moment(text(item, "datemodified")) or published
    hazard, country = _HAZARDS.get(kind, Hazard.OTHER), values.line(text(item, "country"))
    point = text(item, "point/lat") + " " + text(item, "point/long")
    area = values.area([point if point.strip() else text(item, "point")])
    measures = [e.get("value") for e in find_all(item, "severity") if e.get("unit", "") == "M"]
    wording = Wording(
        language="en",
        headline=values.line(values.required(text(item, "title"), "title")),
        place=country,
        details=values.details(text(item, "description")),
    )
    return Alert(
        id=identifier,
        keys=(identifier,),
        agency="GDACS",
        status=Status.ACTUAL,
        sent=sent,
        hazard=hazard,
        severity=_SEVERITIES.get(text(item, "alertlevel").lower(), Severity.UNKNOWN),
        time=values.moment(text(item, "fromdate")),
        expires=sent if text(item, "iscurrent").lower() == "false" else None,
        magnitude=values.magnitude(measures[0]) if measures else None,
        location=area.centre,
        area=area,
        area_names=tuple(filter(None, (country, text(item, "iso3")))),
        wordings=(wording,),
        link=values.link(text(item, "link")),
    )
