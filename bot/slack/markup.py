"""Turns Slack's markup back into what was typed."""

import re

from locales.folding import INVISIBLE

# Only these are Slack's own. Any other angle brackets are the writer's.
_WRAPPED = re.compile(r"<([@#!][^<>|\s]+|[a-z][a-z0-9+.-]*:[^<>|\s]+)(?:\|([^<>]*))?>")
_MENTION = re.compile(r"<@([^<>|\s]+)(?:\|[^<>]*)?>")
_ALL_FORMATTED = re.compile(r"\s*(```|[`*_])([^`*_]+)\1\s*")


def as_typed(text: str) -> str:
    """Formatting round a whole answer goes. Within a text its marks may be the writer's own, and
    struck-out words would say the opposite without them."""
    if formatted := _ALL_FORMATTED.fullmatch(text):
        text = formatted[2].strip()
    text = _WRAPPED.sub(_unwrapped, text)
    return text.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&")


def _unwrapped(found: re.Match[str]) -> str:
    target, label = found[1], found[2]
    if target[0] == "!":
        return label or f"@{target[1:]}"
    if target[0] == "@":
        return target
    if target[0] == "#":
        return f"#{label or target[1:]}"
    if target.startswith(("tel:", "mailto:")):  # Slack takes a range such as 1500-2000 for a number
        return label or target.partition(":")[2]
    if label and not target.endswith(label):
        return f"{label} ({target})"
    return label or target


def mentions(text: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(_MENTION.findall(text)))


def after_mention_of(bot_user: str | None, text: str) -> str | None:
    """What follows a mention of the bot with which the text begins."""
    start = text.lstrip(f" \n{INVISIBLE}")
    found = _MENTION.match(start)
    return start[found.end() :].lstrip(" \n:,") if found and bot_user in (None, found[1]) else None
