"""Twice-yearly tests. One is arranged with the control room, and has a short window."""

from datetime import datetime, time, timedelta

from domain.alarms import Service, Site, Unit
from domain.messages import Kind, button, compose
from domain.people.members import OPS_ROOM
from domain.plan.schema import Plan
from domain.refusals import say_which
from domain.schedule import Routine
from domain.text import Refusal, _, clock_time, dotted
from handlers.alarms import faults
from handlers.core import audiences
from handlers.core.context import Call, Turn
from handlers.core.hooks import ClockSetBack, Daily
from handlers.core.policy import alarm_rules
from handlers.messaging import sending
from locales.arguments import Arguments
from locales.times import Setting, Tense, read_moment

REMINDED_ON, CHECKED_ON = 1, 25  # days of a test month
ARRANGED_WITHIN = timedelta(days=31)


async def request(call: Call, unit: Unit, site: Site, args: Arguments) -> None:
    """The control room's own word opens the window. Anyone else's asks the control room."""
    at = read_moment(args.rest or "now", Setting(call.said_at, call.plan.timezone, Tense.FUTURE)).at
    if await alarm_rules.AGREE_TO_A_TEST.allows(call, call.person):
        await _open_window(call, unit, site, at)
        return
    asked = _(
        "{name} asks to test {unit}: {time}",
        name=call.person.name,
        unit=dotted(site.name, unit.id),
        time=at,
    )
    agree = button(_("Agree"), f"unit {unit.id} agree {int(at.timestamp())}")
    people = await audiences.audience(call, ["control-room"])
    await sending.send(
        call, compose(Kind.UNIT, asked, buttons=[agree]), people=people, rooms=[OPS_ROOM]
    )
    await call.say(_("The control room has been asked. Until it agrees, a press is a real alarm."))


async def agree(call: Call, unit: Unit, site: Site, args: Arguments) -> None:
    stamp = args.word()
    await alarm_rules.AGREE_TO_A_TEST.require(call)
    if not (stamp.isdecimal() and len(stamp) <= 10):
        raise say_which(f"unit {unit.id} test")
    await _open_window(call, unit, site, datetime.fromtimestamp(int(stamp), call.plan.timezone))


async def _open_window(call: Call, unit: Unit, site: Site, at: datetime) -> None:
    length = timedelta(minutes=call.plan.alarms.test_minutes)
    if not call.now - length < at < call.now + ARRANGED_WITHIN:  # an old button opens no new window
        raise Refusal(_("That time has passed: {time}", time=at))
    start = max(at, call.now)
    await call.store.sites.save_unit(unit.but(test_from=start, test_until=start + length))
    await call.store.deadlines.set(faults.TEST_ENDS, unit.id, start + length)
    await call.did("test arranged", unit.id, start.isoformat())
    news = _(
        "{unit} may be tested once, from {start} until {end}. Any other press is a real alarm.",
        unit=dotted(site.name, unit.id),
        start=start,
        end=clock_time(start + length),
    )
    people = await call.store.people.by_ids([*site.manager_ids, call.person.id])
    await sending.send(call, compose(Kind.UNIT, news), people=people, rooms=[OPS_ROOM])


def _routines(plan: Plan) -> list[Routine]:
    return [Routine("unit-tests", (time(9),))]


async def _remind(turn: Turn, _key: str, at: datetime) -> None:
    """The site's manager at the start of a test month, and its security officer near the end."""
    local = at.astimezone(turn.plan.timezone)
    stage = CHECKED_ON if local.day >= CHECKED_ON else REMINDED_ON
    round_name = f"{local:%Y-%m} {stage}"
    if (
        local.month not in turn.plan.alarms.test_months
        or await turn.store.settings.get("unit tests") == round_name
    ):
        return
    await turn.store.settings.put("unit tests", round_name)
    month_began = local.replace(day=1, hour=0)
    for unit in await turn.store.sites.units():
        site = await turn.store.sites.get(unit.site)
        if (
            site
            and unit.service is Service.WORKING
            and not (unit.tested_at and unit.tested_at >= month_began)
        ):
            news = _(
                "The twice-yearly test of {unit} is due this month. Check the site's "
                "address and contacts too.",
                unit=dotted(site.name, unit.id),
            )
            ids = (*site.manager_ids, *(site.officer_ids if stage == CHECKED_ON else ()))
            ask = button(_("Arrange a test now"), f"unit {unit.id} test")
            people = await turn.store.people.by_ids(ids) or await audiences.managers(turn)
            await sending.send(turn, compose(Kind.UNIT, news, buttons=[ask]), people=people)


async def _follow_clock(turn: Turn, _by: timedelta) -> None:
    """A window that opened again would take a real press for a test."""
    for unit in await turn.store.sites.units():
        silent_from = min(unit.silent_from, turn.now) if unit.silent_from else None
        closed = unit.but(test_from=None, test_until=None, silent_from=silent_from)
        if closed != unit:
            await turn.store.sites.save_unit(closed)


PARTS = (Daily("unit-tests", _routines, _remind), ClockSetBack(_follow_clock))
