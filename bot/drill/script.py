"""Reads a drill script. docs/drills.md describes the steps."""

import re
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from functools import cache
from importlib.resources import files
from pathlib import Path
from zoneinfo import ZoneInfo, available_timezones

from bot.drill.steps import Action as Action
from bot.drill.steps import AddPerson as AddPerson
from bot.drill.steps import AddSite as AddSite
from bot.drill.steps import AddStranger as AddStranger
from bot.drill.steps import AmendPlan as AmendPlan
from bot.drill.steps import Block, Jump, Outage, Press, SendCard
from bot.drill.steps import Say as Say
from bot.drill.steps import SendFile as SendFile
from bot.drill.steps import SetClock as SetClock
from bot.drill.steps import SetDeputies as SetDeputies
from bot.drill.steps import SetRoomLanguage as SetRoomLanguage
from bot.drill.steps import Setup as Setup
from bot.drill.steps import Share as Share
from bot.drill.steps import Step as Step
from bot.drill.steps import TakeAlerts as TakeAlerts
from bot.drill.steps import Tap as Tap
from bot.drill.steps import UnitCall as UnitCall
from bot.drill.steps import Wait as Wait
from domain.events import Location
from domain.refusals import not_a_choice, not_a_place
from domain.text import Language, Refusal, _, excerpt, labelled, listed
from locales.decoding import read_text
from locales.folding import INVISIBLE, fold

LONGEST_WAIT = timedelta(days=800)


_HANDLE = r"([^\s:#]+)"
_HOW = (
    r"(?: replies (?P<about>\S+?)| forwards (?P<origin>[^:：]+?)"
    r"| (?P<age>\w+) ago| (?P<edit>edits))?"
)
_SAY = re.compile(rf"{_HANDLE}(?: in #(\S+?))?{_HOW} ?[:：]\s*(?P<text>.*)", re.DOTALL)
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
        return _say(said)
    if sent := re.fullmatch(rf"{_HANDLE} sends (\S+): (.+)", line):
        return SendFile(sent[1], sent[2], sent[3])
    words = " ".join(re.split(r"(?<=\s)#(?:\s|$)", line)[0].split())
    for pattern, build in _STEPS:
        if found := re.fullmatch(pattern, words, re.IGNORECASE):
            return build(*found.groups())
    examples = ("field: /news", "field taps 1", "wait 4h", "person duty oncall he")
    raise Refusal(_("“{text}” is not a step. Examples:", text=excerpt(line)), *examples)


def _say(said: re.Match[str]) -> Say:
    # What people say may hold "#", so here a comment needs two spaces before it and one after.
    text = re.split(r"(?<=\s\s)# ", said["text"])[0].rstrip().replace("\\n", "\n")
    age = _duration(said["age"]) if said["age"] else timedelta(0)
    return Say(said[1], text, said[2], said["about"], said["origin"], age, bool(said["edit"]))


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


def _place(latitude: str, longitude: str) -> Location:
    if abs(float(latitude)) > 90 or abs(float(longitude)) > 180:
        raise not_a_place()
    return Location(latitude=float(latitude), longitude=float(longitude))


def _share(handle: str, verb: str, north: str, east: str, venue: str | None) -> Share | SendCard:
    if venue:
        return SendCard(handle, venue, _place(north, east))
    return Share(handle, _place(north, east), is_live=verb.lower() == "moves")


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
    (rf"{_HANDLE} (shares|moves) {_DEGREES}[, ]+{_DEGREES}(?: (.+))?", _share),
    (rf"{_HANDLE} shares contact (.+)", SendCard),
    (rf"{_HANDLE} sends (.+)", SendFile),
    (r"jump ([+-])(.+)", lambda sign, text: Jump(_duration(text) * int(f"{sign}1"))),
    (r"chats (fail|work)", lambda verb: Outage(verb.lower() == "fail")),
    (r"(\S+) (blocks|unblocks)", lambda chat, verb: Block(chat, verb.lower() == "blocks")),
    (rf"{_HANDLE} presses (.+)", Press),
]
