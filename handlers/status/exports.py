"""The record as rows, for `opsroom export`."""

from datetime import datetime
from enum import StrEnum

from domain.items import Item, State, Urgency
from domain.value import Value
from handlers.core.context import Turn
from locales.writer import Writer

Record = dict[str, object]


class Subject(StrEnum):
    ITEMS = "items"
    JOURNAL = "journal"
    FAILURES = "failures"


class ItemRecord(Value):
    ref: str
    text: str
    reporter: str
    desk: str
    state: State
    urgency: Urgency | None
    logged_at: datetime
    due_at: datetime
    escalated_at: datetime | None
    note: str
    incident_ref: str | None = None


async def records(turn: Turn, subject: Subject, writer: Writer) -> list[Record]:
    store = turn.store
    match subject:
        case Subject.ITEMS:
            items = [await item_record(turn, e, writer) for e in await store.items.everything()]
            return [each.model_dump(mode="json") for each in items]
        case Subject.JOURNAL:
            return [each.model_dump(mode="json") for each in await store.journal.everything()]
        case Subject.FAILURES:
            return [each.model_dump(mode="json") for each in await store.inputs.failed()]


def as_rows(found: list[Record]) -> list[list[str]]:
    cells = [["" if value is None else str(value) for value in each.values()] for each in found]
    return [list(found[0]), *cells] if found else []


async def item_record(turn: Turn, item: Item, writer: Writer) -> ItemRecord:
    return ItemRecord(
        **item.model_dump(include=set(ItemRecord.model_fields) - {"text"}),
        text=item.text or writer.text(item.gist),
        reporter=await turn.store.people.name_of(item.reporter_id),
    )
