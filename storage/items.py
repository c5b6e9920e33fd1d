from domain.items import Item
from storage.sql import Repository, Table

_ITEMS = Table("items", Item, key="ref", nested=("brief",))


class Items(Repository):
    async def save(self, item: Item) -> None:
        await _ITEMS.save(self._sql, item)

    async def get(self, ref: str) -> Item | None:
        return await _ITEMS.find(self._sql, "WHERE ref = ?", ref)

    async def unresolved(self) -> list[Item]:
        return await _ITEMS.select(self._sql, "WHERE state <> 'resolved' ORDER BY id")

    async def unresolved_about(self, about: str) -> Item | None:
        return await _ITEMS.find(self._sql, "WHERE about = ? AND state <> 'resolved'", about)

    async def about_any_of(self, ref: str) -> list[Item]:
        return await _ITEMS.select(self._sql, "WHERE about LIKE ? ORDER BY id", f"{ref} %")

    async def everything(self) -> list[Item]:
        return await _ITEMS.select(self._sql, "ORDER BY id")
