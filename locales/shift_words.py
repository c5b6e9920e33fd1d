"""What wards call their shifts, and how they mark a day off."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import time
from functools import lru_cache

from locales.folding import bare, fold

_DAY_MINUTES = 24 * 60
_NEAR_A_TIME, _NEAR_A_WORD = 60, 6 * 60
_AROUND_A_WORD = re.compile(r"\b(?:shift|duty|משמרת|شیفت|نوبت)\b|(?<=..)(?:帯|シフト)$")
# Each with the hour at which such a shift usually starts.
_WORDS = {
    8: "day|d|days|morning|m|am|early|ld|longday|בוקר|ב|יום|صبح|ص|روز|ر|صبحکار|لانگ|"
    "日勤|日|昼|日直|早番|早|長日勤",
    15: "evening|e|afternoon|a|pm|late|ערב|ע|عصر|ع|عصرکار|準夜|準夜勤|準|遅番|遅",
    22: "night|n|nights|לילה|ל|شب|ش|شبکار|夜勤|夜|当直|当|宿直|宿",
    0: "深夜|深夜勤|深",
}
_HOURS = {word: hour for hour, words in _WORDS.items() for word in words.split("|")}
_ALL_DAY = re.compile(
    "24|24h|allday|oncall|onduty|name|כונן|כוננות|תורן|תורנות|שם|آنکال|کشیک|نام|"
    "当番|担当|担当者|終日|氏名|オンコール"
)
_OFF = re.compile(
    "off|o|r|rest|leave|al|sick|holiday|חופש|חופשה|ח|מחלה|מנוחה|مرخصی|استراحت|تعطیل|آف|"
    "休|休み|公休|公|有休|有給|有|年休|明|明け"
)
_BACKUP = re.compile(r"back ?up|deputy|second|2nd|reserve|גיבוי|שני$|ממלא|جانشین|ذخیره|دوم|副|予備")
_TICKS = frozenset("x✓✔√○◯●")
_TIME = re.compile(
    r"(\d\d?)(?:[:.時](\d\d)?分?(?::00)?|(\d\d)|(?= ?[-~] ?\d))(?: ?[-~] ?[\d:.時分]{1,6})?"
)


@dataclass(frozen=True)
class Slot:
    index: int  # among the day's shifts
    kind: int | None = None  # the usual hour of the word that named it
    is_next_day: bool = False  # a night that starts after midnight


def is_off(mark: str) -> bool:
    return bool(_OFF.fullmatch(bare(mark))) or (not bare(mark) and fold(mark) not in _TICKS)


def is_a_backup(heading: str) -> bool:
    return bool(_BACKUP.search(fold(heading)))


def slots_of(label: str, starts: Sequence[time]) -> list[Slot]:
    """For a heading. Empty where it names none of these shifts."""
    text = _AROUND_A_WORD.sub("", fold(label)).strip()
    if _ALL_DAY.fullmatch(bare(text)):
        return [Slot(each) for each in range(len(starts))]
    timed = _TIME.fullmatch(re.sub(r"^\D+|\)$", "", text))
    if timed and (index := _nearest(_minutes(timed), starts, _NEAR_A_TIME)) is not None:
        return [Slot(index)]
    hour = _HOURS.get(bare(re.sub(r"\d.*", "", text)))
    if hour is None or (index := _nearest(hour * 60, starts, _NEAR_A_WORD)) is None:
        return []
    return [Slot(index, hour, is_next_day=hour > 20 and starts[index].hour < 5)]


@lru_cache(maxsize=1024)
def slots_marked(mark: str, starts: tuple[time, ...]) -> list[Slot]:
    """For a cell: "N", "D/N", "ME", or a shift's number. Empty where it cannot be read."""
    text = fold(mark)
    if text in _TICKS and len(starts) == 1:
        return [Slot(0)]
    if text.isdecimal() and len(text) == 1 and 0 < int(text) <= len(starts):
        return [Slot(int(text) - 1)]
    letters = list(text) if len(text) <= len(starts) else [text]
    for pieces in ([text], re.split(r" ?[/+,،、・ ] ?", text), letters):
        found = [slots_of(each, starts) for each in pieces]
        if all(found):
            return _without_a_spare_evening([slot for each in found for slot in each], starts)
    return []


def _without_a_spare_evening(slots: list[Slot], starts: Sequence[time]) -> list[Slot]:
    """With two shifts a day, morning and evening together are the long day."""
    is_a_long_day = len(starts) == 2 and {each.kind for each in slots} == {8, 15}
    return [each for each in slots if each.kind == 8] if is_a_long_day else slots


def _minutes(timed: re.Match[str]) -> int:
    return int(timed[1]) * 60 + int(timed[2] or timed[3] or 0)


def _nearest(minutes: int, starts: Sequence[time], within: int) -> int | None:
    def distance(index: int) -> int:
        ahead = (starts[index].hour * 60 + starts[index].minute - minutes) % _DAY_MINUTES
        return min(ahead, _DAY_MINUTES - ahead)

    index = min(range(len(starts)), key=distance)
    return index if distance(index) <= within else None
