"""Reads a drill script. docs/drills.md describes the steps."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import cache
from importlib.resources import files
from pathlib import Path
from zoneinfo import ZoneInfo, available_timezones

from domain.events import Location
from domain.refusals import not_a_choice, not_a_place
from domain.text import Language, Refusal, _, excerpt, labelled, listed
from locales.decoding import read_text
from locales.folding import INVISIBLE, fold

LONGEST_WAIT = timedelta(days=800)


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


@dataclass(frozen=True)
class Tap:
    handle: str
    button: str  # its number or its label
    in_private: bool = False


@dataclass(frozen=True)
class Share:
    handle: str
    location: Location


@dataclass(frozen=True)
class SendFile:
    handle: str
    path: str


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
Action = Say | Tap | Press | Share | SendFile
Mishap = Block | Outage | Jump
Step = Setup | Action | UnitCall | TakeAlerts | Wait | Mishap

_HANDLE = r"([^\s:#]+)"
_SAY = re.compile(rf"{_HANDLE}(?: in #(\S+?))? ?[:：]\s*(.*)", re.DOTALL)
_UNITS = {"d": "days", "h": "hours", "m": "minutes", "s": "seconds"}


def shipped() -> dict[str, str]:
    scripts = sorted(files("bot.drill").joinpath("scripts").iterdir(), key=lambda each: each.name)
    return {each.name.removesuffix(".drill"): each.read_text(encoding="utf-8") for each in scripts}


def load(name: str) -> str:
    """A file, or else the shipped drill of that name."""
    if Path(name).exists() and not Path(name).is_dir():
        return read_text(Path(name))
    if name not in shipped():
        names = labelled(_("Shipped drills"), listed(shipped()))
        raise Refusal(_("There is no file {path}.", path=name), names)
    return shipped()[name]


def parse_step(line: str) -> Step | None:
    """None for a blank line or a comment."""
    line = line.strip().lstrip(INVISIBLE)
    if not line or line.startswith("#"):
        return None
    if re.match(r"plan [\w.-]+ ?=", line):
        return AmendPlan(line.removeprefix("plan "))
    if said := _SAY.fullmatch(line):
        # What people say may hold "#", so here a comment needs two spaces before it and one after.
        text = re.split(r"(?<=\s\s)# ", said[3])[0].rstrip()
        return Say(said[1], text.replace("\\n", "\n"), said[2])
    words = " ".join(re.split(r"(?<=\s)#(?:\s|$)", line)[0].split())
    for pattern, build in _STEPS:
        if found := re.fullmatch(pattern, words, re.IGNORECASE):
            return build(*found.groups())
    examples = ("field: /news", "field taps 1", "wait 4h", "person duty oncall he")
    raise Refusal(_("“{text}” is not a step. Examples:", text=excerpt(line)), *examples)


@cache
def _zones() -> set[str]:
    """Cached, since it walks the disk."""
    return available_timezones()


def _clock(date: str, time: str, zone: str) -> SetClock:
    if zone not in _zones():
        raise Refusal(_("give a time zone's name, such as {example}", example="Asia/Tehran"))
    try:
        start = datetime.fromisoformat(f"{fold(date)} {fold(time).zfill(5)}")
    except ValueError:
        given = f"{date} {time}"
        raise Refusal(_("I could not read “{text}” as a time.", text=given)) from None
    return SetClock(start.replace(tzinfo=ZoneInfo(zone)).astimezone(UTC), ZoneInfo(zone))


def _language(code: str) -> Language:
    if code.lower() not in set(Language):
        raise not_a_choice(code, Language)
    return Language(code.lower())


def _duration(text: str) -> timedelta:
    compact = fold(text).replace(" ", "")
    if re.fullmatch(r"(\d{1,6}[dhms]){1,4}", compact):
        parts = re.findall(r"(\d+)([dhms])", compact)
        duration = sum((timedelta(**{_UNITS[unit]: int(n)}) for n, unit in parts), timedelta())
        if duration <= LONGEST_WAIT:
            return duration
    raise Refusal(_("Write a duration like this: {example}", example="3h59m"))


def _person(handle: str, roles: str, language: str, groups: str | None) -> AddPerson:
    return AddPerson(handle, f"{roles} {groups or ''}", _language(language))


def _site(text: str) -> AddSite:
    name, *others = text.split(";")
    pairs = (each.partition("=") for each in others)
    return AddSite({"Site": name, **{header: cell for header, _equals, cell in pairs}})


def _share(handle: str, latitude: str, longitude: str) -> Share:
    if abs(float(latitude)) > 90 or abs(float(longitude)) > 180:
        raise not_a_place()
    return Share(handle, Location(latitude=float(latitude), longitude=float(longitude)))


_DEGREES = r"(-?\d+(?:\.\d+)?)"
_STEPS: list[tuple[str, Callable[..., Step]]] = [
    (r"clock (\S+) (\S+) (\S+)", _clock),
    (rf"person {_HANDLE} (\w+(?:, ?\w+)*) (\w+)(?: (.+))?", _person),
    (rf"stranger {_HANDLE}", AddStranger),
    (rf"deputy {_HANDLE} (\S+(?: \S+)?)", lambda who, rest: SetDeputies(who, tuple(rest.split()))),
    (r"room #?(\S+) (\w+)", lambda room, code: SetRoomLanguage(room, _language(code))),
    (r"(wait|down) (.+)", lambda verb, text: Wait(_duration(text), down=verb.lower() == "down")),
    (rf"{_HANDLE} taps (.+)", Tap),
    (r"site (.+)", _site),
    (r"alerts (.+)", TakeAlerts),
    (r"unit (\S+) (calls|beats)", lambda unit, verb: UnitCall(unit, verb.lower() == "calls")),
    (rf"{_HANDLE} shares {_DEGREES}[, ]+{_DEGREES}", _share),
    (rf"{_HANDLE} sends (.+)", SendFile),
    (r"jump ([+-])(.+)", lambda sign, text: Jump(_duration(text) * int(f"{sign}1"))),
    (r"chats (fail|work)", lambda verb: Outage(verb.lower() == "fail")),
    (r"(\S+) (blocks|unblocks)", lambda chat, verb: Block(chat, verb.lower() == "blocks")),
    (rf"{_HANDLE} presses (.+)", Press),
]
