"""The directive's clock for an incident, counted in elapsed time from when it happened."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from itertools import count

LEVEL_SETTLED_BY = timedelta(hours=6)
SURVEILLANCE_EVERY = timedelta(days=10)


def _rounds() -> Iterator[timedelta]:
    yield from (timedelta(hours=hours) for hours in range(6, 73, 6))
    yield from (timedelta(days=days) for days in range(4, 8))
    # The directive stops at day 30. An incident that is still open then goes on weekly.
    yield from (timedelta(weeks=weeks) for weeks in count(2))


def next_round(happened_at: datetime, after: datetime) -> datetime:
    return next(happened_at + since for since in _rounds() if happened_at + since > after)


def next_surveillance_report(happened_at: datetime, after: datetime) -> datetime:
    elapsed = max(after - happened_at, timedelta(0))
    return happened_at + SURVEILLANCE_EVERY * (elapsed // SURVEILLANCE_EVERY + 1)
