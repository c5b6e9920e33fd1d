"""Alerts that have come in, and the notices that have gone out."""

from collections.abc import Sequence
from datetime import datetime

from domain.feed_alerts.alerts import Sighting
from domain.feed_alerts.notices import Notice
from storage.sql import Documents, Repository, marks

_SIGHTINGS = Documents("sightings", Sighting, key="id", also=("news_ref", "time", "seen_at"))
_NOTICES = Documents("notices", Notice, key="identifier", also=("incident_ref",))


class Alerts(Repository):
    async def save(self, sighting: Sighting) -> None:
        await _SIGHTINGS.save(self._sql, sighting)
        await self.add_keys(sighting, sighting.alert.keys)

    async def add_keys(self, sighting: Sighting, keys: Sequence[str]) -> None:
        await self._sql.run_many(
            "INSERT INTO sighting_keys (source, name, sighting_id) VALUES (?, ?, ?) "
            "ON CONFLICT DO NOTHING",
            [(sighting.source, key, sighting.id) for key in keys],
        )

    async def with_keys(self, source: str, keys: Sequence[str]) -> list[Sighting]:
        named = (
            f"SELECT sighting_id FROM sighting_keys WHERE source = ? AND name IN ({marks(keys)})"
        )
        clause = f"WHERE id IN ({named}) ORDER BY id"
        return await _SIGHTINGS.select(self._sql, clause, source, *keys)

    async def of_news(self, ref: str) -> list[Sighting]:
        return await _SIGHTINGS.select(self._sql, "WHERE news_ref = ? ORDER BY id", ref)

    async def raised_between(self, start: datetime, end: datetime) -> list[Sighting]:
        clause = "WHERE news_ref IS NOT NULL AND time BETWEEN ? AND ? ORDER BY id"
        return await _SIGHTINGS.select(self._sql, clause, start, end)

    async def forget_before(self, cutoff: datetime) -> None:
        await self._sql.run("DELETE FROM sightings WHERE seen_at < ?", cutoff)

    async def save_notice(self, notice: Notice) -> None:
        await _NOTICES.save(self._sql, notice)

    async def notice(self, identifier: str) -> Notice | None:
        return await _NOTICES.find(self._sql, "WHERE identifier = ?", identifier)

    async def notices_of(self, incident_ref: str) -> list[Notice]:
        return await _NOTICES.select(self._sql, "WHERE incident_ref = ? ORDER BY id", incident_ref)

    async def latest_notices(self, most: int) -> list[Notice]:
        return await _NOTICES.select(self._sql, "ORDER BY id DESC LIMIT ?", most)
