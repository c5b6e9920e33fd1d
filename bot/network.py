"""What the edges share about requests that fail."""

import re

import aiohttp

LONGEST_REASON = 120
_SECRETS = re.compile(r"\d{5,}(?::|%3A)[\w-]{10,}|x(?:ox\w|app)-[\w-]+|https?://\S+", re.I)


def may_have_arrived(error: BaseException) -> bool:
    """The connection was made, and the answer never came."""
    if isinstance(error, aiohttp.ClientConnectorError | aiohttp.ConnectionTimeoutError):
        return False
    return isinstance(
        error, TimeoutError | aiohttp.ClientConnectionError | aiohttp.ClientPayloadError
    )


def scrubbed(reason: str) -> str:
    """A reason goes into the journal and to the admins, so it must hold no token or address."""
    return " ".join(_SECRETS.sub("…", reason).split())[:LONGEST_REASON]
