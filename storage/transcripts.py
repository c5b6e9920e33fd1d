from domain.messaging.transcripts import Said, StoredFile
from storage.sql import Repository, Table

_SAID = Table("transcripts", Said, key="id", nested=("content",))
_FILES = Table("chat_files", StoredFile, key="id")


class Transcripts(Repository):
    changed_chats: frozenset[str] = frozenset()  # in this transaction, so their readers wake

    async def save(self, said: Said) -> None:
        await _SAID.save(self._sql, said)
        self.changed_chats |= {said.chat}

    async def get(self, said_id: str) -> Said | None:
        return await _SAID.find(self._sql, "WHERE id = ?", said_id)

    async def changed_since(self, chat: str, revision: int) -> list[Said]:
        clause = "WHERE chat = ? AND revision > ? ORDER BY position"
        return await _SAID.select(self._sql, clause, chat, revision)

    async def latest(self, chat: str, most: int, before: int = 2**62) -> list[Said]:
        clause = "WHERE chat = ? AND position < ? ORDER BY position DESC LIMIT ?"
        return [*reversed(await _SAID.select(self._sql, clause, chat, before, most))]

    async def save_file(self, file: StoredFile) -> None:
        await _FILES.save(self._sql, file)

    async def file(self, file_id: str) -> StoredFile | None:
        return await _FILES.find(self._sql, "WHERE id = ?", file_id)
