from collections.abc import Collection

from domain.items import Item, Query, State
from storage.sql import Repository, Table, marks

_ITEMS = Table("items", Item, key="ref", nested=("brief",))
_WAITING = "state <> 'resolved' AND state <> 'escalated'"


class Items(Repository):
    async def save(self, item: Item) -> None:
        await _ITEMS.save(self._sql, item)

    async def get(self, ref: str) -> Item | None:
        return await _ITEMS.find(self._sql, "WHERE ref = ?", ref)

    async def unresolved(self) -> list[Item]:
        return await _ITEMS.select(self._sql, "WHERE state <> 'resolved' ORDER BY id")

    async def most_pressing(self, desk: str | None, most: int) -> tuple[list[Item], int]:
        """The first of the unresolved in the order of need, and how many there are."""
        desks = [desk] if desk else []
        where = "WHERE state <> 'resolved'" + " AND desk = ?" * len(desks)
        order = "ORDER BY (state <> 'escalated'), (urgency IS NULL), logged_at, id"
        first = await _ITEMS.select(self._sql, f"{where} {order} LIMIT ?", *desks, most)
        return first, await self._sql.value(f"SELECT COUNT(*) FROM items {where}", *desks)

    async def paging(self) -> list[Item]:
        return await _ITEMS.select(self._sql, "WHERE state = 'escalated' ORDER BY id")

    async def waiting(self, most: int = 2**31) -> list[Item]:
        """Unresolved and not paging, the soonest due first."""
        return await _ITEMS.select(self._sql, f"WHERE {_WAITING} ORDER BY due_at, id LIMIT ?", most)

    async def count_waiting(self) -> int:
        count: int = await self._sql.value(f"SELECT COUNT(*) FROM items WHERE {_WAITING}")
        return count

    async def unresolved_about(self, about: str) -> Item | None:
        return await _ITEMS.find(self._sql, "WHERE about = ? AND state <> 'resolved'", about)

    async def about_any_of(self, ref: str) -> list[Item]:
        # What begins with "REF ", as a range, since LIKE cannot use the index.
        clause = "WHERE about >= ? AND about < ? ORDER BY id"
        return await _ITEMS.select(self._sql, clause, f"{ref} ", f"{ref}!")

    async def by_refs(self, refs: Collection[str]) -> list[Item]:
        return await _ITEMS.select(self._sql, f"WHERE ref IN ({marks(list(refs))})", *refs)

    async def search(self, query: Query, most: int) -> list[Item]:
        """Newest first. Words hold only letters and digits, so none can be a wildcard."""
        state = (
            ("state <> ?", State.RESOLVED)
            if query.state is State.OPEN
            else ("state = ?", query.state)
        )
        in_journal = "EXISTS (SELECT 1 FROM journal WHERE journal.ref = items.ref AND words LIKE ?)"
        tests: list[tuple[str, object]] = [
            ("desk = ?", query.desk),
            ("id < (SELECT id FROM items WHERE ref = ?)", query.before),
            state,
            ("logged_at >= ?", query.since),
            ("logged_at < ?", query.until),
            *((in_journal, f"%{word}%") for word in query.words),
        ]
        clauses = ["1 = 1", *(clause for clause, value in tests if value is not None)]
        values = [value for _clause, value in tests if value is not None]
        if query.reporter_ids:
            clauses.append(f"reporter_id IN ({marks(query.reporter_ids)})")
        where = f"WHERE {' AND '.join(clauses)} ORDER BY id DESC LIMIT ?"
        return await _ITEMS.select(self._sql, where, *values, *query.reporter_ids, most)

    async def everything(self) -> list[Item]:
        return await _ITEMS.select(self._sql, "ORDER BY id")
