"""What reaches the bot from a platform."""

import re
from datetime import datetime, timedelta
from typing import Annotated

from pydantic import BeforeValidator, Field

from domain.messages import Document, FileKind, RemoteFile
from domain.terms import digest
from domain.value import Value

BROWSER = "browser"  # the one platform whose accounts are ours to make
_NOTICEABLY_LATE, _LONGEST_DELAY = timedelta(minutes=1), timedelta(days=3)
_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")


def storable(text: str) -> str:
    """JSON can carry half an emoji or a NUL, which no database will take."""
    return _UNSTORABLE.sub("\ufffd", text)


def _storable_if_text(value: object) -> object:
    """Anything else is left for pydantic to refuse."""
    return storable(value) if isinstance(value, str) else value


StorableText = Annotated[str, BeforeValidator(_storable_if_text)]


class Chat(Value):
    platform: str
    id: str
    thread: str = ""
    shared: bool = False  # a group, topic or channel

    @classmethod
    def of_room(cls, platform: str, room: str) -> "Chat":
        """On the platforms that are our own, where each room has a chat waiting for it."""
        return cls(platform=platform, id=f"#{room}", shared=True)


class Sender(Value):
    """One account on one platform. Its private chat has the same id."""

    platform: str
    id: str
    name: StorableText = ""
    locale: str | None = None
    email: str | None = None  # where the platform vouches for it

    @property
    def private_chat(self) -> Chat:
        return Chat(platform=self.platform, id=self.id)


class Location(Value):
    latitude: Annotated[float, Field(ge=-90, le=90)]
    longitude: Annotated[float, Field(ge=-180, le=180)]

    def __str__(self) -> str:
        return f"{self.latitude:.5f}, {self.longitude:.5f}"

    @property
    def map_link(self) -> str:
        return f"https://maps.google.com/?q={self.latitude:.5f},{self.longitude:.5f}"


def card_of(platform: str, name: str, venue_at: Location | None = None) -> RemoteFile:
    """A contact or a venue, which then goes wherever a file would."""
    kind, link = (FileKind.VENUE, venue_at.map_link) if venue_at else (FileKind.CONTACT, None)
    return RemoteFile(platform=platform, id="", name=name, kind=kind, link=link)


class Forward(Value):
    """Where a forwarded message first came from."""

    origin: StorableText = ""
    at: datetime | None = None
    link: str | None = None


class Trace(Value):
    """Enough of a message to know it again when it is edited."""

    identity: str
    words: str = ""  # a digest of them
    files: str = ""  # another; a platform may give the same file a new id
    question: str = ""  # the key of the one that it answered
    label: str = ""  # what that question was called, once its dialog has been sent

    def says(self, text: str) -> bool:
        return self.words == digest(text.strip())


class Incoming(Value):
    """A message or a button press."""

    key: str  # the same each time the platform delivers this event
    chat: Chat
    sender: Sender | None  # None for someone who writes anonymously
    text: StorableText = ""
    pressed: bool = False
    addressed: bool = False  # by Slack's slash command, a mention, or /command@the_bot
    edited: bool = False
    location: Location | None = None
    files: tuple[RemoteFile, ...] = ()
    document: Document | None = None  # its one file, where that has been fetched
    message_id: str = ""  # within its chat; an edit has that of the message that it changes
    sent_at: datetime | None = None
    reply_to: str | None = None  # the bot's message, as the channel's `send` named it
    forward: Forward | None = None
    album: str = ""  # shared by files that were sent together
    mentions: tuple[str, ...] = ()  # the accounts that stand in its text as "@ID"
    is_elsewhere: bool = False  # given where the private chat, and so its answer, is out of sight
    made_of: tuple[Trace, ...] = ()  # where several messages have been joined

    @property
    def identity(self) -> str:
        """The same for a message and its edits. Empty for a press, which is no message."""
        is_message = self.message_id and not self.pressed
        return f"{self.chat.platform} {self.chat.id} {self.message_id}" if is_message else ""

    @property
    def album_identity(self) -> str:
        return f"{self.chat.platform} {self.chat.id} album {self.album}" if self.album else ""

    @property
    def trace(self) -> Trace:
        files = digest([(each.kind, each.name, each.size) for each in self.files])
        return Trace(identity=self.identity, words=digest(self.text.strip()), files=files)

    @property
    def traces(self) -> tuple[Trace, ...]:
        album = (Trace(identity=self.album_identity),) if self.album else ()
        return self.made_of or ((self.trace, *album) if self.identity else album)

    def changes_since(self, before: Trace) -> "Incoming":
        """Of an edit: its words if they are new, and its files if they are."""
        return self.but(
            text="" if before.says(self.text) else self.text.strip(),
            files=() if before.files == self.trace.files else self.files,
        )

    @property
    def may_be_an_answer(self) -> bool:
        """To the question that was last asked in its sender's private chat."""
        return not (self.forward or self.chat.shared or self.edited)

    @property
    def is_empty(self) -> bool:
        return not (self.text.strip() or self.files or self.location)

    @property
    def words(self) -> str:
        """With its location, for where only text can be kept."""
        place = f"📍 {self.location}" if self.location else ""
        return "\n".join(filter(None, (self.text.strip(), place)))

    def as_press(self, command: str) -> "Incoming":
        return self.but(text=command, pressed=True, reply_to=None, files=(), document=None)

    def time_by(self, now: datetime) -> datetime:
        """When it was sent. A small gap is two clocks differing, and a huge one a wrong clock."""
        is_late = self.sent_at and _NOTICEABLY_LATE <= now - self.sent_at <= _LONGEST_DELAY
        return self.sent_at if self.sent_at and is_late else now


class ChatMoved(Value):
    key: str
    chat: Chat
    new_id: str


Event = Incoming | ChatMoved
