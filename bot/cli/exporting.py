"""The record and the calendar, as files."""

from json import dumps
from pathlib import Path
from typing import Annotated

from typer import Argument, Typer

from bot.cli.common import in_one_turn
from bot.cli.options import Json, Lang, Target, terminal
from handlers.rota.calendar import export as calendar_export
from handlers.status import exports

app = Typer()


@app.command()
def export(
    subject: exports.Subject, file: Target = None, json: Json = False, lang: Lang = None
) -> None:
    """Export the items, the journal, or the inputs that failed."""
    terminal().speak(lang)
    records = in_one_turn(
        lambda turn: exports.records(turn, subject, terminal().writer), reading=True
    )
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
    terminal().save(
        in_one_turn(lambda turn: calendar_export(turn, terminal().writer), reading=True), file
    )
