"""What the bot says, before it has a language or a platform."""

from enum import IntEnum, StrEnum
from typing import Annotated

from pydantic import ConfigDict

from domain.text import Joined, Text
from domain.value import PLAIN_UNION, Value

MOST_COMMAND_BYTES = 64  # in a button; Telegram's limit
EXERCISE_PREFIX = "EXR"  # whatever has such a reference says so on every page


class Kind(StrEnum):
    ESCALATION = "escalation"
    QUESTION = "question"
    REPLY = "reply"
    REFUSAL = "refusal"
    ITEM = "item"
    NEWS = "news"
    ASSESSMENT_REQUEST = "assessment_request"
    CLASSIFICATION = "classification"
    REASSESSMENT = "reassessment"
    INCIDENT = "incident"
    DECISION = "decision"  # an item that waits for somebody's approval or word
    DECLARATION = "declaration"
    ANNOUNCEMENT = "announcement"
    RETRACTION = "retraction"
    RECEIPTS = "receipts"
    CHECKLIST = "checklist"
    REPORT_DRAFT = "report_draft"
    REPORT = "report"
    MEETING_REMINDER = "meeting_reminder"
    ROTA = "rota"
    HANDOVER = "handover"
    REPORT_REQUEST = "report_request"
    RETURN = "return"  # what an institution has reported
    PICTURE = "picture"
    OPEN_PROBLEMS = "open_problems"
    DIRECTIVE = "directive"  # a decision that has been issued
    RELOCATION = "relocation"
    CALLOUT = "callout"
    CALLOUT_STATUS = "callout_status"
    ACTION_CARD = "action_card"
    TRIAGE = "triage"
    STAND_DOWN = "stand_down"
    ALARM = "alarm"
    ALARM_STATUS = "alarm_status"
    ALARM_SUMMARY = "alarm_summary"
    UNIT = "unit"
    ATTACHMENT = "attachment"
    FORUM_REMINDER = "forum_reminder"
    FORUM_TALLY = "forum_tally"
    FORUM_CHANGE = "forum_change"
    NOTICE = "notice"
    TEST_PAGE = "test_page"  # it rings as a page does, and leaves after the real ones
    FAULT = "fault"
    WEBHOOK = "webhook"


class Priority(IntEnum):
    """Lower leaves first. The numbers are stored, so they have gaps to grow into."""

    ALARM = 0
    CALLOUT = 5
    PAGE = 10
    REPLY = 20
    NOTICE = 30
    EDIT = 40
    FILE = 50


_PRESSING = {
    **dict.fromkeys((Kind.ALARM, Kind.ALARM_STATUS), Priority.ALARM),
    **dict.fromkeys((Kind.CALLOUT, Kind.CALLOUT_STATUS), Priority.CALLOUT),
    **dict.fromkeys((Kind.ACTION_CARD, Kind.STAND_DOWN), Priority.CALLOUT),
    **dict.fromkeys((Kind.ESCALATION, Kind.RELOCATION), Priority.PAGE),
}
RINGING = frozenset({Kind.ALARM, Kind.CALLOUT, Kind.ESCALATION, Kind.RELOCATION, Kind.TEST_PAGE})


class Button(Value):
    """Pressing a button runs its command as if the presser had typed it."""

    label: Text
    command: str

    @property
    def number(self) -> int | None:
        """That its label begins with, as a step's does."""
        first = self.label.parts[0] if isinstance(self.label, Joined) else self.label
        return first if isinstance(first, int) else None


class Strong(Value):
    strong: Text


class Link(Value):
    """An address from the plan or of a map, never from a user's text."""

    url: str


Line = Annotated[Text | Strong | Link, *PLAIN_UNION]


class Summary(Value):
    """A message in one line, for when many wait for one chat and go as a bundle."""

    line: Text
    button: Button | None = None


class FileKind(StrEnum):
    DOCUMENT = "document"
    PHOTO = "photo"
    VOICE = "voice"
    AUDIO = "audio"
    VIDEO = "video"
    ROUND_VIDEO = "round-video"
    CONTACT = "contact"  # this and the next have no content: their name says it all
    VENUE = "venue"

    @classmethod
    def of(cls, name: str, media_type: str = "") -> "FileKind":
        """By its media type where the platform gives one, and otherwise by its name."""
        media_type = media_type or _MEDIA_TYPES.get(name.lower().rpartition(".")[2], "")
        if media_type in ("image/jpeg", "image/png"):
            return cls.PHOTO
        if name.lower().startswith(("voice", "audio_message")) and media_type[:5] in _PLAYED:
            return cls.VOICE
        return cls(media_type[:5]) if media_type[:5] in _PLAYED else cls.DOCUMENT


_PLAYED = ("audio", "video")
_MEDIA_TYPES = {
    **dict.fromkeys(("jpg", "jpeg", "png"), "image/jpeg"),
    **dict.fromkeys(("ogg", "oga", "opus", "mp3", "m4a", "wav"), "audio"),
    **dict.fromkeys(("mp4", "webm", "mov"), "video"),
}


class RemoteFile(Value):
    """A file that somebody sent, which stays on their platform."""

    platform: str
    id: str
    name: str
    is_photo: bool = False
    size: int = 0
    kind: FileKind = FileKind.DOCUMENT
    link: str | None = None  # a venue's, to a map

    @property
    def shown_as(self) -> FileKind:
        """What an earlier release stored says only whether it is a photo."""
        return FileKind.PHOTO if self.is_photo else self.kind


class Document(Value):
    model_config = ConfigDict(ser_json_bytes="base64", val_json_bytes="base64")

    name: str
    content: bytes
    is_photo: bool = False
    kind: FileKind = FileKind.DOCUMENT


class MenuEntry(Value):
    name: str
    summary: Text


class Message(Value):
    kind: Kind
    lines: tuple[Line, ...]
    ref: str | None = None
    buttons: tuple[Button, ...] = ()
    folded: tuple[Button, ...] = ()  # not drawn, but taken when their label is typed
    summary: Summary | None = None
    file: RemoteFile | Document | None = None
    menu: tuple[MenuEntry, ...] | None = None  # the reader's command menu, where it has changed
    is_secret: bool = False  # it holds a code, and must not be stored
    is_silent: bool = False  # where the platform can deliver without a sound

    @property
    def priority(self) -> Priority:
        return Priority.FILE if self.file else _PRESSING.get(self.kind, Priority.NOTICE)

    @property
    def is_exercise(self) -> bool:
        return (self.ref or "").partition("-")[0] == EXERCISE_PREFIX


def compose(
    kind: Kind,
    *lines: Line | None,
    ref: str | None = None,
    buttons: tuple[Button, ...] | list[Button] = (),
    summary: Summary | None = None,
    file: RemoteFile | Document | None = None,
) -> Message:
    """Builds a message from those of the lines that are not None."""
    return Message(
        kind=kind,
        lines=tuple(line for line in lines if line is not None),
        ref=ref,
        buttons=tuple(buttons),
        summary=summary,
        file=file,
    )


def strong(text: Text) -> Strong:
    return Strong(strong=text)


def button(label: Text, command: str) -> Button:
    return Button(label=label, command=command)
