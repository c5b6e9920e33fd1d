"""What a report says has happened, when and where. Each is given only where it is sure."""

import contextlib
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import groupby

from domain.incident.news import Hazard
from domain.text import Moment, Refusal
from locales.folding import fold
from locales.hazard_words import hazard_of, hazards_in
from locales.numbers import read_magnitude
from locales.reports.figures import LONGEST_REPORT
from locales.reports.places import place_in
from locales.reports.words import Role, Word, own_words, scan
from locales.times import Setting, read_moment

_AFTERSHOCK = re.compile("aftershock|רעידת משנה|پس ?لرزه|余震")
_NOT_YET = re.compile(
    r"\b(warning|alert|forecast|expected|likely|risk|threat|possible|may|might|could|drill)\b|"
    r"אזהר|התרע|התרא|צפוי|חשש|תרגיל|هشدار|احتمال|پیش ?بینی|مانور|"
    r"警報|注意報|おそれ|恐れ|見込み|予想|訓練"
)


@dataclass(frozen=True)
class Circumstances:
    hazard: Hazard | None = None
    magnitude: Decimal | None = None
    time: Moment | None = None
    speaks_of_a_time: bool = False
    place: str | None = None
    may_be_a_warning: bool = False


def read_circumstances(text: str, setting: Setting) -> Circumstances:
    if len(text) > LONGEST_REPORT:
        return Circumstances()
    words, text = scan(text), own_words(text)
    magnitude, times = magnitude_in(text), list(_times(text, words, setting))
    hazard = Hazard.EARTHQUAKE if magnitude and not hazards_in(text) else hazard_of(text)
    return Circumstances(
        hazard=hazard,
        magnitude=magnitude,
        time=times[0] if len(times) == 1 else None,
        speaks_of_a_time=bool(times),
        place=place_in(text, words),
        may_be_a_warning=_NOT_YET.search(fold(text)) is not None,
    )


def magnitude_in(text: str) -> Decimal | None:
    """Not an aftershock's, which must not replace that of the main one."""
    if len(text) > LONGEST_REPORT or _AFTERSHOCK.search(fold(text)):
        return None
    named = hazards_in(text)
    if named and not {Hazard.EARTHQUAKE, Hazard.TSUNAMI} & {*named}:  # a storm has a grade too
        return None
    magnitudes = set(_magnitudes(scan(text)))
    return magnitudes.pop() if len(magnitudes) == 1 else None


def _magnitudes(words: Sequence[Word]) -> Iterator[Decimal]:
    for word in words:
        number = re.search(r"\d[\d.,/٫]*", word.text) if word.role is Role.MAGNITUDE else None
        with contextlib.suppress(Refusal):
            yield from [read_magnitude(number[0])] if number else []


def _times(text: str, words: Sequence[Word], setting: Setting) -> Iterator[Moment | None]:
    """None for one that cannot be read, since it may be the one that was meant."""
    spoken = (each for each in words if each.role not in (Role.FILLER, Role.BEFORE))
    for is_a_time, run in groupby(spoken, lambda each: each.role is Role.TIME):
        if is_a_time:
            own = list(run)
            try:
                moment = read_moment(text[own[0].start : own[-1].end], setting)
                yield None if moment.style == "date" else moment
            except Refusal:
                yield None
