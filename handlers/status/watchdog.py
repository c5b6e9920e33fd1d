"""The promise that nothing waits unseen, as checks on the stored state.

It only looks. Keeping the promise is the mechanisms' work, so a breach is a fault or a gap in
staffing, and people must hear of it.
"""

from collections.abc import Awaitable, Callable
from datetime import timedelta

from domain.messages import Priority
from domain.people.members import Role
from domain.status.breaches import Breach, Promise
from domain.text import _, spaced
from handlers.core import availability
from handlers.core.context import Turn
from handlers.core.policy import incident_rules
from handlers.hospital import current
from handlers.incident import open_decisions
from handlers.incident.open_decisions import Need
from handlers.items import escalation, ladder
from handlers.messaging.outcomes import tell_admins

LOOKS_EVERY = timedelta(minutes=1)
LATE_AFTER = timedelta(minutes=2)
CALL_OUT_LATE_AFTER = timedelta(minutes=5)  # a thousand pages take a while to leave
FAILURES_THAT_COUNT = 3
_TOLD = "breaches"  # a setting: what the admins have been told of


async def breaches(turn: Turn) -> list[Breach]:
    found = {promise: await check(turn) for promise, check in _CHECKS.items()}
    return [Breach(key, tuple(dict.fromkeys(refs))) for key, refs in found.items() if refs]


async def _without_a_clock(turn: Turn) -> list[str]:
    """A deadline is not live if it is overdue, or further off than anything could have set it."""
    plan, items = turn.plan, turn.store.items
    rules = (plan.escalation, plan.alarms.escalation)
    repeats = max(max(each.repeat_minutes, each.top_repeat_minutes) for each in rules)
    holds = max(max(each.after_minutes, each.return_minutes) for each in rules)
    return await items.without_a_deadline(
        escalation.ITEM_DUE,
        earliest=turn.now - LATE_AFTER,
        paging_by=turn.now + timedelta(minutes=repeats) + LATE_AFTER,
        held_until=turn.now + timedelta(minutes=holds) + LATE_AFTER,
    )


async def _failing(turn: Turn) -> list[str]:
    failing = await turn.store.deadlines.failing(FAILURES_THAT_COUNT)
    return [f"{each.kind} {each.subject}".strip() for each in failing]


async def _with_nobody_to_page(turn: Turn) -> list[str]:
    """Every ladder ends with the admins, so while one of them can be rung all is well."""
    if await availability.can_be_rung(turn, await turn.store.people.with_role(Role.ADMIN)):
        return []
    can_page: dict[str, bool] = {}  # by what decides an item's ladder
    stranded = []
    for item in await turn.store.items.unresolved():
        key = item.ref if item.is_alarm else item.desk
        if key not in can_page:
            can_page[key] = await ladder.can_page(turn, item)
        stranded += [] if can_page[key] else [item.ref]
    return stranded


async def _held_by_the_gone(turn: Turn) -> list[str]:
    items = turn.store.items
    gone = await availability.gone(turn, await items.holder_ids())
    refs = [each.ref for each in await items.held_by(gone)]
    if callout := await current.under_way(turn):
        holder_ids = {each.person_id for each in callout.holdings}
        refs += [callout.ref] if await availability.gone_since_assigned(turn, holder_ids) else []
    for incident in await turn.store.incidents.ongoing():
        is_sought = await open_decisions.find(turn, incident, Need.COMMAND)
        refs += (
            []
            if is_sought or await incident_rules.has_commander(turn, incident)
            else [incident.ref]
        )
    return refs


async def _undelivered(turn: Turn) -> list[str]:
    """A repeat replaces a page that has not left, so those are timed from when the item went up."""
    outbox, late = turn.store.outbox, turn.now - LATE_AFTER
    refs = await outbox.stuck((Priority.ALARM, Priority.PAGE), late)
    refs += await outbox.stuck((Priority.CALLOUT,), turn.now - CALL_OUT_LATE_AFTER)
    return refs + await outbox.never_paged(late)


_CHECKS: dict[Promise, Callable[[Turn], Awaitable[list[str]]]] = {
    Promise.CLOCK: _without_a_clock,
    Promise.DEADLINES_WORK: _failing,
    Promise.REACH: _with_nobody_to_page,
    Promise.HOLDER: _held_by_the_gone,
    Promise.DELIVERY: _undelivered,
}


async def keep_watch(turn: Turn) -> list[Breach]:
    """Tells the admins once when a promise is first broken, and once when all are kept again."""
    found = await breaches(turn)
    told = (await turn.store.settings.get(_TOLD) or "").split()
    broken = [each.promise.value for each in found]
    if broken != told:
        await turn.store.settings.put(_TOLD, " ".join(broken))
    for each in (each for each in found if each.promise not in told):
        await tell_admins(turn, spaced("⚠️", each.text), each.remedy)
    if told and not found:
        await tell_admins(turn, _("✅ Everything that waits is being looked after again."))
    return found
