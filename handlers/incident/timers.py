"""An incident's deadlines, all counted from when it happened."""

from datetime import datetime, timedelta

from domain.incident import cadence
from domain.incident.level_tasks import OPENS_AFTER
from domain.incident.records import Incident
from handlers.core.context import Turn

ROUND = "incident-round"
ROUND_MISSED = "incident-round-missed"
LEVEL_DUE = "incident-level-due"
PHASE = "incident-phase"
DSS_DUE = "incident-dss"


async def start(turn: Turn, incident: Incident) -> None:
    """Also after its time has been corrected."""
    for kind in (ROUND, LEVEL_DUE, PHASE, DSS_DUE):
        await set_next(turn, incident, kind)


async def set_next(turn: Turn, incident: Incident, kind: str) -> None:
    """The first that is still to come, so that downtime does not replay those it missed."""
    since = incident.happened_at
    moments: dict[str, list[datetime]] = {
        ROUND: [cadence.next_round(since, turn.now)],
        LEVEL_DUE: [since + cadence.LEVEL_SETTLED_BY],
        PHASE: [since + after for after in OPENS_AFTER.values() if after],
        DSS_DUE: [cadence.next_surveillance_report(since, turn.now)],
    }
    if coming := [each for each in moments[kind] if each > turn.now]:
        await turn.store.deadlines.set(kind, incident.ref, coming[0])
    elif kind == LEVEL_DUE and await turn.store.deadlines.get(kind, incident.ref):
        await turn.store.deadlines.set(kind, incident.ref, turn.now)  # a correction has passed it


async def stop(turn: Turn, incident: Incident) -> None:
    for kind in (ROUND, ROUND_MISSED, LEVEL_DUE, PHASE, DSS_DUE):
        await turn.store.deadlines.clear(kind, incident.ref)


async def catch_up(turn: Turn, incident: Incident) -> None:
    """For news that is confirmed late: what is overdue is asked for once figures can be in."""
    soon = turn.now + timedelta(minutes=turn.plan.incidents.round_minutes)
    age = turn.now - incident.happened_at
    for kind, after in (
        (LEVEL_DUE, cadence.LEVEL_SETTLED_BY),
        (DSS_DUE, cadence.SURVEILLANCE_EVERY),
    ):
        if age >= after:
            await turn.store.deadlines.set(kind, incident.ref, soon)
