"""The map of everything that is going on, as one reader may see it."""

from domain.items import Sight
from domain.maps import Pin, Scene, Symbol
from domain.plan.sections import Feature
from domain.text import dotted
from handlers.core.context import Turn
from handlers.headquarters import picture
from handlers.incident import lookup, on_the_map
from locales import gazetteer


async def scene(turn: Turn, seen: Sight) -> Scene:
    incidents = turn.store.incidents
    ongoing = [await lookup.of(turn, each) for each in await incidents.ongoing()]
    pins = [pin for each in ongoing for pin in on_the_map.pins(each)]
    pins += await _alarms(turn, seen)
    news = [each for it in ongoing for each in await incidents.news_of(it.incident.ref)]
    if seen.every_desk:
        pins += await _hospitals(turn)
        news += await incidents.unconfirmed_news()
    zones = await on_the_map.zones(turn, [each.ref for each in news])
    return Scene(gazetteer.countries_of(turn.plan), tuple(pins), tuple(zones))


async def _alarms(turn: Turn, seen: Sight) -> list[Pin]:
    found = []
    for alarm in await turn.store.sites.open_alarms():
        where = alarm.location or (alarm.site.location if alarm.site else None)
        if where and await turn.store.items.is_in_sight(alarm.ref, seen):
            found.append(Pin(Symbol.ALARM, where, alarm.ref, ref=alarm.ref))
    return found


async def _hospitals(turn: Turn) -> list[Pin]:
    places = {key: body.location for key, body in turn.plan.bodies.items() if body.location}
    standings = await picture.everything(turn) if places and turn.plan.runs(Feature.PICTURE) else []
    reported = {each.body: each for each in picture.occupancies(turn, standings)}
    pins = []
    for key, where in places.items():
        full = reported.get(key)
        grade = "" if full is None else "full" if full.is_nearly_full else "room"
        label = dotted(turn.plan.name_of(key), full.share if full else None)
        pins.append(Pin(Symbol.HOSPITAL, where, label, grade))
    return pins
