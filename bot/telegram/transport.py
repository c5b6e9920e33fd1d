"""aiohttp under the SDK. Its own httpx costs several times as much for each request."""

import contextlib
import json
import os
from collections.abc import Mapping
from http import HTTPStatus
from typing import Any

import aiohttp
import httpx
from telegram.error import BadRequest, NetworkError, TimedOut
from telegram.request import BaseRequest, HTTPXRequest, RequestData
from yarl import URL

from bot.network import may_have_arrived

CONNECT_SECONDS, READ_SECONDS, UPLOAD_SECONDS = 10, 15, 120
_AFTER_SENDING = (httpx.ReadTimeout, httpx.ReadError, httpx.RemoteProtocolError)
_FORM = "application/x-www-form-urlencoded"

Form = Mapping[str, str]


def new_transport() -> "Transport":
    """Where Telegram is reached through a proxy, httpx stays: it knows SOCKS and ALL_PROXY."""
    proxies = (
        os.environ.get(f"{kind}_proxy") or os.environ.get(f"{kind.upper()}_PROXY")
        for kind in ("all", "https")
    )
    if any(proxies):
        return ProxiedTransport()
    return AiohttpTransport()


def _from_telegram(url: str, status: int, body: bytes) -> tuple[int, bytes]:
    """The SDK believes any 403 or 404. But a relay's page says nothing of the chat or the token,
    and may quote the address, token and all."""
    if status < 300:
        return status, body
    if "/file/bot" in url and status == HTTPStatus.NOT_FOUND:  # as from a self-hosted server
        raise BadRequest("The file cannot be downloaded")
    with contextlib.suppress(ValueError, TypeError, KeyError):
        answer = json.loads(body)
        if answer["ok"] is False and answer["error_code"] == status != HTTPStatus.NOT_FOUND:
            return status, body
    raise NetworkError(f"HTTP {status}")


class Unanswered(TimedOut):
    """The request had left, so it may have been carried out."""


class ProxiedTransport(HTTPXRequest):
    def __init__(self) -> None:
        super().__init__(read_timeout=READ_SECONDS, connect_timeout=CONNECT_SECONDS)
        self._for_forms = httpx.AsyncClient()

    async def shutdown(self) -> None:
        await self._for_forms.aclose()
        await super().shutdown()

    async def post_form(self, url: str, form: Form, seconds: float) -> tuple[int, bytes]:
        timeout = httpx.Timeout(seconds, connect=CONNECT_SECONDS)
        try:
            response = await self._for_forms.post(url, data=form, timeout=timeout)
        except _AFTER_SENDING:
            raise Unanswered from None
        except httpx.HTTPError as error:
            raise NetworkError(type(error).__name__) from None
        return _from_telegram(url, response.status_code, response.content)

    async def do_request(self, url: str, *args: Any, **options: Any) -> tuple[int, bytes]:
        try:
            return _from_telegram(url, *await super().do_request(url, *args, **options))
        except NetworkError as error:
            if isinstance(error.__cause__, _AFTER_SENDING):
                raise Unanswered from None
            raise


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
        whole = UPLOAD_SECONDS if is_large else seconds + CONNECT_SECONDS
        return await self._request(
            method, url, _body(request_data) if request_data else None, whole
        )

    async def post_form(self, url: str, form: Form, seconds: float) -> tuple[int, bytes]:
        return await self._request("POST", url, _encoded(form), seconds + CONNECT_SECONDS)

    async def _request(
        self, method: str, url: str, body: object, seconds: float
    ) -> tuple[int, bytes]:
        timeout = aiohttp.ClientTimeout(seconds, connect=CONNECT_SECONDS)
        try:
            async with self._session.request(method, url, data=body, timeout=timeout) as response:
                return _from_telegram(url, response.status, await response.read())
        except (aiohttp.ClientError, TimeoutError) as error:
            if may_have_arrived(error):
                raise Unanswered from None
            raise NetworkError(type(error).__name__) from None  # its text may hold the token


Transport = AiohttpTransport | ProxiedTransport


def _encoded(form: Form) -> aiohttp.BytesPayload:
    # aiohttp's own form is quoted byte by byte in Python, and yarl does it in C.
    query = URL.build(query=form).raw_query_string
    return aiohttp.BytesPayload(query.encode(), content_type=_FORM)


def _body(request_data: RequestData) -> aiohttp.FormData | aiohttp.BytesPayload:
    if not request_data.contains_files:
        return _encoded(request_data.json_parameters)
    form = aiohttp.FormData(request_data.json_parameters, quote_fields=False)
    for field, (name, content, kind) in request_data.multipart_data.items():
        form.add_field(field, content, filename=name, content_type=kind)
    return form
