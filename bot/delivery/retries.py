"""Which sends must wait because earlier ones failed."""

from datetime import datetime, timedelta
from enum import Enum, auto

from bot.delivery.pacing import Backoff
from domain.messages import Priority

CHATS_THAT_MEAN_EVERYONE = 3


class Traffic(Enum):
    """Platforms limit each kind of request apart, so a throttled edit must not hold up a page."""

    SEND = auto()
    EDIT = auto()
    FILE = auto()

    @classmethod
    def of(cls, priority: int) -> "Traffic":
        return {Priority.EDIT: cls.EDIT, Priority.FILE: cls.FILE}.get(Priority(priority), cls.SEND)


class Holds:
    def __init__(self) -> None:
        self._until: dict[tuple[str | None, Traffic], datetime] = {}
        self._throttled: dict[tuple[str, Traffic], datetime] = {}
        self._backoffs: dict[tuple[str, Traffic], Backoff] = {}

    def free_at(self, chat: str, traffic: Traffic, now: datetime) -> datetime:
        return max(self._until.get((each, traffic), now) for each in (chat, None))

    def back_off(self, chat: str, traffic: Traffic, now: datetime) -> bool:
        """Says whether this is the first failure in a row."""
        backoff = self._backoffs.setdefault((chat, traffic), Backoff())
        self._until[chat, traffic] = now + backoff.next_wait()
        return backoff.failures == 1

    def throttle(self, chat: str, traffic: Traffic, now: datetime, wait: timedelta) -> None:
        """A 429 does not say whose limit was passed. In several chats at once, it is everyone's."""
        self._throttled = {key: until for key, until in self._throttled.items() if until > now}
        self._until[chat, traffic] = self._throttled[chat, traffic] = now + wait
        if sum(kind is traffic for _chat, kind in self._throttled) >= CHATS_THAT_MEAN_EVERYONE:
            self._until[None, traffic] = now + wait

    def release(self, chat: str, traffic: Traffic) -> None:
        self._until.pop((chat, traffic), None)
        self._backoffs.pop((chat, traffic), None)
