from domain.hospital.callouts import Callout
from storage.sql import Documents, Repository

_CALLOUTS = Documents("callouts", Callout, key="ref", cached=2)


class Callouts(Repository):
    async def save(self, callout: Callout) -> None:
        await _CALLOUTS.save(self._sql, callout)

    async def latest(self) -> Callout | None:
        return await _CALLOUTS.find(self._sql, "ORDER BY id DESC LIMIT 1")
