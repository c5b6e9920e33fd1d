"""News, the incidents that it opens, and their assessments."""

from domain.incident.news import News
from domain.incident.records import Assessment, Incident
from storage.sql import Documents, Repository, Table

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
        await _INCIDENTS.save(self._sql, incident)

    async def get(self, ref: str) -> Incident | None:
        return next(iter(await self._select("ref = ?", ref)), None)

    async def ongoing(self) -> list[Incident]:
        """Newest first."""
        return await self._select("ended_at IS NULL ORDER BY id DESC")

    async def ended(self, most: int) -> list[Incident]:
        return await self._select("ended_at IS NOT NULL ORDER BY ended_at DESC LIMIT ?", most)

    async def _select(self, where: str, *values: object) -> list[Incident]:
        return await _INCIDENTS.select(self._sql, f"WHERE {where}", *values)

    async def save_assessment(self, assessment: Assessment) -> None:
        await _ASSESSMENTS.save(self._sql, assessment)

    async def assessments(self, ref: str) -> list[Assessment]:
        return await _ASSESSMENTS.select(self._sql, "WHERE incident_ref = ? ORDER BY number", ref)
