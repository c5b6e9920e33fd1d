"""The daily clock: the moments at which routines fall, across changes of the clocks.

APScheduler's cron trigger is not used: it skips the first hour of the day after a short one.
"""

from collections.abc import Iterable
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from domain.schedule import Occurrence, Routine, slot_name


def occurrences(
    routines: Iterable[Routine], zone: ZoneInfo, after: datetime, until: datetime
) -> list[Occurrence]:
    """One for each time and local date. A time that the clocks repeat counts the first time,
    and one that they skip falls an hour later."""
    first, last = (each.astimezone(zone).toordinal() for each in (after, until))
    found = [
        Occurrence(routine.key, slot_name(day, at), _moment(day, at, zone))
        for routine in routines
        for at in dict.fromkeys(routine.times)
        for day in map(date.fromordinal, range(first - 1, last + 1))
    ]
    return sorted((each for each in found if after < each.at <= until), key=lambda each: each.at)


def next_midnight(zone: ZoneInfo, after: datetime) -> datetime:
    return _moment(after.astimezone(zone).date() + timedelta(days=1), time(0), zone)


def _moment(day: date, at: time, zone: ZoneInfo) -> datetime:
    return datetime.combine(day, at, zone).astimezone(UTC)
