"""The browser chat's page, and its stream of messages."""

from dataclasses import dataclass
from functools import partial

from aiohttp import web

from board import chats, presence, rendering, visitors
from board.chats import Tab
from board.site import Site, site_of
from bot.browser import channel
from domain.messaging.transcripts import Said
from domain.people.codes import hash_code
from domain.people.members import Person
from domain.text import Moment
from handlers.core.context import Turn
from handlers.core.hooks import commands_for
from handlers.people import access_keys
from handlers.status import overview

AT_A_TIME = 50

routes = web.RouteTableDef()


def _view(person: Person, tabs: list[Tab]) -> str:
    """Changes when the page around the messages must be loaded again."""
    return hash_code(repr((person.id, person.language, tabs)))[:16]


def _number(request: web.Request, name: str) -> int:
    text = request.query.get(name, "")
    return int(text) if text.isascii() and text.isdecimal() and len(text) < 16 else 0


def _as_json(site: Site, reader: Person, said: Said) -> dict[str, object]:
    fields = {"id", "chat", "position", "author", "content"}
    shown = site.browser.revealed(said)
    return {
        **shown.model_dump(mode="json", include=fields),
        "is_secret": shown is not said,  # so that the device does not keep it
        "own": said.author_id == reader.id,
        "time": rendering.writer_for(site, reader.language).text(Moment(at=said.at)),
    }


@routes.get("/chat")
async def chat_page(request: web.Request) -> web.Response:
    async with site_of(request).workspace.turn() as turn:
        visitor, person = await visitors.signed_in(request, turn)
        await access_keys.renew(turn, visitor.held)
        tabs = await chats.tabs(turn, person)
    await presence.note(site_of(request), person)
    values = {"visitor": visitor, "tabs": tabs, "view": _view(person, tabs)}
    values |= {"commands": commands_for(turn.procedures, person)}
    return rendering.page(request, "chat.html", person.language, 200, **values)


@routes.get("/chat/live", allow_head=False)
async def live(request: web.Request) -> web.StreamResponse:
    site, response = site_of(request), web.StreamResponse()
    visitor, _person = await site.for_streams.run(partial(visitors.signed_in, request))
    revision = _number(request, "since")
    async with site.hub.streaming(request, response, visitor.held.id) as stream:
        while stream.is_open:
            look = await site.for_streams.run(partial(_look, request, revision))
            if look is None:
                await stream.send("gone", None)
                break
            revision = look.revision
            await stream.send("change", {**look.news, "revision": revision})
            await presence.note(site, look.person)
            while stream.is_open and not await stream.wait(each.chat.id for each in look.tabs):
                await presence.note(site, look.person)
    return response


@dataclass(frozen=True)
class _Look:
    person: Person
    tabs: list[Tab]
    news: dict[str, object]
    revision: int


async def _look(request: web.Request, since: int, turn: Turn) -> _Look | None:
    visitor = await visitors.find(request, turn)
    if visitor is None or (person := visitor.person) is None:
        return None
    tabs = await chats.tabs(turn, person)
    news = await _news(site_of(request), turn, person, tabs, since)
    return _Look(person, tabs, news, await channel.last_revision(turn))


async def _news(
    site: Site, turn: Turn, person: Person, tabs: list[Tab], since: int
) -> dict[str, object]:
    transcripts = turn.store.transcripts
    messages = []
    for tab in tabs:
        if since:
            messages += await transcripts.changed_since(tab.chat.id, since)
        else:
            messages += await transcripts.latest(tab.chat.id, AT_A_TIME)
    return {
        "messages": [_as_json(site, person, each) for each in messages],
        "pages": await overview.pages_waiting_for(turn, person),
        "view": _view(person, tabs),
    }


@routes.get("/chat/earlier")
async def earlier(request: web.Request) -> web.Response:
    site = site_of(request)
    async with site.workspace.turn() as turn:
        _visitor, person = await visitors.signed_in(request, turn)
        chat = await chats.named(turn, person, request.query.get("chat", ""))
        found = await turn.store.transcripts.latest(chat.id, AT_A_TIME, _number(request, "before"))
    return web.json_response([_as_json(site, person, each) for each in found])
