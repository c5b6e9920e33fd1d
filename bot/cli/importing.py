"""Importing a register at the command line: the preview, the question, and the invitations."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from bot.cli.terminal import Terminal
from domain.text import Refusal, _
from handlers.alarms import register as sites
from handlers.core.context import Workspace
from handlers.people import roster
from handlers.registers.importing import Found, Register, Upload
from locales.words import Word, read_word


@dataclass(frozen=True)
class Request:
    terminal: Terminal
    content: bytes
    encoding: str | None
    approved: bool | None  # None where the operator is to be asked
    columns: Sequence[str] = ()  # each as mobile=Handy

    @property
    def file(self) -> Upload:
        return Upload(self.content, self.encoding)


async def import_roster(request: Request, workspace: Workspace) -> None:
    register = replace(roster.REGISTER, prepare=partial(roster.prepare, columns=request.columns))
    if digest := await _approval(request, register, workspace):
        staged = await register.stage(workspace, request.file, digest, None)
        new = await workspace.write(partial(roster.put_in_place, staged=staged))
        request.terminal.say([roster.IMPORTED])
        if new:
            show_invitations(request.terminal, await roster.invite_the_rest(workspace, None, new))


async def import_sites(request: Request, workspace: Workspace) -> None:
    if digest := await _approval(request, sites.REGISTER, workspace):
        staged = await sites.REGISTER.stage(workspace, request.file, digest, None)
        await workspace.write(partial(sites.REGISTER.put_in_place, staged=staged))
        request.terminal.say([sites.IMPORTED])


async def _approval(
    request: Request, register: Register[Found], workspace: Workspace
) -> str | None:
    """Shows the preview, and returns its digest if it is to be imported."""
    async with workspace.turn(reading=True) as turn:
        found = await register.prepare(turn, request.content, request.encoding)
    request.terminal.say(register.preview(turn, found, None))
    if found.is_empty or request.approved is False:
        return None
    # Asked outside any transaction, so that a running service is not kept waiting.
    if not request.approved and not _agrees(request.terminal):
        raise Refusal(
            _("Nothing was imported. To import without being asked, add {flag}.", flag="--yes")
        )
    return found.digest


def show_invitations(terminal: Terminal, invited: list[roster.Invited]) -> None:
    if invited:
        rows = roster.invitation_rows(invited, terminal.writer)
        terminal.say([roster.SEND_EACH, *("\t".join(row) for row in rows)])


def _agrees(terminal: Terminal) -> bool:
    terminal.say([_("Import this? Type yes or no.")])
    return read_word(sys.stdin.readline()) is Word.YES
