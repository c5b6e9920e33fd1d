"""`opsroom doctor`: everything that could keep a page from arriving, each with its remedy."""

import asyncio
import shutil
from contextlib import aclosing
from datetime import timedelta
from json import dumps

from typer import Exit, Typer

from bot.cli.common import Json, Lang, archive, is_missing, on_data, terminal
from bot.slack.manifest import slash_command
from domain.people.members import Binding
from domain.status.findings import Finding
from domain.text import Refusal, Text, _, labelled, spaced
from handlers.core.context import Workspace
from handlers.status import checkup

LEAST_FREE_BYTES = 500_000_000

app = Typer()


@app.command()
def doctor(json: Json = False, lang: Lang = None) -> None:
    """Check tokens, scopes, rooms, people, the rota, the disk and backups. Exits 1 on a problem."""
    terminal().speak(lang)
    if is_missing(terminal().location(making=False)):
        findings = asyncio.run(_examine_without_data())
    else:
        findings = on_data(_examine)
    for each in findings:
        terminal().say([_as_json(each)] if json else _in_words(each))
    if any(each.problem for each in findings):
        raise Exit(1)


def _as_json(finding: Finding) -> str:
    worded = {name: each and terminal().writer.text(each) for name, each in vars(finding).items()}
    return dumps({"ok": finding.problem is None, **worded}, ensure_ascii=False)


def _in_words(finding: Finding) -> list[Text]:
    remedy = [spaced("   →", finding.remedy)] if finding.remedy else []
    if finding.advice:
        return [spaced("⚠️", labelled(finding.subject, finding.advice)), *remedy]
    if finding.problem is None:
        return [spaced("✅", finding.subject)]
    return [spaced("❌", labelled(finding.subject, finding.problem)), *remedy]


async def _examine(workspace: Workspace) -> list[Finding]:
    routes = terminal().settings.fallback_urls()
    async with workspace.turn(reading=True) as turn:
        turn.store.people.known_to_be_stopped = terminal().settings.platforms_without_a_token()
        stored = await checkup.findings(turn, list(routes))
        rooms = [(turn.plan.name_of(e.room), e) for e in await turn.store.rooms.everything()]
    return [*await _telegram(rooms), *await _slack(rooms), *stored, _disk(), _backups()]


async def _examine_without_data() -> list[Finding]:
    """An empty database, made in the wrong folder, would give findings that mislead."""
    path = str(terminal().settings.database_path.resolve())
    remedy = _(
        "Run this in the service's folder, or set {name}. A new service makes it when it starts.",
        name="OPSROOM_DATA",
    )
    missing = Finding(_("Database"), _("There is no file {path}.", path=path), remedy)
    return [*await _telegram([]), *await _slack([]), missing]


async def _telegram(rooms: list[tuple[Text, Binding]]) -> list[Finding]:
    from bot.telegram import channel, checkup

    settings = terminal().settings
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


async def _slack(rooms: list[tuple[Text, Binding]]) -> list[Finding]:
    from bot.slack import channel, checkup

    settings = terminal().settings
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
            slack.client, tokens.app, own, terminal().plan().invitations.by_slack_email
        )


def _without_a_token(platform: str, name: str, rooms: list[tuple[Text, Binding]]) -> list[Finding]:
    problem = _("It has rooms, but {name} is not set.", name=name)
    return [Finding(platform, problem, f".env: {name}=…")] if rooms else []


def _disk() -> Finding:
    folder = terminal().settings.opsroom_data
    database = terminal().settings.database_path
    free = shutil.disk_usage(folder).free
    # A backup needs the room of one more database.
    if free >= LEAST_FREE_BYTES + (database.stat().st_size if database.exists() else 0):
        return Finding(_("Disk"))
    problem = _("Only {number} MB is free under {path}.", number=free // 10**6, path=str(folder))
    remedy = _("Free some space, or lower {keys}.", keys="backups.keep, retention.days")
    return Finding(_("Disk"), problem, remedy)


def _backups() -> Finding:
    kept = archive()
    age, every = kept.age(), timedelta(hours=kept.rules.every_hours)
    if not every or (age is not None and age < 2 * every):
        return Finding(_("Backups"))
    problem = _("{path} has no recent one.", path=str(kept.folder))
    remedy = _(
        "The service takes one a minute after it starts. See that it runs, and can write there."
    )
    return Finding(_("Backups"), problem, remedy)
