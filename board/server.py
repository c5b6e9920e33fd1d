"""The HTTP server that `opsroom run` keeps beside the chat platforms."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from aiohttp import web

from board.units import UnitEndpoint
from domain.text import Refusal, _
from handlers.turn import Workspace

LARGEST_REQUEST = 64_000


def application(workspace: Workspace) -> web.Application:
    app = web.Application(client_max_size=LARGEST_REQUEST)
    app.add_routes(UnitEndpoint(workspace).routes())
    return app


@asynccontextmanager
async def serving(app: web.Application, listen: str) -> AsyncIterator[str]:
    """Yields the address, with the port that the system chose if it was given as 0."""
    host, _colon, port = listen.rpartition(":")
    runner = web.AppRunner(app, access_log=None, shutdown_timeout=2)
    await runner.setup()
    try:
        try:
            await web.TCPSite(runner, host.strip("[]") or "127.0.0.1", int(port)).start()
        except (OSError, ValueError, OverflowError) as error:
            why = getattr(error, "strerror", None) or "host:port"
            raise Refusal(
                _(
                    "Cannot listen on {address} ({why}); set {name}.",
                    address=listen,
                    why=why,
                    name="OPSROOM_LISTEN",
                )
            ) from None
        yield f"http://{host or '127.0.0.1'}:{runner.addresses[0][1]}"
    finally:
        await runner.cleanup()
