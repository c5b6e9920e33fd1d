"""Reads a feature of the US Geological Survey's GeoJSON."""

from datetime import UTC, datetime, timedelta
from typing import Annotated

from pydantic import AfterValidator, BaseModel, Field, ValidationError

from domain.feed_alerts.alerts import Action, Alert, Status, Wording
from domain.incident.news import Hazard, Severity
from domain.text import Refusal, _
from feeds import values

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
# The colours of PAGER, its estimate of deaths and losses.
_SEVERITIES = {
    "green": Severity.MINOR,
    "yellow": Severity.MODERATE,
    "orange": Severity.SEVERE,
    "red": Severity.EXTREME,
}


def _not_in_seconds(stamp: int) -> int:
    """Read as milliseconds, they would put it in 1970, where it would pass unseen as expired."""
    if 10**9 < stamp < 10**10:
        raise ValueError("give milliseconds")
    return stamp


Milliseconds = Annotated[int, Field(gt=-3 * 10**12, lt=10**14), AfterValidator(_not_in_seconds)]


class _Properties(BaseModel):
    time: Milliseconds
    mag: Annotated[float, Field(gt=-5, lt=10)] | None
    updated: Milliseconds | None = None
    place: str | None = None
    title: str | None = None
    url: str | None = None
    alert: str | None = None
    status: str | None = None
    ids: str | None = None
    type: str | None = None


class _Geometry(BaseModel):
    coordinates: tuple[float, float] | tuple[float, float, float | None]


class _Feature(BaseModel):
    id: Annotated[str, Field(min_length=1, max_length=values.LONGEST_LINE)]
    properties: _Properties
    geometry: _Geometry | None = None


def read(given: object) -> Alert:
    feature = _checked(given)
    facts = feature.properties
    longitude, latitude, *_depth = feature.geometry.coordinates if feature.geometry else ("", "")
    area = values.area([f"{latitude},{longitude}"])
    place = values.line(facts.place or "")
    headline = values.line(
        facts.title or (place if facts.mag is None else f"M {facts.mag} - {place}")
    )
    is_quake = (facts.type or "earthquake").lower() == "earthquake"
    # The preferred id changes when another network's solution takes over; `ids` has them all.
    aliases = filter(None, (facts.ids or "")[:2000].split(","))
    return Alert(
        id=feature.id,
        keys=tuple(dict.fromkeys([feature.id, *aliases])),
        agency="USGS",
        status=Status.EXERCISE if "scenario" in headline.lower() else Status.ACTUAL,
        action=Action.CANCEL if (facts.status or "").lower() == "deleted" else Action.ALERT,
        sent=_EPOCH + timedelta(milliseconds=facts.updated or facts.time),
        hazard=Hazard.EARTHQUAKE if is_quake else Hazard.OTHER,
        severity=_SEVERITIES.get((facts.alert or "").lower(), Severity.UNKNOWN),
        time=_EPOCH + timedelta(milliseconds=facts.time),
        magnitude=values.magnitude(facts.mag),
        location=area.centre,
        area=area,
        area_names=(place,) if place else (),
        wordings=(Wording(language="en", headline=headline, place=place),),
        link=values.link(facts.url),
    )


def _checked(given: object) -> _Feature:
    try:
        return _Feature.model_validate(given)
    except ValidationError as error:
        first = error.errors()[0]
        key = ".".join(map(str, first["loc"][:2])) or "feature"
        raise Refusal(_("{key} is wrong: {remedy}", key=key, remedy=first["msg"])) from None
