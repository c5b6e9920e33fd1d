"""A page made of regions, which a stream keeps as the server would draw them now."""

import asyncio
from collections.abc import Awaitable, Callable
from functools import partial

from aiohttp import web
from markupsafe import Markup

from board import presence, rendering, visitors
from board.filters import Filters
from board.hub import BOARD
from board.site import site_of
from board.visitors import Visitor
from domain.text import Refusal
from handlers.core.context import Turn
from handlers.status import overview

SECONDS_BETWEEN_REDRAWS = 0.5

Regions = dict[str, Markup]  # by the id of the element that each fills
Draw = Callable[[web.Request, Turn, Visitor], Awaitable[Regions]]


def regions_of(request: web.Request, visitor: Visitor, *names: str, **values: object) -> Regions:
    site, language = site_of(request), visitor.language
    values |= {"visitor": visitor}
    return {
        name: Markup(rendering.render(site, f"regions/{name}.html", language, **values).strip())
        for name in ("clock", *names)
    }


def live(page: str, draw: Draw) -> Callable[[web.Request], Awaitable[web.StreamResponse]]:
    """The page, or with `?live` the stream of its regions as they change."""

    async def handle(request: web.Request) -> web.StreamResponse:
        workspace = site_of(request).workspace
        async with workspace.turn() as turn:
            visitor = await visitors.required(request, turn)
        if "live" in request.query:
            regions = await workspace.read(partial(_drawn, draw, request, visitor))
            return await _stream(request, visitor, draw, regions)
        return await workspace.read(partial(whole_page, request, visitor))

    async def whole_page(request: web.Request, visitor: Visitor, turn: Turn) -> web.Response:
        values = {
            "visitor": visitor,
            "regions": await draw(request, turn, visitor),
            "incidents": await turn.store.incidents.ongoing(),
            "filters": Filters.of(request),
            "address": request.rel_url,
        }
        return rendering.page(request, f"pages/{page}.html", visitor.language, 200, **values)

    return handle


async def _stream(
    request: web.Request, visitor: Visitor, draw: Draw, regions: Regions
) -> web.StreamResponse:
    site, response = site_of(request), web.StreamResponse()
    shown: Regions = {}
    ringing = 0
    async with site.hub.streaming(request, response, visitor.held.id) as stream:
        stream.wake.set()  # for whatever was committed since the regions were drawn
        while stream.is_open:
            if changed := {name: html for name, html in regions.items() if shown.get(name) != html}:
                await stream.send("change", changed)
            shown = regions
            await presence.note(site, visitor.person)
            await asyncio.sleep(SECONDS_BETWEEN_REDRAWS)
            await stream.wait([BOARD])  # with no news it is drawn too, for the countdowns
            await site.hub.wait_to_redraw()
            async with site.workspace.turn() as turn:
                current = await visitors.find(request, turn)
                person = current.person if current else None
                pages = await overview.pages_waiting_for(turn, person) if person else 0
            if current is None:
                await stream.send("gone", None)
                break
            if person and pages != ringing:
                await stream.send("pages", ringing := pages)
            try:
                regions = await site.workspace.read(partial(_drawn, draw, request, current))
            except web.HTTPClientError:  # it has gone out of their sight
                regions = dict.fromkeys(shown, Markup(""))
            except Refusal:  # the page then says that it is cut off, and connects again
                break
    return response


async def _drawn(draw: Draw, request: web.Request, visitor: Visitor, turn: Turn) -> Regions:
    return await draw(request, turn, visitor)
