"""What delivery needs from a platform, and the ways in which a send can fail.

Any other exception is taken to be passing, and the send is tried again.
"""

from dataclasses import dataclass
from datetime import timedelta
from typing import Protocol, runtime_checkable

from bot.delivery.pacing import Pace
from bot.delivery.pages import Layout, Page
from domain.events import Chat
from domain.messages import Document, RemoteFile


class Channel(Protocol):
    @property
    def name(self) -> str: ...

    @property
    def layout(self) -> Layout: ...

    @property
    def pace(self) -> Pace | None: ...

    async def send(self, chat: Chat, page: Page, file: Document | None) -> str:
        """Returns what `edit` needs in order to find the message again."""

    async def edit(self, chat: Chat, remote_id: str, page: Page) -> None:
        """Succeeds too where the message has been deleted or already says this."""

    async def fetch(self, file: RemoteFile) -> bytes: ...


@runtime_checkable
class Roomy(Protocol):
    """A channel that says for itself how many requests may be under way at once."""

    most_in_flight: int


@runtime_checkable
class Resender(Protocol):
    """A channel that can pass on one of its platform's own files without downloading it."""

    async def resend(self, chat: Chat, page: Page, file: RemoteFile) -> str: ...


@dataclass
class Throttled(Exception):
    wait: timedelta


@dataclass
class Moved(Exception):
    new_id: str


@dataclass
class Unreachable(Exception):
    """The chat takes no messages."""

    reason: str


@dataclass
class LockedOut(Exception):
    """The platform refuses our token. Messages are kept for when the operator has mended it."""

    reason: str


@dataclass
class Rejected(Exception):
    """This message will never be taken, though others may be."""

    reason: str


@dataclass
class Unconfirmed(Exception):
    """It left and no answer came, so each further try may show it once more."""

    reason: str = "no answer"


@dataclass
class Unexplained(Exception):
    """Refused for a reason that we do not know. Passing, unless only this message meets it."""

    reason: str
