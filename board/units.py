"""The endpoint that panic buttons call. An answer of 200 means that the call is on the disk."""

import asyncio
from datetime import datetime, timedelta

from aiohttp import web

from board.limits import RateLimit
from domain.people.codes import hash_code
from handlers.alarms import units
from handlers.core.context import Workspace

KEYS_FRESH_FOR = timedelta(seconds=1)


class UnitEndpoint:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._keys: set[str] = set()
        self._keys_read_at: datetime | None = None
        self._reading_keys = asyncio.Lock()
        # Apart, so that a unit's own heartbeats cannot use up its alarm.
        self._limits = {"alarm": RateLimit(1, 5), "heartbeat": RateLimit(10, 5)}

    def routes(self) -> list[web.RouteDef]:
        return [web.post("/units/{call:alarm|heartbeat}", self._call)]

    async def _call(self, request: web.Request) -> web.Response:
        scheme, _space, key = request.headers.get("Authorization", "").partition(" ")
        key_hash = hash_code(key.strip().encode("ascii", "replace").decode())
        kind = request.match_info["call"]
        if scheme.lower() != "bearer" or not await self._is_known(key_hash):
            raise _unauthorised()
        self._limits[kind].spend(key_hash, self._workspace.clock())
        async with self._workspace.turn() as turn:
            unit = await turn.store.sites.unit_with_key(key_hash)
            if unit is None:  # revoked since the keys were read
                raise _unauthorised()
            if kind == "heartbeat":
                await units.heartbeat(turn, unit)
                answer: dict[str, object] = {"unit": unit.id}
            else:
                ref = await units.press(turn, unit)
                answer = {"unit": unit.id, "alarm": ref, "test": ref is None}
        return web.json_response(answer)

    async def _is_known(self, key_hash: str) -> bool:
        """Wrong keys, however many, cost one read of the database a second."""
        if key_hash not in self._keys:
            async with self._reading_keys:
                now, read_at = self._workspace.clock(), self._keys_read_at
                if read_at is None or abs(now - read_at) >= KEYS_FRESH_FOR:
                    async with self._workspace.turn() as turn:
                        self._keys, self._keys_read_at = await turn.store.sites.key_hashes(), now
        return key_hash in self._keys


def _unauthorised() -> web.HTTPUnauthorized:
    return web.HTTPUnauthorized(headers={"WWW-Authenticate": "Bearer"})
