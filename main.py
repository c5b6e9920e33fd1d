"""The command line, and the one place where the parts are wired together."""

import asyncio
import io
import sys
import tempfile
from collections.abc import AsyncIterator, Awaitable, Callable, Sequence
from contextlib import AsyncExitStack, aclosing, asynccontextmanager
from datetime import UTC, datetime
from functools import cache, partial
from json import dumps
from pathlib import Path
from typing import Annotated, TypeVar

import typer
import tzlocal
from typer import Argument, Option

from bot import classify_console, import_console, logs, service
from bot.channel import Channel
from bot.core import Core
from bot.courier import Courier
from bot.drill import console, script
from bot.drill.player import Drill
from bot.inbox import Inbox
from bot.slack.manifest import manifest, slash_command
from bot.terminal import Terminal
from domain.clock import Clock
from domain.messages import Line
from domain.people import Role
from domain.plan import Plan
from domain.plan_parts import Feature
from domain.plan_text import build_plan, parse_plan, starter_plan
from domain.text import Language, Refusal, _, labelled
from handlers import classifying, exports, invitations, roster, roster_file
from handlers.alarms import register, units
from handlers.classifying_tables import FigureTable
from handlers.hq.calendar import export as calendar_export
from handlers.procedures import procedures_for
from handlers.turn import Turn, Workspace
from locales.decoding import read_bytes
from scheduler.sweep import Sweep
from scheduler.waker import Waker
from storage.database import Database

app = typer.Typer(
    help="A chat-ops bot for emergency coordination in health systems.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,  # its traces can show local variables, tokens among them
)
roster_app = typer.Typer(help="The contact directory.", no_args_is_help=True)
app.add_typer(roster_app, name="roster")
sites_app = typer.Typer(help="The register of sites and their panic buttons.", no_args_is_help=True)
app.add_typer(sites_app, name="sites")
terminal = cache(Terminal)

Lang = Annotated[Language | None, Option(help="The language of the output.")]
Json = Annotated[bool, Option("--json", help="Print one JSON object a line.")]
Encoding = Annotated[str | None, Option(help="Where the file does not show it: windows-1255, say.")]
Target = Annotated[Path | None, Argument(help="An xlsx, CSV or TSV file; default: CSV on screen.")]
Yes = Annotated[bool, Option("--yes", "-y", help="Import without asking.")]
DryRun = Annotated[bool, Option("--dry-run", help="Only show the preview.")]
Result = TypeVar("Result")
Typed = Annotated[str | None, Option(metavar="X")]


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        app()
    except Refusal as refusal:
        terminal().say(refusal.reasons, to=sys.stderr)
        sys.exit(2)


def wall_clock() -> datetime:
    return datetime.now(UTC)


@asynccontextmanager
async def open_core(
    path: Path, plan: Plan, clock: Clock, channels: Sequence[Channel], *, durable: bool = True
) -> AsyncIterator[Core]:
    async with Database.open(path, durable=durable) as database:
        workspace = Workspace(database, plan, clock, procedures_for(plan))
        sources = {channel.name: channel for channel in channels}
        couriers = [Courier(workspace, channel, sources) for channel in channels]
        yield Core(workspace, Inbox(workspace, sources), couriers, Sweep(workspace))


open_scratch = partial(open_core, durable=False)


def on_data(work: Callable[[Workspace], Awaitable[Result]]) -> Result:
    """Does some work on the service's database, whether or not the service is running."""

    async def opened() -> Result:
        plan, path = terminal().plan(), terminal().database_path()
        async with open_core(path, plan, wall_clock, []) as core:
            return await work(core.workspace)

    return asyncio.run(opened())


def in_one_turn(work: Callable[[Turn], Awaitable[Result]]) -> Result:
    async def committed(workspace: Workspace) -> Result:
        async with workspace.turn() as turn:
            return await work(turn)

    return on_data(committed)


@app.command()
def run() -> None:
    """Run the service on every platform that has its tokens. With none, open a drill."""
    settings, plan = terminal().settings, terminal().plan()
    if not settings.tokens:
        terminal().say_how_to_add_tokens()
        drill()
        return
    logs.configure(settings.tokens)
    with service.only_instance(terminal().database_path().parent):
        asyncio.run(serve(plan))


async def serve(plan: Plan) -> None:
    # Imported here, because the SDKs take longer to load than most commands take to run.
    from board import server
    from bot.slack.channel import SlackChannel
    from bot.slack.listener import SlackListener
    from bot.telegram.channel import TelegramChannel
    from bot.telegram.listener import TelegramListener

    settings = terminal().settings
    async with AsyncExitStack() as stack:
        telegram = slack = None
        if slack_tokens := settings.slack_tokens():
            command = slash_command(settings.slack_command)
            slack = SlackChannel(slack_tokens.bot, settings.slack_api_url, command)
            stack.push_async_callback(slack.close)
        if token := settings.telegram_token():
            telegram = TelegramChannel(token, settings.telegram_api_url)
            stack.push_async_callback(telegram.close)
        channels = [channel for channel in (telegram, slack) if channel]
        opening = open_core(terminal().database_path(), plan, wall_clock, channels)
        core = await stack.enter_async_context(opening)

        if plan.runs(Feature.ALARMS):
            await stack.enter_async_context(
                server.serving(server.application(core.workspace), settings.opsroom_listen)
            )

        listeners: list[service.Listener] = []
        if telegram:
            listeners.append(TelegramListener(telegram, core.inbox))
        if slack and slack_tokens:
            listeners.append(slack_listener := SlackListener(slack, slack_tokens.app, core.inbox))
            stack.push_async_callback(slack_listener.close)
        jobs = [Waker(core.workspace, core.sweep).run, *(each.run for each in core.couriers)]
        async with core.workspace.turn() as turn:
            terminal().say(await invitations.first_step(turn))
        await service.serve(listeners, jobs)


@app.command()
def init(
    timezone: Annotated[str, Option(help="Such as Asia/Tehran; default: this machine's.")] = "",
    languages: Annotated[str, Option(help="With commas, the main one first.")] = "en,he,fa,ja",
    profile: Annotated[
        str, Option(help="headquarters, county or hospital; asked if left out.")
    ] = "",
) -> None:
    """Write a short, commented plan into the data folder."""
    zone = timezone or tzlocal.get_localzone_name() or "UTC"
    own = {"timezone": zone, "languages": languages.replace(",", " ").split()}
    plan = build_plan({**own, "profile": profile or terminal().choose_profile()})
    terminal().write_plan(starter_plan(plan))
    terminal().say([labelled(_("Time zone"), zone)])


@app.command("slack-manifest")
def slack_manifest(
    command: Annotated[str, Option(help="The slash command; default: SLACK_COMMAND or /ops.")] = "",
    lang: Lang = None,
) -> None:
    """Print the manifest from which to create the Slack app."""
    terminal().speak(lang)
    print(manifest(command or terminal().settings.slack_command, terminal().writer))


@app.command()
def invite(
    role: Annotated[list[str], Option(help=", ".join(Role))],
    desk: Annotated[list[str] | None, Option(help="The key of a desk or a forum.")] = None,
    uses: Annotated[int, Option(help="How many people can join with it.")] = 1,
    lang: Lang = None,
) -> None:
    """Print an expiring invitation, with its bare code on the last line."""

    async def issue(turn: Turn) -> list[Line]:
        roles, groups = invitations.read_standing(turn.plan, " ".join(role + (desk or [])))
        issued = await invitations.issue(turn, None, roles=roles, groups=groups, uses=uses)
        return invitations.instructions(turn.plan, issued)

    terminal().speak(lang)
    terminal().say(in_one_turn(issue))


@app.command()
def classify(
    file: Annotated[Path | None, Argument(help="A table: CSV, TSV or xlsx.")] = None,
    deaths: Typed = None,
    injured: Typed = None,
    affected: Typed = None,
    loss: Typed = None,
    counties: Typed = None,
    provinces: Typed = None,
    disrupted: Annotated[bool, Option("--disrupted", help="Services are disrupted.")] = False,
    magnitude: Typed = None,
    column: Annotated[list[str] | None, Option(help='Such as deaths="Total Deaths".')] = None,
    loss_unit: Annotated[str | None, Option(help='Such as "million dollars".')] = None,
    encoding: Encoding = None,
    lang: Lang = None,
    json: Json = False,
) -> None:
    """Give an incident's level and why, or each row's in a table. A bare loss is in dollars."""
    terminal().speak(lang)
    typed = {"deaths": deaths, "injured": injured, "affected": affected, "loss": loss}
    typed |= {"counties": counties, "provinces": provinces, "magnitude": magnitude}
    typed["disrupted"] = "yes" if disrupted else None
    if file is None:
        outcome = classifying.classify_typed(terminal().plan(), typed)
        classify_console.show_one(terminal(), outcome, json)
    elif any(value is not None for value in typed.values()):
        raise Refusal(_("Give either a file or figures, not both."))
    else:
        table = FigureTable(read_bytes(file), encoding, column or [], loss_unit)
        classify_console.show_table(terminal(), table, json)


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


@app.command()
def export(
    subject: exports.Subject, file: Target = None, json: Json = False, lang: Lang = None
) -> None:
    """Export the items, the journal, or the inputs that failed."""
    terminal().speak(lang)
    records = in_one_turn(lambda turn: exports.records(turn, subject, terminal().writer))
    if json:
        terminal().say(dumps(each, ensure_ascii=False) for each in records)
    else:
        terminal().save_table(exports.as_rows(records), file)


@app.command()
def calendar(
    file: Annotated[Path | None, Argument(help="Default: standard output.")] = None,
    lang: Lang = None,
) -> None:
    """Export the rota and the meetings as iCalendar."""
    terminal().speak(lang)
    terminal().save(in_one_turn(lambda turn: calendar_export(turn, terminal().writer)), file)


@roster_app.command("import")
def import_roster(
    file: Path,
    yes: Yes = False,
    dry_run: DryRun = False,
    encoding: Encoding = None,
    lang: Lang = None,
) -> None:
    """Preview a table of people, import all of it or nothing, and invite those who are new."""
    terminal().speak(lang)
    on_data(partial(import_console.import_roster, _import_request(file, yes, dry_run, encoding)))


def _import_request(
    file: Path, yes: bool, dry_run: bool, encoding: str | None
) -> import_console.Request:
    approved = False if dry_run else yes or None
    return import_console.Request(terminal(), read_bytes(file), encoding, approved)


@roster_app.command("export")
def export_roster(file: Target = None, lang: Lang = None) -> None:
    """Export the roster, in the form that import reads."""
    terminal().speak(lang)
    people = in_one_turn(lambda turn: turn.store.people.everyone())
    terminal().save_table(roster_file.as_rows(people, terminal().writer), file)


@roster_app.command("invite")
def invite_roster(lang: Lang = None) -> None:
    """Print a new personal invitation for everyone who has not joined."""
    terminal().speak(lang)
    import_console.show_invitations(
        terminal(), in_one_turn(partial(roster.invite_the_rest, issuer=None))
    )


@sites_app.command("import")
def import_sites(
    file: Path,
    yes: Yes = False,
    dry_run: DryRun = False,
    encoding: Encoding = None,
    lang: Lang = None,
) -> None:
    """Preview a table of sites and units, and import all of it or nothing."""
    terminal().speak(lang)
    on_data(partial(import_console.import_sites, _import_request(file, yes, dry_run, encoding)))


@sites_app.command("export")
def export_sites(file: Target = None, lang: Lang = None) -> None:
    """Export the register, in the form that import reads."""
    terminal().speak(lang)
    terminal().save_table(in_one_turn(register.table)(terminal().writer), file)


@sites_app.command("key")
def unit_key(
    unit: str,
    revoke: Annotated[bool, Option("--revoke", help="Give it no new key.")] = False,
    lang: Lang = None,
) -> None:
    """Print a new key for a unit, bare on the last line. Its old key stops working."""

    async def change(turn: Turn) -> list[Line]:
        found, _site = await units.find(turn, unit)
        if revoke:
            return [await units.revoke_key(turn, found, None)]
        return await units.new_key(turn, found, None)

    terminal().speak(lang)
    terminal().say(in_one_turn(change))


if __name__ == "__main__":
    main()
