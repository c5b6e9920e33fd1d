"""The options that commands share, and the terminal. Every start loads this, so it stays light."""

from datetime import UTC, datetime
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from domain.languages import Language

if TYPE_CHECKING:
    from bot.cli.terminal import Terminal

Lang = Annotated[Language | None, Option(help="The language of the output.")]
Json = Annotated[bool, Option("--json", help="Print one JSON object a line.")]
Encoding = Annotated[str | None, Option(help="Where the file does not show it: windows-1255, say.")]
Target = Annotated[Path | None, Argument(help="An xlsx, CSV or TSV file; default: CSV on screen.")]


@cache
def terminal() -> "Terminal":
    from bot.cli.terminal import Terminal

    return Terminal()


def wall_clock() -> datetime:
    return datetime.now(UTC)
