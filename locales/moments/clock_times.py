"""A typed time of day: 1430, 14:30, 8 בערב, ساعت ۸ شب, 午後3時半, 24:00."""

import re
from dataclasses import dataclass
from datetime import timedelta
from enum import Enum, auto

from locales.moments.remainder import Remainder, Unclear, word


class Period(Enum):
    MORNING = auto()
    MIDDAY = auto()
    LATER = auto()  # afternoon and evening
    NIGHT = auto()


@dataclass(frozen=True)
class ClockTime:
    since_midnight: timedelta  # a whole day for 24:00
    either_half: bool = False  # "at 8", which may be in the morning or in the evening
    in_small_hours: bool = False  # said to be at night, and after midnight
    is_unpadded: bool = False  # "7:45", which a 24-hour clock would show as 07:45


_PERIODS = {
    'p\\.?m\\.?|afternoon|evening|אחר הצהריי?ם|אחרי הצהריי?ם|אחה"?צ|ב?ערב|'
    "بعد ?از ?ظهر|عصر|غروب|午後|夕方": Period.LATER,
    "a\\.?m\\.?|morning|לפנות בוקר|לפני הצהריי?ם|ב?בוקר|"
    "(?:قبل|پیش) از ظهر|صبح|بامداد|سحر|午前|早朝|未明|朝": Period.MORNING,
    "(?:mid)?night|ב?חצות|ב?לילה|نیمه ?شب|نصف ?شب|شب|真夜中|深夜|夜中|夜|晩": Period.NIGHT,
    "noon|midday|ב?צהריי?ם|ظهر|正午|昼": Period.MIDDAY,
}
_TWELVE = word("noon|midday|midnight|ב?חצות|ב?צהריי?ם|ظهر|نیمه ?شب|正午")
_HOUR = r"(?<![\d:.])(\d\d?)"
_QUARTER_TO = "(?:a )?quarter to|ב?רבע ל-?|(?:1 )?ربع (?:مانده )?به"
_MINUTE_WORDS = {
    rf"half past {_HOUR}": r"\1時30分",
    rf"(?:a )?quarter past {_HOUR}": r"\1時15分",
    rf"{_HOUR} ?(?:וחצי|و نیم|時半)": r"\1時30分",
    rf"{_HOUR} ?(?:ורבע|و ربع)": r"\1時15分",
    rf"{_HOUR} (?:ו-?|و )(\d\d?)(?: (?:דקות|دقیقه))?": r"\1時\2分",
    rf"{_HOUR} ?o'?clock": r"\1時",
}


def names_a_period(left: Remainder) -> bool:
    return any(re.search(word(each), left.text) for each in _PERIODS)


def take_clock_time(left: Remainder, implied: Period | None) -> ClockTime | None:
    names_twelve = re.search(_TWELVE, left.text)
    period = left.take_word(_PERIODS) or implied
    left.text, quarters = re.subn(rf"(?:{_QUARTER_TO}) ?{_HOUR}", r"\1時", left.text)
    early = timedelta(minutes=15 * quarters)
    for pattern, plain in _MINUTE_WORDS.items():
        left.text = re.sub(pattern, plain, left.text)
    digits = r"(?::(\d\d)(?::\d\d)?|h(\d\d)|\.(00|1[3-9]|[2-5]\d))(?![\d.])"  # 20.12 may be a date
    found = left.take(_HOUR + digits) or left.take(r"(?<![\d:.])(\d\d?)(\d\d)(?![\d:.])(?: ?hrs)?")
    spoken = found is None
    if spoken:
        is_marked = period or re.search(word("at|בשעה|ב|ساعت"), left.text)
        found = left.take(_HOUR + r"時(?:(\d\d?)分?)?")
        found = found or (left.take(_HOUR + r"(?: ([0-5]\d))?(?![\d:.])") if is_marked else None)
    if found is None:
        return (
            ClockTime(timedelta(hours=_hour(12, period)))
            if names_twelve and period is not Period.LATER
            else None
        )
    hour, minute = int(found[1]), int(next(filter(None, found.groups()[1:]), 0))
    if minute > 59 or (hour, minute) > (24, 0):
        raise Unclear
    either_half = spoken and period is None and 1 <= hour <= 12
    at = timedelta(hours=_hour(hour, period), minutes=minute) - early
    in_small_hours = Period.NIGHT in (period, implied) and at < timedelta(hours=6)
    is_unpadded = period is None and len(found[1]) == 1 and hour > 0
    return ClockTime(at, either_half, in_small_hours, is_unpadded)


def _hour(hour: int, period: Period | None) -> int:
    match period:
        case Period.MORNING if hour <= 12:
            return hour % 12
        case Period.MIDDAY if 11 <= hour <= 16:
            return hour
        case Period.MIDDAY if 1 <= hour <= 4:
            return hour + 12
        case Period.LATER if hour < 24:
            return hour % 12 + 12
        case Period.NIGHT if 6 <= hour <= 12:
            return hour + 12
        case Period.NIGHT if hour < 6 or hour >= 18:
            return hour
        case None:
            return hour
    raise Unclear
