"""A hospital that has said that it is out of action, whatever its figures show."""

from datetime import timedelta

from domain.items import Item, Query, State, Urgency
from domain.messages import Kind, compose, strong
from domain.people.members import OPS_ROOM, Person
from domain.relations import About
from domain.reports.papers import HEADQUARTERS, ReportKind
from domain.reports.submissions import Return
from domain.text import Text, _
from handlers.core import audiences
from handlers.core.context import Turn
from handlers.headquarters import picture
from handlers.messaging import sending
from locales.folding import bare, spellings

RECOMMENDATION_LASTS = timedelta(hours=12)
MOST_LOOKED_AT = 100


async def named_in(turn: Turn, words: str, author: Person | None) -> list[Return]:
    """The last reports of the hospitals that the words name, or else of the author's own."""
    hospitals = picture.having(turn, await picture.everything(turn), "occupied")
    reports = [each.last for each in hospitals if each.last]
    named = [each for each in reports if _is_named(turn, each.body, words)]
    return named or [each for each in reports if author and each.body in author.groups]


def _is_named(turn: Turn, body: str, words: str) -> bool:
    return any(name and name in bare(words) for name in spellings(turn.plan.name_of(body)))


async def since(turn: Turn, report: Return) -> Item | None:
    """A special-event report stands until the hospital reports anew, and an item while open."""
    if events := await turn.store.items.related(About.OUT_OF_ACTION.of(report.id)):
        return events[-1]
    staff = tuple(each.id for each in await turn.store.people.in_group(report.body))
    own = Query(state=State.OPEN, reporter_ids=staff)
    logged = await turn.store.items.search(own, MOST_LOOKED_AT) if staff else []
    return next((e for e in logged if e.urgency is Urgency.IMPAIRED and e.brief is None), None)


async def warn_the_senders(turn: Turn, body: str, why: Text) -> None:
    """Those who are sending casualties by the last recommendation."""
    last = await turn.store.reports.latest(HEADQUARTERS, ReportKind.DISTRIBUTION, approved=True)
    if last and last.approved_at and turn.now - last.approved_at < RECOMMENDATION_LASTS:
        name = turn.plan.name_of(body)
        heading = _(
            "⚠️ {name} has reported a problem since this was sent: {report}",
            name=name,
            report=last.name,
        )
        people = await audiences.audience(turn, turn.plan.headquarters.distribution_to)
        people += await turn.store.people.by_ids([last.approver_id])
        message = compose(Kind.REPORT, strong(heading), why, ref=last.ref)
        await sending.send(turn, message, people=people, rooms=[OPS_ROOM])
