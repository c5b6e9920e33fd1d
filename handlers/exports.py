"""The record as JSON, one object a line, for `opsroom export`."""

import json
from enum import StrEnum

from domain.items import Item
from handlers.turn import Turn
from locales.writer import Writer


class Subject(StrEnum):
    ITEMS = "items"
    JOURNAL = "journal"
    FAILURES = "failures"


async def export(turn: Turn, subject: Subject, writer: Writer) -> list[str]:
    store = turn.store
    match subject:
        case Subject.ITEMS:
            return [await _item(turn, each, writer) for each in await store.items.everything()]
        case Subject.JOURNAL:
            return [each.model_dump_json() for each in await store.journal.everything()]
        case Subject.FAILURES:
            return [each.model_dump_json() for each in await store.inputs.failed()]


async def _item(turn: Turn, item: Item, writer: Writer) -> str:
    fields = {"ref", "desk", "state", "urgency", "logged_at", "due_at", "escalated_at", "note"}
    record = item.model_dump(mode="json", include=fields)
    record["text"] = item.text or writer.text(item.gist)
    record["reporter"] = await turn.store.people.name_of(item.reporter_id)
    return json.dumps(record, ensure_ascii=False)
