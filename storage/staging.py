"""A large write in short pieces, which is still stored wholly or not at all.

The pieces fill temporary tables, which nobody else sees and which go with the connection. One
transaction then copies them over, a statement for each table.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from uuid import uuid4

from storage.settings import Settings
from storage.sql import Repository, marks

ROWS_IN_A_PIECE = 500


@dataclass(frozen=True)
class Rows:
    table: str
    columns: Sequence[str]
    values: Sequence[Sequence[object]]
    on_conflict: str = ""
    replacing_by: str = ""  # a column; rows that share a value of it with these go first


@dataclass(frozen=True)
class Batch:
    register: str
    revision: int  # of the register, when these rows were worked out
    tables: Sequence[Rows]
    id: str = field(default_factory=lambda: uuid4().hex)

    def pieces(self) -> Iterator["Piece"]:
        for rows in self.tables:
            for start in range(0, len(rows.values), ROWS_IN_A_PIECE):
                yield Piece(self, rows, rows.values[start : start + ROWS_IN_A_PIECE])

    def staged(self, rows: Rows) -> str:
        return f"staged_{self.register}_{rows.table}"


@dataclass(frozen=True)
class Piece:
    batch: Batch
    of: Rows
    values: Sequence[Sequence[object]]


class Revised(Repository):
    """A repository that counts its changes, by which a batch knows that it is out of date."""

    register: str

    async def batch(self, *tables: Rows) -> Batch:
        revision = await Settings(self._sql).last_number(_counter(self.register))
        return Batch(self.register, revision, tables)

    async def _revise(self) -> None:
        await Settings(self._sql).next_number(_counter(self.register))


class Staging(Repository):
    has_stored = False  # in this transaction, so that open pages check their access

    async def begin(self, batch: Batch) -> None:
        """It takes the place of any other batch for that register, finished or not."""
        for rows in batch.tables:
            shape = f"SELECT '' AS batch, {', '.join(rows.columns)} FROM {rows.table} LIMIT 0"
            await self._sql.run(f"CREATE TEMP TABLE IF NOT EXISTS {batch.staged(rows)} AS {shape}")
            await self._sql.run(f"DELETE FROM {batch.staged(rows)}")

    async def add(self, piece: Piece) -> None:
        batch, rows = piece.batch, piece.of
        statement = f"INSERT INTO {batch.staged(rows)} VALUES (?, {marks(rows.columns)})"
        await self._sql.run_many(statement, ((batch.id, *each) for each in piece.values))

    async def put_in_place(self, batch: Batch) -> bool:
        """Says whether it could, which it cannot once the register has changed."""
        if not await self._is_whole_and_current(batch):
            return False
        await Settings(self._sql).next_number(_counter(batch.register))
        numbered = [each.table for each in batch.tables if "id" in each.columns]
        async with self._sql.loading(numbered):
            for rows in batch.tables:
                await self._copy(batch, rows)
        self.has_stored = True
        return True

    async def _is_whole_and_current(self, batch: Batch) -> bool:
        for rows in batch.tables:
            query = f"SELECT COUNT(*) FROM {batch.staged(rows)} WHERE batch = ?"
            if await self._sql.value(query, batch.id) != len(rows.values):
                return False
        return await Settings(self._sql).last_number(_counter(batch.register)) == batch.revision

    async def _copy(self, batch: Batch, rows: Rows) -> None:
        own, columns = f"FROM {batch.staged(rows)} WHERE batch = ?", ", ".join(rows.columns)
        if key := rows.replacing_by:
            statement = f"DELETE FROM {rows.table} WHERE {key} IN (SELECT {key} {own})"
            await self._sql.run(statement, batch.id)
        await self._sql.run(
            f"INSERT INTO {rows.table} ({columns}) SELECT {columns} {own} {rows.on_conflict}",
            batch.id,
        )
        await self._sql.run(f"DELETE FROM {batch.staged(rows)}")


def _counter(register: str) -> str:
    return f"revision of {register}"
