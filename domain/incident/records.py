"""A confirmed incident and its rapid assessments."""

from datetime import datetime
from enum import StrEnum
from typing import Self

from domain.events import Location
from domain.figures import Figure, Money, Unknown
from domain.forms import Answer
from domain.incident.levels import Facts, Level
from domain.incident.news import Hazard, NewsKind, Report
from domain.messages import RemoteFile
from domain.people.members import Tier
from domain.text import Moment, Text, _, dotted
from domain.value import Value


class Lifeline(StrEnum):
    WATER = "water"
    POWER = "power"
    GAS = "gas"
    ROADS = "roads"
    OTHER = "other"


class Method(StrEnum):
    ON_SITE = "on-site"
    REMOTE = "remote"


class AreaHit(StrEnum):
    UP_TO_20 = "0-20"
    UP_TO_40 = "21-40"
    UP_TO_60 = "41-60"
    MORE = "61-100"


LIFELINE_NAMES = {
    Lifeline.WATER: _("Water"),
    Lifeline.POWER: _("Power"),
    Lifeline.GAS: _("Gas"),
    Lifeline.ROADS: _("Main roads"),
    Lifeline.OTHER: _("Other services or daily life"),
}
METHOD_NAMES = {
    Method.ON_SITE: _("I am on site"),
    Method.REMOTE: _("From someone who is there"),
}
AREA_NAMES = {
    AreaHit.UP_TO_20: _("Up to 20%"),
    AreaHit.UP_TO_40: _("21 to 40%"),
    AreaHit.UP_TO_60: _("41 to 60%"),
    AreaHit.MORE: _("More than 60%"),
}


class Findings(Value):
    """What an assessor found. None means unknown."""

    facts: Facts
    immediate: Figure | None = None  # red; the rest of the injured are yellow
    yellow: Figure | Unknown | None = None  # where that does not follow
    lifelines: tuple[Lifeline, ...] = ()
    area_hit: AreaHit | None = None
    method: Method | None = None
    informant: str | None = None
    hazard: Hazard | None = None
    time: Moment | None = None
    place: str | None = None
    county: str | None = None
    province: str | None = None
    location: Location | None = None
    files: tuple[RemoteFile, ...] = ()
    remarks: str | None = None

    @property
    def delayed(self) -> int | None:
        """Yellow, where both figures that it follows from are exact."""
        if self.yellow:
            return self.yellow.value if isinstance(self.yellow, Figure) else None
        injured, red = self.facts.injured, self.immediate
        if injured and red and injured.is_exact and red.is_exact:
            return injured.value - red.value
        return None

    def as_confirmed(self) -> Self:
        """Without what belongs to one visit."""
        visit = dict.fromkeys(("method", "informant", "remarks", "location", "hazard", "time"))
        return self.but(**visit, files=(), facts=self.facts.but(magnitude=None))


class Site(Value):
    """An assessed place. Those in one county or province share a number; None is not known."""

    number: int
    county: int | None
    province: int | None


class Assessment(Value):
    incident_ref: str
    number: int
    site: Site
    assessor_id: int
    started_at: datetime
    sent_at: datetime
    findings: Findings
    answers: dict[str, Answer]  # as the form took them, to offer again next time


class Basis(StrEnum):
    SPECIAL = "special"
    ORDER = "order"
    JUDGEMENT = "judgement"


BASIS_NAMES = {
    Basis.SPECIAL: _("Special incident"),
    Basis.ORDER: _("Order from above"),
    Basis.JUDGEMENT: _("Own judgement"),
}


class Declaration(Value):
    level: Level
    by_id: int
    at: datetime
    calculated: Level | None  # by the figures of that moment
    facts: Facts
    basis: Basis | None = None  # why it is not the calculated level
    reason: str = ""


class Correction(Value):
    figure: Figure | Money | None
    replaces: Figure | Money | None
    places: tuple[int, ...] = ()  # whose sum it replaces; with none, it replaces the whole
    by_id: int
    at: datetime


class Incident(Value):
    ref: str
    news_ref: str
    report: Report
    happened_at: datetime  # when the news came in, if nobody knows better
    opened_at: datetime
    commander_id: int
    tier: Tier
    asked_to_command: tuple[int, ...] = ()
    declaration: Declaration | None = None
    peak: Level = Level.E0  # the highest declared
    special: str = ""  # why it is presumed national, until a level is declared
    corrections: dict[str, Correction] = {}
    dropped: tuple[int, ...] = ()  # places that the commander found counted twice
    harm: dict[str, Answer] = {}  # to the health system itself
    round_at: datetime | None = None
    lists_opened: tuple[str, ...] = ()
    ended_at: datetime | None = None
    retracted: bool = False

    @property
    def title(self) -> Text:
        return dotted(self.ref, self.report.title)

    @property
    def is_expected(self) -> bool:
        return self.report.kind in (NewsKind.LIKELY, NewsKind.WARNING)

    def corrected_by(self, found: Findings) -> Self:
        """An assessor knows more about the event itself than its first news did."""
        harmed = any(each and each.value for each in (found.facts.deaths, found.facts.injured))
        return self.updated_by(
            Report(
                kind=NewsKind.HAPPENED if harmed else None,
                hazard=found.hazard,
                time=found.time,
                magnitude=found.facts.magnitude,
            )
        )

    def updated_by(self, later: Report) -> Self:
        known = {name: getattr(later, name) for name in ("kind", "hazard", "time", "magnitude")}
        report = self.report.but(**{name: value for name, value in known.items() if value})
        return self.but(
            report=report, happened_at=later.time.at if later.time else self.happened_at
        )
