"""The situation board, the list of items, and the pages of one item and one incident."""

from aiohttp import web

from board import map_view, visitors
from board.filters import Filters
from board.live_pages import Regions, live, regions_of
from board.site import site_of
from board.visitors import Visitor
from domain.items import EVERYTHING, State
from handlers.conversation import todo
from handlers.core.context import Turn
from handlers.headquarters import whole_map
from handlers.incident import card, lookup, on_the_map, waiting_for
from handlers.status import incident_page, item_views, overview

ITEMS_ON_THE_BOARD, ITEMS_IN_THE_LIST, RESOLVED_IN_THE_LIST = 40, 10_000, 500
# A filed report has its own inline style and nothing else.
_REPORT_POLICY = "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'; sandbox"


async def _board(request: web.Request, turn: Turn, visitor: Visitor) -> Regions:
    vitals, person = site_of(request).workspace.vitals, visitor.person
    found = await overview.overview(turn, visitor.sight, vitals, ITEMS_ON_THE_BOARD)
    scene = await whole_map.scene(turn, visitor.sight)
    situations = [each.situation for each in found.incidents]
    return regions_of(
        request,
        visitor,
        *(["needs"] if person else []),
        *("paging", "incidents", "map", "items", "panels"),
        overview=found,
        tasks=await todo.tasks_of(turn, person) if person else [],
        map=await map_view.drawn(request, turn, visitor, scene, situations),
    )


async def _items(request: web.Request, turn: Turn, visitor: Visitor) -> Regions:
    query = Filters.of(request).query
    reaches_back = query.state in (None, State.RESOLVED)
    most = RESOLVED_IN_THE_LIST if reaches_back else ITEMS_IN_THE_LIST
    rows = await item_views.rows(turn, await turn.store.items.search(query, most, visitor.sight))
    return regions_of(request, visitor, "found", rows=rows, is_cut=len(rows) == most)


async def _item(request: web.Request, turn: Turn, visitor: Visitor) -> Regions:
    ref = request.match_info["ref"]
    item = await turn.store.items.get(ref)
    if item is None:
        raise web.HTTPNotFound
    if not await turn.store.items.is_in_sight(ref, visitor.sight):
        raise web.HTTPForbidden
    view = await item_views.item_view(turn, item, visitor.person)
    return regions_of(request, visitor, "item", view=view)


async def _incident(request: web.Request, turn: Turn, visitor: Visitor) -> Regions:
    incident, person = await turn.store.incidents.get(request.match_info["ref"]), visitor.person
    if incident is None:
        raise web.HTTPNotFound
    situation, sees_all = await lookup.of(turn, incident), visitor.sight == EVERYTHING
    scene = await on_the_map.scene_of(turn, situation)
    return regions_of(
        request,
        visitor,
        *(["needs"] if person else []),
        *("incident", "map", "own-items"),
        *(["files", "steps", "record"] if sees_all else []),
        view=await overview.incident_view(turn, situation),
        actions=await card.actions(turn, situation, person) if person else [],
        tasks=await waiting_for.of_incident(turn, situation, person) if person else [],
        rows=await incident_page.items_of(turn, situation, visitor.sight),
        record=await incident_page.record_of(turn, situation, person) if sees_all else None,
        map=await map_view.drawn(request, turn, visitor, scene, [situation]),
    )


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
    web.get("/", live("board", _board), allow_head=False),
    web.get("/items", live("items", _items), allow_head=False),
    web.get(r"/items/{ref:[A-Z]+-\d+}", live("item", _item), allow_head=False),
    web.get(r"/incidents/{ref:INC-\d+}", live("incident", _incident), allow_head=False),
    web.get(r"/reports/{ref:REP-\d+}", report),
]
