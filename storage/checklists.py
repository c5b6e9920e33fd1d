from domain.checklists import Mark
from storage.sql import Repository, Table

_MARKS = Table("checklist_marks", Mark, key="subject, number")


class Checklists(Repository):
    async def save(self, mark: Mark) -> None:
        await _MARKS.save(self._sql, mark)

    async def marks(self, subject: str) -> dict[int, Mark]:
        found = await _MARKS.select(self._sql, "WHERE subject = ?", subject)
        return {mark.number: mark for mark in found}

    async def mark(self, subject: str, number: int) -> Mark:
        found = await _MARKS.find(self._sql, "WHERE subject = ? AND number = ?", subject, number)
        return found or Mark(subject=subject, number=number)
