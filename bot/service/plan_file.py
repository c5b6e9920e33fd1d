"""plan.toml beside the stored plan. A file that holds an edit is never written over."""

import logging
import shutil
import socket
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from bot.service.plan_reading import read_plan
from bot.settings import Settings
from domain.plan import documents
from domain.plan.revisions import FileCopy, Revision
from domain.status.findings import Finding
from domain.text import Refusal, Text, _, labelled, spaced
from handlers.core.context import Turn, Workspace
from handlers.messaging.outcomes import tell_admins
from handlers.plan import changing, differences, hand_edits
from handlers.plan.hand_edits import HandEdit

log = logging.getLogger(__name__)

APPLY = _("To put it in force, run: {command}", command="opsroom plan apply")


@dataclass(frozen=True)
class PlanFile:
    path: Path
    node: str = ""

    @classmethod
    def of(cls, settings: Settings) -> Self:
        path, is_shared = settings.plan_path, settings.opsroom_database_url is not None
        return cls(path, f"{socket.gethostname()} {path.resolve()}" if is_shared else "")

    def read(self) -> FileCopy | None:
        exists = self.path.exists()
        return FileCopy(node=self.node, text=read_plan(self.path)[0]) if exists else None

    async def hand_edit(self, turn: Turn) -> HandEdit | None:
        """Raises a Refusal for a file with a mistake in it."""
        file = self.read()
        return await hand_edits.find(turn, file) if file else None

    async def take_at_start(self, turn: Turn) -> list[Text]:
        """A restart applies an edit. One that needs a decision waits, and the service goes on."""
        try:
            edit = await self.hand_edit(turn)
            if edit is None or edit.clashes:
                return []
            proposal = await changing.propose(turn, edit.text)
        except Refusal:
            if not await turn.store.plans.number_in_force():
                raise
            return []
        await changing.apply(turn, proposal, None, taken_from=edit.file)
        return [changing.APPLIED, *proposal.lines] if proposal.lines else []

    async def finding(self, turn: Turn) -> Finding:
        """Whether the file says what is in force."""
        subject = self.path.name
        try:
            file, is_stored = self.read(), await turn.store.plans.number_in_force()
            if not file or not is_stored or not (edit := await hand_edits.find(turn, file)):
                return Finding(subject)
            proposal = await changing.propose(turn, edit.text)
        except Refusal as refusal:
            remedy = _("The plan that was last accepted is still in force.")
            return Finding(subject, spaced(*refusal.reasons), remedy)
        if not proposal.changes:
            return Finding(subject)
        problem = _("It has been edited, and the edit is not in force.")
        return Finding(subject, spaced(problem, *edit.clash_warning(turn)), APPLY)

    async def bring_up_to_date(self, turn: Turn) -> None:
        """In a turn after the change's own, so the file is never ahead of the database."""
        try:
            file = self.read()
            if file and await hand_edits.find(turn, file):
                return
            current = await changing.in_force(turn)
            if documents.unstamped(file.text if file else "") != current.text:
                self._write(current, over=file)
        except Refusal:  # somebody is in the middle of an edit
            return
        except OSError as error:
            log.warning("%s could not be brought up to date: %s", self.path, error.strerror)

    def _write(self, revision: Revision, over: FileCopy | None) -> None:
        target = self.path.resolve()
        draft = target.with_name(f".{target.name}.new")
        is_from_windows = target.exists() and b"\r" in target.read_bytes()
        text = documents.stamped(revision.text, revision.id)
        draft.write_text(text, encoding="utf-8", newline="\r\n" if is_from_windows else "\n")
        if target.exists():
            shutil.copymode(target, draft)
        if self.read() == over:
            draft.replace(target)
        else:  # somebody has saved an edit meanwhile
            draft.unlink()


async def take_up(workspace: Workspace, file: PlanFile, is_a_start: bool) -> list[Text]:
    """A node that takes over goes on with the plan in force, whatever its own file says.

    Returns what the start has to say about it.
    """
    async with workspace.turn() as turn:
        is_first = not await turn.store.plans.number_in_force()
        lines = await file.take_at_start(turn) if is_a_start or is_first else []
        await changing.in_force(turn)
    async with workspace.turn() as turn:
        found = await file.finding(turn)
        if found.problem and found.remedy:
            warning = [spaced("⚠️", labelled(found.subject, found.problem)), found.remedy]
            await tell_admins(turn, *warning)
            lines += warning
        idle = [spaced("⚠️", each) for each in differences.idle(turn.plan)]
    return lines + [each for each in idle if each not in lines]
