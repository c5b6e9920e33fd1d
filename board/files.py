"""Serves files: those of the browser's chats, and those added to an item or an incident."""

import asyncio
import logging
from urllib.parse import quote

from aiohttp import web

from board import chats, visitors
from board.site import site_of
from bot.browser.media import media_type
from domain.items import EVERYTHING
from domain.messaging.platforms import platform_name
from domain.text import Refusal, _

log = logging.getLogger(__name__)

FETCH_SECONDS = 60

routes = web.RouteTableDef()


@routes.get(r"/chat/files/{id:[0-9a-f]{32}}")
async def download(request: web.Request) -> web.Response:
    site = site_of(request)
    async with site.workspace.turn() as turn:
        _visitor, person = await visitors.signed_in(request, turn)
        file = await site.browser.file(turn, request.match_info["id"])
        if file is None:
            raise web.HTTPNotFound
        await chats.named(turn, person, file.chat)
    return _served(request, file.name, file.content)


@routes.get(r"/files/{id:\d{1,15}}")
async def attached(request: web.Request) -> web.Response:
    """Fetched from its sender's platform between transactions, so that it holds nothing up."""
    site = site_of(request)
    async with site.workspace.turn() as turn:
        seen = (await visitors.required(request, turn)).sight
        found = await turn.store.attachments.get(int(request.match_info["id"]))
        if found is None:
            raise web.HTTPNotFound
        if seen != EVERYTHING and not await turn.store.items.is_in_sight(found.ref, seen):
            raise web.HTTPForbidden
    file = found.file
    try:
        async with asyncio.timeout(FETCH_SECONDS):
            content = await site.sources[file.platform].fetch(file)
    except Exception as error:  # each SDK has errors of its own, and their text may hold a token
        log.warning("Could not fetch a file from %s (%s)", file.platform, type(error).__name__)
        where = _(
            "⚠️ This could not be copied here. Its sender has it on {platform}: {name}",
            platform=platform_name(file.platform),
            name=file.name,
        )
        raise Refusal(where) from None
    response = _served(request, file.name, content)
    response.headers["Cache-Control"] = "private, max-age=300"  # a live page is drawn often
    return response


def _served(request: web.Request, name: str, content: bytes) -> web.Response:
    kind = media_type(content)
    how = "inline" if kind else "attachment"
    response = _part_asked_for(request, content)
    response.content_type = kind or "application/octet-stream"
    response.headers["Content-Disposition"] = f"{how}; filename*=UTF-8''{quote(name, safe='')}"
    return response


def _part_asked_for(request: web.Request, content: bytes) -> web.Response:
    """Safari plays nothing from a server that does not serve ranges."""
    try:
        start, end, _step = request.http_range.indices(len(content))
    except ValueError:
        start, end = 0, 0
    if "Range" not in request.headers or start >= end:
        return web.Response(body=content, headers={"Accept-Ranges": "bytes"})
    headers = {"Content-Range": f"bytes {start}-{end - 1}/{len(content)}"}
    return web.Response(body=content[start:end], status=206, headers=headers)
