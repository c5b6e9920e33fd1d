"""The operator's side of the command line: their language, their data folder, their plan."""

import os
import re
import sys
import tempfile
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, TextIO, TypeVar

from bot.delivery.pages import word
from bot.service.plan_reading import read_plan
from bot.settings import Settings
from domain.messages import Line
from domain.plan.parsing import parse_plan
from domain.plan.schema import Plan
from domain.text import Language, Refusal, _, dotted
from locales import sheets
from locales.catalogs import language_of
from locales.folding import fold
from locales.writer import Writer

if TYPE_CHECKING:
    from storage.locations import Location

LONG_WORK = 5_000  # steps
LINES_AT_ONCE = 100

_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f]")

Step = TypeVar("Step")


def _tracked(steps: Iterable[Step], total: int) -> Iterator[Step]:
    from rich.console import Console  # slow to load, and seldom needed
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        yield from bar.track(steps, total, description="")


def _writer_for(language: str | None) -> Writer:
    named = language or os.environ.get("LC_ALL") or os.environ.get("LANG")
    return Writer(language_of(named) or Language.ENGLISH, isolate=False)


class Terminal:
    def __init__(self) -> None:
        try:
            self.settings = Settings()
        except Refusal as refusal:
            self.writer = _writer_for(os.environ.get("OPSROOM_LANG"))
            self.say(refusal.reasons, to=sys.stderr)
            sys.exit(2)
        self.writer = _writer_for(self.settings.opsroom_lang)

    def speak(self, language: Language | None) -> None:
        self.writer = replace(self.writer, language=language or self.writer.language)

    def say(self, lines: Iterable[Line], to: TextIO | None = None) -> None:
        for line in lines:
            print(printable(word(line, self.writer).text), file=to or sys.stdout, flush=True)

    def say_many(self, lines: Iterable[Line]) -> None:
        """A batch to each write, which is much quicker than a flush for each line."""
        worded = (word(line, self.writer).text for line in lines)
        while batch := list(islice(worded, LINES_AT_ONCE)):
            self.say(["\n".join(batch)])

    def with_progress(self, steps: Iterable[Step], total: int) -> Iterable[Step]:
        """A bar on long work, unless its own output is scrolling by on the same screen."""
        if total < LONG_WORK or sys.stdout.isatty() or not sys.stderr.isatty():
            return steps
        return _tracked(steps, total)

    def plan(self, path: Path | None = None) -> Plan:
        """The given plan, or the data folder's, or the default where the folder has none."""
        if path is None and not self.settings.plan_path.exists():
            return parse_plan()
        _text, plan = read_plan(path or self.settings.plan_path)
        self.writer = replace(self.writer, zone=plan.timezone)
        return plan

    def plan_or_default(self) -> Plan:
        """For where the stored plan will take its place, so a mistake in the file is no matter."""
        try:
            return self.plan()
        except Refusal:
            return parse_plan()

    def location(self, *, making: bool = True) -> "Location":
        if making:
            self._make_data_folder()
        url = self.settings.opsroom_database_url
        if url is None and self.settings.moved_mark.exists():
            path = str(self.settings.database_path)
            raise Refusal(
                _("{name} is missing.", name="OPSROOM_DATABASE_URL"),
                _("The data is in PostgreSQL. {path} is no longer used.", path=path),
            )
        return url.get_secret_value().strip() if url else self.settings.database_path

    def write_plan(self, text: str) -> None:
        path = self.settings.plan_path
        if path.exists():
            raise Refusal(_("{path} already exists, and was left as it is.", path=str(path)))
        self._make_data_folder()
        path.write_text(text, encoding="utf-8")
        self.say([_("Wrote {path}.", path=str(path))])

    def save_table(self, rows: sheets.Rows, path: Path | None) -> None:
        """As xlsx, TSV or CSV by the file's name; with no file, CSV on standard output."""
        content = sheets.as_file(path.name if path else "", rows, self.writer.right_to_left)
        self.save(content, path)

    def save(self, content: bytes, path: Path | None) -> None:
        if path is None:
            sys.stdout.buffer.write(content)
            return
        try:
            path.write_bytes(content)
        except OSError as error:
            raise _cannot_write(path, error) from None
        self.say([_("Wrote {path}.", path=str(path))])

    def choose_profile(self) -> str:
        """Asks only at a terminal; a script gets the shipped default."""
        from handlers.plan.settings import PROFILES  # with most of the handlers

        lines: list[Line] = [dotted(key, about) for key, about in PROFILES.items()]
        self.say([_("Starting points, for {flag}:", flag="--profile"), *lines])
        if not sys.stdin.isatty():
            return "headquarters"
        typed = fold(input(self.writer.text(_("Which one?")) + " "))
        return next((key for key in PROFILES if len(typed) > 1 and key.startswith(typed)), typed)

    def say_how_to_add_tokens(self) -> None:
        lines: list[Line] = [
            _("To add Telegram or Slack, put their tokens in a file named .env here:"),
            "  TELEGRAM_BOT_TOKEN=…   (docs/telegram.md)",
            "  SLACK_BOT_TOKEN=…      (docs/slack.md)",
            "  SLACK_APP_TOKEN=…",
        ]
        self.say([*lines, ""])

    def _make_data_folder(self) -> None:
        folder = self.settings.opsroom_data
        try:
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            with tempfile.TemporaryFile(dir=folder):
                pass
        except OSError as error:
            raise _cannot_write(folder, error) from None


def _cannot_write(path: Path, error: OSError) -> Refusal:
    return Refusal(_("Cannot write {path}: {why}", path=str(path), why=str(error.strerror)))


def printable(text: str) -> str:
    """Users' text must not drive the terminal."""
    return _CONTROL.sub("\ufffd", text)
