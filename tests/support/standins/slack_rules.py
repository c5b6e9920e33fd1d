"""What Slack accepts as a message, and what the reader then sees."""

from tests.support.standins.slack_manifest import check_manifest
from tests.support.standins.slack_text import as_displayed, unescape, unescaped_parts

__all__ = ["Content", "Refused", "Violation", "check_manifest"]

MAX_BLOCKS = 50
MAX_SECTION = 3_000
MAX_FIELDS = 10
MAX_FIELD = 2_000
MAX_HEADER = 150
MAX_CONTEXT_ELEMENTS = 10
MAX_ACTION_ELEMENTS = 25
MAX_LABEL = 75
MAX_VALUE = 2_000
MAX_ID = 255
MAX_FALLBACK = 3_999
MAX_MESSAGE = 12_000


class Refused(Exception):
    """An `ok: false` answer that a correct bot can also get."""

    def __init__(self, error, status=200, retry_after=None):
        super().__init__(error)
        self.error = error
        self.status = status
        self.retry_after = retry_after


class Violation(Refused):
    """A refusal that is the bot's own fault."""

    def __init__(self, error, reason):
        super().__init__(error)
        self.reason = reason


class Content:
    """A message's fallback text and blocks. Raises `Violation` if Slack would refuse them."""

    def __init__(self, fallback, blocks=None, mrkdwn=True):
        self.fallback = fallback or ""
        self.blocks = blocks or []
        self.buttons = []  # the elements as sent, each with its block's id
        self.unescaped = unescaped_parts(self.fallback)
        self._lines = []
        self._size = len(self.fallback)

        if not self.fallback and not self.blocks:
            raise Violation("no_text", "neither text nor blocks")
        if len(self.fallback) > MAX_FALLBACK:
            raise Violation("msg_too_long", f"fallback text of {len(self.fallback)} characters")
        if self.blocks:
            self._read_blocks()
        else:
            self._lines.append(as_displayed(self.fallback) if mrkdwn else unescape(self.fallback))
        if self._size > MAX_MESSAGE:
            raise Violation("msg_blocks_too_long", f"{self._size} characters in all")

    @property
    def displayed(self):
        return "\n".join(self._lines)

    @property
    def labels_and_values(self):
        return [(unescape(each["text"]["text"]), each.get("value", "")) for each in self.buttons]

    def _read_blocks(self):
        readers = {
            "section": self._read_section,
            "rich_text": self._read_rich_text,
            "header": self._read_header,
            "context": self._read_context,
            "actions": self._read_actions,
            "divider": lambda block: None,
        }
        require_objects("blocks", self.blocks, MAX_BLOCKS)
        require_ids("block_id", self.blocks)
        for number, block in enumerate(self.blocks):
            kind = block.get("type")
            require(kind in readers, f"unsupported block type {kind!r}")
            readers[kind]({"block_id": f"block{number}", **block})

    def _read_section(self, block):
        require("text" in block or "fields" in block, "a section with neither text nor fields")
        if "text" in block:
            self._lines.append(self._read_text("section text", block["text"], MAX_SECTION))
        if "fields" in block:
            require_objects("section fields", block["fields"], MAX_FIELDS)
            for field in block["fields"]:
                self._lines.append(self._read_text("section field", field, MAX_FIELD))
        if "accessory" in block:
            self._read_buttons(block, [block["accessory"]])

    def _read_rich_text(self, block):
        require_objects("rich_text elements", block.get("elements"), MAX_BLOCKS)
        for section in block["elements"]:
            require(section.get("type") == "rich_text_section", "only sections are known here")
            require_objects("section elements", section.get("elements"), MAX_MESSAGE)
            self._lines.append("".join(map(self._read_span, section["elements"])))

    def _read_span(self, span):
        """Its text is literal: no entity is undone, and no mark is applied."""
        key = {"text": "text", "link": "url", "user": "user_id"}.get(span.get("type"))
        require(key, f"unsupported span {span.get('type')!r}")
        require_string(f"a span's {key}", span.get(key), MAX_MESSAGE)
        self._size += len(span[key])
        return f"@{span[key]}" if key == "user_id" else span[key]

    def _read_header(self, block):
        self._lines.append(self._read_text("header", block.get("text"), MAX_HEADER, plain=True))

    def _read_context(self, block):
        require_objects("context elements", block.get("elements"), MAX_CONTEXT_ELEMENTS)
        for element in block["elements"]:
            self._lines.append(self._read_text("context text", element, MAX_SECTION))

    def _read_actions(self, block):
        self._read_buttons(block, block.get("elements"))

    def _read_buttons(self, block, elements):
        require_objects("action elements", elements, MAX_ACTION_ELEMENTS)
        require_ids("action_id", elements)
        for number, button in enumerate(elements):
            require(button.get("type") == "button", f"unsupported element {button.get('type')!r}")
            require(button.get("style") in (None, "primary", "danger"), "unknown button style")
            self._read_text("button label", button.get("text"), MAX_LABEL, plain=True)
            if "value" in button:
                require_string("button value", button["value"], MAX_VALUE)
                self._size += len(button["value"])
            generated_ids = {"action_id": f"action{number}", "block_id": block["block_id"]}
            self.buttons.append(generated_ids | button)

    def _read_text(self, name, text_object, limit, plain=False):
        require(isinstance(text_object, dict), f"{name} is not a text object")
        kind, text = text_object.get("type"), text_object.get("text")
        allowed = ["plain_text"] if plain else ["plain_text", "mrkdwn"]
        require(kind in allowed, f"{name} cannot be of type {kind!r}")
        option = "emoji" if kind == "plain_text" else "verbatim"
        require(set(text_object) <= {"type", "text", option}, f"{name} has a key foreign to {kind}")
        require_string(name, text, limit)
        self._size += len(text)
        if kind == "plain_text":
            # Slack documents its three entities for text objects in general, not just for mrkdwn.
            return unescape(text)
        self.unescaped += unescaped_parts(text)
        return as_displayed(text)


def require(condition, reason):
    if not condition:
        raise Violation("invalid_blocks", reason)


def require_string(name, value, limit):
    require(isinstance(value, str), f"{name} is not a string")
    require(1 <= len(value) <= limit, f"{name} has {len(value)} characters, not 1 to {limit}")


def require_objects(name, items, limit):
    require(isinstance(items, list), f"{name} are not a list")
    require(all(isinstance(item, dict) for item in items), f"{name} are not all objects")
    require(1 <= len(items) <= limit, f"{len(items)} {name}, not 1 to {limit}")


def require_ids(key, items):
    ids = [item[key] for item in items if key in item]
    for value in ids:
        require_string(key, value, MAX_ID)
    require(len(set(ids)) == len(ids), f"repeated {key}")
