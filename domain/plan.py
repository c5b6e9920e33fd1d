"""The plan: an organisation's settings, laid over the shipped default."""

from datetime import time, timedelta
from enum import StrEnum
from typing import Annotated, Literal, Self
from zoneinfo import ZoneInfo

from pydantic import (
    BeforeValidator,
    Field,
    StringConstraints,
    field_validator,
    model_validator,
)

from domain.items import OPERATIONS_DESK
from domain.levels import Level, LevelRules, Rates
from domain.news import Hazard
from domain.people import OPS_ROOM, ROLE_NAMES, Role, Tier
from domain.text import Language, Names, Text, _
from domain.value import Value

RESERVED_PREFIXES = frozenset({"NEWS", "INC", "ALM", "MTG", "INV", "P", "REP", "DEC", "CALL"})

_SHIPPED_NAMES: dict[str, Text] = {
    OPS_ROOM: _("Operations room"),
    "hospitals": _("Hospitals"),
    "community": _("Community"),
    "public-health": _("Public health"),
    "logistics": _("Logistics"),
    "staffing": _("Staffing"),
    "media": _("Media"),
    "information": _("Information"),
    "blood": _("Blood"),
    "operations": _("Operations"),
    "hospital-forum": _("Hospital forum"),
    "community-forum": _("Community forum"),
    "risk-group": _("Disaster risk group"),
    "command-staff": _("Command staff"),
    "health-units": _("Health units"),
    "outside-bodies": _("Outside bodies"),
    Tier.COUNTY: _("County"),
    Tier.PROVINCE: _("Province"),
    Tier.NATION: _("Nation"),
    "supporting-counties": _("Supporting counties"),
    "supporting-provinces": _("Supporting provinces"),
    **{str(role): name for role, name in ROLE_NAMES.items()},
}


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


class Group(Value):
    name: str | dict[Language, str] | None = None
    enabled: bool = True


class Desk(Group):
    prefix: Annotated[str, StringConstraints(pattern=r"^[A-Z]{2,6}$")]


class Forum(Group):
    times: tuple[TimeOfDay, ...]
    desks: tuple[str, ...] = ()  # whose open items the reminder lists
    link: Annotated[str, StringConstraints(pattern=r"^(https?://[^\s<>|]+)?$")] = ""
    remind_minutes: AmountOrZero = 15
    length_minutes: Amount = 60

    @property
    def notice(self) -> timedelta:
        return timedelta(minutes=self.remind_minutes)

    @property
    def length(self) -> timedelta:
        return timedelta(minutes=self.length_minutes)


class Rung(StrEnum):
    ONCALL = "oncall"
    DEPUTIES = "deputies"
    MANAGERS = "managers"
    ADMINS = "admins"


class Escalation(Value):
    after_minutes: Amount
    ladder: Annotated[tuple[Rung, ...], Field(min_length=1)]
    pages_per_rung: Amount
    repeat_minutes: Amount
    top_repeat_minutes: Amount
    return_minutes: Amount


class Invitations(Value):
    valid_hours: Amount


class RollCalls(Value):
    chase_minutes: Amount


Audience = tuple[str, ...]  # the keys of roles, desks, forums and teams
LevelName = Literal["E1", "E2", "E3"]


class Incidents(Value):
    announce: dict[Hazard | Literal["default"], Audience]
    declare: dict[LevelName, str]
    watch: dict[LevelName, Audience]
    reports_to: Audience
    information_officers: Audience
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


class Plan(Value):
    timezone: ZoneInfo
    languages: Annotated[tuple[Language, ...], Field(min_length=1)]
    desks: dict[Key, Desk]
    forums: dict[Key, Forum]
    teams: dict[Key, Group]  # lists of people, with no room
    escalation: Escalation
    roll_calls: RollCalls
    incidents: Incidents
    levels: LevelRules
    rates: Rates
    invitations: Invitations

    @field_validator("desks", "forums", "teams")
    @classmethod
    def _drop_disabled(cls, groups: dict[str, Group]) -> dict[str, Group]:
        return {key: group for key, group in groups.items() if group.enabled}

    @model_validator(mode="after")
    def _check_names(self) -> Self:
        if OPERATIONS_DESK not in self.desks:
            raise ValueError(_("{key} cannot be switched off", key="desks.operations"))
        _check_distinct([*self.rooms, *self.teams, *Role], taken=set())
        _check_distinct([desk.prefix for desk in self.desks.values()], {*RESERVED_PREFIXES})
        for key, forum in self.forums.items():
            for desk in set(forum.desks) - set(self.desks) - set(_SHIPPED_NAMES):
                where = f"forums.{key}.desks"
                raise ValueError(_("{key} names {desk}, which is not a desk", key=where, desk=desk))
        for key, audience in self.incidents.audiences.items():
            for name in set(audience) - set(self.groups) - set(_SHIPPED_NAMES):
                problem = _(
                    "{key} names {name}, which is no role, desk, forum or team",
                    key=f"incidents.{key}",
                    name=name,
                )
                raise ValueError(problem)
        return self

    @property
    def language(self) -> Language:
        return self.languages[0]

    @property
    def groups(self) -> dict[str, Group]:
        return {**self.desks, **self.forums, **self.teams}

    @property
    def rooms(self) -> list[str]:
        return [OPS_ROOM, *self.desks, *self.forums]

    @property
    def prefixes(self) -> set[str]:
        return {*RESERVED_PREFIXES, *(desk.prefix for desk in self.desks.values())}

    def name_of(self, room: str) -> Text:
        group = self.groups.get(room)
        if group is None or not group.name:
            return _SHIPPED_NAMES.get(room, room)
        return group.name if isinstance(group.name, str) else Names(names=group.name)


def _check_distinct(names: list[str], taken: set[str]) -> None:
    for name in names:
        if name in taken:
            raise ValueError(_("{name} is already in use; choose another", name=str(name)))
        taken.add(name)
