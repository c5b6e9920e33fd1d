"""The first page of the settings: what is left to do, what has been changed, and the doctor."""

from dataclasses import dataclass
from itertools import pairwise

from aiohttp import web

from board.settings import plan_pages, words
from board.settings.visits import Entrance, Form, Visit, acting, in_one_turn, showing
from board.site import site_of
from domain.plan.parsing import parse_plan
from domain.plan.revisions import Revision
from domain.text import Text
from handlers.core.context import Turn
from handlers.core.policy.people_rules import CHANGE_SETTINGS
from handlers.plan import changing, differences, first_steps
from handlers.status import checkup
from locales.arguments import Arguments

CHANGES_SHOWN = 10


@dataclass(frozen=True)
class Change:
    revision: Revision
    by: str
    lines: list[Text]


async def _history(turn: Turn) -> list[Change]:
    revisions, found = await turn.store.plans.newest(CHANGES_SHOWN + 1), []
    plans = [(each, parse_plan(each.text)) for each in revisions]
    for (revision, after), (_earlier, before) in pairwise(plans):
        by = await turn.store.people.name_of(revision.actor_id) if revision.actor_id else None
        if lines := differences.between(before, after):
            found.append(Change(revision, by or "plan.toml", lines))
    return found


async def _show(visit: Visit) -> web.Response:
    turn, examiner = visit.turn, site_of(visit.request).examiner
    findings = await examiner.of_the_plan(turn) if examiner else []
    return visit.page(
        "overview",
        words.PAGES[""],
        here="/settings",
        steps=await first_steps.steps(turn),
        findings=[each for each in findings if each.problem or each.advice],
        history=await _history(turn),
    )


async def _undo(visit: Visit) -> web.Response:
    number = Arguments(visit.form.one("number")).number() or 0
    proposal = await changing.propose_undoing(visit.turn, number)
    if not proposal.changes:
        return visit.done("/settings", "nothing")
    return await plan_pages.confirm(visit, proposal, "/settings", undoes=number)


async def _health(request: web.Request) -> web.Response:
    """The platforms are asked outside any transaction."""
    site, entrance = site_of(request), Entrance(request, CHANGE_SETTINGS, Form())
    async with entrance.visit() as visit:
        findings = [] if site.examiner else await checkup.findings(visit.turn, [])
    if site.examiner:
        findings = await site.examiner.findings(site.workspace)
    findings.sort(key=lambda each: (not each.problem, not each.advice))
    return visit.page("health", words.PAGES["health"], findings=findings)


routes = [
    web.get("/settings", showing(CHANGE_SETTINGS, _show)),
    web.get("/settings/health", _health),
    web.post("/settings/undo", acting(CHANGE_SETTINGS, in_one_turn(_undo), _show)),
]
