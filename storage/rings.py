"""Test pages, and their answers."""

from datetime import datetime

from domain.status.rings import Ring
from storage.sql import Repository, Table

_RINGS = Table("test_pages", Ring, key="code")


class Rings(Repository):
    async def save(self, ring: Ring) -> None:
        await _RINGS.save(self._sql, ring)

    async def get(self, code: str) -> Ring | None:
        return await _RINGS.find(self._sql, "WHERE code = ?", code)

    async def of_test(self, test: int) -> list[Ring]:
        return await _RINGS.select(self._sql, "WHERE test = ? ORDER BY person_id, route", test)

    async def rung_since(self, moment: datetime) -> set[int]:
        rows = await self._sql.all("SELECT person_id FROM test_pages WHERE sent_at > ?", moment)
        return {row["person_id"] for row in rows}

    async def ever_answered(self) -> set[int]:
        query = "SELECT DISTINCT person_id FROM test_pages WHERE answered_at IS NOT NULL"
        return {row["person_id"] for row in await self._sql.all(query)}

    async def forget_unanswered_before(self, cutoff: datetime) -> None:
        await self._sql.run(
            "DELETE FROM test_pages WHERE answered_at IS NULL AND sent_at < ?", cutoff
        )
