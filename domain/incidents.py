"""A confirmed incident and its rapid assessments."""

from datetime import datetime
from enum import StrEnum

from domain.events import Location
from domain.figures import Figure
from domain.forms import Answer
from domain.levels import Facts
from domain.messages import RemoteFile
from domain.news import Hazard, Report
from domain.text import Moment, Text, _, dotted
from domain.value import Value


class Incident(Value):
    ref: str
    news_ref: str
    report: Report
    happened_at: datetime  # when the news came in, if nobody knows better
    opened_at: datetime

    @property
    def title(self) -> Text:
        return dotted(self.ref, self.report.title)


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
        injured, red = self.facts.injured, self.immediate
        if injured and red and injured.is_exact and red.is_exact:
            return injured.value - red.value
        return None


class Assessment(Value):
    incident_ref: str
    number: int
    assessor_id: int
    started_at: datetime
    sent_at: datetime
    findings: Findings
    answers: dict[str, Answer]  # as the form took them, to offer again next time
