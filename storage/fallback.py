from domain.messaging.fallback import Pursuit
from storage.sql import Repository, Table

_PURSUITS = Table("pursuits", Pursuit, key="card, person_id")


class Pursuits(Repository):
    async def save_all(self, pursuits: list[Pursuit]) -> None:
        await _PURSUITS.save_all(self._sql, pursuits)

    async def of(self, card: str) -> list[Pursuit]:
        return await _PURSUITS.select(
            self._sql, "WHERE card = ? ORDER BY tried_at, person_id", card
        )

    async def clear(self, card: str) -> None:
        await self._sql.run("DELETE FROM pursuits WHERE card = ?", card)
