"""The app manifest to paste at api.slack.com/apps. It asks only for scopes that are used."""

import json
import re

from domain.text import Refusal, _
from locales.writer import Writer

NEEDED_SCOPES = (
    *("app_mentions:read", "chat:write", "commands", "files:read", "files:write"),
    *("im:history", "im:write", "users:read"),
    *("channels:read", "groups:read"),  # for `opsroom doctor`
)
# An app that was installed without these goes on working, and lacks only what they are for.
FOR_THREADS, FOR_JOINING = ("channels:history", "groups:history"), ("users:read.email",)
SCOPES = (*NEEDED_SCOPES, *FOR_THREADS, *FOR_JOINING)
SLACKS_OWN = (
    "active apps archive away collapse dm dnd expand feed feedback huddle invite join leave me "
    "msg mute open people remind remove rename search shortcuts shrug status topic who"
)
EVENTS = ("app_home_opened", "app_mention", "message.im", "message.channels", "message.groups")
LONGEST_SHORTCUT = 24


def slash_command(given: str) -> str:
    command = "/" + given.removeprefix("/")
    if not re.fullmatch(r"/[a-z0-9_-]{1,31}", command):
        raise Refusal(_("A slash command is up to 31 small Latin letters, digits and hyphens."))
    if command[1:] in SLACKS_OWN.split():
        raise Refusal(_("{name} is one of Slack's own commands; choose another.", name=command))
    return command


def manifest(command: str, writer: Writer) -> str:
    description = writer.text(_("Emergency coordination"))
    slash = {
        "command": slash_command(command),
        "description": description,
        "usage_hint": "todo | help | news | assess | issue | ack HOS-1",
        "should_escape": True,  # so that a mention comes with its id
    }
    shortcut = {
        "name": writer.text(_("Log this as a problem"))[:LONGEST_SHORTCUT],
        "type": "message",
        "callback_id": "log-problem",
        "description": description,
    }
    app = {
        "display_information": {"name": "opsroom", "description": description},
        "features": {
            "app_home": {
                "home_tab_enabled": True,
                "messages_tab_enabled": True,
                "messages_tab_read_only_enabled": False,
            },
            "bot_user": {"display_name": "opsroom", "always_online": True},
            "slash_commands": [slash],
            "shortcuts": [shortcut],
        },
        "oauth_config": {"scopes": {"bot": SCOPES}},
        "settings": {
            "event_subscriptions": {"bot_events": EVENTS},
            "interactivity": {"is_enabled": True},
            "socket_mode_enabled": True,
            "org_deploy_enabled": False,
            "token_rotation_enabled": False,
        },
    }
    return json.dumps(app, indent=2, ensure_ascii=False)
