"""News, the incidents that it opens, and their assessments."""

from domain.incident.news import News
from domain.incident.records import Assessment, Incident
from storage.sql import Documents, Repository, Sql, Table

_NEWS = Table("news", News, key="ref", nested=("report",))
_INCIDENTS = Documents("incidents", Incident, key="ref", also=("ended_at",), cached=32)
_ASSESSMENTS = Table(
    "assessments",
    Assessment,
    key="incident_ref, number",
    nested=("site", "findings", "answers"),
    cached=1024,
)


class Incidents(Repository):
    def __init__(self, sql: Sql) -> None:
        super().__init__(sql)
        # In this transaction. A batch of answers asks for the same incident again and again.
        self._incidents: dict[str, Incident | None] = {}
        self._assessments: dict[str, list[Assessment]] = {}

    def forget_what_was_read(self) -> None:
        self._incidents.clear()
        self._assessments.clear()

    async def save_news(self, news: News) -> None:
        await _NEWS.save(self._sql, news)

    async def news(self, ref: str) -> News | None:
        return await _NEWS.find(self._sql, "WHERE ref = ?", ref)

    async def unconfirmed_news(self) -> list[News]:
        return await _NEWS.select(self._sql, "WHERE verdict IS NULL ORDER BY received_at")

    async def news_of(self, incident_ref: str) -> list[News]:
        clause = "WHERE incident_ref = ? ORDER BY received_at, ref"
        return await _NEWS.select(self._sql, clause, incident_ref)

    async def save(self, incident: Incident) -> None:
        self.forget_what_was_read()
        await _INCIDENTS.save(self._sql, incident)

    async def get(self, ref: str) -> Incident | None:
        if ref not in self._incidents:
            self._incidents[ref] = await _INCIDENTS.find(self._sql, "WHERE ref = ?", ref)
        return self._incidents[ref]

    async def ongoing(self) -> list[Incident]:
        """Newest first."""
        return await self._select("ended_at IS NULL ORDER BY id DESC")

    async def ended(self, most: int) -> list[Incident]:
        return await self._select("ended_at IS NOT NULL ORDER BY ended_at DESC LIMIT ?", most)

    async def _select(self, where: str, *values: object) -> list[Incident]:
        return await _INCIDENTS.select(self._sql, f"WHERE {where}", *values)

    async def save_assessment(self, assessment: Assessment) -> None:
        self.forget_what_was_read()
        await _ASSESSMENTS.save(self._sql, assessment)

    async def assessments(self, ref: str) -> list[Assessment]:
        if ref not in self._assessments:
            clause = "WHERE incident_ref = ? ORDER BY number"
            self._assessments[ref] = await _ASSESSMENTS.select(self._sql, clause, ref)
        return list(self._assessments[ref])
