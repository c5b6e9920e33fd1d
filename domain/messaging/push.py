"""Web Push: one device's subscription, and the services to which the bot will post."""

import re
from fnmatch import fnmatchcase

from domain.value import Value

PUSH = "push"  # as a platform, where each subscription is a chat


class Subscription(Value):
    id: str
    person_id: int
    pass_id: int  # the session that made it, with which it ends
    endpoint: str
    p256dh: str
    auth: str


def is_a_push_service(endpoint: str, hosts: tuple[str, ...]) -> bool:
    """A member chooses the address, so without this the bot would post wherever they liked."""
    found = re.fullmatch(r"(https?)://([a-z0-9.-]+(?::\d+)?)/[!-~]*", endpoint)
    if found is None:
        return False
    scheme, host = found[1], found[2]
    is_private = scheme == "https" or host.startswith("127.0.0.1:")
    return is_private and any(fnmatchcase(host, each) for each in hosts)
