"""The institutions' reports, the rounds that ask for them, and lessons."""

from domain.reports.submissions import Lesson, Return, Round
from storage.sql import Repository, Table

_RETURNS = Table("returns", Return, key="id", nested=("answers",))
_ROUNDS = Table("rounds", Round, key="form")
_LESSONS = Table("lessons", Lesson, key="ref")


class Returns(Repository):
    async def save(self, given: Return) -> None:
        await _RETURNS.save(self._sql, given)

    async def get(self, number: int) -> Return | None:
        return await _RETURNS.find(self._sql, "WHERE id = ?", number)

    async def latest(self, form: str) -> dict[str, Return]:
        """By body."""
        clause = "WHERE id IN (SELECT MAX(id) FROM returns WHERE form = ? GROUP BY body)"
        return {each.body: each for each in await _RETURNS.select(self._sql, clause, form)}

    async def last(self, form: str, body: str) -> Return | None:
        clause = "WHERE form = ? AND body = ? ORDER BY id DESC LIMIT 1"
        return await _RETURNS.find(self._sql, clause, form, body)

    async def with_a_choice(self, form: str) -> list[Return]:
        return await _RETURNS.select(
            self._sql, "WHERE form = ? AND answers LIKE ?", form, '%"keys"%'
        )

    async def save_round(self, asked: Round) -> None:
        await _ROUNDS.save(self._sql, asked)

    async def round(self, form: str) -> Round | None:
        return await _ROUNDS.find(self._sql, "WHERE form = ?", form)

    async def save_lesson(self, lesson: Lesson) -> None:
        await _LESSONS.save(self._sql, lesson)

    async def lesson(self, ref: str) -> Lesson | None:
        return await _LESSONS.find(self._sql, "WHERE ref = ?", ref)

    async def lessons(self) -> list[Lesson]:
        return await _LESSONS.select(self._sql, "ORDER BY at, LENGTH(ref), ref")
