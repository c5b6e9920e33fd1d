"""The situation board, the list of all open items, and each incident's page."""

import asyncio
from collections.abc import Awaitable, Callable

from aiohttp import web
from markupsafe import Markup

from board import presence, rendering, visitors
from board.hub import BOARD
from board.site import site_of
from board.visitors import Visitor
from domain.items import EVERYTHING
from handlers.core.context import Turn
from handlers.incident import after_action, lookup
from handlers.status import overview

ITEMS_ON_THE_BOARD, ITEMS_IN_THE_LIST = 40, 10_000
SECONDS_BETWEEN_REDRAWS = 0.5
# A filed report has its own inline style and nothing else.
_REPORT_POLICY = "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'; sandbox"

Regions = dict[str, Markup]  # by the id of the element that each fills
Draw = Callable[[web.Request, Turn, Visitor], Awaitable[Regions]]


def _regions(request: web.Request, visitor: Visitor, *names: str, **values: object) -> Regions:
    site, language = site_of(request), visitor.language
    values |= {"visitor": visitor}
    return {
        name: Markup(rendering.render(site, f"regions/{name}.html", language, **values).strip())
        for name in ("clock", *names)
    }


async def _board(request: web.Request, turn: Turn, visitor: Visitor) -> Regions:
    vitals = site_of(request).workspace.vitals
    found = await overview.overview(turn, visitor.sight, vitals, ITEMS_ON_THE_BOARD)
    return _regions(request, visitor, "paging", "incidents", "items", "panels", overview=found)


async def _items(request: web.Request, turn: Turn, visitor: Visitor) -> Regions:
    vitals = site_of(request).workspace.vitals
    found = await overview.overview(turn, visitor.sight, vitals, ITEMS_IN_THE_LIST)
    return _regions(request, visitor, "paging", "items", overview=found)


async def _incident(request: web.Request, turn: Turn, visitor: Visitor) -> Regions:
    incident = await turn.store.incidents.get(request.match_info["ref"])
    if incident is None:
        raise web.HTTPNotFound
    view = await overview.incident_view(turn, await lookup.of(turn, incident))
    timeline, reports = None, None
    if visitor.sight == EVERYTHING:
        timeline = await after_action.timeline(turn, incident)
        reports = [each for each in await turn.store.reports.of(incident.ref) if each.approved_at]
    return _regions(request, visitor, "incident", view=view, timeline=timeline, reports=reports)


def _live(draw: Draw) -> Callable[[web.Request], Awaitable[web.StreamResponse]]:
    """The page, or with `?live` the stream of its regions as they change."""

    async def handle(request: web.Request) -> web.StreamResponse:
        async with site_of(request).workspace.turn() as turn:
            visitor = await visitors.required(request, turn)
            regions = await draw(request, turn, visitor)
        if "live" in request.query:
            return await _stream(request, visitor, draw, regions)
        language = visitor.language
        return rendering.page(request, "board.html", language, visitor=visitor, regions=regions)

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
            async with site.workspace.turn() as turn:
                current = await visitors.find(request, turn)
                regions = await draw(request, turn, current) if current else {}
                person = current.person if current else None
                pages = await overview.pages_waiting_for(turn, person) if person else 0
            if current is None:
                await stream.send("gone", None)
                break
            if person and pages != ringing:
                await stream.send("pages", ringing := pages)
    return response


async def report(request: web.Request) -> web.Response:
    async with site_of(request).workspace.turn() as turn:
        visitor = await visitors.required(request, turn)
        if visitor.sight != EVERYTHING:
            raise web.HTTPForbidden
        pages = await turn.store.reports.files(request.match_info["ref"])
    if not pages:
        raise web.HTTPNotFound
    headers = {"Content-Security-Policy": _REPORT_POLICY}
    return web.Response(text=pages[visitor.language], content_type="text/html", headers=headers)


routes = [
    web.get("/", _live(_board), allow_head=False),
    web.get("/items", _live(_items), allow_head=False),
    web.get(r"/incidents/{ref:INC-\d+}", _live(_incident), allow_head=False),
    web.get(r"/reports/{ref:REP-\d+}", report),
]
