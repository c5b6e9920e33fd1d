"""Plain SQL in, typed values out."""

import asyncio
from abc import ABC, abstractmethod
from collections.abc import AsyncIterator, Iterable, Mapping, Sequence
from contextlib import AbstractAsyncContextManager
from datetime import UTC, datetime
from functools import lru_cache, partial
from typing import Any, Generic, TypeVar

from pydantic import BaseModel
from pydantic_core import from_json, to_json

from domain.text import Refusal

Row = Mapping[str, Any]
Record = TypeVar("Record", bound=BaseModel)


BATCH_ROWS = 500
_AS_THEY_ARE = frozenset({str, int, type(None)})


class StorageFailure(Exception):
    """The database cannot store, so nothing of this transaction may be confirmed."""


class Unavailable(Refusal):
    """The database cannot be reached just now."""


class Sql(ABC):
    """A connection. Statements run inside the transaction that `Database` has opened."""

    @abstractmethod
    async def begin(self, *, reading: bool = False) -> None: ...

    @abstractmethod
    async def commit(self) -> None: ...

    @abstractmethod
    async def rollback(self) -> None: ...

    @abstractmethod
    async def all(self, statement: str, *values: object) -> list[Row]: ...

    @abstractmethod
    async def run_many(self, statement: str, rows: Iterable[Sequence[object]]) -> None: ...

    @abstractmethod
    def batches(self, statement: str) -> AsyncIterator[list[Row]]:
        """For a whole table, which may not fit in memory."""

    @abstractmethod
    async def has_table(self, name: str) -> bool: ...

    @abstractmethod
    def loading(self, tables: Sequence[str]) -> AbstractAsyncContextManager[None]:
        """Within it, rows may be inserted in any order and with their own ids."""

    @abstractmethod
    async def index_tokens(self, table: str, column: str) -> None:
        """For a column of tokens with spaces between, in a table whose key is `id`."""

    @abstractmethod
    def holding_tokens(self, table: str, column: str) -> str:
        """A query for the ids, as `found`, of the rows with all the tokens in its one value."""

    async def purge_tokens(self, table: str, *, is_begun: bool) -> bool:
        """One piece of dropping deleted tokens from the index. Says whether there is more."""
        return False

    def time_limit(self, seconds: float) -> AbstractAsyncContextManager[object]:
        """A statement that is still running by then raises TimeoutError."""
        return asyncio.timeout(seconds)

    def hang_up(self) -> None:  # noqa: B027
        """On a server that has gone silent. Whatever waits for it raises StorageFailure."""

    async def forbid_writing(self) -> None:  # noqa: B027
        """For a database whose reading transactions do not forbid it themselves."""

    async def awaits_a_replica(self) -> bool:
        """Whether every commit hangs, for want of a synchronous replica."""
        return False

    def in_own_dialect(self, definition: str) -> str:
        """Migrations are written in SQLite's."""
        return definition

    async def one(self, statement: str, *values: object) -> Row | None:
        rows = await self.all(statement, *values)
        return rows[0] if rows else None

    async def value(self, statement: str, *values: object) -> Any:
        row = await self.one(statement, *values)
        return next(iter(row.values())) if row else None

    async def run(self, statement: str, *values: object) -> None:
        await self.all(statement, *values)


class Repository:
    def __init__(self, sql: Sql) -> None:
        self._sql = sql


class Table(Generic[Record]):
    """A table whose columns are the fields of one record type, nested values being JSON.

    The last `cached` rows are not parsed again for as long as they read the same.
    """

    def __init__(
        self,
        name: str,
        record: type[Record],
        key: str,
        nested: tuple[str, ...] = (),
        cached: int = 0,
    ) -> None:
        self._record = record
        self._load = lru_cache(cached)(self._parse)
        self._nested = nested
        self._columns = list(record.model_fields)
        columns = ", ".join(self._columns)
        self._select = f"SELECT {columns} FROM {name}"
        self._upsert = (
            f"INSERT INTO {name} ({columns}) VALUES ({marks(self._columns)}) "
            f"{updating(key, self._columns)}"
        )

    async def save(self, sql: Sql, record: Record) -> None:
        await sql.run(self._upsert, *(self._cell(record, column) for column in self._columns))

    async def save_all(self, sql: Sql, records: Iterable[Record]) -> None:
        rows = ([self._cell(record, column) for column in self._columns] for record in records)
        await sql.run_many(self._upsert, rows)

    async def select(self, sql: Sql, clause: str, *values: object) -> list[Record]:
        rows = await sql.all(f"{self._select} {clause}", *values)
        return [self._load(*row.values()) for row in rows]

    async def find(self, sql: Sql, clause: str, *values: object) -> Record | None:
        found = await self.select(sql, clause, *values)
        return found[0] if found else None

    def _cell(self, record: Record, column: str) -> object:
        value = getattr(record, column)
        return to_json(value).decode() if column in self._nested and value is not None else value

    def _parse(self, *cells: Any) -> Record:
        row = dict(zip(self._columns, cells, strict=True))
        nested = {name: from_json(row[name]) for name in self._nested if row[name] is not None}
        return self._record.model_validate({**row, **nested})


class Documents(Generic[Record]):
    """A table that keeps each record whole as JSON, beside the fields that queries need."""

    def __init__(
        self, name: str, record: type[Record], key: str, also: tuple[str, ...] = (), cached: int = 0
    ) -> None:
        self._load = lru_cache(cached)(partial(parsed, record))
        self._fields = (key, *also)
        columns = (*self._fields, "body")
        self._select = f"SELECT body FROM {name}"
        self._upsert = (
            f"INSERT INTO {name} ({', '.join(columns)}) VALUES ({marks(columns)}) "
            f"{updating(key, columns)}"
        )

    async def save(self, sql: Sql, record: Record) -> None:
        await sql.run(self._upsert, *(getattr(record, each) for each in self._fields), record)

    async def select(self, sql: Sql, clause: str, *values: object) -> list[Record]:
        rows = await sql.all(f"{self._select} {clause}", *values)
        return [self._load(row["body"]) for row in rows]

    async def find(self, sql: Sql, clause: str, *values: object) -> Record | None:
        return next(iter(await self.select(sql, clause, *values)), None)


def parsed(record: type[Record], body: str) -> Record:
    """In two steps, which for nested unions is quicker than `model_validate_json`."""
    return record.model_validate(from_json(body))


def updating(key: str, columns: Sequence[str]) -> str:
    """The end of an INSERT that updates the row with that key, where there is one."""
    others = (each for each in columns if each not in key.split(", "))
    updates = ", ".join(f"{each} = excluded.{each}" for each in others)
    return f"ON CONFLICT ({key}) DO UPDATE SET {updates}"


def marks(values: Sequence[object]) -> str:
    """Placeholders for `IN (…)`; an empty list matches nothing."""
    return ", ".join("?" * len(values)) or "NULL"


def stored(values: Sequence[object]) -> list[object]:
    return [value if type(value) in _AS_THEY_ARE else _stored_value(value) for value in values]


def _stored_value(value: object) -> object:
    match value:
        case int():
            return int(value)
        case datetime():
            return value.astimezone(UTC).isoformat(timespec="microseconds")
        case BaseModel():
            return value.model_dump_json()
        case frozenset():
            # With a space at each end, LIKE '% key %' finds one member of the set.
            return f" {' '.join(sorted(value))} "
        case _:
            return value
