"""Who is on call when. Shifts meet end to end, so every moment lies in exactly one."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, time, timedelta
from itertools import pairwise
from zoneinfo import ZoneInfo

from domain.value import Value

_LOOKED_AT_ONCE = timedelta(days=3)


@dataclass(frozen=True)
class Shift:
    number: int  # counted from the calendar's first day, so it names one shift for ever
    start: datetime
    end: datetime


@dataclass(frozen=True)
class Shifts:
    starts: Sequence[time]
    zone: ZoneInfo

    @property
    def times(self) -> list[time]:
        return sorted(set(self.starts))

    def numbered(self, number: int) -> Shift:
        return Shift(number, self._start(number), self._start(number + 1))

    def on(self, day: date) -> list[Shift]:
        """Those that start on that day."""
        per_day = len(self.times)
        return [self.numbered(day.toordinal() * per_day + each) for each in range(per_day)]

    def at(self, moment: datetime) -> Shift:
        per_day = len(self.times)
        first_tomorrow = (moment.astimezone(self.zone).toordinal() + 1) * per_day
        candidates = range(first_tomorrow, first_tomorrow - 3 * per_day, -1)
        return self.numbered(next(each for each in candidates if self._start(each) <= moment))

    def _start(self, number: int) -> datetime:
        times = self.times
        day, index = divmod(number, len(times))
        return datetime.combine(date.fromordinal(day), times[index], self.zone).astimezone(UTC)


class Rotation(Value):
    post: str  # the operations room, or a desk
    person_ids: tuple[int | None, ...]  # one for each shift, round and round
    since: datetime  # a moment in the first one's shift


class Override(Value):
    id: int
    post: str
    person_id: int | None
    starts_at: datetime
    ends_at: datetime
    is_planned: bool = False  # a part of the month's rota, and no departure from it
    is_own: bool = False  # its holder took it unasked, and so may give it back


@dataclass(frozen=True)
class Duty:
    post: str
    person_id: int | None
    start: datetime
    end: datetime


@dataclass(frozen=True)
class Rota:
    """Of one post. The newest override wins over older ones and over the rotation."""

    post: str
    shifts: Shifts
    rotation: Rotation | None
    overrides: Sequence[Override]  # oldest first
    coming: Rotation | None = None  # which takes the rotation's place at its `since`

    @property
    def rotations(self) -> list[Rotation]:
        return [each for each in (self.rotation, self.coming) if each]

    @property
    def staff_ids(self) -> set[int]:
        """Those whom a manager has put on it."""
        planned = [each.person_id for each in self.overrides if each.is_planned]
        rotating = [each for rotation in self.rotations for each in rotation.person_ids]
        return {each for each in (*planned, *rotating) if each}

    @property
    def staffed_from(self) -> datetime | None:
        """From when an empty shift is a gap. A post that has only been covered has none."""
        if self.rotation:
            return datetime.min.replace(tzinfo=UTC)
        starts = [each.starts_at for each in self.overrides if each.is_planned]
        return min([*starts, *(each.since for each in self.rotations)], default=None)

    def holder(self, moment: datetime) -> int | None:
        for each in reversed(self.overrides):
            if each.starts_at <= moment < each.ends_at:
                return each.person_id
        rotation = self.coming if self.coming and self.coming.since <= moment else self.rotation
        if rotation is None:
            return None
        elapsed = self.shifts.at(moment).number - self.shifts.at(rotation.since).number
        return rotation.person_ids[elapsed % len(rotation.person_ids)]

    def duties(self, start: datetime, end: datetime) -> list[Duty]:
        """The shifts that touch that stretch, each cut wherever it changes hands."""
        first, last = self.shifts.at(start), self.shifts.at(end)
        shifts = map(self.shifts.numbered, range(first.number, last.number + 1))
        pieces = (each for shift in shifts for each in self.within(shift))
        return [each for each in pieces if each.end > start and each.start <= end]

    def within(self, shift: Shift) -> list[Duty]:
        cuts = (at for each in self.overrides for at in (each.starts_at, each.ends_at))
        edges = {shift.start, shift.end, *(at for at in cuts if shift.start < at < shift.end)}
        stretches = pairwise(sorted(edges))
        return joined(Duty(self.post, self.holder(start), start, end) for start, end in stretches)

    def end_of_duty(self, moment: datetime) -> datetime | None:
        """When whoever is on then goes off, however many shifts later. None if they never do."""
        changes = [*(each.ends_at for each in self.overrides), *(e.since for e in self.rotations)]
        one_round = max((len(each.person_ids) for each in self.rotations), default=1)
        horizon = self.shifts.numbered(self.shifts.at(max([moment, *changes])).number + one_round)
        holder = self.holder(moment)
        while moment < horizon.end:
            for duty in self.duties(moment, moment + _LOOKED_AT_ONCE):
                if duty.person_id != holder:
                    return duty.start
            moment += _LOOKED_AT_ONCE
        return None


def joined(duties: Iterable[Duty]) -> list[Duty]:
    """Those that follow on from one another, with one holder, become one."""
    found: list[Duty] = []
    for duty in duties:
        if found and (found[-1].person_id, found[-1].end) == (duty.person_id, duty.start):
            duty = replace(found.pop(), end=duty.end)
        found.append(duty)
    return found
