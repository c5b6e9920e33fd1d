"""One event as a series of bulletins of different kinds, each of which can be cancelled alone."""

from collections.abc import Sequence
from functools import reduce

from domain.feed_alerts.alerts import Action, Alert
from domain.incident.news import Hazard, Severity


def completed(before: Alert, alert: Alert) -> Alert:
    """A later report of a quake may leave out what an earlier one gave."""
    missing = [name for name in ("magnitude", "location", "time") if getattr(alert, name) is None]
    missing += [] if alert.area.is_known else ["area"]
    missing += [] if alert.severity.rank else ["severity", "grades"]
    missing += [] if alert.wordings else ["wordings", "agency", "hazard"]
    whole = alert.but(**{name: getattr(before, name) for name in missing})
    if alert.bulletin and not alert.severity.rank:
        names = tuple(dict.fromkeys([*alert.area_names, *before.area_names]))
        whole = whole.but(area_names=names, is_in_own_area=before.is_in_own_area)
    is_a_ripple = alert.hazard is Hazard.TSUNAMI and whole.severity.rank <= Severity.MINOR.rank
    if alert.bulletin and before.action is Action.ALL_CLEAR and is_a_ripple:
        return whole.but(action=Action.ALL_CLEAR)  # which other coasts' bulletins still mention
    return whole


def is_old(bulletins: Sequence[Alert], alert: Alert) -> bool:
    same_kind = (each for each in bulletins if each.bulletin == alert.bulletin)
    return any(
        completed(each, alert).digest == each.digest
        or (alert.sent, alert.action.withdraws) < (each.sent, each.action.withdraws)
        for each in same_kind
    )


def with_another(bulletins: Sequence[Alert], alert: Alert) -> tuple[Alert, ...]:
    """Oldest first: the newest of each kind, with what its forerunner said and it leaves out."""
    others = [each for each in bulletins if each.bulletin != alert.bulletin]
    for earlier in (each for each in bulletins if each.bulletin == alert.bulletin):
        if Action.CANCEL not in (earlier.action, alert.action):
            alert = completed(earlier, alert)
    return tuple(sorted([*others, alert], key=lambda each: each.sent))


def together(bulletins: Sequence[Alert]) -> Alert:
    """What those that stand say. The event is cancelled only when none does."""
    standing = [each for each in bulletins if each.action is not Action.CANCEL]
    if not standing:
        return bulletins[-1]
    whole, last = reduce(completed, standing), bulletins[-1]
    if last.action is not Action.CANCEL or not whole.wordings or not last.wordings:
        return whole
    details = f"{last.wordings[0].details}\n{whole.wordings[0].details}"
    return whole.but(wordings=(whole.wordings[0].but(details=details),))
