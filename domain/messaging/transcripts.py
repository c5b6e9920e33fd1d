"""The browser's chats. No platform keeps their history for us, so we keep it."""

from datetime import datetime

from domain.messages import FileKind
from domain.messaging.worded import Key, Row
from domain.value import Value


class Attachment(Value):
    id: str
    name: str
    is_photo: bool = False
    kind: FileKind = FileKind.DOCUMENT


class Content(Value):
    rows: tuple[Row, ...]
    keys: tuple[Key, ...] = ()
    file: Attachment | None = None
    rings: bool = False


class Said(Value):
    """One message in a chat, from the bot or from a person."""

    id: str
    chat: str
    position: int
    revision: int  # rises across all chats with each message and each edit
    at: datetime
    author_id: int | None = None
    author: str = ""
    content: Content


class StoredFile(Value):
    id: str
    chat: str
    name: str
    content: bytes
    at: datetime
