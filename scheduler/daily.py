"""The daily clock: the moments at which routines fall, across changes of the clocks."""

from collections.abc import Iterable, Iterator
from datetime import UTC, datetime, time, timedelta
from zoneinfo import ZoneInfo

from apscheduler.triggers.cron import CronTrigger

from domain.schedule import Occurrence, Routine, slot_name


def occurrences(
    routines: Iterable[Routine], zone: ZoneInfo, after: datetime, until: datetime
) -> list[Occurrence]:
    """One for each time and local date. A time that the clocks repeat counts the first time,
    and one that they skip falls an hour later."""
    found: dict[tuple[str, str], Occurrence] = {}
    for routine in routines:
        for at in routine.times:
            # From a day early, so that the second of a repeated time is seen to be the second.
            for moment in _firings(at, zone, after - timedelta(days=1), until):
                slot = slot_name(moment.astimezone(zone).date(), at)
                found.setdefault((routine.key, slot), Occurrence(routine.key, slot, moment))
    coming = (each for each in found.values() if each.at > after)
    return sorted(coming, key=lambda each: each.at)


def next_midnight(zone: ZoneInfo, after: datetime) -> datetime:
    return next(_firings(time(0), zone, after, after + timedelta(days=3)))


def _firings(at: time, zone: ZoneInfo, after: datetime, until: datetime) -> Iterator[datetime]:
    trigger = CronTrigger(hour=at.hour, minute=at.minute, timezone=zone)
    while True:
        after = trigger.get_next_fire_time(None, after + timedelta(seconds=1)).astimezone(UTC)
        if after > until:
            return
        yield after
