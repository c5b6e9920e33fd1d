"""The people's side of Telegram: who exists, who is where, and what they do."""

import itertools
import re

from tests.support.standins.posted import Observable
from tests.support.standins.telegram_chats import Chat
from tests.support.standins.telegram_rules import utf16_length
from tests.support.standins.telegram_updates import UpdateQueue

ANONYMOUS_ADMIN = {
    "id": 1087968824,
    "is_bot": True,
    "first_name": "Group",
    "username": "GroupAnonymousBot",
}
COMMAND = re.compile(r"(?<![\w/<>])/[A-Za-z0-9_]{1,64}(@[A-Za-z0-9_]{3,32})?(?![\w/<>])")
DIRECTION_MARKS = "\u200e\u200f\u061c"


def text_fields(text):
    entities = [
        {
            "type": "bot_command",
            "offset": utf16_length(text[: command.start()]),
            "length": len(command.group()),
        }
        for command in COMMAND.finditer(text)
    ]
    return {"text": text, "entities": entities} if entities else {"text": text}


class TelegramWorld(Observable):
    def __init__(self, now):
        super().__init__()
        self.now = now
        self.next_update_id = 1000
        self._updates = UpdateQueue(now)
        self._users = {}
        self._chats = {}
        self._files = {}  # file id: (name, content)
        self._kinds = {}  # of the files that can be sent again only as what they are
        self._unanswered_presses = {}  # query id: when
        self._press_ids = itertools.count(1)

    @property
    def pending(self):
        return self._updates.pending()

    def entities_of(self, posted):
        return self._bot_message(posted).entities

    # Who is where

    def add_user(self, id, name, language_code=None, started=False):  # noqa: A002
        user = int(id)
        self._users[user] = {"id": user, "is_bot": False, "first_name": name}
        if language_code:
            self._users[user]["language_code"] = language_code
        self._chats.setdefault(user, Chat(user, "private", name, started=started))

    def add_group(self, id, members, forum=False):  # noqa: A002
        group = int(id)
        kind = "supergroup" if forum or str(group).startswith("-100") else "group"
        members = {int(member) for member in members}
        self._chats[group] = Chat(group, kind, f"Group {group}", members, forum)

    def add_topic(self, group, thread):
        assert self._chat(group).forum, "only a forum has topics"
        self._chat(group).topics.add(int(thread))

    def close_topics(self, group, *threads):
        self._chat(group).closed_topics.update(threads)

    def delete_topic(self, group, thread):
        self._chat(group).topics.remove(int(thread))
        for message in self._chat(group).bot_messages.values():
            if message.posted.thread == str(thread):
                message.deleted = True

    def block(self, user):
        self._chat(user).bot_banned = True

    def unblock(self, user):
        self._chat(user).bot_banned = False

    def kick(self, group):
        self._chat(group).bot_banned = True

    def readmit(self, group):
        self._chat(group).bot_banned = False

    def delete_message(self, posted):
        """The bot can no longer edit it; it stays in the record of what was sent."""
        self._bot_message(posted).deleted = True

    def migrate(self, group, new_id, announce=True):
        old = self._chat(group)
        new = Chat(int(new_id), "supergroup", old.name, set(old.members))
        self._chats[new.id] = new
        old.migrated_to = new.id
        if announce:
            farewell = old.new_message(ANONYMOUS_ADMIN, self.now())
            self._queue(message=farewell | {"migrate_to_chat_id": new.id})
            greeting = new.new_message(ANONYMOUS_ADMIN, self.now())
            self._queue(message=greeting | {"migrate_from_chat_id": old.id})

    # What people do

    def say(self, user, text, chat=None, thread=None, anonymous=False):
        """Return the update, or None when the bot does not get to see the message."""
        place = self._chat(user if chat is None else chat)
        message = self._written_by(user, place, thread) | text_fields(text)
        if anonymous:
            assert place.is_group, "only a group has anonymous admins"
            message |= {"from": ANONYMOUS_ADMIN, "sender_chat": place.as_json()}
        is_command = COMMAND.match(text.lstrip(DIRECTION_MARKS))
        if place.is_group and (place.bot_banned or not is_command):
            return None
        return self._queue(message=message)

    def edit(self, user, update, text):
        message = dict(update.get("message") or update["edited_message"])
        assert message["from"] in (self._users[int(user)], ANONYMOUS_ADMIN), "not their message"
        message.pop("entities", None)
        message |= text_fields(text)
        return self._queue(edited_message=message | {"edit_date": int(self.now())})

    def replace_photo(self, update, content):
        photo = self._store_photo("photo.jpg", content)
        edited = update["message"] | {"photo": photo, "edit_date": int(self.now())}
        return self._queue(edited_message=edited)

    def press(self, user, posted, index=0, data=None, inaccessible=False):
        """Press a button, or with `data` send a payload that is forged or out of date."""
        message = self._bot_message(posted).as_json()
        if inaccessible:
            message = {"chat": message["chat"], "message_id": message["message_id"], "date": 0}
        query = {
            "id": str(next(self._press_ids)),
            "from": self._users[int(user)],
            "message": message,
            "chat_instance": posted.chat,
            "data": posted.buttons[index][1] if data is None else data,
        }
        self._unanswered_presses[query["id"]] = self.now()
        return self._queue(callback_query=query)

    def share_location(self, user, lat, lon):
        return self._send_privately(user, location={"latitude": lat, "longitude": lon})

    def send_photo(self, user, content, caption=None):
        return self._send_privately(user, caption, photo=self._store_photo("photo.jpg", content))

    def send_document(self, user, name, content, caption=None):
        return self._send_privately(user, caption, document=self._store_document(name, content))

    def send_voice(self, user, content=b"OggS", caption=None, kind="voice"):
        """Or with another `kind` audio, a video or a video note."""
        return self._send_privately(user, caption, **{kind: self._store_media(kind, kind, content)})

    def send_album(self, user, photos, caption=None):
        album = str(self.next_update_id)
        for content in photos:
            photo = self._store_photo("photo.jpg", content)
            self._send_privately(user, caption, photo=photo, media_group_id=album)
            caption = None

    def send_contact(self, user, name, phone):
        return self._send_privately(user, contact={"first_name": name, "phone_number": phone})

    def send_venue(self, user, lat, lon, title, address):
        location = {"latitude": lat, "longitude": lon}
        venue = {"location": location, "title": title, "address": address}
        return self._send_privately(user, location=location, venue=venue)

    def send_dice(self, user):
        return self._send_privately(user, dice={"emoji": "🎲", "value": 3})

    def move(self, update, lat, lon):
        """A live location moves by edits of its message."""
        location = {"latitude": lat, "longitude": lon, "live_period": 900}
        moved = update["message"] | {"location": location, "edit_date": int(self.now())}
        return self._queue(edited_message=moved)

    def reply(self, user, posted, text):
        """A bot sees the replies to its own messages, in a group too."""
        message = self._written_by(user, self._chat(posted.chat), posted.thread)
        replied_to = {"reply_to_message": self._bot_message(posted).as_json()}
        return self._queue(message=message | text_fields(text) | replied_to)

    def forward(self, user, text, channel, at, link=None):
        """A post from a public channel. `link` hides an address behind its last word."""
        source = {"id": -1009, "type": "channel", "title": channel, "username": "source"}
        origin = {"type": "channel", "chat": source, "message_id": 7, "date": int(at)}
        fields = text_fields(text) | {"forward_origin": origin}
        if link:
            before, _space, word = text.rpartition(" ")
            span = {"offset": utf16_length(before) + 1, "length": utf16_length(word)}
            fields["entities"] = [{"type": "text_link", "url": link, **span}]
        return self._send_privately(user, **fields)

    def redeliver(self, update):
        """Hand an update over again under its old id, as if its confirmation had been lost."""
        self._updates.put(update, owed=True)
        self.changed()
        return update

    def _chat(self, chat):
        return self._chats[int(chat)]

    def _bot_message(self, posted):
        return self._chat(posted.chat).bot_messages[int(posted.id)]

    def _written_by(self, user, chat, thread=None):
        if chat.is_group:
            assert int(user) in chat.members, f"{user} is not in {chat.id}"
            assert not chat.migrated_to, f"{chat.id} has become {chat.migrated_to}"
        else:
            assert not chat.bot_banned, f"{user} has blocked the bot"
            chat.started = True
        if chat.forum and thread is not None:
            assert int(thread) in chat.topics, f"{chat.id} has no topic {thread}"
        return chat.new_message(self._users[int(user)], self.now(), thread)

    def _send_privately(self, user, caption=None, **content):
        message = self._written_by(user, self._chat(user)) | content
        if caption:
            message["caption"] = caption
        return self._queue(message=message)

    def _queue(self, **content):
        update = {"update_id": self.next_update_id, **content}
        self.next_update_id += 1
        self._updates.put(update)
        self.changed()
        return update

    def _store_file(self, name, content):
        file_id = f"file{len(self._files) + 1}"
        self._files[file_id] = (name, content)
        return self._describe_file(file_id)

    def _describe_file(self, file_id):
        _, content = self._files[file_id]
        return {"file_id": file_id, "file_unique_id": f"u{file_id}", "file_size": len(content)}

    def _store_media(self, kind, name, content):
        stored = self._store_file(name, content)
        self._kinds[stored["file_id"]] = kind
        details = {
            "voice": {"mime_type": "audio/ogg"},
            "video": {"width": 640, "height": 360},
            "video_note": {"length": 240},
        }
        return stored | {"duration": 3} | details.get(kind, {})

    def _store_document(self, name, content):
        return self._store_file(name, content) | {"file_name": name}

    def _store_photo(self, name, content):
        # The thumbnail comes first, to catch a bot that takes the first size it sees.
        return [
            self._store_file(name, b"thumb") | {"width": 90, "height": 60},
            self._store_file(name, content) | {"width": 1280, "height": 853},
        ]
