"""A typed date: Gregorian, Jalali or Reiwa, told apart by its year or its month's name."""

import contextlib
import re
from collections.abc import Callable
from datetime import date, timedelta
from functools import cache
from typing import Any

import jdatetime
from babel.dates import get_day_names, get_month_names

from domain.text import Refusal, _
from locales.folding import fold
from locales.moments.remainder import Remainder, Unclear, word
from locales.writer import JALALI_MONTHS

REIWA_ZERO = 2018
_PLAINLY_THIS_YEARS = timedelta(days=60)  # so near that no other year can be meant
_JALALI_YEARS = range(1300, 1500)
_GREGORIAN_YEARS = range(1900, 2200)
_DAY = r"(?<![\d:.])(\d\d?)(?:st|nd|rd|th|ام|م)?(?![\d:])"
_WEEKDAYS = {  # Saturday comes last, since its Persian name ends the others
    r"ב?יום ראשון|یک ?شنبه|\(日\)|日曜日?": 6,
    r"ב?יום שני|دو ?شنبه|\(月\)|月曜日?": 0,
    r"ב?יום שלישי|سه ?شنبه|\(火\)|火曜日?": 1,
    r"ב?יום רביעי|چهار ?شنبه|\(水\)|水曜日?": 2,
    r"ב?יום חמישי|پنج ?شنبه|\(木\)|木曜日?": 3,
    r"ב?יום שישי|جمعه|\(金\)|金曜日?": 4,
    r"ב?(?:יום )?שבת|شنبه|\(土\)|土曜日?": 5,
}
_AMBIGUOUS = _(
    "Its day and month can be read in two ways. Write the month's name, or the year first."
)


def take_dates(
    left: Remainder, today: date, weekday: int | None, persian_digits: bool
) -> list[date] | None:
    """The dates that it may be: one, or one in each nearby year. None where there is no date."""
    dates = (
        _japanese(left, today) or _named_month(left, today) or _numeric(left, today, persian_digits)
    )
    if dates is None and weekday is None:
        return None
    near = [each for each in dates or () if abs(each - today) <= _PLAINLY_THIS_YEARS]
    if dates and len(dates) > 1 and not near:  # so that a weekday cannot choose a far year
        near = [each for each in dates if abs(each - today).days < 366]
    dates = near or dates or [today + timedelta(days=offset) for offset in range(-7, 8)]
    dates = [each for each in dates if weekday in (None, each.weekday())]
    if not dates:
        raise Refusal(_("That date falls on another day of the week."))
    return dates


def _japanese(left: Remainder, today: date) -> list[date] | None:
    if found := left.take(r"(?:令和|(?<![a-z])r) ?(\d\d?|元)[年./-] ?(\d\d?)[月./-] ?(\d\d?)日?"):
        year = REIWA_ZERO + (1 if found[1] == "元" else int(found[1]))
        return [dated(year, int(found[2]), int(found[3]))]
    if found := left.take(r"(?<!\d)(?:(\d{4})年 ?)?(\d\d?)月 ?(\d\d?)日"):
        month, day = int(found[2]), int(found[3])
        return [dated(int(found[1]), month, day)] if found[1] else _nearby(today.year, month, day)
    if found := left.take(r"(?<![\d月])(\d\d?)日"):
        days = (today + timedelta(days=offset) for offset in range(-31, 32))
        if not (dates := [each for each in days if each.day == int(found[1])]):
            raise Unclear
        return dates
    return None


def _named_month(left: Remainder, today: date) -> list[date] | None:
    for names, (month, is_jalali) in _months().items():
        name = word(f"[בל]?(?:{names})") + r"\.?(?: ماه)?"
        year = r"(?:,? (\d{4})(?![\d:]))?"
        found = left.take(rf"{_DAY} ?(?:of )?{name}{year}") or left.take(rf"{name} ?{_DAY}{year}")
        if found is None:
            continue
        this_year = jdatetime.date.fromgregorian(date=today).year if is_jalali else today.year
        day, given = int(found[1]), int(found[2] or 0)
        if given and (this_year - 100 < given <= this_year + 1):
            if given < this_year - 1 and given % 100 < 60 and not re.search(r"\d", left.text):
                raise Unclear  # "20 Dec 2015" may be a quarter past eight
            return [dated(given, month, day)]
        left.text += f" {found[2] or ''}"  # not a year, so a time such as 0830
        return _nearby(this_year, month, day)
    return None


def _numeric(left: Remainder, today: date, persian_digits: bool) -> list[date] | None:
    if found := left.take(r"(?<!\d)(\d{4})([./-])(\d\d?)\2(\d\d?)(?:t|(?!\d))"):
        return [dated(int(found[1]), int(found[3]), int(found[4]))]
    if found := left.take(r"(?<!\d)(\d\d?)([./-])(\d\d?)\2(\d{4})(?!\d)"):
        first, second, year = int(found[1]), int(found[3]), int(found[4])
        month, day = (second, first) if year in _JALALI_YEARS else _month_and_day(first, second)
        return [dated(year, month, day)]
    marks = "/." if ":" in left.text else "/"  # beside a time, 18.12 is not another
    if found := left.take(rf"(?<![\d/.:])(\d\d?)[{marks}](\d\d?)(?![\d/.:])"):
        if persian_digits:
            raise Refusal(_AMBIGUOUS)  # nothing says which calendar
        return _nearby(today.year, *_month_and_day(int(found[1]), int(found[2])))
    return None


def _month_and_day(first: int, second: int) -> tuple[int, int]:
    if first != second and max(first, second) <= 12:
        raise Refusal(_AMBIGUOUS)
    return min(first, second), max(first, second)


def _nearby(year: int, month: int, day: int) -> list[date]:
    dates = []
    for each in (year - 1, year, year + 1):
        with contextlib.suppress(Refusal):
            dates.append(dated(each, month, day))
    return dates or [dated(year, month, day)]


def dated(year: int, month: int, day: int) -> date:
    with contextlib.suppress(ValueError):
        if year in _JALALI_YEARS:
            converted: date = jdatetime.date(year, month, day).togregorian()
            return converted
        if year in _GREGORIAN_YEARS:
            return date(year, month, day)
    raise Refusal(_("There is no such date."))


@cache
def _months() -> dict[str, tuple[int, bool]]:
    """Patterns of names, each with its month's number and whether it is Jalali."""
    jalali = {
        f"{name}(?:ماه)?".replace("آ", "[آا]"): (number, True)
        for number, name in enumerate(JALALI_MONTHS, start=1)
    }
    names = _names(get_month_names, ("en", "he", "fa"), range(1, 13))
    names[9] += "|sept"
    return jalali | {pattern: (number, False) for number, pattern in names.items()}


def month_in(folded: str, today: date) -> tuple[date, bool] | None:
    """The first day of the month that a heading names, and whether that is Jalali."""
    year, month, is_jalali = _year_and_month(folded)
    this_year = jdatetime.date.fromgregorian(date=today).year if is_jalali else today.year
    with contextlib.suppress(Refusal):
        firsts = [dated(year, month, 1)] if year else _nearby(this_year, month, 1)
        return min(firsts, key=lambda each: abs(each - today)), is_jalali
    return None


def names_a_month(folded: str) -> bool:
    return bool(_year_and_month(folded)[1])


def _year_and_month(folded: str) -> tuple[int, int, bool]:
    """0 for what is not there."""
    found = re.search(r"(?<!\d)(1[34]\d\d|20\d\d)(?!\d)", folded)
    reiwa = re.search(r"(?:令和|(?<![a-z])r) ?(\d\d?)年", folded)
    year = int(found[1]) if found else REIWA_ZERO + int(reiwa[1]) if reiwa else 0
    for names, (month, is_jalali) in _months().items():
        if re.search(word(f"[בל]?(?:{names})"), folded):
            return year, month, is_jalali
    numbered = re.search(rf"(\d\d?) ?月|{year}[/.-](\d\d?)|(?<![\d/.-])(\d\d?)[/.-]{year}", folded)
    month = int(numbered[numbered.lastindex or 0]) if numbered else 0
    return year, month, year in _JALALI_YEARS


def month_names() -> str:
    """As a pattern, with the letter that Hebrew joins to them. "May" is too often a verb."""
    return "[בל]?(?:{})".format("|".join(_months())).replace("may|", "")


def take_eve(left: Remainder) -> int | None:
    """شب جمعه and ליל שישי are the night before Friday. After an hour, شب is only "p.m."."""
    for names, day in _WEEKDAYS.items():
        names = names.replace("ב?יום ", "")
        if re.search(rf"\d ?شب (?:{names})", left.text):
            raise Refusal(_("That may be either of two nights. Give the date and the time."))
        if left.take(word(rf"(?:شب|ב?ליל) (?:{names})")):
            return (day - 1) % 7
    return 5 if left.take(word('ב?מוצ(?:אי שבת|"ש)')) else None


def take_weekday(left: Remainder) -> int | None:
    return left.take_word(_weekdays())


@cache
def _weekdays() -> dict[str, int]:
    english = _names(get_day_names, ("en",), range(7))
    return {f"{english[day]}|{names}": day for names, day in _WEEKDAYS.items()}


def _names(source: Callable[..., Any], locales: tuple[str, ...], keys: range) -> dict[int, str]:
    tables = [
        source(width, "stand-alone", locale)
        for locale in locales
        for width in ("wide", "abbreviated")
    ]
    return {key: "|".join(re.escape(fold(table[key])) for table in tables) for key in keys}
