"""Items as the board shows them: in a list, and one on its own page."""

from dataclasses import dataclass
from datetime import datetime

from domain.items import Item, State
from domain.messages import Button
from domain.messaging.attachments import Attached
from domain.people.members import Person
from domain.text import Text
from handlers.core.context import Turn
from handlers.items import belonging, escalation, item_lists


@dataclass(frozen=True)
class Row:
    item: Item
    holder: str | None  # who has acknowledged it, is to carry it out, or has resolved it
    next_page: datetime | None


@dataclass(frozen=True)
class ItemView:
    row: Row
    reporter: str | None
    incident: Text | None
    notes: list[item_lists.Note]
    files: list[Attached]
    actions: list[Button]


async def rows(turn: Turn, items: list[Item]) -> list[Row]:
    """The most pressing first. An item's own `due_at` is only its first deadline."""
    due = await turn.store.deadlines.of_subjects(escalation.ITEM_DUE, [e.ref for e in items])
    ids = {_holder_id(item) for item in items}
    names = {each: await turn.store.people.name_of(each) for each in ids if each}
    found = [Row(item, names.get(_holder_id(item) or 0), due.get(item.ref)) for item in items]
    return sorted(found, key=lambda row: _pressure(row, turn.now))


def _holder_id(item: Item) -> int | None:
    is_held = item.state in (State.ACKNOWLEDGED, State.RESOLVED)
    return item.handler_id if is_held else item.owner_id


def _pressure(row: Row, now: datetime) -> tuple[object, ...]:
    item = row.item
    if item.state is State.RESOLVED:
        return (2, now - item.logged_at)
    if item.state is State.ESCALATED:  # by its age, so that a repeat does not move it
        return (0, item.gravity, item.escalated_at or now)
    return (1, item.gravity, row.next_page or item.due_at)


async def item_view(turn: Turn, item: Item, reader: Person | None) -> ItemView:
    [row] = await rows(turn, [item])
    return ItemView(
        row=row,
        reporter=await turn.store.people.name_of(item.reporter_id) if item.reporter_id else None,
        incident=await belonging.line(turn, item),
        notes=await item_lists.notes_on(turn, item),
        files=await turn.store.attachments.of(item.ref),
        actions=await item_lists.actions(turn, item, reader) if reader else [],
    )
