from collections.abc import Collection, Iterable
from datetime import datetime

from domain.items import ALARM_PREFIX, EVERYTHING, Item, Query, Sight, State
from domain.messages import Kind
from domain.relations import About, Relation
from storage.search_index import SearchIndex, candidates
from storage.sql import Repository, Table, marks

_ITEMS = Table("items", Item, key="ref", nested=("brief", "relations"))
_ALL = 2**31

# A condition, and then its values. One that has None among them is left out.
_Test = tuple[str, *tuple[object, ...]]
_UNRESOLVED = ("state <> 'resolved'",)
_WAITING = ("state <> 'resolved' AND state <> 'escalated'",)

_BY_NEED = (
    "CASE WHEN urgency IN ('alarm', 'life') THEN 0 WHEN urgency IS NULL THEN 2 ELSE 1 END, "
    "(SELECT deadlines.due_at FROM deadlines WHERE kind = 'item' AND subject = items.ref), id"
)

_IS_ALARM = f"(ref LIKE '{ALARM_PREFIX}-%')"


class Items(Repository):
    async def add(self, item: Item) -> None:
        """Its relations are indexed now, and never change."""
        await self.save(item)
        await self._sql.run_many(
            "INSERT INTO item_relations (ref, kind, name) VALUES (?, ?, ?)",
            [(item.ref, each.kind, each.key) for each in item.relations],
        )
        await SearchIndex(self._sql).rebuild(item.ref)

    async def save(self, item: Item) -> None:
        await _ITEMS.save(self._sql, item)

    async def get(self, ref: str) -> Item | None:
        return await _ITEMS.find(self._sql, "WHERE ref = ?", ref)

    async def unresolved(self, sight: Sight = EVERYTHING) -> list[Item]:
        return await self._first(_ALL, "id", _UNRESOLVED, _in(sight))

    async def is_in_sight(self, ref: str, sight: Sight) -> bool:
        return await self._count(("ref = ?", ref), _in(sight)) == 1

    async def is_hidden(self, ref: str | None, sight: Sight) -> bool:
        """Whether that names an item, and one that is out of sight."""
        return bool(ref and await self.get(ref) and not await self.is_in_sight(ref, sight))

    async def decisions(self, sight: Sight) -> list[Item]:
        return await self._first(_ALL, "id", _has(About.DECIDED_FOR), _in(sight))

    async def most_pressing(
        self, desk: str | None, most: int, sight: Sight
    ) -> tuple[list[Item], int]:
        """The first of the unresolved in the order of need, and how many there are."""
        tests = (_UNRESOLVED, ("desk = ?", desk), _in(sight))
        order = "(state <> 'escalated'), (urgency IS NULL), logged_at, id"
        return await self._first(most, order, *tests), await self._count(*tests)

    async def paging(self, sight: Sight = EVERYTHING) -> list[Item]:
        return await self._first(_ALL, "id", ("state = 'escalated'",), _in(sight))

    async def count_paging(self, person_id: int | None = None) -> int:
        """All of them, or those that this person has had a page for."""
        # Not `_paged`, which looks at every paging item, here for each of a thousand chats.
        cards = "SELECT card FROM outbox WHERE person_id = ? AND card IS NOT NULL"
        paged = (f"ref IN ({cards} AND kind IN (?, ?))", person_id, Kind.ESCALATION, Kind.ALARM)
        return await self._count(("state = 'escalated'",), paged)

    async def held_by(self, person_ids: Collection[int]) -> list[Item]:
        holder: _Test = (f"handler_id IN ({marks(list(person_ids))})", *person_ids)
        return await self._first(_ALL, "id", ("state = 'acknowledged'",), holder)

    async def holder_ids(self) -> set[int]:
        query = "SELECT DISTINCT handler_id FROM items WHERE state = 'acknowledged'"
        return {row["handler_id"] for row in await self._sql.all(query)}

    async def owned(self) -> list[Item]:
        return await self._first(_ALL, "id", _UNRESOLVED, ("owner_id IS NOT NULL",))

    async def owned_by(self, person_id: int) -> list[Item]:
        return await self._first(_ALL, "id", _UNRESOLVED, ("owner_id = ?", person_id))

    async def sent_to(self, person_id: int) -> list[Item]:
        """The unresolved that a procedure raised, and whose card this person got as no page."""
        given = "SELECT 1 FROM outbox WHERE card = items.ref AND person_id = ?"
        sent = (f"EXISTS ({given} AND kind NOT IN (?, ?))", person_id, Kind.ESCALATION, Kind.ALARM)
        return await self._first(_ALL, "id", _UNRESOLVED, ("brief IS NOT NULL",), sent)

    async def paged_to(self, person_id: int) -> list[Item]:
        """The unresolved that this person has had a page for."""
        return await self._first(_ALL, "id", _UNRESOLVED, _paged(person_id))

    async def without_a_deadline(
        self, kind: str, *, earliest: datetime, paging_by: datetime, held_until: datetime
    ) -> list[str]:
        """The unresolved that have none of that kind within the bounds for their state."""
        rows = await self._sql.all(
            "SELECT ref FROM items WHERE state <> 'resolved' AND NOT EXISTS ("
            "SELECT 1 FROM deadlines WHERE kind = ? AND subject = ref AND deadlines.due_at >= ? "
            "AND (deadlines.due_at <= ? OR state <> 'escalated' "
            "AND (deadlines.due_at <= ? OR deadlines.due_at <= items.due_at))) ORDER BY id",
            *(kind, earliest, paging_by, held_until),
        )
        return [row["ref"] for row in rows]

    async def waiting(self, most: int, sight: Sight = EVERYTHING) -> list[Item]:
        """Unresolved and not paging: the urgent first, and then by when they will next page."""
        return await self._first(most, _BY_NEED, _WAITING, _in(sight))

    async def count_waiting(self, sight: Sight = EVERYTHING) -> int:
        return await self._count(_WAITING, _in(sight))

    async def related(self, *relations: Relation | About) -> list[Item]:
        """Those that have all of these, oldest first. A bare kind stands for any key."""
        return await self._first(_ALL, "id", *map(_has, relations))

    async def unresolved_related(self, *relations: Relation | About) -> list[Item]:
        return await self._first(_ALL, "id", _UNRESOLVED, *map(_has, relations))

    async def find_unresolved(self, *relations: Relation) -> Item | None:
        return next(iter(await self.unresolved_related(*relations)), None)

    async def unresolved_about(self, about: str) -> Item | None:
        """This and the next serve outside procedures, which label their items with text."""
        return await _ITEMS.find(self._sql, "WHERE about = ? AND state <> 'resolved'", about)

    async def about_any_of(self, ref: str) -> list[Item]:
        # What begins with "REF ", as a range, since LIKE cannot use the index.
        clause = "WHERE about >= ? AND about < ? ORDER BY id"
        return await _ITEMS.select(self._sql, clause, f"{ref} ", f"{ref}!")

    async def by_refs(self, refs: Collection[str]) -> list[Item]:
        return await _ITEMS.select(self._sql, f"WHERE ref IN ({marks(list(refs))})", *refs)

    async def search(self, query: Query, most: int, sight: Sight = EVERYTHING) -> list[Item]:
        """Newest first. Words hold only letters and digits, so none can be a wildcard."""
        in_journal = "EXISTS (SELECT 1 FROM journal WHERE journal.ref = items.ref AND words LIKE ?)"
        tests: list[_Test] = [
            ("desk = ?", query.desk),
            ("incident_ref = ?", query.incident_ref),
            ("id < (SELECT id FROM items WHERE ref = ?)", query.before),
            _UNRESOLVED if query.state is State.OPEN else ("state = ?", query.state),
            ("logged_at >= ?", query.since),
            ("logged_at < ?", query.until),
            *((in_journal, f"%{word}%") for word in query.words),
            _in(sight),
        ]
        if query.reporter_ids:
            tests.append((f"reporter_id IN ({marks(query.reporter_ids)})", *query.reporter_ids))
        if not any(query.words):
            return await self._first(most, "id DESC", *tests)
        indexed, grams = candidates(self._sql, query.words)
        where, values = _where(tests)
        clause = (
            f"JOIN ({indexed}) AS indexed_ids ON found = id {where} ORDER BY found DESC LIMIT ?"
        )
        return await _ITEMS.select(self._sql, clause, grams, *values, most)

    async def everything(self) -> list[Item]:
        return await _ITEMS.select(self._sql, "ORDER BY id")

    async def _first(self, most: int, order: str, *tests: _Test) -> list[Item]:
        where, values = _where(tests)
        return await _ITEMS.select(self._sql, f"{where} ORDER BY {order} LIMIT ?", *values, most)

    async def _count(self, *tests: _Test) -> int:
        where, values = _where(tests)
        count: int = await self._sql.value(f"SELECT COUNT(*) FROM items {where}", *values)
        return count


def _where(tests: Iterable[_Test]) -> tuple[str, list[object]]:
    given = [test for test in tests if None not in test]
    conditions = " AND ".join(test[0] for test in given)
    return f"WHERE {conditions}", [value for test in given for value in test[1:]]


def _has(relation: Relation | About) -> _Test:
    related = "ref IN (SELECT ref FROM item_relations WHERE kind = ?"
    if isinstance(relation, About):
        return (f"{related})", relation)
    return (f"{related} AND name = ?)", relation.kind, relation.key)


def _in(sight: Sight) -> _Test:
    own = _joined("OR", _ways(sight))
    return _joined("AND", [own, _in(sight.within)]) if sight.within else own


def _ways(sight: Sight) -> list[_Test]:
    if sight.every_desk:
        return [("1 = 1",) if sight.alarms else (f"NOT {_IS_ALARM}",)]
    ways: list[_Test] = [
        (f"desk IN ({marks(list(sight.desks))}) AND NOT {_IS_ALARM}", *sight.desks)
    ]
    if sight.groups:
        decided = "SELECT ref FROM item_relations WHERE kind = ? AND name"
        decided += f" IN ({marks(list(sight.groups))})"
        values: list[object] = [About.DECIDED_FOR, *sight.groups]
        ways.append((f"ref IN ({decided})", *values))
    if sight.alarms:
        ways.append((_IS_ALARM,))
    if sight.person_id:
        ways.append(("? IN (reporter_id, owner_id)", sight.person_id))
        ways.append(_paged(sight.person_id))
    return ways


def _paged(person_id: int) -> _Test:
    paged = "SELECT 1 FROM outbox WHERE card = items.ref AND person_id = ? AND kind IN (?, ?)"
    return (f"EXISTS ({paged})", person_id, Kind.ESCALATION, Kind.ALARM)


def _joined(word: str, tests: list[_Test]) -> _Test:
    condition = f" {word} ".join(test[0] for test in tests)
    return (f"({condition})", *(value for test in tests for value in test[1:]))
