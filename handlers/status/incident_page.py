"""What an incident's own page shows beyond its figures, to one reader."""

from dataclasses import dataclass

from domain.checklists import Status
from domain.incident.situation import Situation
from domain.items import Query, Sight, State
from domain.messages import Button, button
from domain.messaging.attachments import Attached
from domain.people.members import Person
from domain.reports.papers import Contribution, FiledReport
from domain.text import Text, _
from handlers.checklists import checklist
from handlers.core.context import Turn
from handlers.core.policy import checklist_rules
from handlers.incident import after_action, tasks
from handlers.status import item_views

MOST_ITEMS = 200


@dataclass(frozen=True)
class StepLine:
    text: Text
    is_open: bool
    buttons: list[Button]


@dataclass(frozen=True)
class Record:
    """For those who see every item."""

    files: list[Attached]
    checklists: list[tuple[Text, list[StepLine]]]
    contributions: list[Contribution]
    reports: list[FiledReport]
    timeline: tuple[tuple[Text, Text], ...]


async def items_of(turn: Turn, situation: Situation, seen: Sight) -> list[item_views.Row]:
    query = Query(incident_ref=situation.incident.ref, state=State.OPEN)
    return await item_views.rows(turn, await turn.store.items.search(query, MOST_ITEMS, seen))


async def record_of(turn: Turn, situation: Situation, reader: Person | None) -> Record:
    incident, store = situation.incident, turn.store
    news = [each.ref for each in await store.incidents.news_of(incident.ref)]
    return Record(
        files=await store.attachments.of(incident.ref, *news),
        checklists=await _checklists(turn, situation, reader),
        contributions=await store.reports.contributions(incident.ref),
        reports=[each for each in await store.reports.of(incident.ref) if each.approved_at],
        timeline=await after_action.timeline(turn, incident),
    )


async def _checklists(
    turn: Turn, situation: Situation, reader: Person | None
) -> list[tuple[Text, list[StepLine]]]:
    owner, found = tasks.owner_of(situation), []
    for each in tasks.open_lists(turn, situation):
        lines = []
        for step, mark in await checklist.marked(turn, owner, each):
            is_open, listed = mark.status is Status.OPEN, checklist_rules.OnList(mark, None)
            may_tick = reader and await checklist_rules.TICK.allows(turn, reader, listed)
            buttons = [
                button(_("Done"), owner.command_for(mark, Status.DONE)),
                button(_("More…"), owner.command_for(mark, "").strip()),
            ]
            text = await checklist.line(turn, step, mark)
            lines.append(StepLine(text, is_open, buttons if is_open and may_tick else []))
        found.append((each.title, lines))
    return found
