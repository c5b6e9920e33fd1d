"""A silent unit's fault, from the patrol's visit to the supplier's four hours."""

from datetime import UTC, datetime, timedelta

from domain.alarms import Service, Site, Unit
from domain.items import OPERATIONS_DESK, Brief, Item
from domain.messages import Kind, button, compose
from domain.people.members import OPS_ROOM, Person
from domain.relations import About, Relation
from domain.text import Moment, Refusal, Text, _, dotted, labelled, typed
from handlers.alarms import raising
from handlers.core import audiences
from handlers.core.context import Call, Turn
from handlers.core.hooks import EveryDay, Timer
from handlers.core.policy import sight
from handlers.items import decision_items, escalation, item_cards
from handlers.messaging import sending

WATCH, MORNING, TEST_ENDS = "units-watch", "unit-fault-page", "unit-test-ends"
_MISSED_TEST = About.NEED.of("test-call")
WATCH_EVERY = timedelta(minutes=15)
STEPS = {
    "repaired": Service.WORKING,
    "failed": Service.OUT,
    "supplier": Service.WITH_SUPPLIER,
    "replaced": Service.INSTALLING,
}


def _about(unit: Unit) -> list[Relation]:
    return [About.FAULT.of(unit.id)]


async def watch(turn: Turn) -> None:
    if await turn.store.deadlines.get(WATCH, "") is None and await turn.store.sites.key_hashes():
        await _set_watch(turn, turn.now + WATCH_EVERY)


async def _set_watch(turn: Turn, at: datetime) -> None:
    await turn.store.settings.put(WATCH, at.isoformat())
    await turn.store.deadlines.set(WATCH, "", at)


async def look(turn: Turn, _subject: str) -> None:
    """How late this runs is how long the bot was down, when no unit could have been heard."""
    was_due = await turn.store.settings.get(WATCH)
    downtime = turn.now - datetime.fromisoformat(was_due) if was_due else timedelta(0)
    limit = timedelta(hours=turn.plan.alarms.silent_hours)
    next_look = turn.now + WATCH_EVERY
    for unit in await turn.store.sites.units():
        awaits_its_test = unit.service is Service.INSTALLING and unit.installation
        if awaits_its_test and not await decision_items.find(turn, _about(unit)):
            await _open(turn, unit)  # an earlier release closed its fault too soon
        if unit.silent_from is None or unit.service is not Service.WORKING:
            continue
        silent_from = unit.silent_from
        if downtime > timedelta(minutes=1):
            silent_from = min(silent_from + downtime + WATCH_EVERY, turn.now)
            await turn.store.sites.save_unit(unit.but(silent_from=silent_from))
        if silent_from + limit > turn.now:
            next_look = min(next_look, silent_from + limit)
        elif not await decision_items.find(turn, _about(unit)):
            await _open(turn, unit)
    await _set_watch(turn, next_look)


def _pages_at(turn: Turn) -> datetime:
    """Now while the NOC is at work, and otherwise when it next starts."""
    opens, closes = turn.plan.alarms.noc_hours
    local = turn.now.astimezone(turn.plan.timezone)
    is_open = (
        opens <= local.time() < closes if opens < closes else not closes <= local.time() < opens
    )
    day = local.date() + timedelta(days=local.time() >= opens)
    return turn.now if is_open else datetime.combine(day, opens, turn.plan.timezone).astimezone(UTC)


async def _open(turn: Turn, unit: Unit, *, missed_test: bool = False) -> None:
    """Somebody is at work for a test, so its fault does not wait for the morning."""
    site, pages_at = await _site(turn, unit), turn.now if missed_test else _pages_at(turn)
    within = pages_at - turn.now + timedelta(minutes=turn.plan.escalation.after_minutes)
    people = await _testers(turn, site) if missed_test else []
    await escalation.open_item(
        turn,
        await turn.store.settings.next_ref("FLT"),
        OPERATIONS_DESK,
        "",
        None,
        brief=_brief(unit, site, missed_test),
        relations=[*_about(unit), _MISSED_TEST] if missed_test else _about(unit),
        within=within,
        kind=Kind.UNIT,
        rooms=await _bound_ops(turn),
        people=people,
    )
    if not missed_test:
        await turn.store.deadlines.set(MORNING, unit.id, pages_at)


async def _testers(turn: Turn, site: Site) -> list[Person]:
    people = await crew(turn, site) + await turn.store.people.by_ids(site.manager_ids)
    people += await audiences.audience(turn, [sight.CONTROL_ROOM])
    return people or await audiences.managers(turn)


async def missed_test(turn: Turn, unit_id: str) -> None:
    unit = await turn.store.sites.unit(unit_id)
    if unit is None:
        return
    await turn.record("test missed", unit.id, None)
    if item := await decision_items.find(turn, _about(unit)):
        site = await _site(turn, unit)
        card = await item_cards.card(turn, item, Kind.UNIT, _no_test_call(unit, site))
        await sending.send(turn, card, people=await _testers(turn, site), card=item.ref)
    else:
        await _open(turn, unit, missed_test=True)


def _no_test_call(unit: Unit, site: Site) -> Text:
    return _("⚠️ The test call never came: {unit}", unit=dotted(site.name, unit.id))


async def _bound_ops(turn: Turn) -> list[str]:
    """Without a chat it would ring people at night. It is still in `/open` and `/units`."""
    return [OPS_ROOM] if await turn.store.rooms.of_room(OPS_ROOM) else []


async def _site(turn: Turn, unit: Unit) -> Site:
    return await turn.store.sites.get(unit.site) or Site(name=unit.site)


async def crew(turn: Turn, site: Site) -> list[Person]:
    officers = await turn.store.people.by_ids(site.officer_ids)
    return await raising.patrol_of(turn, site) + officers + await audiences.audience(turn, ["noc"])


async def page(turn: Turn, unit_id: str) -> None:
    unit = await turn.store.sites.unit(unit_id)
    item = await decision_items.find(turn, _about(unit)) if unit else None
    if unit and item:
        people = await crew(turn, await _site(turn, unit)) or await audiences.managers(turn)
        await sending.send(
            turn, await item_cards.card(turn, item, Kind.UNIT), people=people, card=item.ref
        )


def _brief(unit: Unit, site: Site, missed_test: bool = False) -> Brief:
    stages: dict[Service, tuple[Text, dict[str, Text]]] = {
        Service.OUT: (
            _("It is out of service. The NOC should call the supplier."),
            {"supplier": _("The supplier is called")},
        ),
        Service.WITH_SUPPLIER: (
            _("The supplier is to repair or replace it."),
            {"replaced": _("Replaced")},
        ),
        Service.INSTALLING: (
            _("It must pass the installation test."),
            {"install": _("Installation"), "failed": _("Could not repair it")},
        ),
    }
    first = (
        _("The patrol should visit, and try a repair with the NOC."),
        {"failed": _("Could not repair it")},
    )
    advice, steps = stages.get(unit.service, first)
    heard: Text = Moment(at=unit.heard_at) if unit.heard_at else "—"
    actions = steps if unit.service is Service.INSTALLING else {"repaired": _("Repaired"), **steps}
    title: Text = _("Silent panic button: {unit}", unit=dotted(site.name, unit.id))
    if missed_test:
        title, actions = _no_test_call(unit, site), {"test": _("Arrange a test now"), **actions}
    return Brief(
        title=title,
        lines=(*raising.site_lines(site), labelled(_("Last heard"), heard), advice),
        buttons=tuple(button(label, f"unit {unit.id} {key}") for key, label in actions.items()),
    )


async def heard_again(turn: Turn, unit: Unit, *, was_pressed: bool = False) -> Unit:
    """A heartbeat mends neither one that was found broken on site, nor a button that is dead."""
    if was_pressed and unit.is_being_tested(turn.now):
        await turn.store.deadlines.clear(TEST_ENDS, unit.id)
    item = await decision_items.find(turn, _about(unit))
    if (
        item
        and unit.service is Service.WORKING
        and (was_pressed or _MISSED_TEST not in item.relations)
    ):
        await decision_items.settle(turn, _about(unit), None)
    return unit


async def advance(call: Call, unit: Unit, site: Site, step: str) -> None:
    item = await decision_items.find(call, _about(unit))
    if item is None:
        raise Refusal(_("{unit} has no open fault.", unit=unit.id))
    if unit.service is Service.INSTALLING and step == "repaired":
        raise Refusal(_("It must pass the installation test."), typed(f"unit {unit.id} install"))
    was_out = unit.service is not Service.WORKING
    if was_out and STEPS[step] is unit.service:
        await call.say(_("Your answer is already recorded."), ref=item.ref)
        return
    unit = unit.but(
        service=STEPS[step],
        silent_from=call.now,
        installation=unit.installation + (step == "replaced"),
    )
    await call.store.sites.save_unit(unit)
    await call.did(f"unit {step}", item.ref)
    if step == "repaired":
        await decision_items.settle(call, _about(unit), call.person)
    else:
        item = await escalation.update(
            call, item.but(brief=_brief(unit, site, _MISSED_TEST in item.relations))
        )
    if step in ("supplier", "replaced"):  # the supplier also tests a replacement
        wait = timedelta(minutes=call.plan.alarms.supplier_minutes)
        item = await escalation.restart_clock(call, item, wait)
    await _tell(call, unit, site, item, everyone=was_out or step != "repaired")


async def _tell(call: Call, unit: Unit, site: Site, item: Item, *, everyone: bool) -> None:
    name = dotted(site.name, unit.id)
    news = {
        Service.WORKING: _("✅ The panic button {unit} works again.", unit=name),
        Service.OUT: _(
            "⚠️ The panic button {unit} is out of service. In an emergency, phone.", unit=name
        ),
        Service.WITH_SUPPLIER: _(
            "The supplier has until {time} for {unit}.", unit=name, time=item.due_at
        ),
        Service.INSTALLING: _(
            "{unit} has been replaced, and must pass the installation test.", unit=name
        ),
    }[unit.service]
    next_steps = {
        Service.INSTALLING: [button(_("Installation"), f"unit {unit.id} install")],
        Service.OUT: [button(_("More…"), f"show {item.ref}")],
    }
    buttons = next_steps.get(unit.service, [])
    people = [call.person]
    if everyone:
        people += await call.store.people.by_ids(site.manager_ids)
        people += await audiences.audience(call, ["control-room", "noc"])
    await sending.send(
        call,
        compose(Kind.UNIT, news, ref=item.ref, buttons=buttons),
        people=people,
        rooms=[OPS_ROOM] if everyone else [],
    )


PARTS = (
    Timer(WATCH, look),
    Timer(MORNING, page, follows_calendar=True),
    Timer(TEST_ENDS, missed_test),
    EveryDay(watch),
)
