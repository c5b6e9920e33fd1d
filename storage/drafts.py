"""Unfinished dialogs. A person's drafts form a stack, and the top one has the floor."""

from domain.forms import Draft
from storage.fresh import Fresh
from storage.sql import Repository, Sql, parsed


class Drafts(Repository):
    def __init__(self, sql: Sql, fresh: Fresh) -> None:
        super().__init__(sql)
        self._fresh = fresh

    async def put_on_top(self, draft: Draft) -> None:
        await self._sql.run(
            "INSERT INTO drafts (id, person_id, position, body) VALUES "
            "(?, ?, (SELECT COALESCE(MAX(position), 0) + 1 FROM drafts WHERE person_id = ?), ?) "
            "ON CONFLICT (id) DO UPDATE SET position = excluded.position, body = excluded.body",
            draft.id,
            draft.person_id,
            draft.person_id,
            self._fresh.write(draft),
        )

    async def replace(self, draft: Draft) -> None:
        """Where it lies in the stack."""
        await self._sql.run("UPDATE drafts SET body = ? WHERE id = ?", draft, draft.id)

    async def of(self, person_id: int) -> list[Draft]:
        """Top first."""
        query = "SELECT body FROM drafts WHERE person_id = ? ORDER BY position DESC"
        rows = await self._sql.all(query, person_id)
        return [self._fresh.read(Draft, row["body"]) for row in rows]

    async def everyones(self) -> list[Draft]:
        rows = await self._sql.all("SELECT body FROM drafts")
        return [parsed(Draft, row["body"]) for row in rows]

    async def top(self, person_id: int) -> Draft | None:
        return next(iter(await self.of(person_id)), None)

    async def get(self, draft_id: int) -> Draft | None:
        body = await self._sql.value("SELECT body FROM drafts WHERE id = ?", draft_id)
        return parsed(Draft, body) if body else None

    async def delete(self, draft_id: int) -> None:
        await self._sql.run("DELETE FROM drafts WHERE id = ?", draft_id)
