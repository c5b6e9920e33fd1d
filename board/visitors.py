"""Who is at the browser. It is asked anew at each request, so a removal holds at once."""

import hmac
from dataclasses import dataclass

from aiohttp import web

from board.site import Site, site_of
from domain.items import Sight
from domain.people.access_keys import Grant, Pass
from domain.people.codes import hash_code
from domain.people.members import Person
from domain.text import Language
from handlers.core.context import Turn
from handlers.core.policy import sight
from handlers.people import access_keys
from locales.catalogs import language_of

_COOKIES = {Grant.SESSION: "opsroom", Grant.WALL: "opsroom-wall"}
_COOKIE_SECONDS = 400 * 24 * 3600  # the most that browsers allow; the pass itself decides


@dataclass(frozen=True)
class Visitor:
    held: Pass
    person: Person | None  # None at the wall, which can only read
    language: Language
    csrf_token: str
    sight: Sight


async def find(request: web.Request, turn: Turn) -> Visitor | None:
    for grant in _COOKIES:
        code = request.cookies.get(_cookie_name(site_of(request), grant), "")
        holder = await access_keys.holder(turn, code) if code else None
        if holder and grant in holder.held.grants:
            person = holder.person if grant is Grant.SESSION else None
            own = person.language if person else turn.plan.language
            language = language_of(request.query.get("lang")) or own
            seen = sight.of_pass(turn.plan, holder.held, person)
            return Visitor(holder.held, person, language, hash_code(f"csrf {code}"), seen)
    return None


async def required(request: web.Request, turn: Turn, token: str | None = None) -> Visitor:
    """`token` is the one in a plain form, which cannot set a header."""
    site, visitor = site_of(request), await find(request, turn)
    if visitor is None:
        site.strangers.spend(request.remote or "", turn.now)
        raise web.HTTPUnauthorized
    site.holders.spend(visitor.held.ref, turn.now)
    if request.method == "POST":
        given = (token or request.headers.get("X-CSRF-Token", "")).encode("utf-8", "replace")
        if not hmac.compare_digest(given, visitor.csrf_token.encode()):
            raise web.HTTPForbidden
    return visitor


async def signed_in(
    request: web.Request, turn: Turn, token: str | None = None
) -> tuple[Visitor, Person]:
    visitor = await required(request, turn, token)
    if visitor.person is None:
        raise web.HTTPUnauthorized
    return visitor, visitor.person


def browser_language(request: web.Request) -> Language:
    plan = site_of(request).workspace.plan
    wanted = [request.query.get("lang", ""), *request.headers.get("Accept-Language", "").split(",")]
    known = (language_of(each.partition(";")[0].strip()) for each in wanted)
    return next((each for each in known if each and each in plan.languages), plan.language)


def remember(site: Site, response: web.StreamResponse, grant: Grant, code: str) -> None:
    """An empty code forgets. Lax, so that a link to the board from a chat app still works."""
    response.set_cookie(
        _cookie_name(site, grant),
        code,
        max_age=_COOKIE_SECONDS if code else 0,
        httponly=True,
        samesite="Lax",
        secure=site.is_secure,
    )


def _cookie_name(site: Site, grant: Grant) -> str:
    name = _COOKIES[grant] + ("-demo" if site.is_demo else "")  # cookies are shared across ports
    return f"__Host-{name}" if site.is_secure else name
