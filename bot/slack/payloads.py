"""Turns Slack's payloads into events."""

from collections.abc import Iterable
from datetime import UTC, datetime
from typing import Any

from bot.slack import markup
from bot.slack.channel import PLATFORM
from bot.slack.markup import as_typed
from domain.events import Chat, Forward, Incoming, Sender, storable
from domain.items import OPERATIONS_DESK
from domain.messages import FileKind, RemoteFile

Payload = dict[str, Any]

_SAID = (None, "file_share", "thread_broadcast", "me_message")


def from_message(event: Payload, bot_user: str | None = None) -> Incoming | None:
    """A retry has the same channel and time, as do the two events that one mention can cause,
    so those are the key."""
    is_change = event.get("subtype") == "message_changed"
    message = event.get("message", {}) if is_change else event
    if message.get("bot_id") or not message.get("user") or message.get("subtype") not in _SAID:
        return None
    if is_change and message.get("text") == event.get("previous_message", {}).get("text"):
        return None  # Slack added a link's preview

    channel, text, thread = event["channel"], message.get("text") or "", message.get("thread_ts")
    is_direct = event.get("channel_type") == "im" or channel.startswith("D")
    edited, addressed = is_change or "edited" in message, markup.after_mention_of(bot_user, text)
    is_reply = thread not in (None, message.get("ts"))
    if not (is_direct or edited or is_reply or addressed is not None):
        return None

    sender = Sender(platform=PLATFORM, id=message["user"])
    stamp = message.get("edited", {}).get("ts") or event["ts"]
    incoming = Incoming(
        key=f"{channel}:{stamp}",
        chat=sender.private_chat if is_direct else _shared(channel),
        sender=sender,
        text=as_typed(text if addressed is None else addressed),
        addressed=addressed is not None,
        edited=edited,
        files=_files(message),
        message_id=message.get("ts", ""),
        sent_at=_moment(stamp),
        reply_to=f"{channel} {thread}" if is_reply else None,
        mentions=markup.mentions(text),
    )
    return _with_shared_messages(incoming, message.get("attachments", ()))


def _with_shared_messages(incoming: Incoming, attachments: Iterable[Payload]) -> Incoming:
    """A forward's text is in an attachment, beside any previews of links."""
    shared = [each for each in attachments if each.get("is_share") or each.get("is_msg_unfurl")]
    if not shared:
        return incoming
    texts = [as_typed(each.get("text") or each.get("fallback") or "") for each in shared]
    first = shared[0]
    origin = first.get("author_name") or first.get("author_subname") or ""
    return incoming.but(
        text=storable("\n".join(filter(None, [incoming.text, *texts]))),
        files=(*incoming.files, *(file for each in shared for file in _files(each))),
        forward=Forward(origin=origin, at=_moment(first.get("ts")), link=first.get("from_url")),
    )


def from_shortcut(body: Payload, fallback_key: str) -> Incoming:
    """Logs the message that it was used on. The answer goes to the private chat."""
    sender, message = Sender(platform=PLATFORM, id=body["user"]["id"]), body.get("message", {})
    text = message.get("text") or ""
    said = Incoming(
        key=body.get("trigger_id") or fallback_key,
        chat=sender.private_chat,
        sender=sender,
        text=as_typed(text),
        addressed=True,
        files=_files(message),
    )
    said = _with_shared_messages(said, message.get("attachments", ()))
    author = message.get("user", "")
    byline = f"↪️ @{author}" if author else "↪️"
    return said.but(
        text=f"issue {OPERATIONS_DESK} {said.text}\n{byline}",
        forward=None,
        mentions=(*markup.mentions(text), author),
    )


def _moment(stamp: object) -> datetime | None:
    try:
        return datetime.fromtimestamp(float(str(stamp)), UTC)
    except (ValueError, OverflowError, OSError):
        return None


def _files(message: Payload) -> tuple[RemoteFile, ...]:
    return tuple(_file(each) for each in message.get("files", ()) if "url_private" in each)


def from_command(body: Payload, fallback_key: str) -> Incoming:
    sender = Sender(platform=PLATFORM, id=body["user_id"], name=body.get("user_name") or "")
    return Incoming(
        key=body.get("trigger_id") or fallback_key,
        chat=_chat(body.get("channel_id"), sender),
        sender=sender,
        text=as_typed(body.get("text") or "").strip() or "start",
        mentions=markup.mentions(body.get("text") or ""),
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
