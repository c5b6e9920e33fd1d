"""How long the readers take on awkward input, at one size and at four times that size."""

import contextlib
import time
from collections.abc import Callable
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

from bot.delivery.pages import Layout, paginate
from domain.limits import MESSAGE_CHARACTERS
from domain.messages import Kind, compose
from domain.text import Language, Refusal
from locales.arguments import Arguments
from locales.folding import fold
from locales.numbers import read_count
from locales.reports.circumstances import read_circumstances
from locales.reports.figures import LONGEST_REPORT, read_figures
from locales.reports.words import scan
from locales.sheets import guarded
from locales.tables import read_table
from locales.times import Setting, Tense, read_moment
from locales.writer import Writer

AWKWARD = (
    "1",
    "1,",
    "1 ",
    " ",
    "\u200f",
    "'",
    '"',
    "و ",
    "ו",
    "千",
    "dead 1 ",
    "between 1 and ",
    "é",
    "3 red, ",
    "死者1名(",
    "שיטפון בנחל ",
    "in Bam ",
)
SETTING = Setting(datetime(2026, 12, 20, tzinfo=UTC), ZoneInfo("UTC"), Tense.PAST)


def read_a_report(text: str) -> None:
    scan.cache_clear()
    read_figures(text)
    read_circumstances(text, SETTING)


READERS: dict[str, tuple[Callable[[str], object], int]] = {
    "a figure": (read_count, 199),
    "a time": (lambda text: read_moment(text, SETTING), 199),
    "a whole report": (read_a_report, LONGEST_REPORT),
    "a command": (lambda text: (Arguments(text).ref(), fold(text)), MESSAGE_CHARACTERS),
    "cutting into pages": (
        lambda text: paginate(
            compose(Kind.REPLY, text), Writer(Language.ENGLISH), Layout("/", 4096)
        ),
        MESSAGE_CHARACTERS,
    ),
    "a cell for export": (guarded, MESSAGE_CHARACTERS),
    "a table": (
        lambda text: read_table(f"a\n{text}".encode(), lambda cell: cell == "a", None),
        120_000,
    ),
}


def worst_milliseconds(read: Callable[[str], object], length: int) -> float:
    worst = 0.0
    for piece in AWKWARD:
        text = (piece * length)[: length - 1] + "1"
        timings = []
        for _attempt in range(3):
            start = time.perf_counter()
            with contextlib.suppress(Refusal):
                read(text)
            timings.append(time.perf_counter() - start)
        worst = max(worst, min(timings))
    return worst * 1000


if __name__ == "__main__":
    for name, (reader, longest) in READERS.items():
        quarter, full = (worst_milliseconds(reader, size) for size in (longest // 4, longest))
        print(
            f"{name}: {full:.1f} ms at {longest} characters, {full / quarter:.1f} times a quarter's"
        )
