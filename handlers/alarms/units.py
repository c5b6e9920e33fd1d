"""What a unit's calls do, and its key."""

from datetime import timedelta

from domain.alarms import Site, Unit
from domain.messages import Kind, Line, button, compose
from domain.people.codes import hash_code, new_code
from domain.people.members import OPS_ROOM, Person
from domain.plan.schema import Plan
from domain.plan.sections import Feature
from domain.refusals import in_progress, no_such
from domain.text import Text, _, counted, dotted, excerpt
from handlers.alarms import faults, raising
from handlers.core import audiences
from handlers.core.context import Turn
from handlers.core.hooks import PlanWatch
from handlers.messaging import sending
from locales.folding import fold

REPEATS_OF_A_TEST = timedelta(minutes=1)  # a unit may dial several times for one press


async def find(turn: Turn, name: str) -> tuple[Unit, Site]:
    unit = await turn.store.sites.unit(fold(name).upper())
    site = await turn.store.sites.get(unit.site) if unit else None
    if unit is None or site is None:
        raise no_such(excerpt(name) or "—", "units")
    return unit, site


async def heartbeat(turn: Turn, unit: Unit, *, was_pressed: bool = False) -> Unit:
    unit = unit.but(heard_at=turn.now, silent_from=turn.now)
    await turn.store.sites.save_unit(unit)
    return await faults.heard_again(turn, unit, was_pressed=was_pressed)


async def press(turn: Turn, unit: Unit) -> str | None:
    """Returns the alarm's reference, or None for a test that was arranged."""
    unit = await heartbeat(turn, unit, was_pressed=True)
    _unit, site = await find(turn, unit.id)
    if unit.is_being_tested(turn.now) and not await raising.open_at(turn, site):
        await _pass_test(turn, unit, site)
        return None
    return (await raising.raise_alarm(turn, site, unit.id)).ref


async def _pass_test(turn: Turn, unit: Unit, site: Site) -> None:
    """The window closes behind the test, so a later press is real again."""
    if unit.tested_at and unit.test_from and unit.tested_at >= unit.test_from:
        return
    closes_at = min(unit.test_until or turn.now, turn.now + REPEATS_OF_A_TEST)
    await turn.store.sites.save_unit(unit.but(tested_at=turn.now, test_until=closes_at))
    await turn.record("tested", unit.id, None)
    message = compose(
        Kind.UNIT,
        _(
            "✅ The test call has come in from {unit}. Check the details:",
            unit=dotted(site.name, unit.id),
        ),
        *raising.site_lines(site),
        buttons=[button(_("It is real: raise the alarm"), f"unit {unit.id} real")],
    )
    people = await turn.store.people.by_ids((*site.manager_ids, *site.officer_ids))
    await sending.send(
        turn,
        message,
        people=people + await audiences.audience(turn, ["control-room"]),
        rooms=[OPS_ROOM],
    )


async def new_key(turn: Turn, unit: Unit, actor: Person | None) -> list[Line]:
    """The old key stops working. From now on the unit is expected to call."""
    key = new_code() + new_code()
    await turn.store.sites.save_unit(unit.but(key_hash=hash_code(key), silent_from=turn.now))
    await turn.record("key issued", unit.id, actor)
    await faults.watch(turn)
    return [
        _(
            "The new key of {unit}, shown only this once. Its old key no longer works.",
            unit=unit.id,
        ),
        key,
    ]


async def revoke_key(turn: Turn, unit: Unit, actor: Person | None) -> Line:
    await turn.store.sites.save_unit(unit.but(key_hash=None, silent_from=None))
    await turn.record("key revoked", unit.id, actor)
    return _("{ref} can no longer be used.", ref=unit.id)


async def _foresee(turn: Turn, new: Plan) -> list[Text]:
    if new.runs(Feature.ALARMS):
        return []
    if alarms := await turn.store.sites.open_alarms():
        raise in_progress(each.ref for each in alarms)
    count = len(await turn.store.sites.units())
    line = counted(
        "{count} panic button will raise no alarm.",
        "{count} panic buttons will raise no alarm.",
        count,
    )
    return [line] if count else []


PARTS = (PlanWatch(_foresee),)
