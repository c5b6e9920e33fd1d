"""CAP over HTTP: alerts posted to us, and ours as an Atom feed."""

import asyncio
from functools import partial

from aiohttp import web

from board.api.endpoints import PREFIX, Asking, admit, once
from board.site import site_of
from domain.feed_alerts.sources import POSTED
from domain.limits import FILE_BYTES
from domain.people.access_keys import Grant
from domain.text import Refusal, _
from domain.value import Value
from feeds import reading, writing
from handlers.feed_alerts import intake
from handlers.feed_alerts.intake import Taken
from handlers.people.invitations import WEB_ADDRESS

MOST_NOTICES = 100

routes = web.RouteTableDef()


class AlertsTaken(Value):
    alerts: list[Taken]
    problems: list[str]


@routes.post(f"{PREFIX}/alerts")
async def post_alerts(request: web.Request) -> web.Response:
    workspace = site_of(request).workspace
    async with workspace.turn() as turn:  # first, so that only a key's holder can send much
        await admit(request, turn, Grant.ALERTS)
    content = await request.clone(client_max_size=FILE_BYTES + 1).read()
    found = await asyncio.to_thread(reading.read, content)
    async with workspace.turn() as turn:
        asking = await admit(request, turn, Grant.ALERTS)
        answer = await once(request, content, asking, partial(_take, asking, found))
    return web.json_response(text=answer, status=201)


async def _take(asking: Asking, found: reading.Reading) -> AlertsTaken:
    alerts = [*found.alerts, *(each.summary for each in found.pointers if each.summary)]
    if not alerts:
        raise Refusal(
            _("It holds no alert."), *found.why_an_index_gave_nothing(), *found.problems[:5]
        )
    taken = [await intake.take(asking.turn, POSTED, each) for each in intake.in_order(alerts)]
    return AlertsTaken(alerts=taken, problems=[asking.writer.text(e) for e in found.problems])


@routes.get(f"{PREFIX}/cap")
async def feed(request: web.Request) -> web.Response:
    async with site_of(request).workspace.turn() as turn:
        await admit(request, turn, Grant.CAP)
        notices = await turn.store.alerts.latest_notices(MOST_NOTICES)
        address = f"{await turn.store.settings.get(WEB_ADDRESS)}{request.path}"
    body = await asyncio.to_thread(writing.as_atom, notices, turn.plan, address, turn.now)
    return web.Response(body=body, content_type=writing.ATOM_TYPE)


@routes.get(PREFIX + r"/cap/{ref:[\w.-]+}")
async def one_notice(request: web.Request) -> web.Response:
    async with site_of(request).workspace.turn() as turn:
        await admit(request, turn, Grant.CAP)
        notice = await turn.store.alerts.notice(request.match_info["ref"])
    if notice is None:
        raise web.HTTPNotFound
    return web.Response(body=writing.as_cap(notice, turn.plan), content_type=writing.CAP_TYPE)
