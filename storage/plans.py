from domain.plan.revisions import Revision
from storage.sql import Repository, Table

_REVISIONS = Table("plans", Revision, key="id", nested=("taken_from",))


class Plans(Repository):
    has_changed = False  # in this transaction

    async def add(self, revision: Revision) -> None:
        await _REVISIONS.save(self._sql, revision)
        self.has_changed = True

    async def number_in_force(self) -> int:
        """0 until one has been stored."""
        return await self._sql.value("SELECT MAX(id) FROM plans") or 0

    async def get(self, number: int) -> Revision | None:
        return await _REVISIONS.find(self._sql, "WHERE id = ?", number)

    async def newest(self, most: int) -> list[Revision]:
        return await _REVISIONS.select(self._sql, "ORDER BY id DESC LIMIT ?", most)

    async def from_files(self) -> list[Revision]:
        """Newest first."""
        return await _REVISIONS.select(self._sql, "WHERE taken_from IS NOT NULL ORDER BY id DESC")
