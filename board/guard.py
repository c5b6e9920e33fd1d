"""What holds for every request: the content policy, no posts from other sites, plain errors."""

from http import HTTPStatus

from aiohttp import web
from aiohttp.typedefs import Handler

from board import rendering, visitors
from board.site import site_of
from domain.text import Refusal, Text, _
from locales.writer import Writer
from storage.sql import StorageFailure

POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "media-src 'self'; worker-src 'self'; manifest-src 'self'; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
_HEADERS = {
    "Content-Security-Policy": POLICY,
    "Cache-Control": "no-store",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
}
_REASONS: dict[int, Text] = {
    HTTPStatus.UNAUTHORIZED: _("You are not signed in, or your key is not valid."),
    HTTPStatus.FORBIDDEN: _("Your role does not allow that."),
    HTTPStatus.NOT_FOUND: _("There is nothing at this address."),
    HTTPStatus.REQUEST_ENTITY_TOO_LARGE: _("That is too large to send."),
    HTTPStatus.TOO_MANY_REQUESTS: _("Too many requests. Wait a moment."),
}


class Forbidden(Refusal):
    pass


async def add_headers(request: web.Request, response: web.StreamResponse) -> None:
    if request.path.startswith(rendering.static_path()):
        response.headers["Cache-Control"] = "max-age=31536000, immutable"
    if tiles := site_of(request).workspace.plan.map.tiles:
        origin = "/".join(tiles.split("/")[:3])
        with_tiles = POLICY.replace("img-src 'self'", f"img-src 'self' {origin}")
        response.headers.setdefault("Content-Security-Policy", with_tiles)
    for name, value in _HEADERS.items():
        response.headers.setdefault(name, value)
    response.headers["Server"] = "opsroom"


@web.middleware
async def guard(request: web.Request, handler: Handler) -> web.StreamResponse:
    try:
        if request.method == "POST" and _is_from_another_site(request):
            raise web.HTTPForbidden
        return await handler(request)
    except StorageFailure:
        workspace = site_of(request).workspace
        workspace.vitals.storing.fail(workspace.clock())
        # A commit whose answer was lost may have gone through.
        reason = _("Nothing can be stored now, so that may have failed. If it is urgent, phone.")
        return _problem(request, HTTPStatus.SERVICE_UNAVAILABLE, (reason,))
    except Forbidden as refusal:
        return _problem(request, HTTPStatus.FORBIDDEN, refusal.reasons)
    except Refusal as refusal:
        return _problem(request, HTTPStatus.UNPROCESSABLE_ENTITY, refusal.reasons)
    except web.HTTPClientError as error:
        if error.status == HTTPStatus.UNAUTHORIZED and _wants_a_page(request):
            raise web.HTTPSeeOther("/signin") from None
        response = _problem(request, error.status, (_REASONS.get(error.status, error.reason),))
        for name in {"Retry-After", "WWW-Authenticate", "Allow"} & set(error.headers):
            response.headers[name] = error.headers[name]
        return response


def _is_from_another_site(request: web.Request) -> bool:
    if fetched_from := request.headers.get("Sec-Fetch-Site"):
        return fetched_from not in ("same-origin", "none")
    origin = request.headers.get("Origin")
    return origin not in (None, f"{request.scheme}://{request.host}", site_of(request).public_url)


def _wants_a_page(request: web.Request) -> bool:
    is_for_machines = request.path.startswith(("/api/", "/units/"))
    return "text/html" in request.headers.get("Accept", "") and not is_for_machines


def _problem(request: web.Request, status: int, reasons: tuple[Text, ...]) -> web.Response:
    language = visitors.browser_language(request)
    if _wants_a_page(request):
        return rendering.page(request, "problem.html", language, status=status, reasons=reasons)
    writer = Writer(language, site_of(request).workspace.plan.timezone, isolate=False)
    return web.json_response({"error": " ".join(map(writer.text, reasons))}, status=status)
