"""News of a hazard, and which sources can confirm it."""

from datetime import datetime
from decimal import Decimal
from enum import StrEnum

from domain.events import Location
from domain.figures import Figure
from domain.messages import RemoteFile
from domain.text import Moment, Text, _, dotted, excerpt
from domain.value import Value


class NewsKind(StrEnum):
    HAPPENED = "happened"
    LIKELY = "likely"
    WARNING = "warning"


class Hazard(StrEnum):
    EARTHQUAKE = "earthquake"
    FLOOD = "flood"
    FIRE = "fire"
    WEATHER = "weather"
    LANDSLIDE = "landslide"
    TSUNAMI = "tsunami"
    CRASH = "crash"
    ATTACK = "attack"
    HAZMAT = "hazmat"
    OUTBREAK = "outbreak"
    OTHER = "other"


class Source(StrEnum):
    """Those that can confirm come first, in the procedure's order of preference."""

    MINISTRY = "ministry"
    EOC = "eoc"
    DOC = "doc"
    OUTSIDE_BODY = "outside-body"
    COUNTY_GROUP = "county-group"
    HEALTH_UNIT = "health-unit"
    MEDIA = "media"
    SOCIAL = "social"

    @property
    def can_confirm(self) -> bool:
        return self not in (Source.MEDIA, Source.SOCIAL)


class Verdict(StrEnum):
    CONFIRMED = "confirmed"
    FALSE = "false"
    DUPLICATE = "duplicate"
    WITHDRAWN = "withdrawn"  # by the agency that issued it


class Severity(StrEnum):
    """An issuing agency's own grade, in CAP's words. It has no bearing on our level."""

    UNKNOWN = "unknown"
    MINOR = "minor"
    MODERATE = "moderate"
    SEVERE = "severe"
    EXTREME = "extreme"

    @property
    def rank(self) -> int:
        return list(Severity).index(self)


KIND_NAMES = {
    NewsKind.HAPPENED: _("It has happened"),
    NewsKind.LIKELY: _("It is likely"),
    NewsKind.WARNING: _("It is a warning"),
}
HAZARD_NAMES = {
    Hazard.EARTHQUAKE: _("Earthquake"),
    Hazard.FLOOD: _("Flood"),
    Hazard.FIRE: _("Fire"),
    Hazard.WEATHER: _("Severe weather"),
    Hazard.LANDSLIDE: _("Landslide"),
    Hazard.TSUNAMI: _("Tsunami"),
    Hazard.CRASH: _("Transport accident"),
    Hazard.ATTACK: _("Attack or explosion"),
    Hazard.HAZMAT: _("Hazardous materials"),
    Hazard.OUTBREAK: _("Disease outbreak"),
    Hazard.OTHER: _("Other hazard"),
}
SEVERITY_NAMES = {
    Severity.MINOR: _("minor"),
    Severity.MODERATE: _("moderate"),
    Severity.SEVERE: _("severe"),
    Severity.EXTREME: _("extreme"),
}
SOURCE_NAMES = {
    Source.MINISTRY: _("Ministry or national ambulance service"),
    Source.EOC: _("University's centre (EOC)"),
    Source.DOC: _("Health deputy's centre (DOC)"),
    Source.OUTSIDE_BODY: _("Outside body (governor, fire, weather…)"),
    Source.COUNTY_GROUP: _("County specialist group"),
    Source.HEALTH_UNIT: _("Health unit"),
    Source.MEDIA: _("Mass media or news site"),
    Source.SOCIAL: _("Social media"),
}


class Report(Value):
    """What the reporter said. None means unknown."""

    kind: NewsKind | None = None
    hazard: Hazard | None = None
    place: str | None = None
    time: Moment | None = None
    magnitude: Decimal | None = None
    source: Source | None = None
    sender: str | None = None  # the system that it came from, where no person reported it
    details: str = ""
    figures: dict[str, Figure] = {}  # by the keys of `Facts`; provisional until an assessment
    location: Location | None = None
    files: tuple[RemoteFile, ...] = ()
    # These come only with an agency's alert.
    local_place: Text | None = None
    quoted: Text | None = None
    severity: Severity = Severity.UNKNOWN
    expected: Moment | None = None
    expires: Moment | None = None
    link: str | None = None

    @property
    def title(self) -> Text:
        hazard = HAZARD_NAMES[self.hazard] if self.hazard else _("Unknown hazard")
        return dotted(hazard, self.local_place or self.short_place)

    @property
    def short_place(self) -> str:
        return excerpt(self.place or "", 60)


class News(Value):
    ref: str
    report: Report
    reporter_id: int | None
    received_at: datetime
    verdict: Verdict | None = None
    judge_id: int | None = None
    judged_at: datetime | None = None
    confirmed_by: Source | None = None
    incident_ref: str | None = None
