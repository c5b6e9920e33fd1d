"""What Telegram accepts from a bot: parameters, sizes, markup and rates."""

import json
import math
import re
from collections import defaultdict, deque
from itertools import accumulate

MEGABYTE = 1024 * 1024
MAX_TEXT = 4096
MAX_CAPTION = 1024
MAX_TOAST = 200
MAX_CALLBACK_BYTES = 64
MAX_BUTTONS_IN_ROW = 8
MAX_BUTTONS = 100
MAX_COMMANDS = 100
MAX_COMMAND_DESCRIPTION = 256
MAX_DOWNLOAD = 20 * MEGABYTE
MAX_UPLOAD = {"photo": 10 * MEGABYTE, "document": 50 * MEGABYTE}

# The entity types a bot may send, each with the field it cannot do without.
ENTITY_TYPES = {
    **dict.fromkeys(["bold", "italic", "underline", "strikethrough", "spoiler", "code", "pre"]),
    **dict.fromkeys(["blockquote", "expandable_blockquote", "bot_command", "phone_number"]),
    **dict.fromkeys(["mention", "hashtag", "cashtag", "url", "email"]),
    "text_link": "url",
    "text_mention": "user",
    "custom_emoji": "custom_emoji_id",
    "date_time": "unix_time",
}


class Refusal(Exception):
    """An error answer that even a faultless bot can get."""

    def __init__(self, description, status=400, **parameters):
        super().__init__(description)
        self.description = description
        self.status = status
        self.parameters = parameters


class Violation(Refusal):
    """An error answer that is the bot's own fault."""


class RateLimited(Refusal):
    def __init__(self, seconds):
        super().__init__(f"Too Many Requests: retry after {seconds}", 429, retry_after=seconds)


def require(condition, complaint):
    if not condition:
        raise Violation(f"Bad Request: {complaint}")


def utf16_length(text):
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


def integer(params, name, default=None):
    if name not in params:
        return default
    require(re.fullmatch(r"-?[0-9]+", params[name]), f"invalid {name} specified")
    return int(params[name])


def nested(params, name, expected_type):
    """Decode a JSON string from the form; one that is absent reads as empty."""
    if name not in params:
        return expected_type()
    try:
        value = json.loads(params[name])
    except ValueError:
        value = None
    require(isinstance(value, expected_type), f"can't parse {name.replace('_', ' ')} JSON object")
    return value


def read_text(params):
    text = params.get("text", "")
    require(text.strip(), "message text is empty")
    require(utf16_length(text) <= MAX_TEXT, "message is too long")
    return text.strip(), _read_entities(params, "entities", text)


def read_caption(params):
    caption = params.get("caption", "")
    require(utf16_length(caption) <= MAX_CAPTION, "message caption is too long")
    return caption.strip(), _read_entities(params, "caption_entities", caption)


def _read_entities(params, name, text):
    require("parse_mode" not in params, "unsupported parse_mode")
    entities = nested(params, name, list)
    boundaries = set(accumulate(map(utf16_length, text), initial=0))
    for entity in entities:
        _check_entity(entity, boundaries)
    return entities


def _check_entity(entity, boundaries):
    unreadable = "can't parse MessageEntity"
    require(isinstance(entity, dict), f"{unreadable}: expected an Object")
    require(entity.get("type") in ENTITY_TYPES, f"{unreadable}: Unsupported type specified")
    for field in filter(None, ["offset", "length", ENTITY_TYPES[entity["type"]]]):
        require(field in entity, f'{unreadable}: Can\'t find field "{field}"')

    start, length = entity["offset"], entity["length"]
    require(isinstance(start, int) and start >= 0, f"receive an entity with wrong offset {start}")
    require(isinstance(length, int) and length > 0, f"receive an entity with wrong length {length}")
    end = start + length
    subject = f"entity beginning at UTF-16 offset {start}"
    require(end <= max(boundaries), f"{subject} ends after the end of the text")
    require(start in boundaries, f"{subject} begins in a middle of a UTF-16 symbol")
    require(end in boundaries, f"{subject} ends in a middle of a UTF-16 symbol")


def read_keyboard(params):
    """Return the rows of inline buttons; other kinds of markup have none."""
    rows = nested(params, "reply_markup", dict).get("inline_keyboard", [])
    require(
        isinstance(rows, list) and all(isinstance(row, list) for row in rows),
        'field "inline_keyboard" of the InlineKeyboardMarkup must be an Array of Arrays',
    )
    require(sum(map(len, rows)) <= MAX_BUTTONS, "reply markup is too long")
    for row in rows:
        require(len(row) <= MAX_BUTTONS_IN_ROW, "reply markup is too long")
        for button in row:
            _check_button(button)
    return [row for row in rows if row]


def _check_button(button):
    unreadable = "can't parse inline keyboard button"
    require(isinstance(button, dict), f"{unreadable}: InlineKeyboardButton must be an Object")
    require(button.get("text"), f'{unreadable}: Can\'t find field "text"')
    if "callback_data" in button:
        size = len(str(button["callback_data"]).encode())
        require(1 <= size <= MAX_CALLBACK_BYTES, "BUTTON_DATA_INVALID")
    else:
        require("url" in button, f"{unreadable}: Text buttons are unallowed in the inline keyboard")
        require(re.match(r"(https?|tg)://\S+$", button["url"]), "BUTTON_URL_INVALID")


def read_commands(params):
    commands = nested(params, "commands", list)
    require(len(commands) <= MAX_COMMANDS, "BOT_COMMANDS_TOO_MUCH")
    menu = []
    for command in commands:
        require(isinstance(command, dict), "can't parse BotCommand: expected an Object")
        name, description = command.get("command", ""), command.get("description", "").strip()
        require(re.fullmatch(r"[a-z0-9_]{1,32}", name), "BOT_COMMAND_INVALID")
        require(description, "command description must be non-empty")
        require(len(description) <= MAX_COMMAND_DESCRIPTION, "BOT_COMMAND_DESCRIPTION_INVALID")
        menu.append((name, description))
    return menu


class TokenBucket:
    """Refills at one token a second."""

    def __init__(self, burst):
        self._burst = burst
        self._full_at = -math.inf

    def wait(self, now):
        return self._full_at - (self._burst - 1) - now

    def spend(self, now):
        self._full_at = max(self._full_at, now) + 1


class SlidingWindow:
    def __init__(self, count, seconds):
        self._seconds = seconds
        self._recent = deque(maxlen=count)

    def wait(self, now):
        if len(self._recent) < self._recent.maxlen:
            return 0
        return self._recent[0] + self._seconds - now

    def spend(self, now):
        self._recent.append(now)


class Rates:
    ROUNDING = 1e-5  # epoch seconds in a float are only good to about a microsecond

    def __init__(self):
        self._overall = SlidingWindow(30, seconds=1)
        self._by_chat = defaultdict(lambda: TokenBucket(burst=3))
        self._by_group = defaultdict(lambda: SlidingWindow(20, seconds=60))

    def admit(self, chat, now):
        limits = [self._overall, self._by_chat[chat.id]]
        if chat.is_group:
            limits.append(self._by_group[chat.id])
        wait = max(limit.wait(now) for limit in limits) - self.ROUNDING
        if wait > 0:
            raise RateLimited(math.ceil(wait))
        for limit in limits:
            limit.spend(now)
