"""Finding the incident that a command means, and who is in command of it."""

from domain.forms import Draft
from domain.incident.records import Incident
from domain.incident.situation import Situation
from domain.people.members import Person, Tier
from domain.refusals import no_such
from domain.text import Refusal, _, typed
from handlers.core import audiences, availability, commands
from handlers.core.context import Call, Turn
from handlers.core.policy import incident_rules
from locales.arguments import Arguments

MOST_OFFERED = 20


async def load(turn: Turn, ref: str, *, even_if_ended: bool = False) -> Situation:
    """A reference to news leads to its incident."""
    news = None if ref.startswith("INC-") else await turn.store.incidents.news(ref)
    if news and not news.incident_ref:
        raise Refusal(_("{ref} has not been confirmed, so it is not an incident.", ref=ref))
    incident = await turn.store.incidents.get(news.incident_ref or ref if news else ref)
    if incident is None:
        raise no_such(ref, "incident")
    if incident.ended_at and not even_if_ended:
        raise Refusal(_("{ref} has ended.", ref=incident.ref))
    return await of(turn, incident)


async def of(turn: Turn, incident: Incident) -> Situation:
    return Situation(incident, await turn.store.incidents.assessments(incident.ref), turn.plan)


async def save(turn: Turn, incident: Incident) -> Situation:
    await turn.store.incidents.save(incident)
    return await of(turn, incident)


async def named(
    call: Call, args: Arguments, command: str, *, even_if_ended: bool = False
) -> Situation | None:
    """The one that the command names, or the only one. Otherwise offers a choice."""
    if ref := args.ref("INC", "NEWS"):
        return await load(call, ref, even_if_ended=even_if_ended)
    incidents = await call.store.incidents.ongoing()
    if not incidents and even_if_ended:
        incidents = await call.store.incidents.ended(MOST_OFFERED)
    if not incidents:
        hint = _("Report news with {command}; it opens one once confirmed.", command=typed("news"))
        raise Refusal(_("No incident is open."), hint)
    if len(incidents) == 1:
        return await of(call, incidents[0])
    choices = {f"{command} {each.ref}": each.title for each in incidents[:MOST_OFFERED]}
    await call.say(
        _("Which incident?"), buttons=await commands.buttons_with(call, args.rest, choices)
    )
    return None


async def in_command(turn: Turn, incident: Incident) -> list[Person]:
    """Who is sent the commander's messages: the managers, while there is none to reach."""
    person = await incident_rules.commander(turn, incident)
    present = await availability.can_be_rung(turn, [person] if person else [])
    return present or await audiences.managers(turn)


async def tiers_above(turn: Turn, incident: Incident) -> list[Person]:
    return await audiences.audience(turn, [tier for tier in Tier if tier.rank > incident.tier.rank])


async def commanders_for(turn: Turn, draft: Draft) -> list[Person]:
    return await in_command(turn, (await load(turn, draft.subject, even_if_ended=True)).incident)
