"""The state of the pretend workspace: people, conversations, messages and files."""

import itertools
from dataclasses import dataclass, field

from tests.support.standins.posted import Posted
from tests.support.standins.slack_rules import Content, Refused, Violation

TEAM = "T0STANDIN"
APP = "A0STANDIN"
BOT_ID = "B0STANDIN"
BOT_USER = "U0BOT"


@dataclass
class User:
    id: str
    name: str
    locale: str
    active: bool = True
    email: str | None = None
    is_guest: bool = False


@dataclass
class Conversation:
    id: str
    members: set[str]
    partner: User | None = None  # set for a direct message
    archived: bool = False

    @property
    def chat(self):
        return self.partner.id if self.partner else self.id

    @property
    def name(self):
        return "directmessage" if self.partner else self.id.lower()

    def require_writable(self):
        if self.archived:
            raise Refused("is_archived")
        if BOT_USER not in self.members:
            raise Refused("not_in_channel")
        if self.partner and not self.partner.active:
            raise Refused("user_disabled")


@dataclass
class BotMessage:
    conversation: Conversation
    posted: Posted
    content: Content | None = None  # a file may come without a comment
    past_buttons: dict[str, dict] = field(default_factory=dict)  # by value, for stale presses
    deleted: bool = False

    def show(self, content):
        self.content = content
        self.posted.text = content.displayed
        self.posted.buttons = content.labels_and_values
        self.past_buttons |= {button.get("value", ""): button for button in content.buttons}

    def as_json(self):
        message = {
            "type": "message",
            "user": BOT_USER,
            "bot_id": BOT_ID,
            "app_id": APP,
            "ts": self.posted.id,
            "text": self.content.fallback if self.content else "",
        }
        if self.content and self.content.blocks:
            message["blocks"] = self.content.blocks
        if self.posted.thread:
            message["thread_ts"] = self.posted.thread
        return message


@dataclass
class File:
    name: str
    size: int
    content: bytes | None = None  # absent until it is uploaded
    mimetype: str = "application/octet-stream"


class Workspace:
    def __init__(self, now):
        self.now = now
        self.users = {}
        self.conversations = {}
        self.bot_messages = {}  # by ts
        self.posted = []
        self.files = {}
        self._serial = itertools.count(1)

    def new_id(self, prefix):
        return f"{prefix}{next(self._serial):08d}"

    def new_ts(self):
        return f"{int(self.now())}.{next(self._serial):06d}"

    def direct(self, user_id):
        partner = self.users[user_id]
        fresh = Conversation(f"D{user_id}", {user_id, BOT_USER}, partner)
        return self.conversations.setdefault(fresh.id, fresh)

    def conversation(self, channel_id):
        if channel_id in self.users:
            raise Violation("channel_not_found", f"{channel_id} is a user, not a channel id")
        if channel_id not in self.conversations:
            raise Refused("channel_not_found")
        return self.conversations[channel_id]

    def user(self, user_id):
        if user_id not in self.users:
            raise Refused("user_not_found")
        return self.users[user_id]

    def post(self, conversation, content, thread=None, file=None):
        posted = Posted(conversation.chat, self.new_ts(), "", self.now(), thread, file=file)
        message = BotMessage(conversation, posted)
        if content:
            message.show(content)
        self.bot_messages[posted.id] = message
        self.posted.append(posted)
        return message
