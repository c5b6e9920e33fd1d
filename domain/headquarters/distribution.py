"""Ranks hospitals for the next casualties. It is arithmetic on their reports; a person decides."""

from collections.abc import Collection
from dataclasses import dataclass
from fractions import Fraction

from domain.plan.sections import Weights
from domain.reports.submissions import Return, Standing

NEARLY_FULL = Fraction(95, 100)


@dataclass(frozen=True)
class Room:
    """What a hospital has free."""

    report: Return
    theatres: int
    intensive_care: int
    beds: int
    occupancy: Fraction

    @property
    def is_overloaded(self) -> bool:
        return self.occupancy >= NEARLY_FULL or self.intensive_care == 0


@dataclass(frozen=True)
class Distribution:
    ranked: list[tuple[Room, Fraction]]  # each with its share of the casualties
    held_back: list[Room]  # full or nearly, or with a problem that limits intake
    unknown: list[Standing]  # no fresh figures, which is not the same as no room


def recommend(
    hospitals: list[Standing], weights: Weights, closed: Collection[str] = ()
) -> Distribution:
    rooms = {each.body: _room(each.last) for each in hospitals if each.last and not each.is_stale}
    known = [room for room in rooms.values() if room]
    able = [room for room in known if room.beds and not room.report.text("limits")]
    able = [room for room in able if room.report.body not in closed]
    able = [room for room in able if not room.is_overloaded] or able  # only as a last resort
    scores = [(room, _score(room, able, weights)) for room in able]
    whole = sum(score for _room, score in scores) or 1
    return Distribution(
        ranked=sorted(((room, score / whole) for room, score in scores), key=lambda each: -each[1]),
        held_back=[room for room in known if room not in able],
        unknown=[each for each in hospitals if rooms.get(each.body) is None],
    )


def _room(report: Return) -> Room | None:
    keys = ("free-theatres", "free-icu", "beds", "occupied")
    theatres, intensive_care, beds, occupied = (report.figure(key) for key in keys)
    if not (theatres and intensive_care and beds and occupied and beds.value):
        return None
    # Of a range, the end that promises less room.
    free_beds = max(beds.least - occupied.value, 0)
    occupancy = Fraction(occupied.value, beds.value)
    return Room(report, theatres.least, intensive_care.least, free_beds, occupancy)


def _score(room: Room, rooms: list[Room], weights: Weights) -> Fraction:
    """Its part of all the free theatres, intensive care and beds, by the plan's weights."""
    score = Fraction(0)
    for name, weight in weights:
        if whole := sum(getattr(each, name) for each in rooms):
            score += Fraction(getattr(room, name) * weight, whole)
    return score
