"""Where an incident is. A typed place goes on the map only once somebody says that it is right."""

from contextlib import suppress

from domain.events import Location
from domain.incident.situation import Situation
from domain.maps import Pin, Scene, Symbol, Zone
from domain.messages import Button, button
from domain.people.members import Person
from domain.refusals import say_which
from domain.text import Text, _, dotted, spaced
from handlers.core.context import Call, Turn
from handlers.core.policy import incident_rules
from handlers.incident import lookup, wording
from locales import gazetteer
from locales.arguments import Arguments
from locales.folding import fold

AT = "at"


def location_of(situation: Situation) -> Location | None:
    assessed = (where for _name, where in _assessed(situation))
    return situation.incident.report.location or next(assessed, None)


def _assessed(situation: Situation) -> list[tuple[Text, Location]]:
    """A later visit need not share its location again."""
    shared = {
        e.site.number: e.findings.location for e in situation.assessments if e.findings.location
    }
    places = (each for each in situation.places if each.site.number in shared)
    return [(wording.place_name(each), shared[each.site.number]) for each in places]


def pins(situation: Situation) -> list[Pin]:
    ref, where = situation.incident.ref, location_of(situation)
    if where is None:
        return []
    level = "" if situation.level is None else situation.level.name
    others = [(name, at) for name, at in _assessed(situation) if at != where]
    return [
        Pin(Symbol.INCIDENT, where, ref, level, ref),
        *(Pin(Symbol.PLACE, at, name, ref=ref) for name, at in others),
    ]


async def zones(turn: Turn, news_refs: list[str]) -> list[Zone]:
    """The areas of the agencies' alerts that became that news, and still stand."""
    alerts = [(ref, e.alert) for ref in news_refs for e in await turn.store.alerts.of_news(ref)]
    return [
        Zone(alert.area, dotted(ref, alert.agency))
        for ref, alert in alerts
        if alert.area.is_known
        and not alert.action.withdraws
        and (alert.expires is None or alert.expires > turn.now)
    ]


async def scene_of(turn: Turn, situation: Situation) -> Scene:
    news = await turn.store.incidents.news_of(situation.incident.ref)
    areas = await zones(turn, [each.ref for each in news])
    return Scene(gazetteer.countries_of(turn.plan), tuple(pins(situation)), tuple(areas))


async def suggestions(turn: Turn, situation: Situation, person: Person) -> list[Button]:
    incident, countries = situation.incident, gazetteer.countries_of(turn.plan)
    may_place = await incident_rules.ASSESS.allows(turn, person)
    if location_of(situation) or incident.ended_at or not may_place:
        return []
    return [
        button(
            spaced("📍", _("Is it here? {place}", place=gazetteer.whereabouts(countries, town))),
            f"incident {incident.ref} {AT} {town.id}",
        )
        for town in gazetteer.named_in(countries, incident.report.place or "")
    ]


async def place(call: Call, situation: Situation, args: Arguments) -> Situation:
    """`/incident INC-1 at TOWN`, by the id on a button, or by two coordinates."""
    await incident_rules.ASSESS.require(call)
    incident, where = situation.incident, _read_point(call, args.rest)
    if where is None:
        raise say_which(f"incident {incident.ref} {AT} 29.106 58.357")
    await call.did("placed", incident.ref, str(where))
    return await lookup.save(call, incident.but(report=incident.report.but(location=where)))


def _read_point(turn: Turn, text: str) -> Location | None:
    match fold(text).replace(",", " ").split():
        case [number]:
            towns = gazetteer.towns(gazetteer.countries_of(turn.plan))
            return next((each.at for each in towns if str(each.id) == number), None)
        case [north, east]:
            with suppress(ValueError):
                return Location(latitude=float(north), longitude=float(east))
    return None
