"""Finding the incident that a command means, and who may do what in it."""

from domain.incident.levels import Level
from domain.incident.records import Incident
from domain.incident.situation import Situation
from domain.people.members import Permission, Person, Tier
from domain.refusals import no_such
from domain.text import Refusal, _, labelled, typed
from handlers.core import audiences, commands
from handlers.core.context import Call, Turn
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


async def commander(turn: Turn, incident: Incident) -> Person | None:
    """None where they have since been removed, or are no longer a manager."""
    person = await turn.store.people.get(incident.commander_id)
    return person if person and person.may(Permission.MANAGE) else None


async def in_command(turn: Turn, incident: Incident) -> list[Person]:
    """Who is sent the commander's messages: the managers, while there is none to reach."""
    person = await commander(turn, incident)
    return await turn.store.people.reachable(
        [person] if person else []
    ) or await audiences.managers(turn)


async def holds_command(call: Call, incident: Incident) -> bool:
    """A deputy who is a manager acts for the commander, since the procedure runs day and night."""
    person = await commander(call, incident)
    may_act = person is not None and call.person.id in (person.id, *person.deputy_ids)
    return may_act and call.person.may(Permission.MANAGE)


async def require_command(call: Call, incident: Incident) -> None:
    if await holds_command(call, incident):
        return
    name = await call.store.people.name_of(incident.commander_id)
    raise Refusal(
        _(
            "Only the commander of {ref}, {name}, or their deputy can do that.",
            ref=incident.ref,
            name=name,
        ),
        labelled(_("To change who commands"), typed(f"command {incident.ref}")),
    )


async def declarers(turn: Turn, level: Level) -> list[Person]:
    """Those whom the plan names. Where that is nobody, those for the level below."""
    for each in reversed(range(Level.E1, max(level, Level.E1) + 1)):
        if people := await audiences.audience(turn, [turn.plan.incidents.declared_by(Level(each))]):
            return people
    return await audiences.managers(turn)


async def may_declare(turn: Turn, person: Person, level: Level) -> bool:
    allowed = [
        each for higher in Level if higher >= level for each in await declarers(turn, higher)
    ]
    return any(each.id == person.id for each in allowed)


async def tiers_above(turn: Turn, incident: Incident) -> list[Person]:
    return await audiences.audience(turn, [tier for tier in Tier if tier.rank > incident.tier.rank])
