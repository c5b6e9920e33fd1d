"""A page as Block Kit. Text goes in `rich_text`, which takes it literally and keeps its lines."""

from itertools import groupby
from typing import Any

from bot.delivery.pages import Page
from domain.messages import Kind
from domain.messaging.worded import Style

Block = dict[str, Any]

BUTTONS_PER_BLOCK = 25
LABEL_LIMIT = 75


def escape(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def escaped_length(text: str) -> int:
    """In bytes, as `chat.update` counts its text."""
    return len(escape(text).encode())


def content(page: Page) -> dict[str, Any]:
    """The arguments that posting and updating share. `text` is what a notification shows."""
    return {
        "text": escape(page.text),
        "blocks": [_rich_text(page), *_actions(page)],
        "parse": "none",
    }


def _rich_text(page: Page) -> Block:
    elements: list[Block] = []
    for account in page.mentions:
        elements += [{"type": "user", "user_id": account}, {"type": "text", "text": " "}]
    for style, rows in groupby(page.rows, key=lambda row: row.style):
        lines, start = [row.text for row in rows], "\n" if elements else ""
        if style is Style.LINK:
            for line in lines:
                elements += [{"type": "text", "text": "\n"}] if elements else []
                elements.append({"type": "link", "url": line})
        elif text := start + "\n".join(lines):
            bold = {"style": {"bold": True}} if style is Style.STRONG else {}
            elements.append({"type": "text", "text": text, **bold})
    return {"type": "rich_text", "elements": [{"type": "rich_text_section", "elements": elements}]}


def _actions(page: Page) -> list[Block]:
    buttons = [
        {
            "type": "button",
            "action_id": f"b{index}",
            "text": _label(key.label),
            "value": key.command,
            **({"style": "primary"} if index == 0 and _has_a_main_button(page) else {}),
        }
        for index, key in enumerate(page.keys)
    ]
    return [
        {"type": "actions", "elements": buttons[start : start + BUTTONS_PER_BLOCK]}
        for start in range(0, len(buttons), BUTTONS_PER_BLOCK)
    ]


def _has_a_main_button(page: Page) -> bool:
    """Among the answers to a question none may stand out, and neither may a step's number."""
    first = page.keys[0]
    is_a_choice = page.kind in (Kind.QUESTION, Kind.CALLOUT) or first.label[:1].isdigit()
    return not is_a_choice or first.command.endswith(" review send")


def _label(label: str) -> Block:
    while len(escape(label)) > LABEL_LIMIT:
        label = label[:-2] + "…"
    return _plain(escape(label))


def _plain(text: str) -> Block:
    return {"type": "plain_text", "text": text, "emoji": False}
