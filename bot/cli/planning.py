"""`opsroom plan apply`: a hand edit of plan.toml, put in force whether or not the service runs."""

import sys
from functools import partial
from typing import Annotated

from typer import Option, Typer

from bot.cli.common import on_data
from bot.cli.options import Lang, terminal
from bot.service.plan_file import PlanFile
from bot.service.plan_reading import read_plan
from domain.terms import MOVED_ON
from domain.text import Refusal, _
from handlers.core.context import Turn, Workspace
from handlers.plan import changing
from handlers.plan.changing import Proposal
from handlers.plan.hand_edits import HandEdit
from locales.words import Word, read_word

app = Typer()
plan_app = Typer(help="The plan, in plan.toml.", no_args_is_help=True)
app.add_typer(plan_app, name="plan")

IN_FORCE = _("What the file says is already in force.")


@plan_app.command("apply")
def apply_plan(
    yes: Annotated[bool, Option("--yes", "-y", help="Apply it without asking.")] = False,
    lang: Lang = None,
) -> None:
    """Show what your edit of plan.toml would change, and put it in force. No restart is needed."""
    terminal().speak(lang)
    file = PlanFile.of(terminal().settings)
    read_plan(file.path)
    on_data(partial(_apply, file, yes), as_stored=True)


async def _apply(file: PlanFile, yes: bool, workspace: Workspace) -> None:
    async with workspace.turn() as turn:
        edit, shown = await _proposed(turn, file)
        warning = edit.clash_warning(turn) if edit else []
    terminal().say([*shown.lines, *warning])
    if yes and warning:
        raise Refusal(_("Nothing has changed. To decide, run it without {flag}.", flag="--yes"))
    # Asked outside any transaction, so that a running service is not kept waiting.
    if shown.lines and not yes and not _agrees():
        raise Refusal(_("Nothing has changed. To apply it unasked, add {flag}.", flag="--yes"))
    async with workspace.turn() as turn:
        edit, proposal = await _proposed(turn, file)
        if (proposal.text, proposal.changes) != (shown.text, shown.changes):
            raise Refusal(MOVED_ON, *proposal.lines)
        if edit:
            await changing.apply(turn, proposal, None, taken_from=edit.file)
    async with workspace.turn() as turn:
        await file.bring_up_to_date(turn)
    terminal().say([changing.APPLIED if shown.lines else IN_FORCE])


async def _proposed(turn: Turn, file: PlanFile) -> tuple[HandEdit | None, Proposal]:
    edit = await file.hand_edit(turn)
    proposal = await changing.propose(turn, (edit or await changing.in_force(turn)).text)
    if proposal.plan.webhooks and not turn.plan.webhooks:
        terminal().settings.webhook_secret()  # without which the next start would stop
    return edit, proposal


def _agrees() -> bool:
    terminal().say([_("Apply this? Type yes or no.")])
    return read_word(sys.stdin.readline()) is Word.YES
