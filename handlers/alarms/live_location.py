"""A caller's live location keeps their alarm's place up to date, on every card that shows it."""

from domain.feed_alerts.geography import km_between
from handlers.alarms import patrols, raising, sos
from handlers.core.context import Call
from handlers.core.hooks import Interceptor

_LEAST_MOVE_KM = 0.01  # less is the phone's own drift


async def _take(call: Call) -> bool:
    """Only the first place rings. Those who are running there need no bell for each step."""
    place = call.event.location if call.event.edited else None
    item = await sos.open_alarm_of(call) if place else None
    if place is None or item is None:
        return False
    call.holds_floor = True
    alarm = await raising.load(call, item.ref)
    if alarm.location is None:
        await sos.pass_on(call, item, str(place), place, ())
    elif km_between(alarm.location, place) >= _LEAST_MOVE_KM:
        item = await raising.save(call, item, alarm.but(location=place))
        await patrols.refresh_orders(call, item, alarm)
    return True


PARTS = (Interceptor(_take, order=5),)
