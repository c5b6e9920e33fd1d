"""The steps that a drill is made of."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from domain.events import Location
from domain.text import Language


@dataclass(frozen=True)
class SetClock:
    start: datetime
    zone: ZoneInfo


@dataclass(frozen=True)
class AmendPlan:
    toml: str


@dataclass(frozen=True)
class AddPerson:
    handle: str
    standing: str  # roles, desks and forums
    language: Language


@dataclass(frozen=True)
class AddStranger:
    handle: str


@dataclass(frozen=True)
class SetDeputies:
    handle: str
    deputies: tuple[str, ...]


@dataclass(frozen=True)
class SetRoomLanguage:
    room: str
    language: Language


@dataclass(frozen=True)
class AddSite:
    cells: dict[str, str]  # a row of the register, by its headers


@dataclass(frozen=True)
class UnitCall:
    unit: str
    is_alarm: bool


@dataclass(frozen=True)
class TakeAlerts:
    path: str


@dataclass(frozen=True)
class Say:
    handle: str
    text: str
    room: str | None = None
    about: str | None = None  # it replies to the newest message with this reference
    forwarded_from: str | None = None
    age: timedelta = timedelta(0)  # how long it has waited to be delivered
    is_edit: bool = False  # of their last message


@dataclass(frozen=True)
class Tap:
    handle: str
    button: str  # its number or its label
    in_private: bool = False


@dataclass(frozen=True)
class Share:
    handle: str
    location: Location
    is_live: bool = False  # one that was shared has moved


@dataclass(frozen=True)
class SendFile:
    handle: str
    path: str
    caption: str = ""


@dataclass(frozen=True)
class SendCard:
    """A contact, or with a location a venue."""

    handle: str
    name: str
    location: Location | None = None


@dataclass(frozen=True)
class Press:
    """A button by its command, also one that an edit has since taken away."""

    handle: str
    command: str


@dataclass(frozen=True)
class Block:
    chat: str  # a handle, or a room with "#" before it
    is_blocked: bool


@dataclass(frozen=True)
class Outage:
    is_on: bool


@dataclass(frozen=True)
class Jump:
    by: timedelta


@dataclass(frozen=True)
class Wait:
    duration: timedelta
    down: bool


Setup = SetClock | AmendPlan | AddPerson | AddStranger | SetDeputies | SetRoomLanguage | AddSite


Action = Say | Tap | Press | Share | SendFile | SendCard


Mishap = Block | Outage | Jump


Step = Setup | Action | UnitCall | TakeAlerts | Wait | Mishap
