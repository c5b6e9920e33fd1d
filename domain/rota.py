"""Who is on call when. Shifts meet end to end, so every moment lies in exactly one."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, time
from itertools import pairwise
from zoneinfo import ZoneInfo

from domain.value import Value


@dataclass(frozen=True)
class Shift:
    number: int  # counted from the calendar's first day, so it names one shift for ever
    start: datetime
    end: datetime


@dataclass(frozen=True)
class Shifts:
    starts: Sequence[time]
    zone: ZoneInfo

    def numbered(self, number: int) -> Shift:
        return Shift(number, self._start(number), self._start(number + 1))

    def at(self, moment: datetime) -> Shift:
        per_day = len(set(self.starts))
        first_tomorrow = (moment.astimezone(self.zone).toordinal() + 1) * per_day
        candidates = range(first_tomorrow, first_tomorrow - 3 * per_day, -1)
        return self.numbered(next(each for each in candidates if self._start(each) <= moment))

    def _start(self, number: int) -> datetime:
        times = sorted(set(self.starts))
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

    def holder(self, moment: datetime) -> int | None:
        for each in reversed(self.overrides):
            if each.starts_at <= moment < each.ends_at:
                return each.person_id
        if self.rotation is None:
            return None
        elapsed = self.shifts.at(moment).number - self.shifts.at(self.rotation.since).number
        return self.rotation.person_ids[elapsed % len(self.rotation.person_ids)]

    def duties(self, start: datetime, end: datetime) -> list[Duty]:
        """The shifts that touch that stretch, each cut wherever an override starts or ends."""
        first, last = self.shifts.at(start), self.shifts.at(end)
        edges = {self.shifts.numbered(n).start for n in range(first.number, last.number + 2)}
        cuts: Iterable[datetime] = (at for o in self.overrides for at in (o.starts_at, o.ends_at))
        edges |= {at for at in cuts if first.start < at < last.end}
        stretches = (pair for pair in pairwise(sorted(edges)) if pair[1] > start and pair[0] <= end)
        return [Duty(self.post, self.holder(begins), begins, ends) for begins, ends in stretches]
