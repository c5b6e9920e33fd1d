"""Importing the roster at the command line: the preview, the question, and the invitations."""

import sys

from bot.terminal import Terminal
from domain.text import Refusal, _
from handlers import roster
from handlers.turn import Workspace
from locales.words import Word, read_word


async def import_roster(
    terminal: Terminal,
    content: bytes,
    encoding: str | None,
    approved: bool | None,
    workspace: Workspace,
) -> None:
    """`approved` is None where the operator is to be asked."""
    async with workspace.turn() as turn:
        previewed = await roster.prepare(turn, content, encoding)
    terminal.say(roster.preview(turn, previewed))
    if not previewed.changes or approved is False:
        return
    # Asked outside any transaction, so that a running service is not kept waiting.
    if not approved and not _agrees(terminal):
        raise Refusal(
            _("Nothing was imported. To import without being asked, add {flag}.", flag="--yes")
        )
    async with workspace.turn() as turn:
        found = await roster.prepare(turn, content, encoding)
        new = await roster.apply(turn, found, previewed.digest, None)
        invited = await roster.invite_each(turn, new, None)
    terminal.say([roster.IMPORTED])
    show_invitations(terminal, invited)


def show_invitations(terminal: Terminal, invited: list[roster.Invited]) -> None:
    if invited:
        rows = roster.invitation_rows(invited, terminal.writer)
        terminal.say([roster.SEND_EACH, *("\t".join(row) for row in rows)])


def _agrees(terminal: Terminal) -> bool:
    terminal.say([_("Import this? Type yes or no.")])
    return read_word(sys.stdin.readline()) is Word.YES
