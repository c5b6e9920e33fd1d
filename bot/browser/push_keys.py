"""The keys of Web Push. Its libraries are imported where used, since they are slow to load."""

import base64
from datetime import datetime, timedelta

from domain.messaging.push import Subscription
from handlers.core.context import Turn
from handlers.people.invitations import WEB_ADDRESS

_KEY = "push key"  # a setting, so that every node signs with the same one
SIGNED_FOR = timedelta(hours=12)
_UNKNOWN_CONTACT = "mailto:opsroom@example.org"


async def private_key(turn: Turn) -> str:
    """Made on first use. Every subscription is tied to it."""
    from py_vapid import Vapid

    if (stored := await turn.store.settings.get(_KEY)) is None:
        fresh = Vapid()
        fresh.generate_keys()
        await turn.store.settings.put(_KEY, stored := fresh.private_pem().decode())
    return stored


async def public_key(turn: Turn) -> str:
    from cryptography.hazmat.primitives.serialization import Encoding, PublicFormat
    from py_vapid import Vapid

    key = Vapid.from_pem((await private_key(turn)).encode()).public_key
    point = key.public_bytes(Encoding.X962, PublicFormat.UncompressedPoint)
    return base64.urlsafe_b64encode(point).decode().rstrip("=")


async def contact(turn: Turn) -> str:
    """Whom a push service may complain to. Apple's takes no address but an HTTPS or e-mail one."""
    address = await turn.store.settings.get(WEB_ADDRESS) or ""
    return address if address.startswith("https://") else _UNKNOWN_CONTACT


def signed(key: str, origin: str, sender: str, now: datetime) -> dict[str, str]:
    from py_vapid import Vapid

    vapid = Vapid.from_pem(key.encode())
    vapid.conf = {"no-strict": True}  # its own check refuses an address with a port
    claims = {"aud": origin, "sub": sender, "exp": int((now + SIGNED_FOR).timestamp())}
    headers: dict[str, str] = vapid.sign(claims)
    return headers


def encrypted(device: Subscription, payload: bytes) -> bytes:
    """Raises a ValueError where the device's keys are no keys."""
    from pywebpush import WebPusher, WebPushException

    keys = {"p256dh": device.p256dh, "auth": device.auth}
    try:
        encoded = WebPusher({"endpoint": device.endpoint, "keys": keys}).encode(payload)
    except WebPushException as error:
        raise ValueError from error
    body: bytes = encoded["body"]
    return body
