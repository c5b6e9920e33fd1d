"""A person's own calendar, at an address that is its only key: calendar apps cannot sign in."""

from functools import partial

from aiohttp import web

from board.site import site_of
from domain.people.access_keys import Grant
from handlers.people import access_keys
from handlers.rota import calendar
from locales.writer import Writer

routes = web.RouteTableDef()


@routes.get("/calendar/{code}.ics")
async def own_calendar(request: web.Request) -> web.Response:
    site = site_of(request)
    async with site.workspace.turn(reading=True) as turn:
        holder = await access_keys.holder(turn, request.match_info["code"])
        if holder is None or holder.person is None or Grant.CALENDAR not in holder.held.grants:
            site.strangers.spend(request.remote or "", turn.now)
            raise web.HTTPNotFound
        site.holders.spend(holder.held.ref, turn.now)
        writer = Writer(holder.person.language, turn.plan.timezone, isolate=False)
    write = partial(calendar.of_one_person, person=holder.person, writer=writer)
    content = await site.workspace.read(write)
    return web.Response(body=content, content_type="text/calendar", charset="utf-8")
