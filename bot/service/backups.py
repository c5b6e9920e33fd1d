"""The backups that the service takes by itself: on a schedule, and before a migration."""

import asyncio
import logging
import shutil
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from functools import partial
from pathlib import Path

from bot.service import apart
from domain.clock import Clock
from domain.plan.sections import Backups
from domain.text import Refusal, _
from handlers.core.context import Workspace
from handlers.messaging.outcomes import tell_admins
from storage import backups
from storage.locations import Location
from storage.sql import StorageFailure

log = logging.getLogger(__name__)

FIRST_LOOK_SECONDS, LOOKS_EVERY_SECONDS = 60, 300  # a start has more urgent work
_SCHEDULED = "opsroom-%Y%m%d-%H%M%SZ.db"
_ANY_SCHEDULED = f"opsroom-{'[0-9]' * 8}-{'[0-9]' * 6}Z.db"


@dataclass(frozen=True)
class Archive:
    location: Location
    plan_path: Path
    rules: Backups
    clock: Clock

    @property
    def folder(self) -> Path:
        return self.plan_path.parent / self.rules.folder

    def scheduled(self) -> list[Path]:
        """Oldest first."""
        return sorted(self.folder.glob(_ANY_SCHEDULED))

    def age(self) -> timedelta | None:
        taken = (
            datetime.strptime(e.name, _SCHEDULED).replace(tzinfo=UTC) for e in self.scheduled()
        )
        return min((abs(self.clock() - each) for each in taken), default=None)

    async def write(self, target: Path) -> None:
        """In a process of its own, so that the bot goes on meanwhile."""
        plan = self.plan_path.read_bytes() if self.plan_path.exists() else None
        await apart.run(partial(backups.back_up, self.location, target, plan))

    async def before_migrating(self, old_format: int) -> None:
        await self._write_here(f"format-{old_format}-{self.clock():%Y%m%d-%H%M%SZ}.db")

    async def take_if_due(self) -> None:
        """The oldest goes only after a new one has passed its check."""
        age, every = self.age(), timedelta(hours=self.rules.every_hours)
        if every and (age is None or age >= every):
            for unfinished in self.folder.glob(".unfinished-*"):  # left by a crash
                shutil.rmtree(unfinished, ignore_errors=True)
            await self._write_here(self.clock().strftime(_SCHEDULED))
            for old in self.scheduled()[: -self.rules.keep]:
                old.unlink(missing_ok=True)

    async def _write_here(self, name: str) -> None:
        try:
            self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        except OSError as error:
            why = str(error.strerror)
            raise Refusal(_("Cannot write {path}: {why}", path=str(self.folder), why=why)) from None
        await self.write(self.folder / name)


class Keeper:
    def __init__(self, workspace: Workspace, archive: Archive) -> None:
        self._workspace = workspace
        self._archive = archive
        self._has_complained = False

    async def run(self) -> None:
        await asyncio.sleep(FIRST_LOOK_SECONDS)
        while True:
            try:
                await self.look()
            except (StorageFailure, OSError):
                log.exception("The backups could not be kept")
            await asyncio.sleep(LOOKS_EVERY_SECONDS)

    async def look(self) -> None:
        if self._workspace.revision:
            self._archive = replace(self._archive, rules=self._workspace.plan.backups)
        try:
            await self._archive.take_if_due()
            self._has_complained = False
        except Refusal as refusal:
            log.error("The backup to %s failed; admins are told why", self._archive.folder)
            if not self._has_complained:
                async with self._workspace.turn() as turn:
                    await tell_admins(
                        turn, _("⚠️ The scheduled backup has failed."), *refusal.reasons
                    )
                self._has_complained = True
