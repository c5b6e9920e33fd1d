"""What a map shows, before it has a scale or a language."""

from dataclasses import dataclass
from enum import StrEnum

from domain.events import Location
from domain.feed_alerts.geography import Area
from domain.text import Text


class Symbol(StrEnum):
    """The one that matters most first."""

    ALARM = "alarm"
    INCIDENT = "incident"
    HOSPITAL = "hospital"
    PLACE = "place"

    @property
    def rank(self) -> int:
        return list(Symbol).index(self)


@dataclass(frozen=True)
class Pin:
    symbol: Symbol
    at: Location
    label: Text
    grade: str = ""  # an incident's level, or "full" for a hospital
    ref: str | None = None  # of what it leads to


@dataclass(frozen=True)
class Zone:
    area: Area
    label: Text


@dataclass(frozen=True)
class Scene:
    countries: tuple[str, ...]  # whose towns are drawn
    pins: tuple[Pin, ...] = ()
    zones: tuple[Zone, ...] = ()

    @property
    def is_empty(self) -> bool:
        return not (self.pins or self.zones)
