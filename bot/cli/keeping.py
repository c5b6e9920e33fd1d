"""Looking after the data: backups, the move to PostgreSQL, and erasure."""

import asyncio
from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

from typer import Argument, Option, Typer

from bot.cli.common import archive, in_one_turn, must_exist
from bot.cli.options import Lang, terminal
from bot.service import lifetime
from domain.refusals import say_which
from domain.text import Refusal, _
from handlers.people import erasure
from locales.arguments import read_ref
from storage import backups
from storage.database import Database
from storage.locations import connect

app = Typer()


@app.command()
def backup(
    file: Path,
    overwrite: Annotated[
        bool, Option("--overwrite", "--force", help="Replace an earlier backup of that name.")
    ] = False,
    lang: Lang = None,
) -> None:
    """Write a consistent, checked copy of the data and the plan. The service may be running."""
    terminal().speak(lang)
    must_exist(terminal().location(making=False))
    exists = _("{path} already exists, and was left as it is.", path=str(file))
    if file.exists() and not _is_replaceable(file):
        raise Refusal(exists)
    if file.exists() and file.stat().st_size and not overwrite:
        raise Refusal(exists, _("To replace it, add {flag}.", flag="--overwrite"))
    asyncio.run(archive().write(file))
    terminal().say([_("Wrote {path}.", path=str(file))])


def _is_replaceable(file: Path) -> bool:
    """An earlier backup or an empty file is, and the live database is not."""
    live = terminal().settings.database_path
    if not file.is_file() or (live.exists() and file.samefile(live)):
        return False
    with file.open("rb") as opened:
        return opened.read(15) in (b"", b"SQLite format 3")


@app.command()
def restore(file: Path, lang: Lang = None) -> None:
    """Put a backup into an empty data folder, or an empty PostgreSQL database."""
    terminal().speak(lang)
    if not file.is_file():
        raise Refusal(_("There is no file {path}.", path=str(file)))
    target, plan_path = terminal().location(), terminal().settings.plan_path
    with lifetime.only_instance(plan_path.parent) if isinstance(target, Path) else nullcontext():
        plan = asyncio.run(backups.restore(file, target))
    terminal().say([_("The data has been restored.")])
    if plan is not None and not plan_path.exists():
        terminal().save(plan, plan_path)
    elif plan is not None and plan != plan_path.read_bytes():
        terminal().say([_("{path} already exists, and was left as it is.", path=str(plan_path))])


@app.command("move-to-postgres")
def move_to_postgres(lang: Lang = None) -> None:
    """Copy the data folder's SQLite database to OPSROOM_DATABASE_URL. Stop the service first."""

    async def move(source: Path, url: str) -> None:
        before = archive(source).before_migrating
        async with Database.open(source, before_migrating=before), connect(source) as sql:
            await backups.copy_all(sql, url)

    terminal().speak(lang)
    source, target = terminal().settings.database_path, terminal().location()
    if isinstance(target, Path):
        raise Refusal(_("{name} is missing.", name="OPSROOM_DATABASE_URL"))
    must_exist(source)
    with lifetime.only_instance(source.parent):
        asyncio.run(move(source, target))
        terminal().settings.moved_mark.touch()
    terminal().say([_("The data is in PostgreSQL. {path} is no longer used.", path=str(source))])


@app.command()
def erase(person: Annotated[str, Argument(help="Such as P-2.")], lang: Lang = None) -> None:
    """Erase the contact details and private chats of somebody who has been removed."""
    terminal().speak(lang)
    ref = read_ref(person) or ""
    if not ref.startswith("P-"):
        raise say_which("erase P-2")
    traces = in_one_turn(lambda turn: erasure.traces_of(turn, ref), reading=True)
    terminal().say([in_one_turn(lambda turn: erasure.erase(turn, ref, traces, None))])
