"""`/units` and `/unit ID …`: everything that people do with a unit."""

from domain.alarms import Service, Site, Unit
from domain.messages import Line, button, strong
from domain.people.members import Permission
from domain.refusals import say_which
from domain.text import Refusal, Text, _, dotted, labelled
from handlers.alarms import faults, installation, raising, register, sos, trials, units
from handlers.core.context import Call
from handlers.core.hooks import Command
from handlers.core.policy import alarm_rules
from handlers.people import invitations
from locales.arguments import Arguments
from locales.folding import bare

MOST_LISTED = 60
_SERVICES: dict[Service, Text] = {
    Service.INSTALLING: _("Installation"),
    Service.WORKING: _("In service"),
    Service.OUT: _("Out of service"),
    Service.WITH_SUPPLIER: _("With the supplier"),
}


def _line(unit: Unit) -> Text:
    heard = labelled(_("Last heard"), unit.heard_at) if unit.heard_at else None
    return dotted(
        unit.id, unit.site, _SERVICES[unit.service], heard if unit.key_hash else _("⚠️ no key")
    )


async def list_units(call: Call, args: Arguments) -> None:
    sites = {
        each.name
        for each in await call.store.sites.everything()
        if await alarm_rules.LOOK_AFTER.allows(call, call.person, each)
    }
    found = [
        u
        for u in await call.store.sites.units()
        if u.site in sites and bare(args.rest) in bare(u.id + u.site)
    ]
    found.sort(
        key=lambda unit: (
            unit.service is Service.WORKING,
            unit.heard_at.timestamp() if unit.heard_at else 0,
        )
    )
    shown = found[:MOST_LISTED]
    lines: list[Line] = [strong(labelled(_("Panic buttons"), len(found))), *map(_line, shown)]
    await call.say(*lines, buttons=[button(each.id, f"unit {each.id}") for each in shown[:20]])


async def unit_command(call: Call, args: Arguments) -> None:
    if args.peek() == "new":
        args.word()
        await _add(call, args)
        return
    unit, site = await units.find(call, args.word())
    action = args.word()
    await alarm_rules.LOOK_AFTER.require(call, site)
    if action in faults.STEPS:
        await faults.advance(call, unit, site, action)
    elif action.startswith("install"):
        await installation.work_on(call, unit, site, args)
    elif action in _ACTIONS:
        await _ACTIONS[action](call, unit, site, args)
    else:
        await _show(call, unit, site)


async def _show(call: Call, unit: Unit, site: Site) -> None:
    buttons = [button(_("Arrange a test now"), f"unit {unit.id} test")]
    if unit.service is Service.INSTALLING:
        buttons.append(button(_("Installation"), f"unit {unit.id} install"))
    tested = labelled(_("Last tested"), unit.tested_at or "—")
    await call.say(_line(unit), *raising.site_lines(site), tested, buttons=buttons)


async def _add(call: Call, args: Arguments) -> None:
    """`/unit new ID SITE` begins an installation at a site that is in the register."""
    await alarm_rules.ADD_A_UNIT.require(call)
    unit_id = register.unit_id(args.word())
    site = next(
        (s for s in await call.store.sites.everything() if bare(s.name) == bare(args.rest)), None
    )
    if site is None:
        raise say_which("unit new U-17 North school")
    if await call.store.sites.unit(unit_id):
        raise Refusal(_("{name} is already in use; choose another", name=unit_id))
    unit = Unit(id=unit_id, site=site.name, service=Service.INSTALLING)
    await call.store.sites.save_unit(unit)
    await installation.work_on(call, unit, site, Arguments(""))


async def _key(call: Call, unit: Unit, site: Site, args: Arguments) -> None:
    await alarm_rules.KEEP_KEYS.require(call)
    await invitations.hand_over(call, *await units.new_key(call, unit, call.person))


async def _revoke(call: Call, unit: Unit, site: Site, args: Arguments) -> None:
    await alarm_rules.KEEP_KEYS.require(call)
    await call.say(await units.revoke_key(call, unit, call.person))


async def _real(call: Call, unit: Unit, site: Site, args: Arguments) -> None:
    """The control room taps this too, and is in no danger itself."""
    is_operator = await alarm_rules.AGREE_TO_A_TEST.allows(call, call.person)
    is_there = call.person.id in (*site.manager_ids, *site.enrolled_ids) or not is_operator
    item = await raising.raise_alarm(call, site, unit.id, call.person if is_there else None)
    await call.did("found real", item.ref)
    await call.say(await sos.reassurance(call, item), ref=item.ref)


_ACTIONS = {
    "test": trials.request,
    "agree": trials.agree,
    "key": _key,
    "revoke": _revoke,
    "real": _real,
}

PARTS = (
    Command(
        "units", list_units, _("List the panic buttons"), private=True, listed_for=Permission.WATCH
    ),
    Command("unit", unit_command, private=True),
)
