"""The dates along one side of a table. A cell such as 3/4 or 12 is settled by its neighbours."""

import contextlib
import re
from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from functools import lru_cache

import jdatetime

from domain.text import Refusal
from locales.folding import bare, fold
from locales.moments import dates
from locales.moments.remainder import Remainder, Unclear
from locales.months import Month

LONGEST_CELL, LONGEST_STEP = 40, timedelta(days=7)
_WHEN_WRITTEN = re.compile("updat|print|issued|version|as of|עודכן|הודפס|تاریخ|روز|作成|更新|現在")
_NEAR = timedelta(days=400)
# From Monday.
_WEEKDAY_LETTERS = (
    *("m|mo|ב|د|月", "t|tu|ג|س|火", "w|we|ד|چ|水", "t|th|ה|پ|木"),
    *("f|fr|ו|ج|金", "s|sa|ש|ش|土", "s|su|א|ی|日"),
)
_WEEKDAY_LETTER = rf"(?<![^\s(])(?:{'|'.join(_WEEKDAY_LETTERS)})'?(?![^\s)])"


def read_run(cells: Sequence[str], month: Month, today: date) -> dict[int, date]:
    """By position. A bare number is a day of `month`, which also settles what is left in doubt."""
    readings = [(at, _readings(cell, month, today)) for at, cell in enumerate(cells)]
    readings = [(at, days) for at, days in readings if days]
    runs = [
        _run_from(start, readings[first:])
        for first in range(min(len(readings), 2))  # a title may be a date too
        for start in readings[first][1]
    ]

    def likelihood(run: dict[int, date]) -> tuple[int, timedelta, timedelta]:
        first, last = min(run.values()), max(run.values())
        return len(run), first - last, -abs(first - month.first)

    return max(runs, key=likelihood, default={})


def is_dated(cell: str, month: Month, today: date) -> bool:
    """Whether it looks like a date, possible or not."""
    return bool(_readings(cell, month, today) or re.search(r"\d[/.-]\d+[/.-]\d", fold(cell)))


def weekday_in(cell: str) -> set[int]:
    """Those that it may name, if it is nothing but a weekday."""
    letters = {day for day, each in enumerate(_WEEKDAY_LETTERS) if bare(cell) in each.split("|")}
    for text in (fold(cell), f"יום {fold(cell)}"):
        if (day := dates.take_weekday(left := Remainder(text))) is not None and not bare(left.text):
            return {day}
    return letters


def _run_from(start: date, readings: list[tuple[int, frozenset[date]]]) -> dict[int, date]:
    run, last = {}, start
    for at, days in readings:
        if later := [each for each in days if last <= each <= last + LONGEST_STEP]:
            run[at] = last = min(later)
    return run


@lru_cache(maxsize=4096)
def _readings(cell: str, month: Month, today: date) -> frozenset[date]:
    if len(cell) > LONGEST_CELL or not re.search(r"\d", cell):
        return frozenset()
    left = Remainder(re.sub(r"[t ]00:00(:00)?$", "", fold(cell)))
    weekday = dates.take_weekday(left)
    left.text = re.sub(_WEEKDAY_LETTER, " ", left.text).strip(" ,،、()")
    found = (each for each in _days(left, month, today) if abs(each - today) < _NEAR)
    return frozenset(each for each in found if weekday in (None, each.weekday()))


def _days(left: Remainder, month: Month, today: date) -> list[date]:
    if found := re.fullmatch(r"(\d\d?)(?:st|nd|rd|th|日|\.)?", left.text):
        number = int(found[1])
        months = (month.days, month.following.days)
        return [days[number - 1] for days in months if 0 < number <= len(days)]
    if found := re.fullmatch(r"(\d\d?)[/.-](\d\d?)(?:[/.-](\d\d|\d{4}))?\.?", left.text):
        return _in_any_order(int(found[1]), int(found[2]), found[3], month, today)
    with contextlib.suppress(Refusal, Unclear):
        left.text = re.sub(r"(?<=\d)-(?=[^\W\d])|(?<=[^\W\d])-(?=\d)", " ", left.text)  # 1-Jan
        days = dates.take_dates(left, month.first, None, persian_digits=False)
        left.require_empty()
        return days or []
    return []


def _in_any_order(
    first: int, second: int, last: str | None, month: Month, today: date
) -> list[date]:
    this_year = jdatetime.date.fromgregorian(date=today).year if month.is_jalali else today.year
    century, years = this_year // 100 * 100, [this_year - 1, this_year, this_year + 1]
    if last:
        years = [int(last) if len(last) == 4 else century + int(last)]
    orders = [(year, *pair) for year in years for pair in ((first, second), (second, first))]
    if last and len(last) == 2:
        orders.append((century + first, second, int(last)))
    days = []
    for each in orders:
        with contextlib.suppress(Refusal):
            days.append(dates.dated(*each))
    return days


def are_only_numbers(cells: Iterable[str]) -> bool:
    return not any(
        re.search(r"\d[/.月-]\d", fold(e)) or dates.names_a_month(fold(e)) for e in cells
    )


def month_named(titles: Iterable[str], today: date) -> Month | None:
    """From a heading such as "Rota, January 2027", "2027年1月" or "دی ۱۴۰۵". A date names none."""
    for title in (fold(each[:200]) for each in titles):
        if not _first_date(title, today) and (first := dates.month_in(title, today)):
            return Month.around(*first)
    return None


def month_begun_in(titles: Sequence[str], cells: Sequence[str], today: date) -> Month | None:
    """From a heading such as "28 December to 24 January", over days that begin with 28."""
    first = next((int(each) for each in map(fold, cells) if re.fullmatch(r"\d\d?", each)), 0)
    for title in (fold(each[:200]) for each in titles):
        for day in _first_date(title, today):
            for month in (Month.around(day, is_jalali) for is_jalali in (False, True)):
                if (day - month.first).days + 1 == first:
                    return month
    undated = (each for each in titles if not _WHEN_WRITTEN.search(fold(each)))
    firsts = (dates.month_in(fold(each[:200]), today) for each in undated)  # "Ward 3 January"
    return next((Month.around(*each) for each in firsts if each), None)


def _first_date(title: str, today: date) -> list[date]:
    """Where its year is not given, the nearest."""
    with contextlib.suppress(Refusal, Unclear):
        start = re.split(r" (?:-|to|until|עד|تا) |~", title)[0]
        days = dates.take_dates(Remainder(start), today, None, persian_digits=False) or []
        return sorted(days, key=lambda each: abs(each - today))[:1]
    return []
