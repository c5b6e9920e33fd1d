from domain.events import Chat
from domain.people.members import Binding
from storage.sql import Repository


class Rooms(Repository):
    has_changed = False  # in this transaction, so that open chats list their rooms again

    async def bind(self, binding: Binding) -> None:
        """A room has one chat on each platform; a new one replaces the old."""
        chat, self.has_changed = binding.chat, True
        await self._sql.run(
            "INSERT INTO bindings (room, platform, chat, thread, language) VALUES (?, ?, ?, ?, ?) "
            "ON CONFLICT (room, platform) DO UPDATE SET chat = excluded.chat, "
            "thread = excluded.thread, language = excluded.language, broken = 0",
            *(binding.room, chat.platform, chat.id, chat.thread, binding.language),
        )

    async def unbind(self, binding: Binding) -> None:
        self.has_changed = True
        statement = "DELETE FROM bindings WHERE room = ? AND platform = ?"
        await self._sql.run(statement, binding.room, binding.chat.platform)

    async def of_room(self, room: str) -> list[Binding]:
        return await self._select("room = ?", room)

    async def of_chat(self, chat: Chat) -> list[Binding]:
        where = "platform = ? AND chat = ? AND thread = ?"
        return await self._select(where, chat.platform, chat.id, chat.thread)

    async def everything(self) -> list[Binding]:
        return await self._select("1 = 1")

    async def broken(self) -> list[Binding]:
        return await self._select("broken = 1")

    async def set_broken(self, chat: Chat, broken: bool) -> bool:
        """Says whether that was a change."""
        changed = await self._sql.all(
            "UPDATE bindings SET broken = ? "
            "WHERE platform = ? AND chat = ? AND broken <> ? RETURNING room",
            *(broken, chat.platform, chat.id, broken),
        )
        return bool(changed)

    async def move_chat(self, chat: Chat, new_id: str) -> None:
        statement = "UPDATE bindings SET chat = ? WHERE platform = ? AND chat = ?"
        await self._sql.run(statement, new_id, chat.platform, chat.id)

    async def _select(self, where: str, *values: object) -> list[Binding]:
        query = f"SELECT * FROM bindings WHERE {where} ORDER BY room, platform"
        return [
            Binding(
                room=row["room"],
                chat=Chat(
                    platform=row["platform"], id=row["chat"], thread=row["thread"], shared=True
                ),
                language=row["language"],
            )
            for row in await self._sql.all(query, *values)
        ]
