from collections.abc import Iterable, Sequence
from datetime import datetime
from functools import lru_cache
from operator import itemgetter
from typing import Any

from domain.events import BROWSER, Sender
from domain.limits import REMEMBERED_PEOPLE
from domain.people.members import Account, Contact, Person, Role
from domain.text import Language
from storage.sql import Row, marks, stored, updating
from storage.staging import Revised, Rows

STOPPED = "stopped platforms"  # a setting
_COLUMNS = (
    *("id", "name", "language", "roles", "member_of"),
    *("contact", "first_deputy_id", "second_deputy_id"),
)
_its_cells = itemgetter(*_COLUMNS)


class People(Revised):
    register = "roster"
    known_to_be_stopped: frozenset[str] = (
        frozenset()
    )  # by one who reads the tokens but cannot write
    has_changed = False  # in this transaction, so that open pages check their access

    async def add(
        self, name: str, language: Language, roles: frozenset[Role], groups: frozenset[str]
    ) -> Person:
        rows = await self._sql.all(
            "INSERT INTO people (name, language, roles, member_of) VALUES (?, ?, ?, ?) RETURNING *",
            name,
            language,
            roles,
            groups,
        )
        await self._index(person := _person(rows[0]))
        return person

    async def _index(self, person: Person) -> None:
        await self._sql.run("DELETE FROM memberships WHERE person_id = ?", person.id)
        statement = "INSERT INTO memberships (name, person_id) VALUES (?, ?)"
        await self._sql.run_many(statement, _memberships(person))
        await self._revise()

    async def save(self, person: Person) -> None:
        self.has_changed = True
        await self._sql.run(
            "UPDATE people SET name = ?, language = ?, roles = ?, member_of = ?, contact = ?, "
            "first_deputy_id = ?, second_deputy_id = ? WHERE id = ?",
            *_cells(person),
            person.id,
        )
        await self._index(person)

    async def remove(self, person_id: int, now: datetime) -> None:
        """The row stays, so that the journal can still name them."""
        self.has_changed = True
        await self._revise()
        await self._sql.run("UPDATE people SET removed_at = ? WHERE id = ?", now, person_id)
        for table in ("accounts", "passes", "subscriptions"):
            await self._sql.run(f"DELETE FROM {table} WHERE person_id = ?", person_id)
        for column in ("first_deputy_id", "second_deputy_id"):
            await self._sql.run(f"UPDATE people SET {column} = NULL WHERE {column} = ?", person_id)

    async def last_id(self) -> int:
        """Also of somebody who has been removed."""
        return await self._sql.value("SELECT MAX(id) FROM people") or 0

    async def get(self, person_id: int | None) -> Person | None:
        return next(iter(await self._select("id = ?", person_id)), None)

    async def by_ids(self, ids: Iterable[int | None]) -> list[Person]:
        wanted = list(ids)
        return await self._select(f"id IN ({marks(wanted)})", *wanted) if wanted else []

    async def by_account(self, sender: Sender) -> Person | None:
        found = await self._select(
            "id = (SELECT person_id FROM accounts WHERE platform = ? AND user_id = ?)",
            sender.platform,
            sender.id,
        )
        return next(iter(found), None)

    async def everyone(self) -> list[Person]:
        return await self._select("1 = 1")

    async def names(self) -> dict[int, str]:
        rows = await self._sql.all("SELECT id, name FROM people WHERE removed_at IS NULL")
        return {row["id"]: row["name"] for row in rows}

    async def not_joined(self) -> list[int]:
        rows = await self._sql.all(
            "SELECT id FROM people WHERE removed_at IS NULL "
            "AND NOT EXISTS (SELECT 1 FROM accounts WHERE person_id = people.id) ORDER BY id"
        )
        return [row["id"] for row in rows]

    async def with_role(self, *roles: Role) -> list[Person]:
        return await self._members(roles)

    async def in_group(self, key: str) -> list[Person]:
        return await self._members([key])

    async def _members(self, names: Sequence[str]) -> list[Person]:
        members = f"SELECT person_id FROM memberships WHERE name IN ({marks(names)})"
        return await self._select(f"id IN ({members})", *names)

    async def removed(self, person_id: int) -> Person | None:
        query = "SELECT * FROM people WHERE id = ? AND removed_at IS NOT NULL"
        row = await self._sql.one(query, person_id)
        return _person(row) if row else None

    async def name_of(self, person_id: int | None) -> str:
        """Also of someone who has been removed."""
        return await self._sql.value("SELECT name FROM people WHERE id = ?", person_id) or "opsroom"

    async def link(self, person_id: int, sender: Sender) -> None:
        """A person has one account on each platform; a new one replaces the old."""
        await self._sql.run(
            "DELETE FROM accounts WHERE platform = ? AND (person_id = ? OR user_id = ?)",
            sender.platform,
            person_id,
            sender.id,
        )
        statement = "INSERT INTO accounts (platform, user_id, person_id) VALUES (?, ?, ?)"
        await self._sql.run(statement, sender.platform, sender.id, person_id)

    async def unlink(self, person_id: int, platform: str) -> None:
        statement = "DELETE FROM accounts WHERE person_id = ? AND platform = ?"
        await self._sql.run(statement, person_id, platform)

    async def accounts(self, people: Iterable[Person]) -> list[Account]:
        ids = [person.id for person in people]
        if not ids:
            return []
        query = f"SELECT * FROM accounts WHERE person_id IN ({marks(ids)}) ORDER BY platform"
        return [Account.model_validate(row) for row in await self._sql.all(query, *ids)]

    async def reachable(self, people: list[Person]) -> list[Person]:
        """Those to whom a page would get now. A closed browser gets one only by push."""
        working = await self._working_accounts(people)
        ids = {each.person_id for each in working if not each.closed}
        if closed := [each.person_id for each in working if each.person_id not in ids]:
            query = f"SELECT person_id FROM subscriptions WHERE person_id IN ({marks(closed)})"
            ids |= {row["person_id"] for row in await self._sql.all(query, *closed)}
        return [person for person in people if person.id in ids]

    async def present(self, people: list[Person]) -> list[Person]:
        """Also those who have only closed their browser, and so keep what they hold."""
        ids = {each.person_id for each in await self._working_accounts(people)}
        return [person for person in people if person.id in ids]

    async def _working_accounts(self, people: list[Person]) -> list[Account]:
        accounts = await self.accounts(people)
        stopped = await self.stopped_platforms() if accounts else set()
        return [each for each in accounts if not each.unreachable and each.platform not in stopped]

    async def stopped_platforms(self) -> set[str]:
        """Those whose token is missing or refused."""
        stored = await self._sql.value("SELECT value FROM settings WHERE name = ?", STOPPED)
        return {*(stored or "").split(), *self.known_to_be_stopped}

    async def has_any_on(self, platform: str) -> bool:
        return bool(
            await self._sql.one("SELECT 1 FROM accounts WHERE platform = ? LIMIT 1", platform)
        )

    async def set_closed(self, person_id: int, closed: bool) -> bool:
        """Says whether that was a change."""
        changed = await self._sql.one(
            "UPDATE accounts SET closed = ? "
            "WHERE person_id = ? AND platform = ? AND closed <> ? RETURNING person_id",
            *(closed, person_id, BROWSER, closed),
        )
        return changed is not None

    async def set_unreachable(self, platform: str, user_id: str, unreachable: bool) -> bool:
        """Says whether that was a change."""
        changed = await self._sql.one(
            "UPDATE accounts SET unreachable = ? "
            "WHERE platform = ? AND user_id = ? AND unreachable <> ? RETURNING person_id",
            unreachable,
            platform,
            user_id,
            unreachable,
        )
        return changed is not None

    async def _select(self, where: str, *values: object) -> list[Person]:
        query = f"SELECT * FROM people WHERE removed_at IS NULL AND {where} ORDER BY id"
        return [_person(row) for row in await self._sql.all(query, *values)]


def as_rows(people: Sequence[Person], regrouped: Sequence[Person]) -> list[Rows]:
    """For a batch. `regrouped` are those of them whose roles or groups are new."""
    own = [stored((each.id, *_cells(each))) for each in people]
    memberships = sorted(row for each in regrouped for row in _memberships(each))
    return [
        Rows("people", _COLUMNS, own, updating("id", _COLUMNS)),
        Rows("memberships", ("name", "person_id"), memberships, replacing_by="person_id"),
    ]


def _cells(person: Person) -> tuple[object, ...]:
    standing = (person.name, person.language, person.roles, person.groups)
    return (*standing, person.contact, *person.deputy_slots)


def _memberships(person: Person) -> list[tuple[str, int]]:
    return [(name, person.id) for name in {*person.roles, *person.groups}]


def _person(row: Row) -> Person:
    return _parsed(*_its_cells(row))


@lru_cache(REMEMBERED_PEOPLE)  # by what is stored, so never out of date
def _parsed(*cells: Any) -> Person:
    row = dict(zip(_COLUMNS, cells, strict=True))
    return Person(
        id=row["id"],
        name=row["name"],
        language=row["language"],
        roles=row["roles"].split(),
        groups=row["member_of"].split(),
        contact=Contact.model_validate_json(row["contact"]),
        first_deputy_id=row["first_deputy_id"],
        second_deputy_id=row["second_deputy_id"],
    )
