"""The register of sites and units, and the alarms from them."""

from collections.abc import Iterable

from domain.alarms import Alarm, Site, Unit
from domain.items import ALARM_PREFIX
from storage.sql import Documents, Table, stored, updating
from storage.staging import Revised, Rows

_SITES = Documents("sites", Site, key="name")
_UNITS = Table("units", Unit, key="id")
_ALARMS = Documents("alarms", Alarm, key="ref")


class Sites(Revised):
    register = "sites"

    async def save(self, site: Site) -> None:
        await _SITES.save(self._sql, site)
        await self._revise()

    async def get(self, name: str) -> Site | None:
        return await _SITES.find(self._sql, "WHERE name = ?", name)

    async def everything(self) -> list[Site]:
        return await _SITES.select(self._sql, "ORDER BY name")

    async def save_unit(self, unit: Unit) -> None:
        await _UNITS.save(self._sql, unit)

    async def unit(self, unit_id: str) -> Unit | None:
        return await _UNITS.find(self._sql, "WHERE id = ?", unit_id)

    async def unit_with_key(self, key_hash: str) -> Unit | None:
        return await _UNITS.find(self._sql, "WHERE key_hash = ?", key_hash)

    async def units(self) -> list[Unit]:
        return await _UNITS.select(self._sql, "ORDER BY site, id")

    async def key_hashes(self) -> set[str]:
        rows = await self._sql.all("SELECT key_hash FROM units WHERE key_hash IS NOT NULL")
        return {row["key_hash"] for row in rows}

    async def save_alarm(self, alarm: Alarm) -> None:
        await _ALARMS.save(self._sql, alarm)

    async def alarm(self, ref: str) -> Alarm | None:
        return await _ALARMS.find(self._sql, "WHERE ref = ?", ref)

    async def open_alarms(self) -> list[Alarm]:
        # As a range, since LIKE cannot use the index.
        unresolved = "SELECT ref FROM items WHERE state <> 'resolved' AND ref > ? AND ref < ?"
        clause = f"WHERE ref IN ({unresolved}) ORDER BY LENGTH(ref), ref"
        return await _ALARMS.select(self._sql, clause, f"{ALARM_PREFIX}-", f"{ALARM_PREFIX}.")


def as_rows(sites: Iterable[Site], units: Iterable[Unit]) -> list[Rows]:
    """For a batch. A known unit is only moved, since it may have called or got a key meanwhile."""
    own = [stored((each.name, each)) for each in sites]
    placed = [stored([value for _name, value in each]) for each in units]
    return [
        Rows("sites", ("name", "body"), own, updating("name", ["body"])),
        Rows("units", list(Unit.model_fields), placed, updating("id", ["site"])),
    ]
