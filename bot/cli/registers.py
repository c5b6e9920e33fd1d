"""The roster, and the register of sites."""

from collections.abc import Awaitable, Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Option, Typer

from bot.cli import importing
from bot.cli.common import in_one_turn, on_data, on_data_or_none
from bot.cli.options import Encoding, Lang, Target, terminal
from domain.messages import Line
from handlers.alarms import register, units
from handlers.core.context import Turn, Workspace
from handlers.people import roster, roster_file
from locales.decoding import read_bytes

app = Typer()
roster_app = Typer(help="The contact directory.", no_args_is_help=True)
sites_app = Typer(help="The register of sites and their panic buttons.", no_args_is_help=True)
app.add_typer(roster_app, name="roster")
app.add_typer(sites_app, name="sites")

Yes = Annotated[bool, Option("--yes", "-y", help="Import without asking.")]
DryRun = Annotated[bool, Option("--dry-run", help="Only show the preview.")]


@roster_app.command("import")
def import_roster(
    file: Path,
    yes: Yes = False,
    dry_run: DryRun = False,
    encoding: Encoding = None,
    lang: Lang = None,
    column: Annotated[list[str] | None, Option(help='Such as mobile="Pager no."')] = None,
) -> None:
    """Preview a list of people, import all of it or nothing, and invite those who are new."""
    terminal().speak(lang)
    request = _import_request(file, yes, dry_run, encoding)
    _run_import(importing.import_roster, replace(request, columns=column or ()))


def _run_import(
    run: Callable[[importing.Request, Workspace], Awaitable[None]], request: importing.Request
) -> None:
    if request.approved is False:
        on_data_or_none(partial(run, request))
    else:
        on_data(partial(run, request), may_create=True)


def _import_request(
    file: Path, yes: bool, dry_run: bool, encoding: str | None
) -> importing.Request:
    approved = False if dry_run else yes or None
    return importing.Request(terminal(), read_bytes(file), encoding, approved)


@roster_app.command("export")
def export_roster(file: Target = None, lang: Lang = None) -> None:
    """Export the roster, in the form that import reads."""
    terminal().speak(lang)
    people = in_one_turn(lambda turn: turn.store.people.everyone(), reading=True)
    terminal().save_table(roster_file.as_rows(terminal().plan(), people, terminal().writer), file)


@roster_app.command("invite")
def invite_roster(lang: Lang = None) -> None:
    """Print a new personal invitation for everyone who has not joined."""
    terminal().speak(lang)
    importing.show_invitations(terminal(), on_data(partial(roster.invite_the_rest, issuer=None)))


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
    _run_import(importing.import_sites, _import_request(file, yes, dry_run, encoding))


@sites_app.command("export")
def export_sites(file: Target = None, lang: Lang = None) -> None:
    """Export the register, in the form that import reads."""
    terminal().speak(lang)
    terminal().save_table(in_one_turn(register.table, reading=True)(terminal().writer), file)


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
