"""An incident's level at the command line."""

import sys
from collections.abc import Iterator
from json import dumps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option, Typer

from bot.cli.options import Encoding, Json, Lang, terminal
from domain.text import Refusal, Text, _, counted
from handlers.incident import classifying
from locales.decoding import read_bytes

if TYPE_CHECKING:
    from handlers.incident.classifying_tables import FigureTable

app = Typer()

Typed = Annotated[str | None, Option(metavar="X")]


@app.command()
def classify(
    file: Annotated[Path | None, Argument(help="A table: CSV, TSV, xlsx, xls or ods.")] = None,
    deaths: Typed = None,
    injured: Typed = None,
    affected: Typed = None,
    loss: Typed = None,
    counties: Typed = None,
    provinces: Typed = None,
    disrupted: Annotated[bool, Option("--disrupted", help="Services are disrupted.")] = False,
    magnitude: Typed = None,
    column: Annotated[list[str] | None, Option(help='Such as deaths="Total Deaths".')] = None,
    ignore: Annotated[list[str] | None, Option(help="A column to leave out.")] = None,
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
        record = dumps(outcome.as_record(terminal().writer), ensure_ascii=False)
        terminal().say([record] if json else outcome.in_words())
    elif any(value is not None for value in typed.values()):
        raise Refusal(_("Give either a file or figures, not both."))
    else:
        from handlers.incident.classifying_tables import FigureTable  # typed figures need less

        table = FigureTable(read_bytes(file), encoding, column or [], loss_unit, ignore or [])
        _show_table(table, json)


def _show_table(table: "FigureTable", as_json: bool) -> None:
    terminal().say(table.notes(), to=sys.stderr)
    unread = 0

    def lines() -> Iterator[Text]:
        nonlocal unread
        for row in terminal().with_progress(table.classify(terminal().plan()), len(table)):
            unread += isinstance(row.outcome, Refusal)
            yield row.as_json(terminal().writer) if as_json else row.in_words()

    terminal().say_many(lines())
    terminal().say(table.warnings(), to=sys.stderr)
    if unread:
        raise Refusal(
            counted("{count} row could not be read.", "{count} rows could not be read.", unread)
        )
