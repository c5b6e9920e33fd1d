from datetime import datetime

from domain.schedule import Meeting
from storage.sql import Repository, Table

_MEETINGS = Table("meetings", Meeting, key="id", nested=("guests",))


class Meetings(Repository):
    async def save(self, meeting: Meeting) -> None:
        await _MEETINGS.save(self._sql, meeting)

    async def get(self, meeting_id: int) -> Meeting | None:
        return await _MEETINGS.find(self._sql, "WHERE id = ?", meeting_id)

    async def in_slot(self, forum: str, slot: str) -> Meeting | None:
        return await _MEETINGS.find(self._sql, "WHERE forum = ? AND slot = ?", forum, slot)

    async def after(self, moment: datetime) -> list[Meeting]:
        clause = "WHERE starts_at > ? ORDER BY starts_at, id"
        return await _MEETINGS.select(self._sql, clause, moment)

    async def before(self, meeting: Meeting) -> Meeting | None:
        """The last of its kind that took place."""
        clause = (
            "WHERE forum = ? AND starts_at < ? AND reminded = 1 ORDER BY starts_at DESC LIMIT 1"
        )
        return await _MEETINGS.find(self._sql, clause, meeting.forum, meeting.starts_at)

    async def delete(self, meeting_id: int) -> None:
        await self._sql.run("DELETE FROM meetings WHERE id = ?", meeting_id)
