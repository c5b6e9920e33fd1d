from datetime import datetime

from domain.rota import Override, Rotation
from storage.sql import Repository, Table

_ROTATIONS = Table("rotations", Rotation, key="post", nested=("person_ids",))
_OVERRIDES = Table("overrides", Override, key="id")


class Rotas(Repository):
    async def save_rotation(self, rotation: Rotation) -> None:
        await _ROTATIONS.save(self._sql, rotation)

    async def rotation(self, post: str) -> Rotation | None:
        return await _ROTATIONS.find(self._sql, "WHERE post = ?", post)

    async def clear(self, post: str) -> None:
        for table in ("rotations", "overrides"):
            await self._sql.run(f"DELETE FROM {table} WHERE post = ?", post)

    async def vacate(self, post: str, person_id: int) -> bool:
        """Makes gaps of one person's shifts. Says whether they had any."""
        statement = (
            "UPDATE overrides SET person_id = NULL WHERE post = ? AND person_id = ? RETURNING id"
        )
        had_overrides = bool(await self._sql.all(statement, post, person_id))
        rotation = await self.rotation(post)
        if rotation is None or person_id not in rotation.person_ids:
            return had_overrides
        left = tuple(None if each == person_id else each for each in rotation.person_ids)
        await self.save_rotation(rotation.but(person_ids=left))
        return True

    async def save_override(self, override: Override) -> None:
        await _OVERRIDES.save(self._sql, override)

    async def overrides(self, post: str, after: datetime) -> list[Override]:
        clause = "WHERE post = ? AND ends_at > ? ORDER BY id"
        return await _OVERRIDES.select(self._sql, clause, post, after)

    async def posts(self, after: datetime) -> set[str]:
        query = "SELECT post FROM rotations UNION SELECT post FROM overrides WHERE ends_at > ?"
        return {row["post"] for row in await self._sql.all(query, after)}
