"""The plan: an organisation's settings, laid over the shipped default."""

from datetime import time, timedelta
from enum import StrEnum
from typing import Annotated, Self
from zoneinfo import ZoneInfo

from pydantic import (
    BeforeValidator,
    Field,
    StringConstraints,
    field_validator,
    model_validator,
)

from domain.items import OPERATIONS_DESK
from domain.levels import LevelRules, Rates
from domain.people import OPS_ROOM, Role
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


class Plan(Value):
    timezone: ZoneInfo
    languages: Annotated[tuple[Language, ...], Field(min_length=1)]
    desks: dict[Key, Desk]
    forums: dict[Key, Forum]
    escalation: Escalation
    levels: LevelRules
    rates: Rates
    invitations: Invitations

    @field_validator("desks", "forums")
    @classmethod
    def _drop_disabled(cls, groups: dict[str, Group]) -> dict[str, Group]:
        return {key: group for key, group in groups.items() if group.enabled}

    @model_validator(mode="after")
    def _check_names(self) -> Self:
        if OPERATIONS_DESK not in self.desks:
            raise ValueError(_("{key} cannot be switched off", key="desks.operations"))
        _check_distinct([*self.rooms, *Role], taken=set())
        _check_distinct([desk.prefix for desk in self.desks.values()], {*RESERVED_PREFIXES})
        for key, forum in self.forums.items():
            for desk in set(forum.desks) - set(self.desks) - set(_SHIPPED_NAMES):
                where = f"forums.{key}.desks"
                raise ValueError(_("{key} names {desk}, which is not a desk", key=where, desk=desk))
        return self

    @property
    def language(self) -> Language:
        return self.languages[0]

    @property
    def groups(self) -> dict[str, Group]:
        return {**self.desks, **self.forums}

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
