"""The HTTP server that `opsroom run` keeps beside the chat platforms."""

import logging
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from aiohttp import web

from board import (
    calendars,
    chat_reading,
    chat_sending,
    entry,
    files,
    guard,
    installing,
    rendering,
    situation,
    watching,
)
from board.api import alerting, description
from board.hub import Hub
from board.limits import RateLimit
from board.settings import invitation_sheet, overview, people, plan_pages, rota
from board.site import SITE, Site
from board.units import UnitEndpoint
from bot.core import Core
from bot.service.examination import Examiner
from domain.text import Refusal, _
from handlers.people.invitations import WEB_ADDRESS

log = logging.getLogger(__name__)

DEFAULT_HOST, DEFAULT_PORT = "127.0.0.1", 8470
LARGEST_REQUEST = 256_000


def application(
    core: Core, public_url: str | None, is_demo: bool, examiner: Examiner | None = None
) -> web.Application:
    assert core.browser, "the web edge needs a core that was opened with the browser platform"
    app = web.Application(client_max_size=LARGEST_REQUEST, middlewares=[guard.guard])
    hub = Hub(core.workspace.database)
    app[SITE] = Site(
        core.workspace,
        core.inbox,
        core.browser,
        hub,
        public_url,
        is_demo,
        core.inbox.sources,
        examiner,
    )
    app[chat_sending.UPLOADS] = RateLimit(30, 20)
    app.on_response_prepare.append(guard.add_headers)
    app.on_shutdown.append(hub.close)
    for part in (entry, situation, chat_reading, chat_sending, description, alerting, watching):
        app.add_routes(part.routes)
    app.add_routes(installing.routes)
    app.add_routes(files.routes)
    app.add_routes(calendars.routes)
    for pages in (overview, plan_pages, people, invitation_sheet, rota):
        app.add_routes(pages.routes)
    app.add_routes(UnitEndpoint(core.workspace).routes())
    app.router.add_static(rendering.static_path(), rendering.STATIC)
    rendering.load_templates()
    if is_demo:
        app.router.add_post(r"/demo/{ref:P-\d{1,9}}", entry.switch_role)
    return app


@asynccontextmanager
async def serving(
    core: Core,
    listen: str | None,
    public_url: str | None = None,
    *,
    is_demo: bool = False,
    examiner: Examiner | None = None,
) -> AsyncIterator[str]:
    """Yields the address at which people reach it, and stores that for the links in messages."""
    app = application(core, public_url, is_demo, examiner)
    runner = web.AppRunner(app, access_log=None, shutdown_timeout=2)
    await runner.setup()
    try:
        await (_listen_on(runner, listen) if listen else _listen_by_default(runner))
        host, port, *_rest = runner.addresses[0]
        host = DEFAULT_HOST if host in ("0.0.0.0", "::") else host
        address = public_url or f"http://{f'[{host}]' if ':' in host else host}:{port}"
        async with core.workspace.turn() as turn:
            await turn.store.settings.put(WEB_ADDRESS, address)
        yield address
    finally:
        await runner.cleanup()


async def _listen_by_default(runner: web.AppRunner) -> None:
    """A port that nobody chose must not keep the bot from paging."""
    try:
        await web.TCPSite(runner, DEFAULT_HOST, DEFAULT_PORT).start()
    except OSError:
        log.warning("Port %s is taken, so another is used; set OPSROOM_LISTEN", DEFAULT_PORT)
        await web.TCPSite(runner, DEFAULT_HOST, 0).start()


async def _listen_on(runner: web.AppRunner, listen: str) -> None:
    host, _colon, port = listen.rpartition(":")
    try:
        await web.TCPSite(runner, host.strip("[]") or DEFAULT_HOST, int(port)).start()
    except (OSError, ValueError, OverflowError) as error:
        problem = _(
            "Cannot listen on {address} ({why}); set {name}.",
            address=listen,
            why=getattr(error, "strerror", None) or "host:port",
            name="OPSROOM_LISTEN",
        )
        raise Refusal(problem) from None
