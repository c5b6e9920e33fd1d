"""Messages whose handling waits for long work. They are rows, so a restart takes them up."""

from domain.events import Incoming
from storage.settings import Settings
from storage.sql import Repository


class Errands(Repository):
    has_news = False  # in this transaction

    async def add(self, event: Incoming) -> None:
        number = await Settings(self._sql).next_number("errands")
        await self._sql.run("INSERT INTO errands (id, event) VALUES (?, ?)", number, event)
        self.has_news = True

    async def waiting(self) -> list[tuple[int, Incoming]]:
        rows = await self._sql.all("SELECT id, event FROM errands ORDER BY id")
        return [(row["id"], Incoming.model_validate_json(row["event"])) for row in rows]

    async def done(self, number: int) -> None:
        await self._sql.run("DELETE FROM errands WHERE id = ?", number)
