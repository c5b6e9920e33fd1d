"""Signing in and out, the wall's link, and the demo's choice of role."""

from aiohttp import web

from board import rendering, visitors
from board.site import site_of
from domain.people.access_keys import Grant
from domain.text import Refusal, _
from handlers.core.naming import find_person
from handlers.people import access_keys, joining, members
from locales.folding import fold

routes = web.RouteTableDef()


def _knock(request: web.Request) -> None:
    site = site_of(request)
    site.strangers.spend(request.remote or "", site.workspace.clock())


def _go(request: web.Request, path: str, grant: Grant, code: str) -> web.Response:
    response = web.Response(status=303, headers={"Location": path})
    visitors.remember(site_of(request), response, grant, code)
    return response


async def _form(request: web.Request) -> dict[str, str]:
    try:
        fields = await request.post()
    except (ValueError, LookupError):
        raise web.HTTPBadRequest from None
    return {name: value for name, value in fields.items() if isinstance(value, str)}


@routes.get("/signin")
async def ask_for_a_code(request: web.Request) -> web.Response:
    _knock(request)
    language, site = visitors.browser_language(request), site_of(request)
    if not site.is_demo:
        return rendering.page(request, "sign_in.html", language, code="", is_new=False)
    async with site.workspace.turn() as turn:
        cast = [(each, members.standing(turn, each)) for each in await turn.store.people.everyone()]
    return rendering.page(request, "roles.html", language, cast=cast)


@routes.get("/signin/{code}")
async def offer(request: web.Request) -> web.Response:
    """Only shows a button, since a chat app opens every link to make its preview."""
    return await _offer(request, request.match_info["code"])


async def _offer(request: web.Request, code: str) -> web.Response:
    _knock(request)
    async with site_of(request).workspace.turn() as turn:
        invitation = await joining.standing_invitation(turn, code)
    if invitation is None:
        raise Refusal(joining.NOT_VALID)
    language, is_new = visitors.browser_language(request), invitation.person_id is None
    return rendering.page(request, "sign_in.html", language, code=code, is_new=is_new)


@routes.post("/signin")
async def take_a_typed_code(request: web.Request) -> web.Response:
    return await _offer(request, fold((await _form(request)).get("code", "")[:100]))


@routes.post("/signin/{code}")
async def sign_in(request: web.Request) -> web.Response:
    _knock(request)
    name = (await _form(request)).get("name", "").strip()
    code, language = request.match_info["code"], visitors.browser_language(request)
    async with site_of(request).workspace.turn() as turn:
        invitation = await joining.standing_invitation(turn, code)
        if invitation and invitation.person_id is None and not name:
            raise Refusal(_("The name is missing."))
        session = await access_keys.sign_in(turn, code, name, language)
    return _go(request, "/chat", Grant.SESSION, session)


@routes.post("/signout")
async def sign_out(request: web.Request) -> web.Response:
    async with site_of(request).workspace.turn() as turn:
        visitor, person = await visitors.signed_in(request, turn)
        await access_keys.end(turn, visitor.held, person)
    response = _go(request, "/signin", Grant.SESSION, "")
    response.headers["Clear-Site-Data"] = '"storage"'  # the messages that were kept for offline
    return response


@routes.get("/wall/{code}")
async def open_the_wall(request: web.Request) -> web.Response:
    """The code moves into a cookie, so that it is not left on show in the address bar."""
    _knock(request)
    code = request.match_info["code"]
    async with site_of(request).workspace.turn() as turn:
        holder = await access_keys.holder(turn, code)
    if holder is None or Grant.WALL not in holder.held.grants:
        raise Refusal(_("This link has been revoked, or is not complete."))
    return _go(request, str(request.rel_url.with_path("/", keep_query=True)), Grant.WALL, code)


async def switch_role(request: web.Request) -> web.Response:
    """Routed only in a demo."""
    _knock(request)
    async with site_of(request).workspace.turn() as turn:
        person = await find_person(turn, request.match_info["ref"])
        session = await access_keys.open_session(turn, person)
    return _go(request, "/", Grant.SESSION, session)
