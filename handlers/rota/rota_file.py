"""Reads the rota that a ward keeps: people by days or days by shifts, either way round."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from functools import cache, partial
from itertools import zip_longest

from domain.people.members import Person
from domain.rota import Shift, Shifts
from domain.text import Moment, Refusal, Text, _, dotted, excerpt, labelled, listed, spaced
from handlers.core import naming
from handlers.registers.tables import Problems
from locales import shift_words
from locales.arguments import read_ref
from locales.moments import runs_of_days
from locales.months import Month
from locales.shift_words import Slot
from locales.tables import read_grids

MOST_ROWS = MOST_COLUMNS = 500
SIDE_WITHIN = 12  # the dates, and the headings, are among the first so many rows or columns

NO_ROTA = _(
    "No rota was found. It needs the days along one side. Along the other it needs "
    "people's names, or the shifts: Day, Night, or the times at which they start. "
    "The people must have been added first."
)

Grid = list[list[str]]
Marks = list[tuple[date, str]]  # the cells of one column that are not empty


@dataclass
class Reading:
    holders: dict[Shift, Person] = field(default_factory=dict)
    days: set[date] = field(default_factory=set)
    problems: list[Text] = field(default_factory=list)
    notes: list[Text] = field(default_factory=list)
    kinds: dict[int, set[int]] = field(default_factory=dict)  # the words used for each shift
    understood: int = 0  # cells, whether or not they were right


class Reader:
    def __init__(self, people: Sequence[Person], shifts: Shifts, today: date, month: Month) -> None:
        """`month` is for days that are only numbered, where no title names another."""
        self._shifts, self._today, self._month = shifts, today, month
        self._called = cache(partial(_called, people))

    def read(self, content: bytes, encoding: str | None) -> Reading:
        """Of a workbook, the sheet that has most of the month. Any mistake refuses all of it."""
        grids = read_grids(content, encoding, MOST_ROWS, MOST_COLUMNS)
        found = [best for grid in grids if (best := self._best_reading(grid))]
        if not found:
            raise Refusal(NO_ROTA)
        month = set(self._month.days)
        chosen = max(found, key=lambda each: (len(each.days & month), max(each.days)))
        if any(len(kinds) > 1 for kinds in chosen.kinds.values()):
            problem = _("The file has more shifts than the plan, whose shifts start at")
            raise Refusal(labelled(problem, self._times))
        Problems(chosen.problems).require_none()
        if len(found) > 1:
            chosen.notes.append(_("The file has a rota on more than one sheet. Only one is read."))
        return chosen

    @property
    def _times(self) -> Text:
        return listed(f"{each:%H:%M}" for each in self._shifts.times)

    def _best_reading(self, grid: Grid) -> Reading | None:
        """A column of serial numbers looks like days too, but nothing beside it makes sense."""
        month = runs_of_days.month_named(_titles(grid), self._today) or self._month
        turned = [list(each) for each in zip_longest(*grid, fillvalue="")]
        readings = [each for rows in (grid, turned) for each in self._readings(rows, month)]
        understood = (each for each in readings if each.understood)
        return max(understood, key=lambda e: (e.understood, -len(e.problems)), default=None)

    def _readings(self, rows: Grid, month: Month) -> Iterator[Reading]:
        """Each way of taking a column as the days, and a row above them as the headings."""
        columns = [list(each) for each in zip_longest(*rows, fillvalue="")]
        for cells in columns[:SIDE_WITHIN]:
            days = runs_of_days.read_run(cells, month, self._today)
            if len(set(days.values())) < 2:
                continue
            problems, marked = self._strays(cells, days, month), []
            for column in (each for each in columns if each is not cells):
                marks = [(day, column[at]) for at, day in days.items() if column[at]]
                if not _are_weekdays(marks, len(days)):
                    marked.append((column, marks))
                elif any(day.weekday() not in runs_of_days.weekday_in(e) for day, e in marks):
                    problems.append(_("The weekdays do not fit the dates. Check the month."))
            for above in range(min(days))[-SIDE_WITHIN:]:
                for read_column in (self._of_a_shift, self._of_a_person):
                    reading = Reading(days=set(days.values()), problems=list(problems))
                    for column, marks in marked:
                        read_column(reading, column[above], marks)
                    yield reading

    def _strays(self, cells: list[str], days: dict[int, date], month: Month) -> list[Text]:
        others = (cell for at, cell in enumerate(cells) if at > min(days) and at not in days)
        return [
            _("“{text}” is no date, or is out of order.", text=excerpt(each))
            for each in others
            if runs_of_days.is_dated(each, month, self._today)
        ]

    def _of_a_shift(self, reading: Reading, heading: str, names: Marks) -> None:
        slots = shift_words.slots_of(heading, self._shifts.times)
        if not slots and any(self._called(name) for _day, name in names):
            reading.notes.append(labelled(_("Columns not used"), excerpt(heading) or "—"))
        for day, name in names if slots else ():
            found = self._called(name)
            reading.understood += bool(found)
            if len(found) == 1:
                self._give(reading, day, slots, found[0])
            elif not shift_words.is_off(name):
                reading.problems.append(labelled(self._named(day), self._unknown(name)))

    def _of_a_person(self, reading: Reading, name: str, marks: Marks) -> None:
        found, times = self._called(name), tuple(self._shifts.times)
        marks = [(day, mark) for day, mark in marks if not shift_words.is_off(mark)]
        read = [(day, mark, shift_words.slots_marked(mark, times)) for day, mark in marks]
        if len(found) != 1:
            known = sum(bool(slots) and not mark.isdecimal() for _day, mark, slots in read)
            if name and 2 * known > len(read):
                reading.understood += known
                reading.problems.append(self._unknown(name))
            return
        for day, mark, slots in read:
            reading.understood += bool(slots)
            self._give(reading, day, slots, found[0])
            if not slots:
                problem = _(
                    "“{text}” is not one of the shifts, which start at: {times}",
                    text=excerpt(mark),
                    times=self._times,
                )
                reading.problems.append(labelled(dotted(name, self._named(day)), problem))

    def _give(self, reading: Reading, day: date, slots: list[Slot], person: Person) -> None:
        for slot in slots:
            shift = self._shifts.on(day + timedelta(days=slot.is_next_day))[slot.index]
            if slot.kind is not None:
                reading.kinds.setdefault(slot.index, set()).add(slot.kind)
            if (other := reading.holders.setdefault(shift, person)) != person:
                both = listed([other.name, person.name])
                problem = labelled(_("A post has one person on each shift, but here are two"), both)
                reading.problems.append(labelled(Moment(at=shift.start), problem))

    def _unknown(self, name: str) -> Text:
        if found := self._called(name):
            return spaced(excerpt(name), *naming.which_of(found).reasons)
        return _("{name} is not among the people. Add them first.", name=excerpt(name))

    def _named(self, day: date) -> Moment:
        return Moment(at=datetime.combine(day, time(12), self._shifts.zone), style="date")


def _called(people: Sequence[Person], name: str) -> list[Person]:
    by_ref = [each for each in people if each.ref == read_ref(name)]
    return by_ref or naming.called(people, name[:200])


def _are_weekdays(marks: Marks, days: int) -> bool:
    """Such a column is often headed "Day", and "M" and "日" are shifts as well."""
    is_varied = len(marks) == days and len({mark for _day, mark in marks}) >= min(days, 5)
    return is_varied and all(runs_of_days.weekday_in(mark) for _day, mark in marks)


def _titles(grid: Grid) -> Iterator[str]:
    """What stands above the table, and in its corner."""
    for row in grid[:SIDE_WITHIN]:
        cells = [each for each in row if each]
        if len(cells) > 2:
            yield from row[:1]
            return
        yield " ".join(cells)
