"""Invitations, kept by the hash of their code, and the knocks of those who have none."""

from datetime import datetime

from domain.events import Sender
from domain.people.codes import hash_code
from domain.people.members import Invitation, Role
from storage.sql import Repository, Row


class Invitations(Repository):
    async def add(
        self,
        code: str,
        expires_at: datetime,
        *,
        roles: frozenset[Role] = frozenset(),
        groups: frozenset[str] = frozenset(),
        person_id: int | None = None,
        issuer_id: int | None = None,
        uses: int = 1,
    ) -> Invitation:
        rows = await self._sql.all(
            "INSERT INTO invitations "
            "(code_hash, roles, member_of, person_id, issuer_id, uses_left, expires_at) "
            "VALUES (?, ?, ?, ?, ?, ?, ?) RETURNING *",
            *(hash_code(code), roles, groups, person_id, issuer_id, uses, expires_at),
        )
        return _invitation(rows[0])

    async def usable(self, code: str, now: datetime) -> Invitation | None:
        query = "SELECT * FROM invitations WHERE code_hash = ? AND uses_left > 0 AND expires_at > ?"
        row = await self._sql.one(query, hash_code(code), now)
        return _invitation(row) if row else None

    async def get(self, invitation_id: int) -> Invitation | None:
        row = await self._sql.one("SELECT * FROM invitations WHERE id = ?", invitation_id)
        return _invitation(row) if row else None

    async def set_uses_left(self, invitation_id: int, uses: int) -> None:
        await self._sql.run(
            "UPDATE invitations SET uses_left = ? WHERE id = ?", uses, invitation_id
        )

    async def add_knock(self, sender: Sender, kind: str, now: datetime) -> None:
        statement = "INSERT INTO knocks (platform, user_id, kind, at) VALUES (?, ?, ?, ?)"
        await self._sql.run(statement, sender.platform, sender.id, kind, now)

    async def knocks_since(self, sender: Sender, kind: str, since: datetime) -> int:
        count: int = await self._sql.value(
            "SELECT COUNT(*) FROM knocks "
            "WHERE platform = ? AND user_id = ? AND kind = ? AND at > ?",
            *(sender.platform, sender.id, kind, since),
        )
        return count

    async def forget_knocks_before(self, cutoff: datetime) -> None:
        await self._sql.run("DELETE FROM knocks WHERE at < ?", cutoff)


def _invitation(row: Row) -> Invitation:
    return Invitation(
        id=row["id"],
        roles=row["roles"].split(),
        groups=row["member_of"].split(),
        person_id=row["person_id"],
        issuer_id=row["issuer_id"],
        uses_left=row["uses_left"],
        expires_at=row["expires_at"],
    )
