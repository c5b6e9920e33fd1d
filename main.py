"""The command line, and the one place where the parts are wired together."""

import asyncio
import io
import sys
import tempfile
from collections.abc import AsyncIterator, Sequence
from contextlib import AsyncExitStack, aclosing, asynccontextmanager
from functools import partial
from pathlib import Path
from typing import Annotated

import typer
import tzlocal
from typer import Argument, Option

from bot import logs, service
from bot.browser import BrowserChannel
from bot.channel import Channel
from bot.cli import access, alerting, classifying, exporting, registers, setting_up
from bot.cli.common import Json, Lang, terminal, wall_clock
from bot.core import Core
from bot.courier import Courier
from bot.drill import console, demo, script
from bot.drill.player import Drill
from bot.inbox import Inbox
from bot.settings import Settings
from bot.slack.manifest import slash_command
from domain.clock import Clock
from domain.plan import Plan
from domain.plan_text import parse_plan
from domain.text import Refusal, _, labelled
from handlers import invitations
from handlers.procedures import procedures_for
from handlers.turn import Workspace
from scheduler.sweep import Sweep
from scheduler.waker import Waker
from storage.database import Database

app = typer.Typer(
    help="A chat-ops bot for emergency coordination in health systems.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,  # its traces can show local variables, tokens among them
)
for commands in (setting_up, access, classifying, exporting, registers, alerting):
    app.add_typer(commands.app)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        app()
    except Refusal as refusal:
        terminal().say(refusal.reasons, to=sys.stderr)
        sys.exit(2)


@asynccontextmanager
async def open_core(
    path: Path,
    plan: Plan,
    clock: Clock,
    channels: Sequence[Channel],
    *,
    durable: bool = True,
    with_browser: bool = True,
) -> AsyncIterator[Core]:
    async with Database.open(path, durable=durable) as database:
        workspace = Workspace(database, plan, clock, procedures_for(plan))
        browser = BrowserChannel(workspace) if with_browser else None
        channels = [*channels, browser] if browser else channels
        sources = {channel.name: channel for channel in channels}
        couriers = [Courier(workspace, channel, sources) for channel in channels]
        yield Core(workspace, Inbox(workspace, sources), couriers, Sweep(workspace), browser)


open_scratch = partial(open_core, durable=False, with_browser=False)


@app.command()
def run(
    is_demo: Annotated[bool, Option("--demo", help="On scratch data, with no platform.")] = False,
) -> None:
    """Run the service: the board, the browser chat, and every platform that has its tokens."""
    settings = terminal().settings
    logs.configure(settings.tokens)
    if is_demo:
        with tempfile.TemporaryDirectory(prefix="opsroom-demo-") as folder:
            asyncio.run(serve_demo(settings, Path(folder, "demo.db")))
        return
    plan = terminal().plan()
    with service.only_instance(terminal().database_path().parent):
        asyncio.run(serve(settings, plan))


async def serve(settings: Settings, plan: Plan) -> None:
    # Imported here, because aiohttp and the SDKs take longer to load than most commands to run.
    from board import server
    from bot.slack.channel import SlackChannel
    from bot.slack.listener import SlackListener
    from bot.telegram.channel import TelegramChannel
    from bot.telegram.listener import TelegramListener
    from bot.webhooks import WebhookChannel
    from feeds import fetching, polling

    async with AsyncExitStack() as stack:
        telegram = slack = webhooks = None
        if slack_tokens := settings.slack_tokens():
            command = slash_command(settings.slack_command)
            slack = SlackChannel(slack_tokens.bot, settings.slack_api_url, command)
            stack.push_async_callback(slack.close)
        if token := settings.telegram_token():
            telegram = TelegramChannel(token, settings.telegram_api_url)
            stack.push_async_callback(telegram.close)
        if plan.webhooks:
            webhooks = WebhookChannel(plan.webhooks, settings.webhook_secret(), wall_clock)
            stack.push_async_callback(webhooks.close)
        channels = [channel for channel in (telegram, slack, webhooks) if channel]
        opening = open_core(terminal().database_path(), plan, wall_clock, channels)
        core = await stack.enter_async_context(opening)
        serving = server.serving(core, settings.opsroom_listen, settings.public_url())
        address = await stack.enter_async_context(serving)

        listeners: list[service.Listener] = []
        if telegram:
            listeners.append(TelegramListener(telegram, core.inbox))
        if slack and slack_tokens:
            listeners.append(slack_listener := SlackListener(slack, slack_tokens.app, core.inbox))
            stack.push_async_callback(slack_listener.close)
        if not listeners:
            terminal().say_how_to_add_tokens()
        async with core.workspace.turn() as turn:
            first_step = await invitations.first_step(turn, with_link=not listeners)
        terminal().say([labelled(_("Situation board"), address), *first_step])
        session = await stack.enter_async_context(fetching.new_session())
        polled = [key for key, source in plan.feeds.items() if source.url]
        pollers = [polling.Poller(core.workspace, session, key).run for key in polled]
        await service.serve(listeners, [*jobs_of(core), *pollers])


async def serve_demo(settings: Settings, path: Path) -> None:
    from board import server

    open_demo = partial(open_core, durable=False)
    plan = await demo.fill(open_demo, path, wall_clock(), tzlocal.get_localzone())
    async with (
        open_demo(path, plan, wall_clock, []) as core,
        server.serving(core, settings.opsroom_listen, is_demo=True) as address,
    ):
        terminal().say([_("The demo is ready. Open this link:"), address])
        await service.serve([], jobs_of(core))


def jobs_of(core: Core) -> list[service.Job]:
    return [Waker(core.workspace, core.sweep).run, *(each.run for each in core.couriers)]


@app.command()
def drill(
    name: Annotated[
        str | None, Argument(metavar="[SCRIPT]", help="A file, or a drill's name.")
    ] = None,
    plan: Annotated[Path | None, Option(help="A plan to use in place of your own.")] = None,
    lang: Lang = None,
    json: Json = False,
) -> None:
    """Run the real bot on scratch data and a simulated clock. Interactive without a script."""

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
