"""aiohttp under the SDK. Its own httpx costs several times as much for each request."""

import os
from typing import Any

import aiohttp
from telegram.error import NetworkError, TimedOut
from telegram.request import BaseRequest, HTTPXRequest, RequestData
from yarl import URL

CONNECT_SECONDS, READ_SECONDS, UPLOAD_SECONDS = 10, 15, 120
_FORM = "application/x-www-form-urlencoded"


def new_transport() -> BaseRequest:
    """Where Telegram is reached through a proxy, httpx stays: it knows SOCKS and ALL_PROXY."""
    proxies = (
        os.environ.get(f"{kind}_proxy") or os.environ.get(f"{kind.upper()}_PROXY")
        for kind in ("all", "https")
    )
    if any(proxies):
        return HTTPXRequest(read_timeout=READ_SECONDS, connect_timeout=CONNECT_SECONDS)
    return AiohttpTransport()


class AiohttpTransport(BaseRequest):
    def __init__(self) -> None:
        self._session = aiohttp.ClientSession(cookie_jar=aiohttp.DummyCookieJar())

    @property
    def read_timeout(self) -> float:
        return READ_SECONDS

    async def initialize(self) -> None:
        """The session is ready from the start."""

    async def shutdown(self) -> None:
        await self._session.close()

    async def do_request(
        self,
        url: str,
        method: str,
        request_data: RequestData | None = None,
        read_timeout: Any = None,
        write_timeout: Any = None,
        connect_timeout: Any = None,
        pool_timeout: Any = None,
    ) -> tuple[int, bytes]:
        seconds = read_timeout if isinstance(read_timeout, int | float) else READ_SECONDS
        is_large = request_data is None or request_data.contains_files
        timeout = aiohttp.ClientTimeout(UPLOAD_SECONDS if is_large else seconds + CONNECT_SECONDS)
        body = _form(request_data) if request_data else None
        try:
            async with self._session.request(method, url, data=body, timeout=timeout) as response:
                return response.status, await response.read()
        except TimeoutError:
            raise TimedOut from None
        except aiohttp.ClientError as error:
            raise NetworkError(type(error).__name__) from None  # its text may hold the token


def _form(request_data: RequestData) -> aiohttp.FormData | aiohttp.BytesPayload:
    if not request_data.contains_files:
        # aiohttp's own form is quoted byte by byte in Python, and yarl does it in C.
        query = URL.build(query=request_data.json_parameters).raw_query_string
        return aiohttp.BytesPayload(query.encode(), content_type=_FORM)
    form = aiohttp.FormData(request_data.json_parameters, quote_fields=False)
    for field, (name, content, kind) in request_data.multipart_data.items():
        form.add_field(field, content, filename=name, content_type=kind)
    return form
