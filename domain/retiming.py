"""A rota carried over to other shift times, with its holder and its order kept."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import cached_property

from domain.rota import Duty, Override, Rota, Rotation, Shift, Shifts


@dataclass(frozen=True)
class Retiming:
    old: Rota
    shifts: Shifts
    now: datetime

    @property
    def has_as_many_shifts(self) -> bool:
        """Only then is each old shift one new one, so that a cover can move with it."""
        return len(self.shifts.times) == len(self.old.shifts.times)

    @cached_property
    def rota(self) -> Rota:
        rotation, coming = self.old.rotation, self.old.coming
        if coming:
            coming = coming.but(since=self._counterpart(self.old.shifts.at(coming.since)).start)
        return replace(
            self.old,
            shifts=self.shifts,
            rotation=self._continued(rotation) if rotation else None,
            coming=coming,
            overrides=[self._moved(each) for each in self.old.overrides],
        )

    @property
    def bridge(self) -> Duty | None:
        """What keeps the present holder on, where the new times would put another there now."""
        holder = self.old.holder(self.now)
        if self.rota.holder(self.now) == holder:
            return None
        [present, *_later] = self.old.duties(self.now, self.now)
        is_early = self._current.start > self.now
        end = self._current.start if is_early else present.end
        return Duty(self.old.post, holder, self.now, end)

    @cached_property
    def _current(self) -> Shift:
        """The new shift that stands for the one under way."""
        if not self.has_as_many_shifts:
            return self.shifts.at(self.now)
        old, middle = self.old.shifts.at(self.now), self.shifts.at(self.now).number
        nearby = [middle, middle + 1]
        if old.end < self.shifts.numbered(middle).end:  # or the bridge would take the next's turn
            nearby.append(middle - 1)
        return max(map(self.shifts.numbered, nearby), key=lambda each: _overlap(each, old))

    def _counterpart(self, old: Shift) -> Shift:
        if not self.has_as_many_shifts:
            return self.shifts.at(old.start + (old.end - old.start) / 4)
        ahead = old.number - self.old.shifts.at(self.now).number
        return self.shifts.numbered(self._current.number + ahead)

    def _continued(self, rotation: Rotation) -> Rotation:
        elapsed = self.old.shifts.at(self.now).number - self.old.shifts.at(rotation.since).number
        into_the_round = elapsed % len(rotation.person_ids)
        return rotation.but(since=self.shifts.numbered(self._current.number - into_the_round).start)

    def _moved(self, override: Override) -> Override:
        start, end = self._edge(override.starts_at), self._edge(override.ends_at)
        return override.but(starts_at=start, ends_at=end) if start < end else override

    def _edge(self, moment: datetime) -> datetime:
        """A change of shift moves with its shift. An hour that somebody chose stays."""
        shift = self.old.shifts.at(moment)
        follows = self.has_as_many_shifts and shift.start == moment
        return self._counterpart(shift).start if follows else moment


def _overlap(first: Shift, second: Shift) -> timedelta:
    return min(first.end, second.end) - max(first.start, second.start)
