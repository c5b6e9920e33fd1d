"""Reads the rota that a ward keeps: people by days or days by shifts, either way round."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from functools import cache, partial

from domain.people.members import Person
from domain.rota import Shift, Shifts
from domain.text import Moment, Refusal, Text, _, dotted, excerpt, labelled, listed, spaced
from handlers.core import naming
from handlers.registers.tables import Problems
from handlers.rota import rota_sheet
from handlers.rota.rota_sheet import Layout, Line, Marks
from locales import shift_words
from locales.arguments import read_ref
from locales.months import Month
from locales.shift_words import Slot

NO_ROTA = _(
    "No rota was found. It needs the days along one side. Along the other it needs "
    "people's names, or the shifts: Day, Night, or the times at which they start. "
    "The people must have been added first."
)


@dataclass
class Reading:
    holders: dict[Shift, Person] = field(default_factory=dict)
    days: set[date] = field(default_factory=set)
    problems: list[Text] = field(default_factory=list)
    notes: list[Text] = field(default_factory=list)
    kinds: dict[int, set[int]] = field(default_factory=dict)  # the words used for each shift
    unknown: set[str] = field(default_factory=set)  # each is complained of once
    understood: int = 0  # cells, whether or not they were right


class Reader:
    def __init__(self, people: Sequence[Person], shifts: Shifts, today: date, month: Month) -> None:
        """`month` is for days that are only numbered, where nothing names another."""
        self._shifts, self._month = shifts, month
        self._called = cache(partial(_called, people))
        self._finder = rota_sheet.Finder(today, month, self._called)

    def read(self, content: bytes, encoding: str | None) -> Reading:
        """Of a workbook, the sheet that has most of the month. Any mistake refuses all of it."""
        sheets = rota_sheet.sheets_of(content, encoding)
        found = [(best, name) for name, rows in sheets if (best := self._best(name, rows))]
        if not found:
            raise Refusal(NO_ROTA)
        chosen, name = max(found, key=lambda each: self._nearness(each[0]))
        if any(len(kinds) > 1 for kinds in chosen.kinds.values()):
            problem = _("The file has more shifts than the plan, whose shifts start at")
            raise Refusal(labelled(problem, self._times))
        Problems(chosen.problems).require_none()
        if len(found) > 1:
            chosen.notes.append(_("⚠️ Of several sheets, only this one is read: {name}", name=name))
        return chosen

    def _nearness(self, reading: Reading) -> tuple[int, timedelta]:
        return len(reading.days & {*self._month.days}), -abs(min(reading.days) - self._month.first)

    @property
    def _times(self) -> Text:
        return listed(f"{each:%H:%M}" for each in self._shifts.times)

    def _best(self, sheet_name: str, rows: list[Line]) -> Reading | None:
        readings = [
            self._reading(layout, place, read_line)
            for layout in self._finder.layouts(sheet_name, rows)
            for place in range(layout.first_day_at)[-rota_sheet.SIDE_WITHIN :]
            for read_line in (self._of_a_shift, self._of_a_person)
        ]
        understood = (each for each in readings if each.understood)
        return max(
            understood, key=lambda e: (e.understood, len(e.days), -len(e.problems)), default=None
        )

    def _reading(
        self, layout: Layout, place: int, read_line: Callable[[Reading, str, Marks], None]
    ) -> Reading:
        """With each line's heading taken from that place."""
        reading, heading = Reading(days=layout.days, problems=list(layout.problems)), ""
        if layout.month_is_assumed:
            reading.notes.append(_("⚠️ The file does not name its month. Check the dates below."))
        for line, marks in layout.lines:
            below = line[place + 1 : layout.first_day_at]
            heading = line[place] or (heading if any(below) else "")  # one over several
            if any(map(shift_words.is_a_backup, line[: layout.first_day_at])):
                reading.notes.append(labelled(_("Columns not used"), dotted(heading, *below)))
            else:
                read_line(reading, heading, marks)
        return reading

    def _of_a_shift(self, reading: Reading, heading: str, names: Marks) -> None:
        slots = shift_words.slots_of(heading, self._shifts.times)
        if not slots and any(self._called(name) for _day, name in names):
            unused = labelled(_("Columns not used"), excerpt(heading))
            if heading:
                reading.notes.append(unused)
            else:
                reading.problems.append(_("A column of names has no heading."))
        for day, name in names if slots else ():
            found = self._called(name)
            reading.understood += bool(found)
            if len(found) == 1:
                self._give(reading, day, slots, found[0])
            elif not shift_words.is_off(name) and name not in reading.unknown:
                reading.unknown.add(name)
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
            if not slots and mark not in reading.unknown:
                reading.unknown.add(mark)
                problem = _(
                    "“{text}” is no shift. Write D, E or N, or when it starts: {times}",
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
