"""Plays one day, and shrinks one that fails to a short drill script."""

import re
import tempfile
from contextlib import aclosing, nullcontext, suppress
from dataclasses import dataclass, field
from itertools import chain, islice
from pathlib import Path
from random import Random

from bot.drill.player import Drill
from bot.drill.script import parse_step
from domain.plan.parsing import parse_plan
from domain.text import Refusal
from main import open_scratch
from tests.simulation import cast
from tests.simulation.checks import Broken, Checker
from tests.simulation.moves import Mover

STEPS_IN_A_DAY = 250


@dataclass
class Day:
    opening: list
    steps: list = field(default_factory=list)
    broken: tuple = ()  # the promise, and then the details
    reached: set = field(default_factory=set)

    @property
    def script(self):
        why = [f"# {line}" for each in self.broken for line in str(each).splitlines()]
        return "\n".join([*self.opening, "", *self.steps, "", *why, ""])


async def play(opening, lines, watch=lambda _line, _mail: None):
    day, mail, checker = Day(opening), [], Checker()
    with tempfile.TemporaryDirectory(prefix="opsroom-simulation-") as folder:
        drill = Drill(open_scratch, Path(folder, "day.db"), parse_plan(), mail.append, False)
        async with aclosing(drill):
            for line in opening:
                await drill.play(parse_step(line))
            await _step(drill, checker, "wait 1s", mail)
            for line in lines:
                day.steps.append(line)
                try:
                    await _step(drill, checker, line, mail)
                except Broken as broken:
                    day.broken = broken.args
                    break
                day.reached |= _commands_reached(line, mail)
                watch(line, mail)
    day.reached |= checker.reached
    return day


async def _step(drill, checker, line, mail):
    mail.clear()
    # Shrinking may have dropped the card that a step replies to. A change of plan may be refused,
    # or may have taken a room or the panic buttons away.
    may_be_refused = re.match(r"plan |unit |\w+ in #|\w+ replies |(un)?block #", line)
    with suppress(Refusal) if may_be_refused else nullcontext():
        await drill.play(parse_step(line))
    async with (await drill.core()).workspace.turn() as turn:
        await checker.check(turn, line, mail)


def _commands_reached(line, mail):
    found = re.match(r"\w+(?: in #\S+)?(?:: /| presses )(\w+)", line)
    was_refused = any(each.page.kind == "refusal" for each in mail)
    return {f"{'refused' if was_refused else 'ran'}: {found[1]}"} if found else set()


async def seeded(seed, steps=STEPS_IN_A_DAY):
    random = Random(seed)
    mover, (opening, first) = Mover(random), cast.opening(random)
    lines = islice(chain(first, iter(mover.next, None)), steps)
    return await play(opening, lines, mover.watch)


async def shrunk(day):
    """Drops ever smaller runs of steps, for as long as the same promise is broken."""
    size = len(day.steps)
    while size > 1:
        size = (size + 1) // 2
        end = len(day.steps) - 1
        while end > 0:
            start = max(end - size, 0)
            trial = await play(day.opening, day.steps[:start] + day.steps[end:])
            day = trial if trial.broken[:1] == day.broken[:1] else day
            end = min(start, len(day.steps) - 1)
    return day
