"""What the commands share: a way to the service's data.

The shared options can be imported from here too, as released programs do.
"""

import asyncio
import tempfile
from collections.abc import Awaitable, Callable
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from bot.cli.options import Encoding, Json, Lang, Target, terminal, wall_clock  # noqa: F401
from bot.service.backups import Archive
from bot.service.plan_file import PlanFile
from domain.plan.parsing import parse_plan
from domain.text import Refusal, _
from handlers.core.context import Turn, Workspace
from handlers.plan import changing
from handlers.procedures import procedures_for
from storage.database import Database
from storage.locations import Location

Result = TypeVar("Result")


def archive(location: Location | None = None) -> Archive:
    rules, plan_path = terminal().plan_or_default().backups, terminal().settings.plan_path
    return Archive(location or terminal().location(), plan_path, rules, wall_clock)


def is_missing(location: Location) -> bool:
    return isinstance(location, Path) and not location.exists()


def must_exist(location: Location) -> None:
    """In the wrong folder, a new and empty database would pass for the real one."""
    if is_missing(location):
        raise Refusal(_("There is no file {path}.", path=str(location)))


def on_data(
    work: Callable[[Workspace], Awaitable[Result]],
    *,
    may_create: bool = False,
    as_stored: bool = False,
) -> Result:
    """Does some work on the service's database, whether or not the service is running.

    The plan is the stored one with any edit of the file, unless it is asked for `as_stored`.
    """
    # A plan shows that the folder is the right one, though the service has yet to start in it.
    if not may_create and not terminal().settings.plan_path.exists():
        must_exist(terminal().location(making=False))
    return asyncio.run(_working_on(terminal().location(), work, as_stored))


def on_data_or_none(work: Callable[[Workspace], Awaitable[Result]]) -> Result:
    """For a preview, which is as good against an empty scratch database."""
    if not is_missing(terminal().location(making=False)):
        return on_data(work)
    with tempfile.TemporaryDirectory(prefix="opsroom-preview-") as folder:
        return asyncio.run(_working_on(Path(folder, "empty.db"), work))


async def _working_on(
    location: Location, work: Callable[[Workspace], Awaitable[Result]], as_stored: bool = False
) -> Result:
    plan = terminal().plan_or_default() if as_stored else terminal().plan()
    file, before = PlanFile.of(terminal().settings), archive(location).before_migrating
    async with Database.open(location, before_migrating=before) as database:
        procedures = procedures_for(plan)
        stored = Workspace(database, plan, wall_clock, procedures, procedures_for=procedures_for)
        async with stored.turn(reading=not database.was_migrated) as turn:
            if database.was_migrated:  # what was stored is read by the plan as it is now
                await changing.in_force(turn, file.read())
            is_stored = await turn.store.plans.number_in_force()
            edit = await file.hand_edit(turn) if is_stored and not as_stored else None
        plan = parse_plan(edit.text) if edit else stored.plan
        terminal().writer = replace(terminal().writer, zone=plan.timezone)
        if as_stored:
            return await work(stored)
        return await work(Workspace(database, plan, wall_clock, procedures_for(plan)))


def in_one_turn(
    work: Callable[[Turn], Awaitable[Result]], *, reading: bool = False, may_create: bool = False
) -> Result:
    async def committed(workspace: Workspace) -> Result:
        async with workspace.turn(reading=reading) as turn:
            return await work(turn)

    return on_data(committed, may_create=may_create)
