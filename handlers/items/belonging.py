"""Which incident an item belongs to. Its reporter is told, and can say otherwise."""

import re

from domain.incident.records import Incident
from domain.items import Item
from domain.messages import button
from domain.people.members import Person
from domain.refusals import no_such
from domain.text import Refusal, Text, _, labelled
from handlers.core.context import Call, Turn
from handlers.items import escalation
from locales.arguments import Arguments
from locales.folding import fold

ASK, NONE = "incident", "none"
MOST_OFFERED = 20
WHICH = _("Which incident?")
_NO_INCIDENT = _("Not part of an incident")
_NAMED = re.compile(r"(?<![a-z])inc-?(\d+)")


async def likely_incident(turn: Turn, text: str, reporter: Person | None) -> str | None:
    """The one that its text names, the only one, or the only one that its reporter works on."""
    ongoing = await turn.store.incidents.ongoing()
    if not ongoing:
        return None
    named = {f"INC-{number}" for number in _NAMED.findall(fold(text))}
    if found := [each for each in ongoing if each.ref in named]:
        return _only(found)
    waiting = await turn.store.incidents.unconfirmed_news()
    if reporter and any(each.reporter_id == reporter.id for each in waiting):
        return None  # it may well be about that news
    theirs = [each for each in ongoing if reporter and await _works_on(turn, reporter, each)]
    return _only(theirs if theirs or waiting else ongoing)


async def release_from(turn: Turn, incident: Incident) -> None:
    """It never happened, so its open problems must be of something else."""
    for item in await turn.store.items.unresolved():
        if item.incident_ref == incident.ref and can_change(item):
            await escalation.update(turn, item.but(incident_ref=None))


def _only(incidents: list[Incident]) -> str | None:
    return incidents[0].ref if len(incidents) == 1 else None


async def _works_on(turn: Turn, person: Person, incident: Incident) -> bool:
    store = turn.store.incidents
    reporters = {each.reporter_id for each in await store.news_of(incident.ref)}
    assessors = {each.assessor_id for each in await store.assessments(incident.ref)}
    return person.id in reporters | assessors


async def line(turn: Turn, item: Item) -> Text | None:
    incident = await turn.store.incidents.get(item.incident_ref) if item.incident_ref else None
    return labelled(_("Incident"), incident.title) if incident else None


def can_change(item: Item) -> bool:
    return not (item.is_alarm or item.is_exercise or item.awaits_decision)


def is_meant(args: Arguments) -> bool:
    return args.peek() in (ASK, NONE) or Arguments(args.rest).ref("INC") is not None


async def change(call: Call, item: Item, args: Arguments) -> None:
    """`/move HOS-1 INC-2`, `/move HOS-1 none`, or `/move HOS-1 incident` for the choice."""
    ref = args.ref("INC")
    if ref is None and args.word() == ASK:
        ongoing = (await call.store.incidents.ongoing())[:MOST_OFFERED]
        choices = {**{each.ref: each.title for each in ongoing}, NONE: _NO_INCIDENT}
        buttons = [button(name, f"move {item.ref} {key}") for key, name in choices.items()]
        await call.say(WHICH, item.gist, ref=item.ref, buttons=buttons)
        return
    incident = await call.store.incidents.get(ref) if ref else None
    if ref and incident is None:
        raise no_such(ref, "incident")
    if incident and incident.ended_at:
        raise Refusal(_("{ref} has ended.", ref=incident.ref))
    await call.did("filed", item.ref, ref or "")
    item = await escalation.update(call, item.but(incident_ref=ref))
    await call.say(item.ref, await line(call, item) or _NO_INCIDENT, ref=item.ref)
