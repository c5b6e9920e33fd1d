"""Decides what an alert is: new, a revision, another source's word on the same, or nothing."""

from datetime import datetime, timedelta
from enum import StrEnum

from domain.feed_alerts import bulletins
from domain.feed_alerts.alerts import SAME_QUAKE_TIME, Action, Alert, Sighting, Status
from domain.incident.news import Verdict
from domain.plan.schema import Plan
from domain.value import Value
from handlers.core import trusted_time
from handlers.core.context import Turn
from handlers.core.hooks import EveryDay
from handlers.feed_alerts import own_areas, revising

REMEMBERED_FOR = timedelta(days=90)


class Outcome(StrEnum):
    RAISED = "raised"
    REVISED = "revised"
    WITHDRAWN = "withdrawn"
    SEEN = "seen"
    NOT_REAL = "not-real"
    EXPIRED = "expired"
    BACKLOG = "backlog"
    FILTERED = "filtered"
    IGNORED = "ignored"  # an acknowledgement, or the end of something that was never news


class Taken(Value):
    id: str
    outcome: Outcome
    ref: str | None = None


def in_order(alerts: list[Alert]) -> list[Alert]:
    """Oldest first, without those that a later one in the same batch has already withdrawn."""
    ends = [each for each in alerts if each.action.withdraws and each.status is Status.ACTUAL]
    ended_at = {key: each.sent for each in sorted(ends, key=_sent) for key in _ended_by(each)}

    def is_over(alert: Alert) -> bool:
        keys = ((key, kind) for key in alert.keys for kind in ("", alert.bulletin))
        return any(key in ended_at and ended_at[key] >= alert.sent for key in keys)

    return sorted(
        (each for each in alerts if each.action.withdraws or not is_over(each)), key=_sent
    )


def _ended_by(alert: Alert) -> list[tuple[str, str]]:
    """A cancellation is of its own kind of bulletin, and an all-clear of every kind."""
    return [(key, alert.bulletin if alert.action is Action.CANCEL else "") for key in alert.keys]


def _sent(alert: Alert) -> tuple[datetime, int]:
    """Within one second, the one that refers to more came later."""
    return alert.sent, len(alert.keys)


async def take(turn: Turn, source: str, alert: Alert, *, is_backlog: bool = False) -> Taken:
    if alert.status is not Status.ACTUAL or alert.action is Action.OTHER:
        return Taken(id=alert.id, outcome=judged_alone(turn.plan, turn.now, source, alert))
    alert = own_areas.localised(turn.plan, source, alert)
    known = await turn.store.alerts.with_keys(source, alert.keys)
    # One update or cancellation may name several earlier alerts, each of which became news.
    earlier: list[Sighting | None] = [*([e for e in known if e.news_ref] or known[:1])]
    taken = [await _take(turn, source, alert, each, is_backlog) for each in earlier or [None]]
    return taken[0]


async def _take(
    turn: Turn, source: str, alert: Alert, before: Sighting | None, is_backlog: bool
) -> Taken:
    if before and _is_old_word(turn, alert, before):
        await turn.store.alerts.add_keys(before, alert.keys)
        return Taken(id=alert.id, outcome=Outcome.SEEN, ref=before.news_ref)
    series = bulletins.with_another(_bulletins_of(before), alert) if alert.bulletin else ()
    if series:
        whole = bulletins.together(series)
    else:
        whole = bulletins.completed(before.alert, alert) if before else alert
    sighting = Sighting(
        id=before.id if before else await turn.store.settings.next_number("sightings"),
        source=source,
        alert=whole,
        digest=alert.digest,
        news_ref=await _standing_news(turn, source, whole, before),
        time=whole.time or turn.now,
        seen_at=turn.now,
        bulletins=series,
    )
    await turn.store.alerts.save(sighting)
    if sighting.news_ref:
        await revising.revise(turn, sighting, before.alert if before else None)
        outcome = Outcome.WITHDRAWN if whole.action.withdraws else Outcome.REVISED
        return Taken(id=alert.id, outcome=outcome, ref=sighting.news_ref)
    outcome = Outcome.BACKLOG if is_backlog else judged_alone(turn.plan, turn.now, source, whole)
    if outcome is Outcome.RAISED:
        return Taken(id=alert.id, outcome=outcome, ref=await revising.raise_news(turn, sighting))
    return Taken(id=alert.id, outcome=Outcome.IGNORED if alert.action.withdraws else outcome)


def _bulletins_of(sighting: Sighting | None) -> tuple[Alert, ...]:
    """One that an earlier version stored counts as a bulletin of a kind of its own."""
    return (sighting.bulletins or (sighting.alert,)) if sighting else ()


def _is_old_word(turn: Turn, alert: Alert, before: Sighting) -> bool:
    """Feeds list messages in any order. A time far ahead must not block every later one."""
    if alert.bulletin and before.bulletins:
        return bulletins.is_old(before.bulletins, alert)
    last = before.alert.sent if before.alert.sent < turn.now + timedelta(days=1) else before.seen_at
    is_referred_to = alert.keys[0] in before.alert.keys[1:]
    if alert.sent == last and (before.alert.action.withdraws or is_referred_to):
        return True
    return alert.digest == before.digest or alert.sent < last


async def _standing_news(
    turn: Turn, source: str, alert: Alert, before: Sighting | None
) -> str | None:
    """What was withdrawn and is issued again is new. So is false news that would now page."""
    ref = (before.news_ref if before else None) or await _same_quake(turn, source, alert)
    news = await turn.store.incidents.news(ref) if ref else None
    if news is None or (news.verdict is Verdict.WITHDRAWN and not alert.action.withdraws):
        return None
    is_grave = revising.pages(turn.plan, turn.now, source, alert)
    has_grown = is_grave and not await revising.has_paged(turn, news.ref)
    return None if news.verdict is Verdict.FALSE and has_grown else news.ref


async def _same_quake(turn: Turn, source: str, alert: Alert) -> str | None:
    """Two entries from one agency in one source are two quakes, however close."""
    if alert.time is None or alert.action.withdraws:
        return None
    around = (alert.time - SAME_QUAKE_TIME, alert.time + SAME_QUAKE_TIME)
    nearby = await turn.store.alerts.raised_between(*around)
    own = {e.news_ref for e in nearby if (e.source, e.alert.agency) == (source, alert.agency)}
    alike = [e for e in nearby if e.news_ref not in own and alert.is_same_quake(e.alert)]
    closest = min(alike, key=lambda each: abs(each.time - (alert.time or each.time)), default=None)
    return closest.news_ref if closest else None


def judged_alone(plan: Plan, now: datetime, source: str, alert: Alert) -> Outcome:
    """What an alert comes to, without regard to any that came before."""
    rules = plan.alert_source(source)
    if alert.status is not Status.ACTUAL:
        return Outcome.NOT_REAL
    if alert.action.withdraws:
        return Outcome.WITHDRAWN
    if alert.action is Action.OTHER or not alert.wordings:
        return Outcome.IGNORED
    if alert.has_expired(now, rules.oldest):
        return Outcome.EXPIRED
    matters = rules.covers(alert) and rules.is_grave_enough(alert)
    is_raised = matters or revising.pages(plan, now, source, alert)
    return Outcome.RAISED if is_raised else Outcome.FILTERED


async def _forget_the_old(turn: Turn) -> None:
    await turn.store.alerts.forget_before(await trusted_time.now(turn) - REMEMBERED_FOR)


PARTS = (EveryDay(_forget_the_old),)
