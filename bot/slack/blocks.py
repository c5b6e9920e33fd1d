"""A page as Block Kit. Text goes in `plain_text`, where nothing is markup."""

from itertools import groupby
from typing import Any

from bot.delivery.pages import Page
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
        "blocks": [*_sections(page), *_actions(page)],
        "parse": "none",
    }


def _sections(page: Page) -> list[Block]:
    blocks = []
    for is_link, rows in groupby(page.rows, key=lambda row: row.style is Style.LINK):
        lines = [escape(row.text) for row in rows]
        if is_link:
            links = "\n".join(f"<{line}>" for line in lines)
            blocks.append({"type": "section", "text": {"type": "mrkdwn", "text": links}})
        elif "".join(lines).strip():
            blocks.append({"type": "section", "text": _plain("\n".join(lines))})
    return blocks


def _actions(page: Page) -> list[Block]:
    buttons = [
        {
            "type": "button",
            "action_id": f"b{index}",
            "text": _label(key.label),
            "value": key.command,
        }
        for index, key in enumerate(page.keys)
    ]
    return [
        {"type": "actions", "elements": buttons[start : start + BUTTONS_PER_BLOCK]}
        for start in range(0, len(buttons), BUTTONS_PER_BLOCK)
    ]


def _label(label: str) -> Block:
    while len(escape(label)) > LABEL_LIMIT:
        label = label[:-2] + "…"
    return _plain(escape(label))


def _plain(text: str) -> Block:
    return {"type": "plain_text", "text": text, "emoji": False}
