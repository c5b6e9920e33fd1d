"""What `opsroom doctor` and the settings pages look at, from the tokens to the disk."""

import shutil
from collections.abc import Callable
from contextlib import aclosing
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import partial

from bot.service.backups import Archive
from bot.service.monitor import LAST_ALIVE
from bot.service.plan_file import PlanFile
from bot.settings import Settings
from bot.slack.manifest import slash_command
from domain.people.members import Binding
from domain.plan.schema import Plan
from domain.status.findings import Finding
from domain.text import Refusal, Text, _
from handlers.core.context import Turn, Workspace
from handlers.plan import differences
from handlers.status import checkup

LEAST_FREE_BYTES = 500_000_000
SILENT_FOR = timedelta(seconds=30)  # a running service writes every ten

Rooms = list[tuple[Text, Binding]]


@dataclass(frozen=True)
class Examiner:
    settings: Settings
    archive: Archive

    async def findings(self, workspace: Workspace) -> list[Finding]:
        settings = self.settings
        async with workspace.turn(reading=True) as turn:
            turn.store.people.known_to_be_stopped = settings.platforms_without_a_token()
            stored = await checkup.findings(turn, list(settings.fallback_urls()))
            stored += [*await self.of_the_plan(turn), *await _service(turn), *_addresses(settings)]
            rooms = [(turn.plan.name_of(e.room), e) for e in await turn.store.rooms.everything()]
        backups = _backups(replace(self.archive, rules=turn.plan.backups))
        return [*await self._platforms(turn.plan, rooms), *stored, _disk(settings), backups]

    async def of_the_plan(self, turn: Turn) -> list[Finding]:
        file = PlanFile.of(self.settings)
        found = [await file.finding(turn)] if file.path.exists() else []
        if turn.plan.webhooks:
            try:
                self.settings.webhook_secret()
            except Refusal as refusal:
                found.append(Finding("webhooks", refusal.reasons[0]))
        return found + [Finding(_("Settings"), advice=e) for e in differences.idle(turn.plan)]

    async def without_data(self, plan: Plan) -> list[Finding]:
        """An empty database, made in the wrong folder, would give findings that mislead."""
        path = str(self.settings.database_path.resolve())
        remedy = _(
            "Run this in the service's folder, or set {name}. "
            "A new service makes it when it starts.",
            name="OPSROOM_DATA",
        )
        missing = Finding(_("Database"), _("There is no file {path}.", path=path), remedy)
        return [*await self._platforms(plan, []), missing]

    async def _platforms(self, plan: Plan, rooms: Rooms) -> list[Finding]:
        return [*await _telegram(self.settings, rooms), *await _slack(self.settings, plan, rooms)]


async def _telegram(settings: Settings, rooms: Rooms) -> list[Finding]:
    from bot.telegram import channel, checkup

    own = [each for each in rooms if each[1].chat.platform == channel.PLATFORM]
    try:
        token = settings.telegram_token()
        settings.export_proxies()
    except Refusal as refusal:
        return [Finding(checkup.NAME, refusal.reasons[0])]
    if token is None:
        return _without_a_token(checkup.NAME, "TELEGRAM_BOT_TOKEN", own)
    async with aclosing(channel.TelegramChannel(token, settings.telegram_api_url)) as telegram:
        return await checkup.findings(telegram.bot, own)


async def _slack(settings: Settings, plan: Plan, rooms: Rooms) -> list[Finding]:
    from bot.slack import channel, checkup

    own = [each for each in rooms if each[1].chat.platform == channel.PLATFORM]
    try:
        tokens, command = settings.slack_tokens(), slash_command(settings.slack_command)
        settings.export_proxies()
    except Refusal as refusal:
        return [Finding(checkup.NAME, refusal.reasons[0])]
    if tokens is None:
        return _without_a_token(checkup.NAME, "SLACK_BOT_TOKEN", own)
    async with aclosing(channel.SlackChannel(tokens.bot, settings.slack_api_url, command)) as slack:
        return await checkup.findings(
            slack.client, tokens.app, own, plan.invitations.by_slack_email
        )


def _without_a_token(platform: str, name: str, rooms: Rooms) -> list[Finding]:
    problem = _("It has rooms, but {name} is not set.", name=name)
    return [Finding(platform, problem, f".env: {name}=…")] if rooms else []


async def _service(turn: Turn) -> list[Finding]:
    stored = await turn.store.settings.get(LAST_ALIVE)
    if stored is None:
        return [Finding("opsroom", advice=_("It has never run on this database."))]
    if turn.now - (last_alive := datetime.fromisoformat(stored)) < SILENT_FOR:
        return [Finding("opsroom")]
    problem = _("It has not run since {time}, so nobody is being paged.", time=last_alive)
    return [Finding("opsroom", problem, "opsroom run")]


def _addresses(settings: Settings) -> list[Finding]:
    """Those with which the service would refuse to start."""
    checks: list[Callable[[], object]] = [settings.public_url]
    if routes := settings.fallback_urls():
        from bot.fallback import AppriseChannel

        checks += [partial(AppriseChannel, route, url) for route, url in routes.items()]
    found = []
    for check in checks:
        try:
            check()
        except Refusal as refusal:
            found.append(Finding(".env", refusal.reasons[0]))
    return found


def _disk(settings: Settings) -> Finding:
    folder = settings.opsroom_data
    database = settings.database_path
    free = shutil.disk_usage(folder).free
    # A backup needs the room of one more database.
    if free >= LEAST_FREE_BYTES + (database.stat().st_size if database.exists() else 0):
        return Finding(_("Disk"))
    problem = _("Only {number} MB is free under {path}.", number=free // 10**6, path=str(folder))
    remedy = _("Free some space, or lower {keys}.", keys="backups.keep, retention.days")
    return Finding(_("Disk"), problem, remedy)


def _backups(kept: Archive) -> Finding:
    age, every = kept.age(), timedelta(hours=kept.rules.every_hours)
    if not every or (age is not None and age < 2 * every):
        return Finding(_("Backups"))
    problem = _("{path} has no recent one.", path=str(kept.folder))
    remedy = _(
        "The service takes one a minute after it starts. See that it runs, and can write there."
    )
    return Finding(_("Backups"), problem, remedy)
