"""The parts of migrations that SQL cannot say. Like the scripts, a released one never changes,
so none uses the domain's types."""

import json
import re
from collections.abc import Awaitable, Callable

from storage.search_index import SearchIndex
from storage.sql import Row, Sql

_Pairs = list[tuple[str, str]]
_NEEDS = "announcement|level|command|round|sitrep|dss|statement"
_PURPOSES = "announcement|retraction|patrol|receipt|order|standby|declared"
# Each label of format 6, with the relations that it stood for.
_LABELS: dict[str, Callable[..., _Pairs]] = {
    rf"(INC-\d+) ({_NEEDS})": lambda ref, need: [("incident", ref), ("need", need)],
    r"((?:CALL|EXR)-\d+) request": lambda ref: [("callout", ref), ("need", "staff")],
    r"HQ (daily|initial|distribution)": lambda kind: [("bulletin", kind)],
    r"late (\S+)": lambda form: [("late-reports", form)],
    r"alarm at (.+)": lambda site: [("site", site)],
    r"fault of (\S+)": lambda unit: [("fault", unit)],
    r"decision (.*)": lambda desks: [("decided-for", desk) for desk in desks.split()],
    r"handover (\S+) (\d+) ([\d ]+)": lambda post, taker, givers: [
        ("handover", post),
        ("taker", taker),
        *(("giver", each) for each in givers.split()),
    ],
}


async def _type_relations(sql: Sql) -> None:
    for row in await sql.all("SELECT ref, about, reporter_id FROM items WHERE about IS NOT NULL"):
        if (pairs := _relations(row)) is not None:
            relations = json.dumps([{"kind": kind, "key": key} for kind, key in pairs])
            statement = "UPDATE items SET about = NULL, relations = ? WHERE ref = ?"
            await sql.run(statement, relations, row["ref"])
            await sql.run_many(
                "INSERT INTO item_relations (ref, kind, name) VALUES (?, ?, ?)",
                [(row["ref"], *pair) for pair in pairs],
            )
    for row in await sql.all("SELECT subject FROM roll_calls"):
        if topic := _topic(row["subject"]):
            statement = "UPDATE roll_calls SET topic = ? WHERE subject = ?"
            await sql.run(statement, json.dumps(topic), row["subject"])


def _relations(item: Row) -> _Pairs | None:
    """None for a label that is not ours."""
    if item["about"].startswith("alarm from "):  # it held the caller's name, which two may share
        return [("caller", str(item["reporter_id"]))]
    for pattern, relations in _LABELS.items():
        if found := re.fullmatch(pattern, item["about"], re.DOTALL):
            return relations(*found.groups())
    return None


def _topic(subject: str) -> dict[str, str] | None:
    if found := re.fullmatch(rf"([A-Z]+-\d+) ({_PURPOSES})", subject):
        return {"purpose": found[2], "key": found[1]}
    if found := re.fullmatch(r"report (\S+ \S+)", subject):
        return {"purpose": "report", "key": found[1]}
    return {"purpose": "meeting", "key": subject} if re.fullmatch(r"MTG-\d+", subject) else None


AFTER_SCRIPT: dict[int, Callable[[Sql], Awaitable[None]]] = {
    7: _type_relations,
    10: lambda sql: SearchIndex(sql).create(),
}
