"""A drill in a terminal: a script played through, or steps typed one at a time."""

import sys
from dataclasses import replace

from rich.console import Console
from rich.text import Text as RichText

from bot.cli.terminal import printable
from bot.drill import script
from bot.drill.player import Drill
from bot.drill.stage import Delivered
from domain.messages import Kind
from domain.messaging.worded import Style
from domain.text import Refusal, Text, _
from locales.tables import at_line
from locales.writer import Writer

_CAST = (
    "person field liaison {language} hospitals",
    "person chief manager {language}",
    "person duty oncall {language}",
    "person director participant {language} hospital-forum",
)
_TIPS: tuple[tuple[str, Text], ...] = (
    ("/news", _("send a message as the person at the prompt")),
    ("taps 1", _("tap a button")),
    ("chief: /open", _("speak as somebody else: chief, duty, director or field")),
    ("wait 4h", _("move the clock")),
    ("quit", _("leave")),
)
_KEYWORDS = (
    *("", "#", "clock", "plan", "person", "stranger", "deputy", "room", "site", "unit"),
    *("alerts", "wait", "down", "jump", "chats"),
)
_COLOURS = {
    Kind.ALARM: "red",
    Kind.CALLOUT: "red",
    Kind.ESCALATION: "red",
    Kind.REFUSAL: "yellow",
    Kind.CLASSIFICATION: "magenta",
}


class Screen:
    def __init__(self, writer: Writer, as_json: bool) -> None:
        self.writer = writer
        self.as_json = as_json
        self._console = Console(highlight=False, markup=False, emoji=False, soft_wrap=True)
        self._unprinted: dict[Delivered, list[str]] = {}

    def show(self, delivered: Delivered) -> None:
        if self.as_json:
            print(delivered.as_json(), flush=True)
        else:
            copy = replace(delivered, to="")
            self._unprinted.setdefault(copy, []).append(delivered.to)

    def flush(self) -> None:
        """Prints what a step has sent, identical copies once."""
        for delivered, recipients in self._unprinted.items():
            self._print(delivered, ", ".join(recipients))
        self._unprinted.clear()

    def _print(self, delivered: Delivered, to: str) -> None:
        page = delivered.page
        colour = _COLOURS.get(page.kind, "cyan")
        mark = " ✎" if delivered.edit else "" if delivered.rings else " 🔕"
        self._console.print(f"{delivered.at:%H:%M} → {to}{mark}", style=colour)
        for row in page.rows:
            for line in row.text.split("\n"):
                body = (printable(line), "bold" if row.style is Style.STRONG else "")
                self._console.print(RichText.assemble(("  │ ", colour), body))
        extras = [f"[{n} {printable(key.label)}]" for n, key in enumerate(page.keys, start=1)]
        if delivered.file:
            extras.append(f"📎 {printable(delivered.file.name)}")
        if extras:
            self._console.print(RichText.assemble(("  │ ", colour), (" ".join(extras), "green")))

    def note(self, text: Text, style: str = "") -> None:
        if not self.as_json:
            self._console.print(self.writer.text(text), style=style)


async def play_script(drill: Drill, text: str, screen: Screen) -> None:
    lines = list(enumerate(text.splitlines(), start=1))
    steps = []
    number = 0
    try:
        for number, line in lines:  # all are read first, so that a slip is found before any play
            steps.append((number, line, script.parse_step(line)))
        for number, line, step in steps:  # noqa: B007  (the handler below names the line)
            if line.strip():
                gap = "" if isinstance(step, script.Setup) else "\n"
                screen.note(gap + printable(line.strip()), "bold" if step else "dim")
            if step:
                await drill.play(step)
                screen.flush()
    except Refusal as refusal:
        first, *rest = refusal.reasons
        raise Refusal(at_line(number, first), *rest) from None


async def play_interactively(drill: Drill, screen: Screen) -> None:
    screen.note(_("This is a drill: the real bot, on scratch data and a simulated clock."), "bold")
    for example, tip in _TIPS:
        screen.note(f"  {example:<14}{screen.writer.text(tip)}")
    speaker = "field"
    while (line := _read_line(f"\n{drill.local_time():%H:%M} {speaker}> ", screen)) is not None:
        try:
            step = _typed_step(
                line, speaker, drill.handles or ["field", "chief", "duty", "director"]
            )
            if not drill.handles and isinstance(step, script.Action | script.Wait):
                await _add_cast(drill, screen)
            if step:
                await drill.play(step)
                screen.flush()
            if isinstance(step, script.Action | script.AddPerson):
                speaker = step.handle
        except Refusal as refusal:
            for reason in refusal.reasons:
                print(screen.writer.text(reason), file=sys.stderr)


async def _add_cast(drill: Drill, screen: Screen) -> None:
    for line in _CAST:
        if step := script.parse_step(line.format(language=screen.writer.language)):
            await drill.play(step)


def _read_line(prompt: str, screen: Screen) -> str | None:
    try:
        line = input("" if screen.as_json else prompt).strip()
    except (EOFError, KeyboardInterrupt):
        return None
    return None if line in ("quit", "exit") else line


def _typed_step(line: str, speaker: str, handles: list[str]) -> script.Step | None:
    """What is not a step is said, or tapped, by whoever is at the prompt."""
    first = line.replace(":", " ").partition(" ")[0]
    if first in ("taps", "tap"):
        return script.Tap(speaker, line.removeprefix(first).strip(), in_private=True)
    if first in ("shares", "moves", "sends", "presses", "replies", "forwards", "edits"):
        return script.parse_step(f"{speaker} {line}")
    if first in _KEYWORDS or first in handles:
        return script.parse_step(line)
    return script.Say(speaker, line)
