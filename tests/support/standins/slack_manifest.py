"""Checks an app manifest, and answers what an app installed from it may do."""

import re
from dataclasses import dataclass

# Slack publishes no complete list; these are its well-known built-in commands.
RESERVED_COMMANDS = {
    "/active", "/apps", "/archive", "/away", "/call", "/collapse", "/dm", "/dnd", "/expand",
    "/feed", "/feedback", "/huddle", "/invite", "/join", "/kick", "/leave", "/me", "/msg",
    "/mute", "/open", "/people", "/prefs", "/remind", "/remove", "/rename", "/search",
    "/shortcuts", "/shrug", "/status", "/topic", "/who",
}  # fmt: skip

EVENT_SCOPES = {
    "app_home_opened": None,
    "app_mention": "app_mentions:read",
    "app_uninstalled": None,
    "message.channels": "channels:history",
    "message.groups": "groups:history",
    "message.im": "im:history",
    "message.mpim": "mpim:history",
    "tokens_revoked": None,
}


@dataclass
class Text:
    longest: int
    shortest: int = 1
    pattern: str = ".*"


@dataclass
class Many:
    item: object
    most: int


# The part of Slack's schema that a Socket Mode bot can use. Such a bot has no request URLs.
SHAPE = {
    "$schema": Text(255),
    "_metadata": {"major_version": int, "minor_version": int},
    "display_information": {
        "name": Text(35),
        "description": Text(140),
        "long_description": Text(4_000, shortest=175),
        "background_color": Text(7, pattern="#([0-9a-fA-F]{3}){1,2}"),
    },
    "features": {
        "app_home": {
            "home_tab_enabled": bool,
            "messages_tab_enabled": bool,
            "messages_tab_read_only_enabled": bool,
        },
        "bot_user": {"display_name": Text(80), "always_online": bool},
        "shortcuts": Many(
            {
                "name": Text(24),
                "type": Text(7, pattern="message|global"),
                "callback_id": Text(255),
                "description": Text(150),
            },
            most=10,
        ),
        "slash_commands": Many(
            {
                "command": Text(32, pattern=r"/[^\sA-Z/]+"),
                "description": Text(2_000),
                "usage_hint": Text(1_000),
                "should_escape": bool,
            },
            most=50,
        ),
    },
    "oauth_config": {"scopes": {"bot": Many(Text(50), most=255)}},
    "settings": {
        "event_subscriptions": {"bot_events": Many(Text(50), most=100)},
        "interactivity": {"is_enabled": bool},
        "is_hosted": bool,
        "org_deploy_enabled": bool,
        "socket_mode_enabled": bool,
        "token_rotation_enabled": bool,
    },
}

REQUIRED_KEYS = {
    "manifest": ["display_information", "features"],
    "display_information": ["name"],
    "features": ["bot_user"],
    "bot_user": ["display_name"],
    "slash_commands": ["command", "description"],
    "interactivity": ["is_enabled"],
}


class Grants:
    """What the manifest asks for. Without one, everything is granted."""

    def __init__(self, manifest):
        self._unrestricted = manifest is None
        self.scopes = lookup(manifest, "oauth_config.scopes.bot") or []
        self.events = lookup(manifest, "settings.event_subscriptions.bot_events") or []
        declared = lookup(manifest, "features.slash_commands") or []
        self.commands = {entry["command"]: entry for entry in declared}

    def has_scope(self, scope):
        return self._unrestricted or scope is None or scope in self.scopes

    def has_event(self, event):
        return self._unrestricted or event in self.events

    def has_command(self, name):
        return self._unrestricted or name in self.commands

    def marks_up_links(self, command):
        return self.commands.get(command, {}).get("should_escape", False)


def check_manifest(manifest):
    """Everything that would keep this manifest from giving a working Socket Mode bot."""
    if problems := list(shape_problems(manifest, SHAPE, "manifest")):
        return problems
    return [*grant_problems(Grants(manifest)), *switch_problems(manifest)]


def shape_problems(value, shape, path):
    expected = {dict: dict, Many: list, Text: str}.get(type(shape), shape)
    if not isinstance(value, expected):
        yield f"{path} must be of type {expected.__name__}"
    elif isinstance(shape, dict):
        yield from object_problems(value, shape, path)
    elif isinstance(shape, Many):
        if not 1 <= len(value) <= shape.most:
            yield f"{path} must have 1 to {shape.most} entries"
        for item in value:
            yield from shape_problems(item, shape.item, path)
    elif isinstance(shape, Text):
        if not shape.shortest <= len(value) <= shape.longest:
            yield f"{path} must have {shape.shortest} to {shape.longest} characters"
        elif not re.fullmatch(shape.pattern, value, re.DOTALL):
            yield f"{path} must match {shape.pattern}"


def object_problems(value, shape, path):
    for key in REQUIRED_KEYS.get(path.rpartition(".")[2], []):
        if key not in value:
            yield f"{path}.{key} is required"
    for key, item in value.items():
        if key in shape:
            yield from shape_problems(item, shape[key], f"{path}.{key}")
        else:
            yield f"{path}.{key} is not a known key"


def grant_problems(grants):
    for name in sorted(RESERVED_COMMANDS.intersection(grants.commands)):
        yield f"{name} is reserved by Slack"
    if grants.commands and not grants.has_scope("commands"):
        yield "slash commands need the scope commands"
    for event in grants.events:
        if event not in EVENT_SCOPES:
            yield f"{event} is not a known event"
        elif not grants.has_scope(EVENT_SCOPES[event]):
            yield f"{event} needs the scope {EVENT_SCOPES[event]}"


def switch_problems(manifest):
    # The read-only switch has to be stated: people cannot write to a new app by default.
    needed = {
        "settings.socket_mode_enabled": True,
        "settings.interactivity.is_enabled": True,
        "features.app_home.messages_tab_enabled": True,
        "features.app_home.messages_tab_read_only_enabled": False,
    }
    for path, value in needed.items():
        if lookup(manifest, path) is not value:
            yield f"{path} must be {value}"


def lookup(manifest, path):
    value = manifest
    for key in path.split("."):
        value = (value or {}).get(key)
    return value
