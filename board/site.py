"""What every part of the web edge is given."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property

from aiohttp import web

from board.hub import Hub
from board.limits import RateLimit
from bot.browser.channel import BrowserChannel
from bot.channel import Channel
from bot.inbox import Inbox
from bot.service.examination import Examiner
from bot.shared_turns import SharedTurns
from handlers.core.context import Workspace


@dataclass(frozen=True)
class Site:
    workspace: Workspace
    inbox: Inbox
    browser: BrowserChannel
    hub: Hub
    public_url: str | None = None
    is_demo: bool = False
    sources: Mapping[str, Channel] = field(default_factory=dict)  # of files, by platform
    examiner: Examiner | None = None  # None where there is no data folder, as in the demo
    holders: RateLimit = field(default_factory=lambda: RateLimit(0.1, 200))
    # By address, and generous: behind a proxy a whole hospital has one.
    strangers: RateLimit = field(default_factory=lambda: RateLimit(0.05, 300))
    last_seen: dict[int, datetime] = field(default_factory=dict)  # by person

    @cached_property
    def for_streams(self) -> SharedTurns:
        return SharedTurns(self.workspace)

    @property
    def is_secure(self) -> bool:
        return (self.public_url or "").startswith("https://")


SITE = web.AppKey("site", Site)


def site_of(request: web.Request) -> Site:
    return request.app[SITE]
