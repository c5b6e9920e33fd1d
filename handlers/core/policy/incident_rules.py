"""Who commands an incident, who declares its level, and who ends it."""

from domain.incident.levels import Level
from domain.incident.records import Incident
from domain.people.members import Permission, Person, Tier
from domain.reports.papers import Contribution
from domain.text import Refusal, Text, _, labelled, listed, typed
from handlers.core import audiences, availability
from handlers.core.context import Call, Turn
from handlers.core.policy.rule import (
    ASSESSOR,
    MANAGER,
    WATCHER,
    Right,
    Rule,
    both,
    listed_on,
    named,
    saying,
)

MOST_NAMED = 10
PASSING_COMMAND = _("The commander can pass it on, and a higher tier can take it.")


async def commander(turn: Turn, incident: Incident) -> Person | None:
    """None where they have since been removed, or are no longer a manager."""
    person = await turn.store.people.get(incident.commander_id)
    return person if person and person.may(Permission.MANAGE) else None


async def declarers(turn: Turn, level: Level) -> list[Person]:
    """Those whom the plan names. Where that is nobody, those for the level below."""
    for each in reversed(range(Level.E1, max(level, Level.E1) + 1)):
        if people := await audiences.audience(turn, [turn.plan.incidents.declared_by(Level(each))]):
            return people
    return await audiences.managers(turn)


async def _is_in_command(turn: Turn, person: Person, incident: Incident) -> bool:
    """A deputy who is a manager acts for the commander, since the procedure runs day and night."""
    holder = await commander(turn, incident)
    return holder is not None and person.id in (holder.id, *holder.deputy_ids)


async def _is_the_commanders(turn: Turn, incident: Incident) -> Refusal:
    name = await turn.store.people.name_of(incident.commander_id)
    return Refusal(
        _(
            "Only the commander of {ref}, {name}, or their deputy can do that.",
            ref=incident.ref,
            name=name,
        ),
        labelled(_("To change who commands"), typed(f"command {incident.ref}")),
    )


async def _from_level_up(turn: Turn, level: Level) -> list[Person]:
    return [each for higher in Level if higher >= level for each in await declarers(turn, higher)]


async def _declares(turn: Turn, person: Person, level: Level) -> bool:
    return any(each.id == person.id for each in await _from_level_up(turn, level))


async def _names_for(turn: Turn, level: Level) -> Text:
    return listed(person.name for person in (await declarers(turn, level))[:MOST_NAMED])


async def _is_for_its_declarers(turn: Turn, level: Level) -> Refusal:
    names = await _names_for(turn, level)
    return Refusal(
        _("Declaring or changing {level} is for: {names}", level=level.name, names=names)
    )


async def _answers_for_its_level(turn: Turn, person: Person, incident: Incident) -> bool:
    """Where none of them could take command, it would otherwise stay open for ever."""
    if incident.declaration is None or incident.declaration.level is Level.E0:
        return True
    declaring = await _from_level_up(turn, incident.declaration.level)
    managers = [each for each in declaring if each.may(Permission.MANAGE)]
    return person in managers or not await turn.store.people.present(managers)


async def _is_ended_from_above(turn: Turn, incident: Incident) -> Refusal:
    level = incident.declaration.level if incident.declaration else Level.E0
    names = await _names_for(turn, level)
    return Refusal(
        _(
            "{ref} is {level}, so ending it is for: {names}",
            ref=incident.ref,
            level=level.name,
            names=names,
        ),
        labelled(_("To change who commands"), typed(f"command {incident.ref}")),
    )


async def outranks(turn: Turn, person: Person, incident: Incident) -> bool:
    is_another = person.id != incident.commander_id
    return is_another and Tier.of(person.groups).rank > incident.tier.rank


async def _is_another_admin(turn: Turn, person: Person, incident: Incident) -> bool:
    return person.id != incident.commander_id and person.may(Permission.ADMINISTER)


async def has_commander(turn: Turn, incident: Incident) -> bool:
    holder = await commander(turn, incident)
    return bool(holder and await availability.can_be_rung(turn, [holder]))


async def _commander_is_gone(turn: Turn, person: Person, incident: Incident) -> bool:
    return not await has_commander(turn, incident)


async def _was_not_asked(turn: Turn, incident: Incident) -> Refusal:
    return Refusal(_("No request to take command of {ref} is waiting for you.", ref=incident.ref))


async def _is_on_its_desk(turn: Turn, person: Person, need: Contribution) -> bool:
    return need.desk in person.groups


COMMAND = Rule(both(MANAGER, _is_in_command), otherwise=_is_the_commanders)
BE_COMMANDER = Right(MANAGER)
TAKE_COMMAND = Rule(
    both(MANAGER, Rule(outranks, _is_another_admin, _commander_is_gone).allows),
    otherwise=saying(PASSING_COMMAND),
)
ANSWER_FOR_COMMAND = Rule[Incident](
    listed_on(lambda incident: incident.asked_to_command), otherwise=_was_not_asked
)
DECLARE = Rule(_declares, otherwise=_is_for_its_declarers)
END_AT_ITS_LEVEL = Rule(_answers_for_its_level, otherwise=_is_ended_from_above)
ASSESS = Right(ASSESSOR)
WRITE_STATEMENT = Rule(named(lambda plan: plan.incidents.information_officers), COMMAND.allows)
CLOSE_NEED = Rule[Contribution](WATCHER, listed_on(lambda need: [need.author_id]), _is_on_its_desk)
READ_REPORTS = Right(WATCHER)


async def require_end(call: Call, incident: Incident) -> None:
    """Also for a retraction, which ends it just as well."""
    await COMMAND.require(call, incident)
    await END_AT_ITS_LEVEL.require(call, incident)
