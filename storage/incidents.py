"""News, the incidents that it opens, and their assessments."""

from domain.incidents import Assessment, Incident
from domain.news import News
from storage.sql import Repository, Table

_NEWS = Table("news", News, key="ref", nested=("report",))
_INCIDENTS = Table("incidents", Incident, key="ref", nested=("report",))
_ASSESSMENTS = Table(
    "assessments", Assessment, key="incident_ref, number", nested=("findings", "answers")
)


class Incidents(Repository):
    async def save_news(self, news: News) -> None:
        await _NEWS.save(self._sql, news)

    async def news(self, ref: str) -> News | None:
        return await _NEWS.find(self._sql, "WHERE ref = ?", ref)

    async def unconfirmed_news(self) -> list[News]:
        return await _NEWS.select(self._sql, "WHERE verdict IS NULL ORDER BY received_at")

    async def save(self, incident: Incident) -> None:
        await _INCIDENTS.save(self._sql, incident)

    async def get(self, ref: str) -> Incident | None:
        return await _INCIDENTS.find(self._sql, "WHERE ref = ?", ref)

    async def ongoing(self) -> list[Incident]:
        """Newest first."""
        return await _INCIDENTS.select(self._sql, "ORDER BY opened_at DESC, ref DESC")

    async def save_assessment(self, assessment: Assessment) -> None:
        await _ASSESSMENTS.save(self._sql, assessment)

    async def assessments(self, ref: str) -> list[Assessment]:
        return await _ASSESSMENTS.select(self._sql, "WHERE incident_ref = ? ORDER BY number", ref)
