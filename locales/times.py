"""Reads a typed date or time. What it cannot read whole, it refuses."""

import contextlib
import re
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, time, timedelta
from enum import Enum, auto
from zoneinfo import ZoneInfo

from domain.text import Moment, Refusal, _, clock_time, excerpt
from locales.folding import fold
from locales.moments.clock_times import ClockTime, Period, names_a_period, take_clock_time
from locales.moments.dates import take_dates, take_eve, take_weekday
from locales.moments.remainder import Remainder, Unclear
from locales.moments.spans import take_span

LONGEST_ANSWER = 200
CLOCKS_DIFFER_BY = timedelta(minutes=5)
A_LIKELY_SLIP = timedelta(hours=1)  # a time this little ahead may not be meant as yesterday's

_NOW = re.compile(
    r"(?:(?:just|right) )?now|(?:ממש )?(?:עכשיו|כעת|כרגע|הרגע)|"
    r"(?:همین )?(?:ال[اآ]ن|حالا|اکنون)|(?:たった|ただ)?(?:今|いま)(?:です)?|現在"
)
_DAYS: dict[str, tuple[int | None, Period | None]] = {
    "day before yesterday|שלשום|پریروز|一昨日|おととい": (-2, None),
    "پریشب|一昨夜": (-2, Period.NIGHT),
    "last night|אמש|دیشب|昨夜|昨晩|ゆうべ": (-1, Period.NIGHT),
    "yesterday|yday|אתמול|دیروز|昨日|きのう": (-1, None),
    "this morning|הבוקר|今朝|けさ": (0, Period.MORNING),
    "this (?:afternoon|evening)|הערב": (0, Period.LATER),
    "tonight|امشب|今夜|今晩": (0, Period.NIGHT),
    "הלילה": (None, Period.NIGHT),  # the one just gone, or the one to come
    "today|היום|امروز|今日|本日|きょう": (0, None),
    "day after tomorrow|מחרתיים|پس ?فردا|明後日|あさって": (2, None),
    "tomorrow|מחר|فردا|明日|あした": (1, None),
}


class Tense(Enum):
    PAST = auto()
    FUTURE = auto()


@dataclass(frozen=True)
class Setting:
    now: datetime
    zone: ZoneInfo
    tense: Tense
    day: date | None = None  # on which a bare time falls; otherwise its nearest in that tense
    after: datetime | None = None  # in place of now, for a bare time or weekday; not for "tomorrow"
    is_rough: bool = False  # for a search, where "this morning" may be the whole day

    @property
    def today(self) -> date:
        return self.now.astimezone(self.zone).date()

    @property
    def pivot_day(self) -> date:
        return (self.after or self.now).astimezone(self.zone).date()


class Doubtful(Refusal):
    """It can be read, but a nearer time may have been meant. A dialog queries it once."""

    def __init__(self, moment: Moment, nearer: datetime) -> None:
        super().__init__(_("It may also mean {time}.", time=clock_time(nearer)))
        self.moment = moment


def read_moment(text: str, setting: Setting) -> Moment:
    """A date with no time gives the start of that day, in the style that shows no time."""
    unreadable = _("I could not read “{text}” as a time.", text=excerpt(text))
    try:
        if len(text) > LONGEST_ANSWER:
            raise Unclear
        moment = _read(text, setting)
    except Unclear:
        raise Refusal(unreadable, _("For example: 14:30, or 2 hours ago.")) from None
    except Doubtful:
        raise
    except Refusal as refusal:
        raise Refusal(unreadable, *refusal.reasons) from None
    if setting.tense is Tense.PAST and moment.at > setting.now + CLOCKS_DIFFER_BY:
        raise Refusal(_("That time is still to come: {time}", time=moment.with_year()))
    if setting.tense is Tense.FUTURE and moment.style == "date":
        raise Refusal(_("Give the time of day as well."))
    is_from_now = setting.tense is Tense.FUTURE and not (setting.after or setting.day)
    if is_from_now and moment.at < setting.now - A_LIKELY_SLIP:
        raise Refusal(_("That time has passed: {time}", time=moment.with_year()))
    return moment


def read_day(text: str, now: datetime, zone: ZoneInfo) -> date:
    """A day to come, with or without a time."""
    try:
        moment = _read(text[:LONGEST_ANSWER], Setting(now, zone, Tense.FUTURE))
    except Unclear:
        raise Refusal(_("I could not read “{text}” as a time.", text=excerpt(text))) from None
    return moment.at.astimezone(zone).date()


def _read(text: str, setting: Setting) -> Moment:
    left = Remainder(fold(text))
    if _NOW.fullmatch(left.text.rstrip(".。!")):
        return Moment(at=setting.now)
    offset, period = left.take_word(_DAYS) or (None, None)
    if (offset, period) == (None, None) and (span := take_span(left)) is not None:
        left.require_empty()
        return Moment(at=setting.now + span)
    eve = take_eve(left)  # weekdays first, since many of their names hold a number
    weekday, period = (take_weekday(left), period) if eve is None else (eve, Period.NIGHT)
    left.write_numbers_in_digits()
    dates = take_dates(
        left, setting.pivot_day, weekday, persian_digits=bool(re.search("[۰-۹٠-٩]", text))
    )
    is_within_a_day = period is not None or names_a_period(left)
    clock = take_clock_time(left, period)
    left.require_empty()
    if clock is None and is_within_a_day and not setting.is_rough:
        raise Refusal(_("Give the time of day as well."))
    if dates and clock and clock.in_small_hours and weekday is not None:
        dates = _after_midnight(dates, is_an_eve=eve is not None)
    if offset is not None:
        if dates:
            raise Unclear
        small_hours = bool(clock and clock.in_small_hours)
        if small_hours and period is None:
            raise Refusal(_("That may be either of two nights. Give the date and the time."))
        dates = [setting.today + timedelta(days=offset + small_hours)]
    if clock:
        return Moment(at=_at_clock_time(clock, dates, setting))
    if not dates:
        raise Unclear
    return Moment(at=_nearest(dates, [timedelta(0)], setting), style="date")


def _after_midnight(dates: list[date], is_an_eve: bool) -> list[date]:
    """Of a night that is named by its weekday."""
    if not is_an_eve and len(dates) > 1:
        raise Refusal(_("That may be either of two nights. Give the date and the time."))
    return [each + timedelta(days=is_an_eve) for each in dates]


def _at_clock_time(clock: ClockTime, dates: list[date] | None, setting: Setting) -> datetime:
    if dates is None and setting.day:
        dates = [setting.day]
    days = dates or [setting.pivot_day + timedelta(days=offset) for offset in (-2, -1, 0, 1)]
    moment = _nearest(days, [clock.since_midnight], setting)
    soon = _nearest(days, [clock.since_midnight], replace(setting, tense=Tense.FUTURE))
    if setting.tense is Tense.PAST and dates is None and soon - setting.now <= CLOCKS_DIFFER_BY:
        # A phone that runs two minutes fast must not put the event a day back.
        raise Refusal(_("That is a few minutes from now. Say “now”, or add “yesterday”."))
    if clock.either_half:
        # Taken as on a 24-hour clock only where the other half of the day would be further off.
        halves = [clock.since_midnight, clock.since_midnight + timedelta(hours=12)]
        if _nearest(days, halves, setting) != moment:
            raise Refusal(_("Morning or evening? Use the 24-hour clock, such as 08:00 or 20:00."))
    if setting.tense is Tense.PAST and moment <= setting.now and not setting.is_rough:
        later = _nearest(days, [clock.since_midnight + timedelta(hours=12)], setting)
        if clock.is_unpadded and moment < later <= setting.now and len(days) > 1:
            raise Doubtful(Moment(at=moment), later)
        if dates is None and soon - setting.now <= A_LIKELY_SLIP:
            raise Doubtful(Moment(at=moment), setting.now)
    return moment


def _nearest(days: list[date], times: list[timedelta], setting: Setting) -> datetime:
    """The latest in the past or the first in the future; failing that, the least far off."""
    local = [datetime.combine(day, time(0)) + since for day in days for since in times]
    # Both folds, for the hour that occurs twice when the clocks go back.
    moments = [
        each.replace(tzinfo=setting.zone, fold=second).astimezone(UTC)
        for each in local
        for second in (0, 1)
    ]
    is_past = setting.tense is Tense.PAST
    pivot = setting.after or setting.now
    fitting = [each for each in moments if (each <= pivot) == is_past]
    return min(fitting or moments, key=lambda each: abs(each - pivot))


def read_wait(text: str, now: datetime, zone: ZoneInfo) -> datetime | None:
    """The end of a wait that is given by its length, "2 hours", or by its end, "14:00"."""
    for wording in (f"in {text}", text):
        with contextlib.suppress(Refusal):
            return read_moment(wording, Setting(now, zone, Tense.FUTURE)).at
    return None
