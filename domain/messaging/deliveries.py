"""One message on its way to one chat."""

from datetime import datetime

from domain.events import Chat
from domain.messages import Kind, Message, Priority
from domain.text import Language
from domain.value import Value


class Address(Value):
    chat: Chat
    language: Language
    person_id: int | None = None
    room: str | None = None
    is_silent: bool = False  # this copy, whatever its card is later edited to


class Recipient(Value):
    person_id: int | None
    room: str | None


class Post(Value):
    """A message sent once to any number of addresses; no chat gets it twice."""

    id: str
    message: Message
    priority: Priority
    card: str | None = None  # copies under one card key are edited together
    expires_at: datetime | None = None


class SentPage(Value):
    remote_id: str
    digest: str  # of what the page shows, so that only a real change is sent as an edit


class Delivery(Value):
    id: int
    post: Post
    address: Address
    kind: Kind  # why it was first sent; a card's later states do not change this
    revision: int
    pages: tuple[SentPage, ...]
    bundle_id: int | None


class Waiting(Value):
    """The most urgent delivery that is queued for a chat."""

    id: int
    chat: str
    shared: bool
    priority: int

    @property
    def is_urgent(self) -> bool:
        return self.priority <= Priority.PAGE


class LiveCard(Value):
    """A message that is still edited when what it shows changes."""

    key: str
    kind: Kind
    ref: str | None
