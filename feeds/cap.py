"""Reads CAP 1.0 to 1.2. An alert is one event, however many info blocks it has."""

import re
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from enum import StrEnum
from functools import cached_property
from typing import TypeVar
from xml.etree.ElementTree import Element

from domain.feed_alerts.alerts import Action, Alert, Grade, Status, Wording
from domain.feed_alerts.geography import Area
from domain.incident.news import Hazard, NewsKind, Severity
from feeds import values
from feeds.hazards import hazard_of
from feeds.markup import find_all, text, texts

MOST_REFERENCES = 500
_TEST_CODES = {"rwt", "rmt", "npt", "nat", "nst", "dmo", "testmessage"}
_TEST_EVENT = re.compile(r"test|test message|required \w+ test|practice/demo.*", re.I)
_NO_PLACE = re.compile(r"polygon(al event area)?|circle|area", re.I)
_MAGNITUDE = re.compile(r"(?:magnitude|^EQ|^M) ?(?:of )?(\d(?:\.\d+)?)(?![\d,])", re.I)

Choice = TypeVar("Choice", bound=StrEnum)


@dataclass(frozen=True)
class Info:
    """An info block, or an index's entry that carries the same elements."""

    element: Element

    def said(self, name: str) -> str:
        return text(self.element, name).lower()

    def in_areas(self, name: str) -> list[str]:
        return texts(self.element, f"area/{name}") + texts(self.element, name)

    @cached_property
    def parameters(self) -> dict[str, str]:
        pairs = reversed([*find_all(self.element, "parameter")])
        return {text(each, "valueName").lower(): text(each, "value") for each in pairs}

    @property
    def names(self) -> list[str]:
        return texts(self.element, "event") + texts(self.element, "eventCode/value")

    @property
    def severity(self) -> Severity:
        return _choice(Severity, self.said("severity"), Severity.UNKNOWN)

    @property
    def is_all_clear(self) -> bool:
        return "allclear" in (each.lower() for each in texts(self.element, "responseType"))

    @property
    def is_test(self) -> bool:
        """Some send their weekly tests with the status Actual."""
        return any(e.lower() in _TEST_CODES or _TEST_EVENT.fullmatch(e) for e in self.names)

    @property
    def headline(self) -> str:
        return values.line(text(self.element, "headline", "title", "event", "description"))

    @property
    def places(self) -> list[str]:
        return [each for each in self.in_areas("areaDesc") if not _NO_PLACE.fullmatch(each)]

    @property
    def magnitude(self) -> Decimal | None:
        given = [value for name, value in self.parameters.items() if name.endswith("magnitude")]
        given += _MAGNITUDE.findall(self.headline)
        return next((found for each in given if (found := values.magnitude(each))), None)

    def time(self, hazard: Hazard) -> datetime | None:
        own = [text(self.element, name) for name in ("onset", "effective")]
        origins = [self.parameters.get(e, "") for e in ("eventtime", "eventorigintime", "fromdate")]
        given = origins + own if hazard is Hazard.EARTHQUAKE else own + origins
        return next(filter(None, map(values.moment, given)), None)


def read(alert: Element) -> Alert:
    identifier = values.required(text(alert, "identifier"), "identifier")
    sent = values.required_moment(text(alert, "sent"), "sent")
    return _alert(alert, identifier, sent, [Info(each) for each in find_all(alert, "info")])


def read_entry(entry: Element, identifier: str, sent: datetime) -> Alert:
    return _alert(entry, identifier, sent, [Info(entry)])


def _alert(alert: Element, identifier: str, sent: datetime, infos: list[Info]) -> Alert:
    status = values.required(text(alert, "status"), "status")
    sender = text(alert, "sender", "author/name")[: values.LONGEST_LINE]
    action = _choice(Action, text(alert, "msgType") or Action.ALERT, Action.OTHER)
    in_force = [each for each in infos if not each.is_all_clear]
    if infos and not in_force and action in (Action.ALERT, Action.UPDATE):
        action = Action.ALL_CLEAR
    head = Alert(
        id=identifier,
        keys=_keys(alert, sender, identifier, infos),
        agency=sender,
        status=_choice(Status, status, Status.UNKNOWN),
        action=action,
        sent=sent,
    )
    if head.status is Status.ACTUAL and infos and all(each.is_test for each in infos):
        head = head.but(status=Status.TEST)
    return _described(head, in_force or infos) if infos else head


def _keys(alert: Element, sender: str, identifier: str, infos: list[Info]) -> tuple[str, ...]:
    """A reference counts also under this sender, since some give themselves another name there."""
    keys = [f"{sender},{identifier}"]
    references = re.sub(r"\s*,\s*", ",", text(alert, "references")).split()
    for reference in references[-MOST_REFERENCES:]:
        its_sender, _comma, rest = reference[: 2 * values.LONGEST_LINE].partition(",")
        its_identifier = rest.partition(",")[0] or its_sender
        keys += [f"{its_sender},{its_identifier}", f"{sender},{its_identifier}"]
    # USGS and GDACS give each revision a new identifier, and no references.
    for info in infos[:1]:
        named = info.parameters.get("eventidkey") or info.parameters.get("eventid")
        keys += [f"{sender} {info.parameters.get('eventtype')} {named}"[:600]] if named else []
    return tuple(dict.fromkeys(keys))


def _grades(infos: list[Info]) -> tuple[Grade, ...]:
    """The gravest come first, and speak for an area that several blocks name."""
    found: dict[str, Grade] = {}
    for info in (each for each in infos if each.severity.rank):
        for area in find_all(info.element, "area"):
            name, codes = values.line(text(area, "areaDesc")), tuple(texts(area, "geocode/value"))
            grade = Grade(name=name, also=codes, severity=info.severity, rank=info.severity.rank)
            found.setdefault(name, grade)
    return tuple(found.values())


def _described(head: Alert, infos: list[Info]) -> Alert:
    infos = sorted(infos, key=lambda each: -each.severity.rank)
    gravest = infos[0]
    alike = [each for each in infos if each.severity is gravest.severity]
    names = [name for each in alike for name in each.names] or [gravest.headline]
    hazard = hazard_of(names, texts(gravest.element, "category"))
    ends = [values.moment(text(each.element, "expires")) for each in infos]
    area = _area(infos)
    codes = [code for each in infos for code in each.in_areas("geocode/value")]
    has_magnitude = hazard in (Hazard.EARTHQUAKE, Hazard.TSUNAMI)
    return head.but(
        agency=values.line(text(gravest.element, "senderName")) or head.agency,
        hazard=hazard,
        kind=_kind(gravest, hazard),
        severity=gravest.severity,
        time=gravest.time(hazard),
        expires=None if None in ends else max(filter(None, ends)),
        magnitude=gravest.magnitude if has_magnitude else None,
        location=area.centre if hazard is Hazard.EARTHQUAKE or area.circles else None,
        area=area,
        area_names=tuple(dict.fromkeys([*(p for each in infos for p in each.places), *codes])),
        wordings=_wordings(infos),
        grades=_grades(infos) if infos[-1].severity is not gravest.severity else (),
        link=values.link(text(gravest.element, "web")),
    )


def _kind(info: Info, hazard: Hazard) -> NewsKind:
    is_past = info.said("urgency") == "past" or info.said("certainty") == "observed"
    if is_past or hazard is Hazard.EARTHQUAKE:
        return NewsKind.HAPPENED
    return NewsKind.WARNING


def _area(infos: list[Info]) -> Area:
    circles = dict.fromkeys(shape for each in infos for shape in each.in_areas("circle"))
    polygons = dict.fromkeys(shape for each in infos for shape in each.in_areas("polygon"))
    return values.area(circles, polygons)


def _wordings(infos: list[Info]) -> tuple[Wording, ...]:
    """For each language, its gravest block's text and the places of all its blocks."""
    by_language: dict[str, list[Info]] = {}
    for info in infos:
        by_language.setdefault(text(info.element, "language")[:20] or "en-US", []).append(info)
    return tuple(
        Wording(
            language=language,
            headline=blocks[0].headline,
            place=values.line(", ".join(dict.fromkeys(p for each in blocks for p in each.places))),
            details=values.details(
                text(blocks[0].element, "description", "summary"),
                text(blocks[0].element, "instruction"),
            ),
        )
        for language, blocks in by_language.items()
    )


def _choice(kind: type[Choice], given: str, otherwise: Choice) -> Choice:
    return next((each for each in kind if each == given.lower()), otherwise)
