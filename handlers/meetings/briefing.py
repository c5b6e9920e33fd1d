"""Gathers a briefing from whichever procedures are switched on."""

from datetime import timedelta

from domain.reports.papers import Section
from handlers.core.context import Turn
from handlers.core.hooks import Briefer, Scope

LOOKS_BACK = timedelta(hours=24)  # where there is no earlier meeting to count from


async def sections(turn: Turn, scope: Scope) -> list[Section]:
    written = [await each.write(turn, scope) for each in turn.procedures.all(Briefer)]
    return [section for section in written if section and (section.lines or section.rows)]
