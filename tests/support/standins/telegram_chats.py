"""Telegram's chats, and the bot's own messages in them."""

from dataclasses import dataclass, field

from tests.support.standins.posted import Posted
from tests.support.standins.telegram_rules import Refusal

BOT = {"id": 7000000001, "is_bot": True, "first_name": "Opsroom", "username": "opsroom_bot"}


@dataclass
class Chat:
    id: int
    type: str
    name: str
    members: set[int] = field(default_factory=set)
    forum: bool = False
    topics: set[int] = field(default_factory=set)
    closed_topics: set[int | None] = field(default_factory=set)  # None is the general one
    started: bool = False  # the user has written to the bot
    bot_banned: bool = False  # blocked by the user, or kicked from the group
    migrated_to: int | None = None
    last_message_id: int = 0
    bot_messages: dict[int, "BotMessage"] = field(default_factory=dict)

    @property
    def is_group(self):
        return self.type != "private"

    def check_reachable(self):
        if self.migrated_to:
            raise Refusal(
                "Bad Request: group chat was upgraded to a supergroup chat",
                migrate_to_chat_id=self.migrated_to,
            )
        if self.bot_banned and self.is_group:
            raise Refusal(f"Forbidden: bot was kicked from the {self.type} chat", 403)
        if self.bot_banned:
            raise Refusal("Forbidden: bot was blocked by the user", 403)
        if not self.is_group and not self.started:
            raise Refusal("Forbidden: bot can't initiate conversation with a user", 403)

    def as_json(self):
        chat = {"id": self.id, "type": self.type}
        chat["title" if self.is_group else "first_name"] = self.name
        if self.forum:
            chat["is_forum"] = True
        return chat

    def new_message(self, sender, at, thread=None):
        self.last_message_id += 1
        message = {
            "message_id": self.last_message_id,
            "date": int(at),
            "chat": self.as_json(),
            "from": sender,
        }
        if thread is not None:
            message["message_thread_id"] = int(thread)
            # In a plain supergroup a thread is a chain of replies, which cannot be sent to.
            if self.forum:
                message["is_topic_message"] = True
        return message


@dataclass
class BotMessage:
    posted: Posted
    envelope: dict  # the fields that no edit changes
    entities: list = field(default_factory=list)
    keyboard: list = field(default_factory=list)
    deleted: bool = False

    def shows(self, text, entities, keyboard):
        return (self.posted.text, self.entities, self.keyboard) == (text, entities, keyboard)

    def show(self, text, entities, keyboard):
        self.entities = entities
        self.keyboard = keyboard
        self.posted.text = text
        self.posted.buttons = [
            (button["text"], button.get("callback_data") or button["url"])
            for row in keyboard
            for button in row
        ]

    def as_json(self):
        message = dict(self.envelope)
        if self.posted.text:
            message["caption" if self.posted.file else "text"] = self.posted.text
        if self.keyboard:
            message["reply_markup"] = {"inline_keyboard": self.keyboard}
        return message
