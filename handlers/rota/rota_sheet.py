"""The layout of a ward's rota: where its days are, which month they are of, and what is beside."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import zip_longest

from domain.text import Text, _, excerpt, listed
from locales import grids, tables, workbooks
from locales.moments import runs_of_days
from locales.months import Month
from locales.workbooks.sheet import Sheet

MOST_ROWS = MOST_COLUMNS = 500
SIDE_WITHIN = 12  # the dates, and the headings, are among the first so many rows or columns

Line = list[str]  # a row or a column, whichever runs along the days
Marks = list[tuple[date, str]]  # the cells of one line that are not empty


@dataclass
class Layout:
    """One way of seeing a sheet."""

    days: set[date] = field(default_factory=set)
    lines: list[tuple[Line, Marks]] = field(default_factory=list)
    problems: list[Text] = field(default_factory=list)
    first_day_at: int = 0  # the headings come before it
    month_is_assumed: bool = False


def sheets_of(content: bytes, encoding: str | None) -> list[tuple[str, list[Line]]]:
    sheets = grids.sheets_in(content, encoding)
    if not workbooks.is_workbook(content):
        sheets = [max(sheets, key=lambda e: sum(len(row.cells) for row in tables.first_rows(e)))]
    return [(each.name, _rows(each)) for each in sheets]


def _rows(sheet: Sheet) -> list[Line]:
    """A mark that is merged over several days is for each of them. A title stays one cell."""
    rows = list(grids.filled_rows(sheet, MOST_ROWS, MOST_COLUMNS))
    titles = {each.line for each in rows if sum(map(bool, each.cells)) == 1}
    merges = [each for each in sheet.merges if each.lines.start not in titles]
    return [each.cells for each in grids.unmerged(rows, merges, MOST_COLUMNS)]


@dataclass(frozen=True)
class Finder:
    today: date
    month: Month  # for days that are only numbered, where nothing names another
    is_a_name: Callable[[str], object]

    def layouts(self, sheet_name: str, rows: list[Line]) -> Iterator[Layout]:
        """A column of serial numbers looks like days too, but nothing beside it makes sense."""
        columns = [list(each) for each in zip_longest(*rows, fillvalue="")]
        rows = [list(each) for each in zip(*columns, strict=True)]
        titles = list(_titles(rows))
        for lines in (columns, rows):
            for start, cells in enumerate(lines[:SIDE_WITHIN]):
                month = self._month_named(titles, sheet_name, cells)
                days = runs_of_days.read_run(cells, month or self.month, self.today)
                if len(set(days.values())) > 1:
                    layout = Layout(first_day_at=min(days))
                    if runs_of_days.are_only_numbers(cells[at] for at in days):
                        layout.month_is_assumed = month is None
                        layout.problems += self._disagreement(titles, sheet_name)
                    self._fill(layout, lines, start, days)
                    yield layout

    def _month_named(self, titles: list[str], sheet_name: str, cells: Line) -> Month | None:
        """A title with a day in it may be "Updated 20 December", unless the days begin there."""
        month = runs_of_days.month_named([*reversed(titles), sheet_name], self.today)
        return month or runs_of_days.month_begun_in(titles, cells, self.today)

    def _disagreement(self, titles: list[str], sheet_name: str) -> list[Text]:
        named = {e: runs_of_days.month_named([e], self.today) for e in (*titles, sheet_name)}
        if len(set(filter(None, named.values()))) < 2:
            return []
        names = listed(excerpt(title) for title, month in named.items() if month)
        return [_("These name different months, so correct one: {names}", names=names)]

    def _fill(self, layout: Layout, lines: list[Line], start: int, days: dict[int, date]) -> None:
        """A further line of days begins a block of its own: the next week, or the next month."""
        self._begin_block(layout, lines[start], days)
        heading = lines[start]
        for at, line in enumerate(lines):
            if at > start and (later := self._further_days(lines[:at], line, heading, days)):
                heading, days = line, later
                self._begin_block(layout, line, days)
            elif at != start:
                marks = [(day, line[place]) for place, day in days.items() if line[place]]
                if not _are_weekdays(marks, len(days)):
                    layout.lines.append((line, marks))
                elif abs(at - lines.index(heading)) == 1 and any(
                    _is_another_weekday(*each) for each in marks
                ):
                    layout.problems.append(_("The weekdays do not fit the dates. Check the month."))

    def _further_days(
        self, before: list[Line], line: Line, heading: Line, days: dict[int, date]
    ) -> dict[int, date]:
        cells = [line[place] for place in days]
        titled = self._title_above(before, line)
        if cells == [heading[place] for place in days] and not titled:
            return days  # the headings, repeated further down
        if any(map(self.is_a_name, filter(None, line[: min(days)]))):
            return {}
        following = max(days.values()) + timedelta(days=1)
        month = titled or Month.around(following, self.month.is_jalali)
        found = runs_of_days.read_run(line, month, self.today)
        run = list(found.values())
        is_a_run = run == [run[0] + timedelta(each) for each in range(len(run))] if run else False
        return found if is_a_run and (len(run) > 4 or run[0] == following) else {}

    def _title_above(self, before: list[Line], line: Line) -> Month | None:
        titles = [" ".join(filter(None, e)) for e in before[-1:] if sum(map(bool, e)) <= 2]
        return runs_of_days.month_named([line[0], *titles], self.today)

    def _begin_block(self, layout: Layout, cells: Line, days: dict[int, date]) -> None:
        layout.days |= set(days.values())
        others = (cell for at, cell in enumerate(cells) if at > min(days) and at not in days)
        layout.problems += [
            _("“{text}” is no date, or is out of order.", text=excerpt(each))
            for each in others
            if runs_of_days.is_dated(each, self.month, self.today)
        ]


def _is_another_weekday(day: date, mark: str) -> bool:
    return day.weekday() not in runs_of_days.weekday_in(mark)


def _are_weekdays(marks: Marks, days: int) -> bool:
    """Such a column is often headed "Day", and "M" and "日" are shifts as well."""
    is_varied = len(marks) == days and len({mark for _day, mark in marks}) >= min(days, 5)
    return is_varied and all(runs_of_days.weekday_in(mark) for _day, mark in marks)


def _titles(rows: Sequence[Line]) -> Iterator[str]:
    """What stands above the table, and in its corner."""
    for row in rows[:SIDE_WITHIN]:
        cells = [each for each in row if each]
        if len(cells) > 2:
            yield from row[:1]
            return
        yield " ".join(cells)
