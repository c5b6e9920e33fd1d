"""The record as rows, for `opsroom export`."""

from enum import StrEnum

from domain.items import Item
from handlers.turn import Turn
from locales.writer import Writer

Record = dict[str, object]


class Subject(StrEnum):
    ITEMS = "items"
    JOURNAL = "journal"
    FAILURES = "failures"


async def records(turn: Turn, subject: Subject, writer: Writer) -> list[Record]:
    store = turn.store
    match subject:
        case Subject.ITEMS:
            return [await _item(turn, each, writer) for each in await store.items.everything()]
        case Subject.JOURNAL:
            return [each.model_dump(mode="json") for each in await store.journal.everything()]
        case Subject.FAILURES:
            return [each.model_dump(mode="json") for each in await store.inputs.failed()]


def as_rows(found: list[Record]) -> list[list[str]]:
    cells = [["" if value is None else str(value) for value in each.values()] for each in found]
    return [list(found[0]), *cells] if found else []


async def _item(turn: Turn, item: Item, writer: Writer) -> Record:
    fields = {"desk", "state", "urgency", "logged_at", "due_at", "escalated_at", "note"}
    return {
        "ref": item.ref,
        "text": item.text or writer.text(item.gist),
        "reporter": await turn.store.people.name_of(item.reporter_id),
        **item.model_dump(mode="json", include=fields),
    }
