from domain.messaging.attachments import Attached
from storage.sql import Repository, Table, marks

_ATTACHED = Table("attachments", Attached, key="id", nested=("file",))


class Attachments(Repository):
    async def add(self, attached: Attached) -> None:
        await _ATTACHED.save(self._sql, attached)

    async def get(self, number: int) -> Attached | None:
        return await _ATTACHED.find(self._sql, "WHERE id = ?", number)

    async def of(self, *refs: str) -> list[Attached]:
        return await _ATTACHED.select(self._sql, f"WHERE ref IN ({marks(refs)}) ORDER BY id", *refs)
