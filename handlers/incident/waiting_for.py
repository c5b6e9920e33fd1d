"""What an incident waits for from one person: decisions, assessments and steps."""

from domain.incident.situation import Situation
from domain.items import Item
from domain.messages import button
from domain.people.members import Person
from domain.relations import About
from domain.tasks import Pressure, Task
from domain.text import _
from handlers.core.context import Turn
from handlers.core.hooks import Tasks
from handlers.core.policy import incident_rules
from handlers.incident import lookup, rounds, tasks
from handlers.incident.open_decisions import Need
from handlers.items import item_tasks


async def of_incident(turn: Turn, situation: Situation, person: Person) -> list[Task]:
    incident = situation.incident
    found = [
        item_tasks.task(item, _pressure(item))
        for item in await turn.store.items.unresolved_related(About.INCIDENT.of(incident.ref))
        if await _decides(turn, situation, person, item.keys_of(About.NEED))
    ]
    if person in await rounds.awaited(turn, situation):
        line = _("Rapid assessment needed: {title}", title=incident.title)
        assess = button(_("Assess"), f"assess {incident.ref}")
        since = incident.round_at or incident.opened_at
        found.append(Task(assess.command, Pressure.ANSWER, since, line, assess, incident.ref))
    return found + await tasks.assigned_to(turn, situation, person)


def _pressure(item: Item) -> Pressure:
    """A report tells of the level, so it comes after declaring that."""
    is_a_report = {Need.SITREP, Need.DSS, Need.STATEMENT} & set(item.keys_of(About.NEED))
    return Pressure.ANSWER if is_a_report else Pressure.DECISION


async def _decides(turn: Turn, situation: Situation, person: Person, needs: list[str]) -> bool:
    incident = situation.incident
    if Need.LEVEL in needs:
        return person in await incident_rules.declarers(turn, situation.at_stake)
    if Need.COMMAND in needs and await incident_rules.has_commander(turn, incident):
        return person.id in incident.asked_to_command
    return person in await lookup.in_command(turn, incident)


async def _find(turn: Turn, person: Person) -> list[Task]:
    ongoing = [await lookup.of(turn, each) for each in await turn.store.incidents.ongoing()]
    ongoing.sort(key=lambda situation: -situation.at_stake)
    return [task for each in ongoing for task in await of_incident(turn, each, person)]


PARTS = (Tasks(_find),)
