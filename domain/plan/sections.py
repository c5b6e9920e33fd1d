"""The sections of a plan. `schema.py` puts them together and checks one against another."""

from datetime import time, timedelta
from enum import StrEnum
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, StringConstraints

from domain.events import Location
from domain.incident.levels import Level
from domain.incident.news import Hazard
from domain.messaging.webhooks import EventType
from domain.people.members import Tier
from domain.text import Language, _
from domain.value import Value


def _time_of_day(value: object) -> time:
    """Takes "8:00" and "24:00" as well; a bare number would be read as seconds."""
    if isinstance(value, time):
        return value.replace(second=0, microsecond=0, tzinfo=None)
    hours, _colon, minutes = str(value).partition(":")
    if hours.isdecimal() and minutes.isdecimal() and len(minutes) == 2:
        if (int(hours), int(minutes)) == (24, 0):
            return time(0)
        if int(hours) < 24 and int(minutes) < 60:
            return time(int(hours), int(minutes))
    raise ValueError(_("write a time of day in quotes, such as {example}", example='"08:00"'))


# Keys travel in a button's 64 bytes.
Key = Annotated[str, StringConstraints(pattern=r"^[a-z][a-z0-9-]{0,23}$")]
# Strict, or `true` would be 1; capped, or a slip would overflow the calendar.
Amount = Annotated[int, Field(strict=True, gt=0, le=1_000_000)]
AmountOrZero = Annotated[int, Field(strict=True, ge=0, le=1_000_000)]
TimeOfDay = Annotated[time, BeforeValidator(_time_of_day)]
Url = Annotated[str, StringConstraints(pattern=r"^https?://[^\s<>|]+$")]
_TILES = r"^https?://[\w.-]+(:\d+)?/\S*\{z\}\S*\{[xy]\}\S*\{[xy]\}\S*$"
Name = str | dict[Language, str]
Audience = tuple[str, ...]  # the keys of roles, desks, forums, teams and bodies


class Feature(StrEnum):
    """A procedure that the plan can switch off."""

    FORUMS = "forums"
    MEETINGS = "meetings"
    ROTA = "rota"
    HANDOVER = "handover"
    REPORTS = "reports"
    PICTURE = "picture"
    OPEN_PROBLEMS = "open_problems"
    SEARCH = "search"
    DECISIONS = "decisions"
    LESSONS = "lessons"
    RELOCATION = "relocation"
    CALLOUT = "callout"
    ALARMS = "alarms"


class Group(Value):
    name: Name | None = None
    enabled: bool = True


class Desk(Group):
    prefix: Annotated[str, StringConstraints(pattern=r"^[A-Z]{2,6}$")]


class Forum(Group):
    """A recurring meeting. One under `[meetings]` is held in the operations room."""

    times: tuple[TimeOfDay, ...]
    desks: tuple[str, ...] = ()  # whose open items the reminder lists
    link: Annotated[str, StringConstraints(pattern=r"^(https?://[^\s<>|]+)?$")] = ""
    remind_minutes: AmountOrZero = 15
    length_minutes: Amount = 60
    attendees: Audience = ()  # besides its own members
    agenda: tuple[tuple[Name, Amount], ...] = ()  # each topic with its minutes

    @property
    def notice(self) -> timedelta:
        return timedelta(minutes=self.remind_minutes)

    @property
    def length(self) -> timedelta:
        return timedelta(
            minutes=max(self.length_minutes, sum(each for _topic, each in self.agenda))
        )


class Rung(StrEnum):
    ONCALL = "oncall"
    DEPUTIES = "deputies"
    MANAGERS = "managers"
    ADMINS = "admins"
    CONTROL_ROOM = "control-room"  # that team, or without one whoever is on call
    SECURITY = "security"  # the site's security officer, and security management


class Escalation(Value):
    after_minutes: Amount
    ladder: Annotated[tuple[Rung, ...], Field(min_length=1)]
    pages_per_rung: Amount
    repeat_minutes: Amount
    top_repeat_minutes: Amount
    return_minutes: Amount


class Messages(Value):
    pass_on_minutes: Amount  # of silence, after which what was not sent goes to a person anyway


class Push(Value):
    hosts: tuple[str, ...]  # of the browsers' own push services; none on an isolated network


class Map(Value):
    countries: tuple[Annotated[str, StringConstraints(pattern="^[A-Z]{2}$")], ...] = ()
    # The origin goes into the pages' content policy, so it can hold nothing but a host.
    tiles: Annotated[str, StringConstraints(pattern=_TILES)] | None = None
    credit: str = ""  # that the tiles' licence asks for


class Invitations(Value):
    valid_hours: Amount
    by_slack_email: bool = False  # a full member of the workspace on the roster needs no code


class RollCalls(Value):
    chase_minutes: Amount


LevelName = Literal["E1", "E2", "E3"]


class Incidents(Value):
    announce: dict[Hazard | Literal["default"], Audience]
    declare: dict[LevelName, str]
    watch: dict[LevelName, Audience]
    reports_to: Audience
    information_officers: Audience
    news_minutes: Amount  # until news that has happened, or an incident with no commander, pages
    round_minutes: Annotated[int, Field(strict=True, gt=0, le=300)]  # rounds are six hours apart

    def announced_to(self, hazard: Hazard | None) -> Audience:
        return self.announce.get(hazard or "default", self.announce["default"])

    def declared_by(self, level: Level) -> str:
        return next(key for name, key in self.declare.items() if name == level.name)

    def watchers(self, level: Level) -> list[str]:
        """Those of this level and of the levels below."""
        return [key for name, keys in self.watch.items() if name <= level.name for key in keys]

    @property
    def audiences(self) -> dict[str, Audience]:
        return {
            **{f"announce.{key}": keys for key, keys in self.announce.items()},
            **{f"declare.{name}": (key,) for name, key in self.declare.items()},
            **{f"watch.{name}": keys for name, keys in self.watch.items()},
            "reports_to": self.reports_to,
            "information_officers": self.information_officers,
        }


class Rota(Value):
    shifts: Annotated[tuple[TimeOfDay, ...], Field(min_length=1)]  # when each starts
    overlap_minutes: Amount
    warn_hours: Annotated[int, Field(strict=True, gt=0, le=24 * 14)]


class FieldType(StrEnum):
    COUNT = "count"
    TEXT = "text"
    TIME = "time"
    CHOICE = "choice"


class ReportField(Value):
    key: Key
    type: FieldType = FieldType.COUNT
    name: Name | None = None
    options: tuple[Name, ...] = ()


class ReportForm(Group):
    fields: Annotated[tuple[ReportField, ...], Field(min_length=1, max_length=40)]
    due: tuple[TimeOfDay, ...] = ()
    ask_minutes: Annotated[int, Field(strict=True, gt=0, le=24 * 60)] = 60  # before it is due
    urgent: bool = False  # anyone may send it, and it goes up at once
    copy_to: Audience = ()


class Body(Group):
    """An institution that reports."""

    reports: tuple[str, ...] = ()
    location: Location | None = None  # for the map
    standards: dict[str, AmountOrZero] = {}  # the least of each figure in its initial report


class Weights(Value):
    theatres: AmountOrZero
    intensive_care: AmountOrZero
    beds: AmountOrZero


class Headquarters(Value):
    stale_hours: Amount
    daily_report: TimeOfDay
    daily_report_to: Audience
    initial_report_to: Audience
    open_problems_to: Audience
    distribution_to: Audience
    distribution_weights: Weights
    relocation_by: Audience
    relocation_to: Audience
    alternate_site: str

    @property
    def audiences(self) -> dict[str, Audience]:
        return {key: value for key, value in self if key.endswith(("_to", "_by"))}


class CalloutRules(Value):
    started_by: Audience
    commanded_by: Audience  # who may take the commander's card unasked
    standby: Audience
    order: Annotated[Audience, Field(min_length=1)]
    neighbours: Audience
    tier: Tier  # whose share of staff an incident's level calls up
    chase_minutes: Amount
    request_minutes: Amount
    units: Annotated[tuple[Key, ...], Field(min_length=1)]  # where free beds are counted
    places: dict[Key, Name]

    @property
    def audiences(self) -> dict[str, Audience]:
        keys = ("started_by", "commanded_by", "standby", "order", "neighbours")
        return {key: getattr(self, key) for key in keys}


class AlarmRules(Value):
    summary_to: Audience
    silent_hours: Annotated[int, Field(strict=True, gt=0, le=24 * 31)]
    noc_hours: tuple[TimeOfDay, TimeOfDay]
    supplier_minutes: Amount
    test_minutes: Annotated[int, Field(strict=True, gt=0, le=120)]
    test_months: tuple[Annotated[int, Field(strict=True, gt=0, le=12)], ...]
    escalation: Escalation


class Webhook(Value):
    url: Url
    events: tuple[EventType, ...] = tuple(EventType)


class Cap(Value):
    name: Name
    sender: Annotated[str, StringConstraints(pattern=r"^[^\s,<&]*$")]


class Fallback(Value):
    after_minutes: Amount
    country_code: Annotated[str, StringConstraints(pattern=r"^([1-9][0-9]{0,2})?$")]


class Backups(Value):
    every_hours: Annotated[AmountOrZero, Field(le=24 * 366)]
    keep: Amount
    folder: str


class Retention(Value):
    days: Annotated[AmountOrZero, Field(le=36_500)]
