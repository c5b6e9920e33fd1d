"""Turns Slack's payloads into events."""

import re
from typing import Any

from bot.slack.channel import PLATFORM
from domain.events import Chat, Incoming, Sender
from domain.messages import FileKind, RemoteFile

Payload = dict[str, Any]

_WRAPPED = re.compile(r"<([^<>|]+)(?:\|([^<>]*))?>")
_LEADING_MENTION = re.compile(r"\s*<@[^<>]+>[\s:,]*")
_SAID = (None, "file_share", "thread_broadcast", "me_message")


def as_typed(text: str) -> str:
    """Undoes Slack's wrapping of links and mentions, and then its escapes."""
    text = _WRAPPED.sub(_unwrapped, text)
    return text.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&")


def _unwrapped(found: re.Match[str]) -> str:
    target, label = found[1], found[2]
    if target[0] == "!":
        return label or f"@{target[1:]}"
    if target[0] in "@#":
        return target[0] + (label or target[1:])
    if label and not target.endswith(label):
        return f"{label} ({target})"
    return label or target


def from_message(event: Payload) -> Incoming | None:
    """A direct message or a mention. A retry has the same channel and time, as do the two events
    that one mention can cause, so those are the key."""
    edited = event.get("subtype") == "message_changed"
    message = event.get("message", {}) if edited else event
    if message.get("bot_id") or not message.get("user") or message.get("subtype") not in _SAID:
        return None
    if edited and message.get("text") == event.get("previous_message", {}).get("text"):
        return None  # Slack added a link's preview
    mentioned = event["type"] == "app_mention"
    direct = event.get("channel_type") == "im" or event["channel"].startswith("D")
    if not direct and not mentioned:
        return None
    text = message.get("text") or ""
    if mentioned and (mention := _LEADING_MENTION.match(text)):
        text = text[mention.end() :]
    sender = Sender(platform=PLATFORM, id=message["user"])
    return Incoming(
        key=f"{event['channel']}:{event['ts']}",
        chat=sender.private_chat if direct else _shared(event["channel"]),
        sender=sender,
        text=as_typed(text),
        addressed=mentioned,
        edited=edited or "edited" in message,
        files=tuple(_file(each) for each in message.get("files", ()) if "url_private" in each),
    )


def from_command(body: Payload, fallback_key: str) -> Incoming:
    sender = Sender(platform=PLATFORM, id=body["user_id"], name=body.get("user_name") or "")
    return Incoming(
        key=body.get("trigger_id") or fallback_key,
        chat=_chat(body.get("channel_id"), sender),
        sender=sender,
        text=as_typed(body.get("text") or "").strip() or "start",
        addressed=True,
    )


def from_press(body: Payload, fallback_key: str) -> Incoming:
    """Relies on ids alone: the names in a press may be missing."""
    action = body["actions"][0]
    sender = Sender(platform=PLATFORM, id=body["user"]["id"])
    channel = (body.get("channel") or {}).get("id") or body.get("container", {}).get("channel_id")
    return Incoming(
        key=body.get("trigger_id") or fallback_key,
        chat=_chat(channel, sender),
        sender=sender,
        text=action.get("value") or "",
        pressed=True,
    )


def _chat(channel: str | None, sender: Sender) -> Chat:
    return _shared(channel) if channel and not channel.startswith("D") else sender.private_chat


def _shared(channel: str) -> Chat:
    return Chat(platform=PLATFORM, id=channel, shared=True)


def _file(file: Payload) -> RemoteFile:
    name, is_clip = file.get("name") or "file", file.get("subtype") == "slack_audio"
    return RemoteFile(
        platform=PLATFORM,
        id=file.get("url_private_download") or file["url_private"],
        name=name,
        is_photo=file.get("mimetype") in ("image/jpeg", "image/png"),
        size=file.get("size") or 0,
        kind=FileKind.VOICE if is_clip else FileKind.of(name, file.get("mimetype") or ""),
    )
