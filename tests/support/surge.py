"""A commander's worst hour, played into a database whose people can then sign in."""

from contextlib import aclosing
from functools import partial

from bot.drill.player import Drill
from bot.drill.script import parse_step
from domain.events import BROWSER
from domain.plan.parsing import parse_plan
from domain.text import Language
from handlers.people import access_keys, invitations
from main import open_scratch
from tests.support.postgres import location
from tests.support.web import Web

DESKS = ("hospitals", "community", "public-health", "logistics", "staffing", "blood")
PREFIXES = {key: desk.prefix for key, desk in parse_plan().desks.items()}
INCIDENTS = (
    ("Earthquake", " shares 29.133 58.357", "dead 400, injured 3000"),
    ("Landslide", " shares 29.05 57.91", "dead 50, injured 375"),
    ("Fire", ": Jiroft", "dead 12, injured 90"),
)
PROBLEMS = (
    "The generator has fuel for two more hours",
    "Twelve dialysis patients have nowhere to go",
    "No drinking water at the shelter in the sports hall, and 400 more people are on their way",
    "The road to the clinic is blocked",
    "We need six more nurses for the night",
)
PLAN = """
timezone = "Asia/Tehran"
bodies.north = { name = "Pasteur", location = { latitude = 28.93, longitude = 58.66 } }
"""


def script():
    yield from ("clock 2026-12-20 11:30 Asia/Tehran", "person chief manager en county")
    yield from ("person duty oncall en", "person relief manager en")
    yield from (f"person {desk}-liaison liaison en {desk}" for desk in DESKS)
    for number in range(60):
        desk = DESKS[number % len(DESKS)]
        if number % 10 == 0 and number < 30:
            yield from _incident(number // 10 + 1, f"{DESKS[number // 10]}-liaison")
        yield f"{desk}-liaison: /issue {desk} {PROBLEMS[number % len(PROBLEMS)]}"
        if number % 7 == 3:
            yield f"{desk}-liaison: /escalate {PREFIXES[desk]}-{number // len(DESKS) + 1} life"
        yield "duty: /ack all" if number in (12, 25, 40) else "wait 1m"


def _incident(number, liaison):
    hazard, place, figures = INCIDENTS[number - 1]
    yield from (f"{liaison}: {each}" for each in ("/news", hazard, "It has happened"))
    yield liaison + place
    yield from (f"{liaison}: /send", f"{liaison}: /send", f"chief: /confirm NEWS-{number} eoc")
    yield f"chief: /announce INC-{number} yes"
    for each in (f"/assess INC-{number} {figures}", "/send", "/send"):
        yield f"{liaison}: {each}"


async def played(folder, lines=None, plan=PLAN):
    """A web edge that has yet to be started."""
    web = Web(folder, plan)
    opening = partial(open_scratch, with_browser=True)
    drill = Drill(opening, location(web.database), web.plan, lambda _sent: None, platform=BROWSER)
    async with aclosing(drill):
        for step in filter(None, map(parse_step, lines or script())):
            await drill.play(step)
    web.plan, web.clock.now = drill.plan, drill.clock.now
    return web


async def link_for(web, name, language=None):
    async with web.turn() as turn:
        [person] = [each for each in await turn.store.people.everyone() if each.name == name]
        await turn.store.people.save(person.but(language=Language(language or person.language)))
        return (await invitations.issue(turn, None, person=person)).browser_link


async def wall_link(web):
    async with web.turn() as turn:
        return (await access_keys.wall_link(turn, "", None))[-1].url
