from datetime import datetime

from domain.rota import Override, Rotation
from storage.sql import Repository, Table

_ROTATIONS = Table("rotations", Rotation, key="post", nested=("person_ids",))
_COMING = Table("coming_rotations", Rotation, key="post", nested=("person_ids",))
_OVERRIDES = Table("overrides", Override, key="id", cached=2000)


class Rotas(Repository):
    async def save_rotation(self, rotation: Rotation) -> None:
        await _ROTATIONS.save(self._sql, rotation)

    async def rotation(self, post: str) -> Rotation | None:
        return await _ROTATIONS.find(self._sql, "WHERE post = ?", post)

    async def save_coming(self, rotation: Rotation) -> None:
        await _COMING.save(self._sql, rotation)

    async def coming(self, post: str) -> Rotation | None:
        return await _COMING.find(self._sql, "WHERE post = ?", post)

    async def drop_coming(self, post: str) -> None:
        await self._sql.run("DELETE FROM coming_rotations WHERE post = ?", post)

    async def begin_those_due(self, now: datetime) -> None:
        for rotation in await _COMING.select(self._sql, "WHERE since <= ?", now):
            await self.save_rotation(rotation)
            await self.drop_coming(rotation.post)

    async def clear(self, post: str) -> None:
        for table in ("rotations", "coming_rotations", "overrides"):
            await self._sql.run(f"DELETE FROM {table} WHERE post = ?", post)

    async def vacate(self, post: str, person_id: int) -> bool:
        """Makes gaps of one person's shifts. Says whether they had any."""
        statement = (
            "UPDATE overrides SET person_id = NULL WHERE post = ? AND person_id = ? RETURNING id"
        )
        had_any = bool(await self._sql.all(statement, post, person_id))
        for table in (_ROTATIONS, _COMING):
            rotation = await table.find(self._sql, "WHERE post = ?", post)
            if rotation and person_id in rotation.person_ids:
                left = tuple(None if each == person_id else each for each in rotation.person_ids)
                await table.save(self._sql, rotation.but(person_ids=left))
                had_any = True
        return had_any

    async def save_override(self, override: Override) -> None:
        await _OVERRIDES.save(self._sql, override)

    async def override(self, number: int) -> Override | None:
        return await _OVERRIDES.find(self._sql, "WHERE id = ?", number)

    async def drop_override(self, override: Override) -> None:
        await self._sql.run("DELETE FROM overrides WHERE id = ?", override.id)

    async def overrides(self, post: str, after: datetime) -> list[Override]:
        clause = "WHERE post = ? AND ends_at > ? ORDER BY id"
        return await _OVERRIDES.select(self._sql, clause, post, after)

    async def posts(self, after: datetime) -> set[str]:
        query = (
            "SELECT post FROM rotations UNION SELECT post FROM coming_rotations "
            "UNION SELECT post FROM overrides WHERE ends_at > ?"
        )
        return {row["post"] for row in await self._sql.all(query, after)}
