"""The bot's side of Telegram: the Bot API methods, each from a form to a result."""

import contextlib
import re
from functools import partial

from tests.support.standins import telegram_rules as rules
from tests.support.standins.posted import Posted
from tests.support.standins.telegram_chats import BOT, BotMessage
from tests.support.standins.telegram_rules import Refusal, integer, nested, require
from tests.support.standins.telegram_updates import PRESS_LIFETIME
from tests.support.standins.telegram_world import TelegramWorld

BROAD_SCOPES = {"default", "all_private_chats", "all_group_chats", "all_chat_administrators"}
CHAT_SCOPES = {"chat", "chat_administrators", "chat_member"}

NOT_MODIFIED = (
    "Bad Request: message is not modified: specified new message content and reply markup "
    "are exactly the same as a current content and reply markup of the message"
)
STALE_PRESS = "Bad Request: query is too old and response timeout expired or query ID is invalid"
SECOND_POLLER = (
    "Conflict: terminated by other getUpdates request; "
    "make sure that only one bot instance is running"
)
WEBHOOK_ACTIVE = (
    "Conflict: can't use getUpdates method while webhook is active; "
    "use deleteWebhook to delete the webhook first"
)


class BotApi(TelegramWorld):
    def __init__(self, now, rates):
        super().__init__(now)
        self.messages = []
        self.toasts = []
        self.menus = {}
        self.webhook = False
        self._rates = rules.Rates() if rates else None
        self._latest_poll = None
        self._closing = False
        self._methods = {
            "getMe": self._get_me,
            "getUpdates": self._get_updates,
            "getWebhookInfo": self._get_webhook_info,
            "getChatMember": self._get_chat_member,
            "deleteWebhook": self._delete_webhook,
            "sendMessage": self._send_message,
            "sendPhoto": self._send_photo,
            "sendDocument": self._send_document,
            "sendVoice": partial(self._send_media, "voice"),
            "sendAudio": partial(self._send_media, "audio"),
            "sendVideo": partial(self._send_media, "video"),
            "sendVideoNote": partial(self._send_media, "video_note"),
            "editMessageText": self._edit_message_text,
            "answerCallbackQuery": self._answer_callback_query,
            "setMyCommands": self._set_my_commands,
            "deleteMyCommands": self._delete_my_commands,
            "getFile": self._get_file,
        }

    async def _get_me(self, params):
        return BOT | {"can_join_groups": True, "can_read_all_group_messages": False}

    async def _get_webhook_info(self, params):
        url = "https://elsewhere.example/hook" if self.webhook else ""
        return {"url": url, "has_custom_certificate": False, "pending_update_count": 0}

    async def _get_chat_member(self, params):
        self._find_chat(params.get("chat_id")).check_reachable()
        require(integer(params, "user_id") == BOT["id"], "the stand-in knows only the bot's status")
        return {"status": "member", "user": BOT}

    async def _get_updates(self, params):
        offset = integer(params, "offset", 0)
        limit = integer(params, "limit", 100)
        seconds = integer(params, "timeout", 0)
        # Telegram tolerates these three; a bot that must lose no update should not.
        require("allowed_updates" in params, "allowed_updates is missing")
        require(offset >= 0, "a negative offset drops pending updates")
        require(1 <= limit <= 100, "invalid limit specified")
        self._refuse_if_webhook()

        self._updates.allowed_kinds = nested(params, "allowed_updates", list)
        self._updates.confirm_below(offset)
        this_poll = self._latest_poll = object()
        self.changed()

        def is_superseded():
            return self._latest_poll is not this_poll

        with contextlib.suppress(TimeoutError):
            await self.until(lambda: self.pending or self._closing or is_superseded(), seconds)
        if is_superseded():
            raise Refusal(SECOND_POLLER, 409)
        self._refuse_if_webhook()
        return self._updates.fetch(limit)

    def _refuse_if_webhook(self):
        if self.webhook:
            raise Refusal(WEBHOOK_ACTIVE, 409)

    async def _delete_webhook(self, params):
        require(params.get("drop_pending_updates") != "true", "pending updates would be dropped")
        self.webhook = False
        return True

    async def _send_message(self, params):
        text, entities = rules.read_text(params)
        return self._post(params, text, entities).as_json()

    async def _send_photo(self, params):
        return self._post_file(params, "photo", self._store_photo)

    async def _send_document(self, params):
        return self._post_file(params, "document", self._store_document)

    async def _send_media(self, kind, params):
        require(kind != "video_note" or "caption" not in params, "a video note has no caption")
        return self._post_file(params, kind, partial(self._store_media, kind))

    def _post_file(self, params, kind, store):
        require(kind in params, f"there is no {kind} in the request")
        upload = params[kind]
        if isinstance(upload, str):
            require(upload in self._files, "wrong file identifier/HTTP URL specified")
            require(self._kinds.get(upload, kind) == kind, "type of file mismatch")
            upload = self._files[upload]
        else:
            require(
                len(upload[1]) <= rules.MAX_UPLOAD.get(kind, 50 * rules.MEGABYTE), "file is too big"
            )
        name, content = upload
        require(content, "file must be non-empty")
        caption, entities = rules.read_caption(params)

        message = self._post(params, caption, entities, file=upload)
        message.posted.file_kind = kind
        message.envelope[kind] = store(name, content)
        return message.as_json()

    def _post(self, params, text, entities, file=None):
        keyboard = rules.read_keyboard(params)
        thread = integer(params, "message_thread_id")
        chat = self._find_chat(params.get("chat_id"))
        chat.check_reachable()
        if thread is not None and thread not in chat.topics:
            raise Refusal("Bad Request: message thread not found")
        if thread in chat.closed_topics:
            raise Refusal("Bad Request: TOPIC_CLOSED")
        self._count_against_rates(chat)

        envelope = chat.new_message(BOT, self.now(), thread)
        posted = Posted(
            chat=str(chat.id),
            id=str(envelope["message_id"]),
            text=text,
            at=self.now(),
            thread=None if thread is None else str(thread),
            file=file,
            is_silent=params.get("disable_notification") in (True, "true"),
        )
        message = BotMessage(posted, envelope)
        message.show(text, entities, keyboard)
        chat.bot_messages[envelope["message_id"]] = message
        self.messages.append(posted)
        return message

    async def _edit_message_text(self, params):
        text, entities = rules.read_text(params)
        keyboard = rules.read_keyboard(params)
        markup = nested(params, "reply_markup", dict)
        require(not markup or "inline_keyboard" in markup, "inline keyboard expected")
        require("message_id" in params, "message identifier is not specified")
        chat = self._find_chat(params.get("chat_id"))
        chat.check_reachable()

        message = chat.bot_messages.get(integer(params, "message_id"))
        if message is None or message.deleted:
            raise Refusal("Bad Request: message to edit not found")
        require(not message.posted.file, "there is no text in the message to edit")
        if message.shows(text, entities, keyboard):
            raise Refusal(NOT_MODIFIED)
        self._count_against_rates(chat)

        message.show(text, entities, keyboard)
        message.posted.edits += 1
        return message.as_json() | {"edit_date": int(self.now())}

    async def _answer_callback_query(self, params):
        toast = params.get("text", "")
        require(rules.utf16_length(toast) <= rules.MAX_TOAST, "MESSAGE_TOO_LONG")
        pressed_at = self._unanswered_presses.pop(params.get("callback_query_id"), None)
        if pressed_at is None or self.now() - pressed_at > PRESS_LIFETIME:
            raise Refusal(STALE_PRESS)
        if toast:
            self.toasts.append(toast)
        return True

    async def _set_my_commands(self, params):
        menu = rules.read_commands(params)
        self.menus[self._menu_key(params)] = menu
        return True

    async def _delete_my_commands(self, params):
        self.menus.pop(self._menu_key(params), None)
        return True

    def _menu_key(self, params):
        language = params.get("language_code", "")
        require(re.fullmatch(r"([a-z]{2})?", language), "invalid language code specified")
        scope = nested(params, "scope", dict) or {"type": "default"}
        if scope.get("type") in BROAD_SCOPES:
            return None, language
        require(
            scope.get("type") in CHAT_SCOPES,
            "can't parse BotCommandScope: Unsupported type specified",
        )
        chat = self._find_chat(scope.get("chat_id"))
        if chat.is_group:
            chat.check_reachable()
        elif not chat.started:
            raise Refusal("Bad Request: chat not found")
        else:
            require(scope["type"] == "chat", "can't use specified scope in private chats")
        return str(chat.id), language

    async def _get_file(self, params):
        file_id = params.get("file_id")
        require(file_id in self._files, "invalid file_id")
        file = self._describe_file(file_id)
        if file["file_size"] > rules.MAX_DOWNLOAD:
            raise Refusal("Bad Request: file is too big")
        return file | {"file_path": f"files/{file_id}"}

    def _find_chat(self, chat_id):
        require(chat_id, "chat_id is empty")
        try:
            return self._chat(chat_id)
        except (KeyError, ValueError):
            raise Refusal("Bad Request: chat not found") from None

    def _count_against_rates(self, chat):
        if self._rates:
            self._rates.admit(chat, self.now())
