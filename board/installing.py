"""What makes the chat an app: its manifest, its service worker, and its subscription to pushes."""

import json
from functools import cache
from typing import Annotated

from aiohttp import web
from pydantic import Field

from board import bodies, rendering, visitors, words
from board.site import site_of
from bot.browser import push_keys
from domain.messaging.push import Subscription, is_a_push_service
from domain.people.codes import hash_code
from domain.text import Refusal, _
from domain.value import Value

routes = web.RouteTableDef()
# The lengths are apart, since a counted \w compiles to many megabytes.
Short = Annotated[str, Field(pattern=r"^[\w=+/-]+$", min_length=16, max_length=200)]


class Keys(Value):
    p256dh: Short
    auth: Short


class Offered(Value):
    endpoint: Annotated[str, Field(max_length=2000)]
    keys: Keys


@routes.get("/manifest.webmanifest")
async def manifest(request: web.Request) -> web.Response:
    icons = [
        {
            "src": f"{rendering.static_path()}/icon-{size}.png",
            "sizes": f"{size}x{size}",
            "type": "image/png",
        }
        for size in (192, 512)
    ]
    app = {
        "id": "/chat",
        "name": "opsroom",
        "start_url": "/chat",
        "scope": "/",
        "display": "standalone",
        "theme_color": "#0b57b8",
        "background_color": "#ffffff",
        "icons": icons,
    }
    return web.json_response(app, content_type="application/manifest+json")


@routes.get("/worker.js")
async def worker(request: web.Request) -> web.Response:
    """At the top, since a worker serves only what lies under it. It changes with the files."""
    return web.Response(text=_worker(), content_type="text/javascript")


@cache
def _worker() -> str:
    names = sorted(each.name for each in rendering.STATIC.iterdir())
    files = json.dumps([f"{rendering.static_path()}/{name}" for name in names])
    return f"const FILES = {files};\n" + (rendering.STATIC / "worker.js").read_text(
        encoding="utf-8"
    )


@routes.get("/chat/push")
async def server_key(request: web.Request) -> web.Response:
    async with site_of(request).workspace.turn() as turn:
        await visitors.signed_in(request, turn)
        key = await push_keys.public_key(turn) if turn.plan.push.hosts else None
    return web.json_response({"key": key})


@routes.post("/chat/push")
async def subscribe(request: web.Request) -> web.Response:
    async with site_of(request).workspace.turn() as turn:
        await visitors.signed_in(request, turn)
    offered = await bodies.read(request, Offered)  # between the two, as a slow line would hold one
    async with site_of(request).workspace.turn() as turn:
        visitor, person = await visitors.signed_in(request, turn)
        device = Subscription(
            id=hash_code(offered.endpoint)[:32],
            person_id=person.id,
            pass_id=visitor.held.id,
            endpoint=offered.endpoint,
            **offered.keys.model_dump(),
        )
        _require_usable(device, turn.plan.push.hosts)
        is_new = await turn.store.subscriptions.get(device.id) != device
        await turn.store.subscriptions.save(device)
        if is_new:
            await turn.roster_changed()
    return web.json_response({})


def _require_usable(device: Subscription, hosts: tuple[str, ...]) -> None:
    if not is_a_push_service(device.endpoint, hosts):
        raise Refusal(_("This browser's push service is not among {key}.", key="push.hosts"))
    try:
        push_keys.encrypted(device, b"?")
    except ValueError:
        raise Refusal(words.ONLY_AN_OPEN_PAGE) from None
