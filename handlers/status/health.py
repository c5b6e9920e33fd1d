"""Whether the service is doing its job, for whoever watches it from outside."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta

from domain.messaging.webhooks import PLATFORM as WEBHOOKS
from domain.status.breaches import Breach
from domain.status.vitals import Duty, Vitals
from handlers.core.context import Turn

SWEEP_STUCK_AFTER = timedelta(seconds=60)
PLATFORM_STUCK_AFTER = timedelta(seconds=15)
OUTBOX_STUCK_AFTER = timedelta(seconds=60)


@dataclass(frozen=True)
class Queue:
    waiting: int
    oldest: timedelta
    is_stuck: bool


@dataclass(frozen=True)
class Health:
    overdue: timedelta  # of the first deadline
    can_store: bool
    platforms_up: dict[str, bool]
    queues: dict[str, Queue]
    breaches: Sequence[Breach] = ()

    @property
    def stuck(self) -> list[str]:
        """A webhook's receiver is somebody else's system, and pages nobody."""
        working = {"sweep": self.overdue < SWEEP_STUCK_AFTER, "database": self.can_store}
        working |= self.platforms_up
        working |= {f"outbox:{name}": not each.is_stuck for name, each in self.queues.items()}
        working |= {f"promise:{each.promise}": not each.is_own_fault for each in self.breaches}
        return [name for name, is_up in working.items() if not is_up and WEBHOOKS not in name]


async def check(turn: Turn, vitals: Vitals) -> Health:
    first = await turn.store.deadlines.first()
    failing = {name: vitals.failing_since(name) or turn.now for name in vitals.platforms}
    return Health(
        overdue=max(turn.now - first.due_at, timedelta(0)) if first else timedelta(0),
        can_store=vitals.storing.failing_since is None,
        platforms_up={name: turn.now - at < PLATFORM_STUCK_AFTER for name, at in failing.items()},
        queues={name: await _queue(turn, vitals, name) for name in vitals.platforms},
        breaches=vitals.breaches,
    )


async def _queue(turn: Turn, vitals: Vitals, platform: str) -> Queue:
    """A long queue that is moving is not stuck."""
    waiting, since = await turn.store.outbox.backlog(platform)
    oldest = turn.now - since if since else timedelta(0)
    moved_at = vitals.pulse(platform, Duty.SENDING).worked_at
    still_for = min(oldest, turn.now - moved_at) if moved_at else oldest
    return Queue(waiting, oldest, still_for >= OUTBOX_STUCK_AFTER)
