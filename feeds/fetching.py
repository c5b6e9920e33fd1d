"""Fetches from a source: only from its own hosts, within a time and a size."""

from dataclasses import dataclass
from http import HTTPStatus

import aiohttp
from yarl import URL

from domain.feed_alerts.sources import AlertSource
from domain.limits import FILE_BYTES
from domain.text import Refusal, Text, _, excerpt
from locales.decoding import require_size

TIMEOUT = aiohttp.ClientTimeout(total=30, sock_connect=10)
MOST_REDIRECTS = 3
_REDIRECTS = (301, 302, 303, 307, 308)


class Unavailable(Refusal):
    """It may be there the next time."""

    def __init__(self, reason: Text, retry_after: int = 0) -> None:
        super().__init__(reason)
        self.retry_after = retry_after


@dataclass(frozen=True)
class Fetched:
    content: bytes
    etag: str | None
    last_modified: str | None


def new_session() -> aiohttp.ClientSession:
    return aiohttp.ClientSession(timeout=TIMEOUT, trust_env=True, headers={"User-Agent": "opsroom"})


def allowed(source: AlertSource, link: str, base: URL | None = None) -> URL:
    """A host counts with its port, so that a link cannot lead to another service beside it."""
    own = URL(source.url or "")
    try:
        url = (base or own).join(URL(link))
        is_web, host = url.scheme in ("http", "https"), _host(url)
    except ValueError:
        is_web, host = False, link
    if not is_web or host not in (_host(own), *(each.lower() for each in source.hosts)):
        name = excerpt(host or link)
        raise Refusal(_("{host} is not among this source's hosts in the plan.", host=name))
    return url


def _host(url: URL) -> str:
    return (url.host or "") + ("" if url.is_default_port() or not url.port else f":{url.port}")


async def fetch(
    session: aiohttp.ClientSession, source: AlertSource, link: str, headers: dict[str, str]
) -> Fetched | None:
    """None where it has not changed."""
    url = allowed(source, link)
    try:
        for _redirect in range(MOST_REDIRECTS + 1):
            async with session.get(url, headers=headers, allow_redirects=False) as response:
                if response.status not in _REDIRECTS:
                    return await _taken(response)
                url = allowed(source, response.headers.get("Location", ""), url)
    except (aiohttp.ClientError, TimeoutError, ValueError) as error:
        raise Unavailable(_("It did not answer ({why}).", why=type(error).__name__)) from None
    raise Unavailable(f"HTTP {response.status}")


async def _taken(response: aiohttp.ClientResponse) -> Fetched | None:
    if response.status == HTTPStatus.NOT_MODIFIED:
        return None
    if response.status != HTTPStatus.OK:
        wait = response.headers.get("Retry-After", "")[:6]
        raise Unavailable(f"HTTP {response.status}", int(wait) if wait.isdecimal() else 0)
    content = bytearray()
    async for chunk in response.content.iter_chunked(FILE_BYTES // 100):  # after unpacking
        content += chunk
        require_size(len(content))
    etag, last_modified = (response.headers.get(each, "") for each in ("ETag", "Last-Modified"))
    return Fetched(bytes(content), _printable(etag), _printable(last_modified))


def _printable(header: str) -> str | None:
    return header if header and header.isascii() and header.isprintable() else None
