"""Sending the patrol to an alarm, and noticing when it is no longer on its way."""

from domain.alarms import Alarm
from domain.items import Item
from domain.messages import Button, button
from domain.relations import Purpose
from domain.roll_calls import Entry, RollCall
from domain.text import Refusal, _, labelled
from handlers.alarms import closing, raising, steps
from handlers.core import availability
from handlers.core.context import Call, RosterWatch, Turn
from handlers.items import escalation, holders
from handlers.roll_calls import receipts, roll_call

PATROL_CHASE_MINUTES = 2


def buttons(alarm: Alarm) -> tuple[Button, ...]:
    report = f"alarm {alarm.ref} report"
    return (
        button(_("Report from the site"), report),
        button(_("False alarm"), f"{report} {closing.FALSE} {alarm.updates}"),
    )


async def send(call: Call, alarm: Alarm, item: Item) -> None:
    topic = Purpose.PATROL.of(item.ref)
    sent = await call.store.roll_calls.get(topic.subject)
    if sent and await call.store.roll_calls.size(topic.subject):
        await call.reply(await roll_call.tally(call, sent))
        return
    patrol = await availability.not_hiding(call, await raising.patrol_of(call, alarm.site))
    if not patrol:
        raise Refusal(_("No patrol is registered for this site. Send one by phone."))
    asked = _orders(call, item, alarm)
    await roll_call.start(call, asked.but(chase_minutes=PATROL_CHASE_MINUTES), patrol)
    await call.did("patrol sent", item.ref)
    await steps.tick(call, item, steps.PATROL_SENT)


def _orders(call: Call, item: Item, alarm: Alarm) -> RollCall:
    orders = raising.notice(item, _("🚨 Go now: alarm {ref}", ref=item.ref))
    topic, heading = Purpose.PATROL.of(item.ref), labelled(_("Patrol"), item.ref)
    message = orders.but(buttons=buttons(alarm))
    return receipts.asking_for_receipt(topic, message, heading, call.person)


async def refresh_orders(call: Call, item: Item, alarm: Alarm) -> None:
    """Their map link must lead to where the caller is now."""
    orders = _orders(call, item, alarm)
    await roll_call.extend(call, orders.subject, orders.message, [])


async def _follow_people(turn: Turn) -> None:
    for alarm in await turn.store.sites.open_alarms():
        entries = await turn.store.roll_calls.entries(Purpose.PATROL.of(alarm.ref).subject)
        members = {each.id for each in await raising.patrol_of(turn, alarm.site)}
        gone = await availability.gone(
            turn, {each.replied_by for each in entries if each.replied_by}
        )
        # Those who are merely silent are the chase's business.
        for entry in (e for e in entries if e.person_id not in members or e.replied_by in gone):
            await _drop(turn, alarm.ref, entry)


async def _drop(turn: Turn, ref: str, entry: Entry) -> None:
    await turn.store.roll_calls.delete_entry(entry)
    is_last = not await turn.store.roll_calls.size(entry.subject)
    if entry.reply or is_last:
        why = await holders.can_no_longer(turn, entry.replied_by or entry.person_id, ref)
        item = await raising.still_open(turn, ref)
        await escalation.worsen(turn, item, None, labelled(_("Patrol"), why))


PARTS = (RosterWatch(_follow_people),)
