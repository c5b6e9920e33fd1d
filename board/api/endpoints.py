"""What all endpoints share: the key, its scope, the transaction, and idempotency."""

import base64
import contextlib
import hashlib
from collections.abc import Awaitable, Callable
from dataclasses import dataclass, replace
from typing import Any

from aiohttp import web
from pydantic import BaseModel

from board import bodies, rendering, visitors
from board.guard import Forbidden
from board.site import site_of
from domain.items import Sight
from domain.people.access_keys import Grant, Pass, Receipt
from domain.text import Refusal, _
from handlers.core.context import Turn
from handlers.core.policy import sight
from handlers.people import access_keys
from locales.writer import Writer

PREFIX = "/api/v1"
LONGEST_IDEMPOTENCY_KEY = 200


@dataclass(frozen=True)
class Asking:
    turn: Turn
    key: Pass
    writer: Writer
    ref: str  # from the path

    @property
    def sight(self) -> Sight:
        return sight.of_pass(self.turn.plan, self.key, None)


@dataclass(frozen=True)
class Endpoint:
    method: str
    scope: Grant
    path: str
    summary: str
    takes: type[BaseModel]  # the body of a POST, or the query of a GET
    gives: type[BaseModel]
    run: Callable[[Asking, Any], Awaitable[BaseModel]]

    def route(self) -> web.RouteDef:
        return web.route(self.method, PREFIX + self.path, self._handle)

    async def _handle(self, request: web.Request) -> web.Response:
        body = (
            await request.read()
        )  # before the transaction, so that a slow caller holds nothing up
        workspace = site_of(request).workspace
        async with workspace.turn() as turn:
            asking = await admit(request, turn, self.scope)
            if self.method != "GET":
                given = await bodies.read(request, self.takes)
                stored = await once(request, body, asking, lambda: self.run(asking, given))
                return web.json_response(text=stored, status=201)
        query = bodies.query(request, self.takes)
        answer = await workspace.read(lambda turn: self.run(replace(asking, turn=turn), query))
        return web.json_response(text=answer.model_dump_json())


def _given_key(request: web.Request) -> str:
    """A bearer token, or the password of Basic, which is all that most feed readers can send."""
    scheme, _space, given = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() == "basic":
        with contextlib.suppress(ValueError):
            return base64.b64decode(given).decode().partition(":")[2]
    return given.strip() if scheme.lower() == "bearer" else ""


async def admit(request: web.Request, turn: Turn, scope: Grant) -> Asking:
    site = site_of(request)
    holder = await access_keys.holder(turn, _given_key(request))
    if holder is None:
        site.strangers.spend(request.remote or "", turn.now)
        challenge = 'Basic realm="opsroom"' if scope is Grant.CAP else "Bearer"
        raise web.HTTPUnauthorized(headers={"WWW-Authenticate": challenge})
    site.holders.spend(holder.held.ref, turn.now)
    if scope not in holder.held.grants:
        raise Forbidden(_("This key lacks the scope {scope}.", scope=str(scope)))
    writer = replace(rendering.writer_for(site, visitors.browser_language(request)), isolate=False)
    return Asking(turn, holder.held, writer, request.match_info.get("ref", "").upper())


async def once(
    request: web.Request, body: bytes, asking: Asking, work: Callable[[], Awaitable[BaseModel]]
) -> str:
    """The receipt is stored in the work's own transaction, so neither exists without the other."""
    name = request.headers.get("Idempotency-Key", "")
    if not name:
        return (await work()).model_dump_json()
    if len(name) > LONGEST_IDEMPOTENCY_KEY or not name.isascii():
        raise web.HTTPBadRequest(reason="Idempotency-Key: up to 200 ASCII characters")
    store = asking.turn.store.passes
    digest = hashlib.sha256(request.path.encode() + body).hexdigest()
    if earlier := await store.receipt(asking.key, name):
        if earlier.request_digest != digest:
            raise Refusal(_("{name} was already used for another request.", name="Idempotency-Key"))
        return earlier.answer
    receipt = Receipt(
        pass_id=asking.key.id,
        idempotency_key=name,
        request_digest=digest,
        answer=(await work()).model_dump_json(),
        at=asking.turn.now,
    )
    await store.save_receipt(receipt)
    return receipt.answer
