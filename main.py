"""The command line, and the one place where the parts are wired together.

Each function imports the parts that it wires, so that a command loads only what it needs.
"""

from __future__ import annotations

import atexit
import gc
import io
import logging
import os
import sys
import tempfile
from collections.abc import AsyncIterator, Callable, Collection, Sequence
from contextlib import AsyncExitStack, aclosing, asynccontextmanager, suppress
from dataclasses import dataclass, field
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Argument, Option

from bot.cli import listing
from bot.cli.options import Json, Lang, terminal, wall_clock
from bot.service import priority

if TYPE_CHECKING:
    from bot.channel import Channel
    from bot.core import Core
    from bot.inbox import Inbox
    from bot.service import lifetime
    from bot.settings import Settings
    from bot.webhooks import WebhookChannel
    from domain.clock import Clock
    from domain.plan.schema import Plan
    from domain.text import Refusal
    from handlers.core.context import Turn
    from scheduler.waker import Waker
    from storage.database import Database
    from storage.locations import Location

log = logging.getLogger(__name__)


def command_line(wanted: Collection[str]) -> typer.Typer:
    app = typer.Typer(
        help="A chat-ops bot for emergency coordination in health systems.",
        callback=_options,
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,  # its traces can show local variables, tokens among them
    )
    app.command()(run)
    app.command()(drill)
    listing.add_commands(app, wanted)
    return app


@cache
def __getattr__(name: str) -> typer.Typer:
    """`main.app` is the whole command line, for programs that use it from Python."""
    if name != "app":
        raise AttributeError(name)
    return command_line(listing.NAMES)


def _show_version(is_asked: bool) -> None:
    if is_asked:
        from importlib import metadata

        print("opsroom", metadata.version("opsroom"))
        raise typer.Exit


def _options(
    version: Annotated[
        bool, Option("--version", help="Print the version.", callback=_show_version, is_eager=True)
    ] = False,
) -> None:
    pass


def main() -> None:
    atexit.register(gc.freeze)  # a last search for garbage would be a sixth of a short command
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    if sys.argv[1:] and sys.argv[1] in listing.LONG_READS:
        priority.give_way(os.getpid())  # before its modules are loaded, which is much of its work
    try:
        command_line(sys.argv[1:])()
    except Exception as error:
        from domain.text import Refusal, _
        from storage.sql import StorageFailure

        if isinstance(error, StorageFailure):
            error = Refusal(_("Nothing was stored: {why}", why=str(error)))
        if not isinstance(error, Refusal):
            raise
        terminal().say(error.reasons, to=sys.stderr)
        sys.exit(2)


def wire(
    database: Database,
    plan: Plan,
    clock: Clock,
    channels: Sequence[Channel],
    *,
    with_browser: bool = True,
) -> Core:
    from bot.browser.channel import BrowserChannel
    from bot.core import Core
    from bot.delivery.courier import Courier
    from bot.inbox import Inbox
    from handlers.core.context import Workspace
    from handlers.procedures import procedures_for
    from scheduler.sweep import Sweep
    from scheduler.timekeeper import Timekeeper

    workspace = Workspace(
        database,
        plan,
        clock,
        procedures_for(plan),
        before_turn=Timekeeper(),
        procedures_for=procedures_for,
    )
    browser = BrowserChannel(workspace) if with_browser else None
    if browser:
        from bot.browser.push import PushChannel  # with aiohttp, which most commands do without

        channels = [*channels, browser, PushChannel(workspace)]
    sources = {channel.name: channel for channel in channels}
    couriers = [Courier(workspace, channel, sources) for channel in channels]
    return Core(workspace, Inbox(workspace, sources), couriers, Sweep(workspace), browser)


@asynccontextmanager
async def open_scratch(
    location: Location,
    plan: Plan,
    clock: Clock,
    channels: Sequence[Channel],
    *,
    with_browser: bool = False,
) -> AsyncIterator[Core]:
    """For drills and the demo, whose commits need not wait for the disk."""
    from storage.database import Database

    async with Database.open(location, durable=False) as database:
        yield wire(database, plan, clock, channels, with_browser=with_browser)


def run(
    is_demo: Annotated[bool, Option("--demo", help="On scratch data, with no platform.")] = False,
) -> None:
    """Run the service: the board, the browser chat, and every platform that has its tokens."""
    from bot.service import lifetime, logs

    settings = terminal().settings
    logs.configure(settings.secrets)
    if is_demo:
        with tempfile.TemporaryDirectory(prefix="opsroom-demo-") as folder:
            lifetime.run_until_stopped(serve_demo(settings, Path(folder, "demo.db")))
    else:
        lifetime.run_until_stopped(serve_when_active(settings, _plan_to_start_with()))


def _plan_to_start_with() -> Plan:
    """Where a plan may be stored, a slip in the file must not keep the service from paging."""
    from bot.cli.common import is_missing

    is_new = is_missing(terminal().location(making=False))
    return terminal().plan() if is_new else terminal().plan_or_default()


async def serve_when_active(settings: Settings, plan: Plan) -> None:
    """The platforms' channels are made first, so that a standby finds its mistakes now."""
    from bot.cli.common import archive
    from bot.service import lifetime, standby
    from locales import gazetteer
    from storage.database import Database

    gazetteer.towns(gazetteer.countries_of(plan))  # now, so that no alarm waits for them
    location, before_migrating = terminal().location(), archive().before_migrating
    async with AsyncExitStack() as stack:
        work = partial(serve, settings, plan, await open_platforms(stack, settings, plan))
        if isinstance(location, str):
            await standby.take_turns(
                location, before_migrating, work, partial(work, is_a_start=False)
            )
            return
        with lifetime.only_instance(location.parent):
            async with Database.open(location, before_migrating=before_migrating) as database:
                await work(database)


@dataclass
class Platforms:
    channels: list[Channel] = field(default_factory=list)
    listeners: list[Callable[[Inbox], lifetime.Listener]] = field(default_factory=list)
    refused: dict[str, Refusal] = field(default_factory=dict)  # for their settings
    webhooks: WebhookChannel | None = None

    def listen(self, channel: Channel, make: Callable[[Inbox], lifetime.Listener]) -> None:
        from bot.service.listening import Watched

        self.channels.append(channel)
        self.listeners.append(lambda inbox: Watched(channel.name, make(inbox), inbox.workspace))


async def open_platforms(stack: AsyncExitStack, settings: Settings, plan: Plan) -> Platforms:
    """Each SDK is imported only where it is used, since each takes time and memory to load."""
    from domain.text import Refusal

    with suppress(Refusal):  # which each platform that needs it then meets
        settings.export_proxies()
    platforms = Platforms()
    for name, open_one in (("slack", _open_slack), ("telegram", _open_telegram)):
        try:
            await open_one(stack, settings, platforms)
        except Refusal as refusal:
            log.error("%s cannot start with these settings", name)
            platforms.refused[name] = refusal
    if plan.webhooks or settings.has_a_webhook_secret:
        from bot.webhooks import WebhookChannel

        webhooks = WebhookChannel(plan.webhooks, settings.webhook_secret(), wall_clock)
        platforms.channels.append(await stack.enter_async_context(aclosing(webhooks)))
        platforms.webhooks = webhooks
    if routes := settings.fallback_urls():
        from bot.fallback import AppriseChannel

        platforms.channels += [AppriseChannel(route, url) for route, url in routes.items()]
    return platforms


async def _open_slack(stack: AsyncExitStack, settings: Settings, platforms: Platforms) -> None:
    if tokens := settings.slack_tokens():
        from bot.slack.channel import SlackChannel
        from bot.slack.listener import SlackListener
        from bot.slack.manifest import slash_command

        settings.export_proxies()
        command = slash_command(settings.slack_command)
        slack = SlackChannel(tokens.bot, settings.slack_api_url, command)
        await stack.enter_async_context(aclosing(slack))
        platforms.listen(slack, partial(SlackListener, slack, tokens.app))


async def _open_telegram(stack: AsyncExitStack, settings: Settings, platforms: Platforms) -> None:
    if token := settings.telegram_token():
        from bot.telegram.channel import TelegramChannel
        from bot.telegram.listener import TelegramListener

        settings.export_proxies()
        is_paced = settings.opsroom_pacing != "off"
        telegram = TelegramChannel(token, settings.telegram_api_url, is_paced)
        await stack.enter_async_context(aclosing(telegram))
        platforms.listen(telegram, partial(TelegramListener, telegram))


async def _note_what_is_not_running(turn: Turn, platforms: Platforms) -> None:
    from bot.settings import TOKENS
    from handlers.status import outages

    for name, variable in TOKENS.items():
        if name in platforms.refused:
            await outages.cannot_start(turn, name, platforms.refused[name])
        elif name not in {each.name for each in platforms.channels}:
            await outages.has_no_token(turn, name, variable)


async def serve(
    settings: Settings,
    plan: Plan,
    platforms: Platforms,
    database: Database,
    is_a_start: bool = True,
) -> None:
    from board import server
    from bot.cli.common import archive
    from bot.service import lifetime
    from bot.service.backups import Keeper
    from bot.service.examination import Examiner
    from bot.service.file_work import InOwnProcess
    from bot.service.monitor import Monitor
    from bot.service.plan_file import PlanFile, take_up
    from bot.service.plan_follower import PlanFollower
    from domain.text import _, labelled
    from feeds import fetching, polling
    from handlers.messaging import fallback
    from handlers.people import invitations
    from scheduler.waker import Waker

    core, file = wire(database, plan, wall_clock, platforms.channels), PlanFile.of(settings)
    workspace, listeners = core.workspace, [each(core.inbox) for each in platforms.listeners]
    workspace.apart = InOwnProcess(database.location) if database.location else None
    terminal().say(await take_up(workspace, file, is_a_start))
    if platforms.webhooks:
        platforms.webhooks.hooks = lambda: workspace.plan.webhooks
    examiner = Examiner(settings, archive())
    async with (
        server.serving(
            core, settings.opsroom_listen, settings.public_url(), examiner=examiner
        ) as address,
        fetching.new_session() as session,
    ):
        async with workspace.turn() as turn:
            await turn.store.settings.put(fallback.ROUTES, " ".join(settings.fallback_urls()))
            await _note_what_is_not_running(turn, platforms)
            first_step = await invitations.first_step(turn, with_link=not listeners)
        if not listeners:
            terminal().say_how_to_add_tokens()
        terminal().say([labelled(_("Situation board"), address), *first_step])
        waker = Waker(workspace, core.sweep)
        poller_of = partial(polling.Poller, workspace, session)
        jobs = [
            *jobs_of(core, waker),
            PlanFollower(workspace, file, lambda key: poller_of(key).run, waker.wake).run,
            Monitor(workspace, session, settings.heartbeat_url).run,
            Keeper(workspace, archive()).run,
        ]
        await lifetime.serve(listeners, jobs)


async def serve_demo(settings: Settings, path: Path) -> None:
    import tzlocal

    from board import server
    from bot.drill import demo
    from bot.service import lifetime
    from domain.text import _

    open_demo = partial(open_scratch, with_browser=True)
    plan = await demo.fill(open_demo, path, wall_clock(), tzlocal.get_localzone())
    async with (
        open_demo(path, plan, wall_clock, []) as core,
        server.serving(core, settings.opsroom_listen, is_demo=True) as address,
    ):
        terminal().say([_("The demo is ready. Open this link:"), address])
        await lifetime.serve([], jobs_of(core))


def jobs_of(core: Core, waker: Waker | None = None) -> list[lifetime.Job]:
    from scheduler.waker import Waker

    waker = waker or Waker(core.workspace, core.sweep)
    taking_in = [core.inbox.downloads.run, core.inbox.errands.run]
    return [waker.run, *taking_in, *(each.run for each in core.couriers)]


def drill(
    name: Annotated[
        str | None, Argument(metavar="[SCRIPT]", help="A file, or a drill's name.")
    ] = None,
    plan: Annotated[Path | None, Option(help="A plan to use in place of your own.")] = None,
    lang: Lang = None,
    json: Json = False,
) -> None:
    """Run the real bot on scratch data and a simulated clock. Interactive without a script."""
    import asyncio

    from bot.drill import console, script
    from bot.drill.player import Drill
    from domain.plan.parsing import parse_plan

    async def play(folder: Path) -> None:
        screen = console.Screen(terminal().writer, json)
        player = Drill(open_scratch, folder / "drill.db", rules, screen.show, isolates=json)
        async with aclosing(player):
            if text is None:
                await console.play_interactively(player, screen)
            else:
                await console.play_script(player, text, screen)

    terminal().speak(lang)
    is_shipped = name in script.shipped() and not Path(name).is_file()
    text = None if name is None else script.load(name)
    # A shipped drill is written for the shipped plan.
    rules = parse_plan() if is_shipped and not plan else terminal().plan(plan)
    with tempfile.TemporaryDirectory(prefix="opsroom-drill-") as folder:
        asyncio.run(play(Path(folder)))


if __name__ == "__main__":
    main()
