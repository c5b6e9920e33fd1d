"""Filing an institution's report, whether it came from a dialog or from the HTTP API."""

from domain.forms import Answer
from domain.items import OPERATIONS_DESK, Brief, Item, Urgency
from domain.messages import Kind, compose, strong
from domain.people.members import Person
from domain.plan.names import TERMS
from domain.plan.schema import DEBRIEF, INITIAL_REPORT
from domain.plan.sections import Feature
from domain.relations import About
from domain.reports.submissions import Return
from domain.text import Moment, dotted
from handlers.core import audiences
from handlers.core.context import Turn
from handlers.headquarters import alert_state, closures, lessons
from handlers.items import escalation
from handlers.messaging import sending
from handlers.reports import report_forms, report_rounds
from locales.folding import spellings


async def file(
    turn: Turn, form: str, body: str, answers: dict[str, Answer], author: Person | None
) -> Item | None:
    """Returns the item that it has raised, if any."""
    last = await turn.store.returns.last(form, body)
    given = Return(
        id=await turn.store.settings.next_number("returns"),
        form=form,
        body=body,
        author_id=author.id if author else None,
        at=turn.said_at,
        answers=answers,
    )
    await turn.store.returns.save(given)
    await turn.record("reported", body, author, form)
    await report_rounds.note_return(turn, given, author)
    heading = strong(report_rounds.title(turn, form, body))
    message = compose(Kind.RETURN, heading, *report_forms.lines(turn, form, answers))
    await sending.send(turn, message, people=await _copied_to(turn, form))
    if form == INITIAL_REPORT:
        await alert_state.compare(turn, given)
    if form == DEBRIEF and given.text("lesson") and turn.plan.runs(Feature.LESSONS):
        await lessons.capture(turn, given.text("lesson"), None, author)
    is_new_limit = given.text("limits") not in ("", last.text("limits") if last else "")
    return await _raise_limit(turn, given, author) if is_new_limit else None


async def _raise_limit(turn: Turn, given: Return, author: Person | None) -> Item:
    """Whatever impairs an institution's working goes to the operations room at once."""
    desk = "hospitals" if "hospitals" in turn.plan.desks else OPERATIONS_DESK
    brief = Brief(title=dotted(turn.plan.name_of(given.body), TERMS["limits"]))
    ref = await escalation.next_ref(turn, desk)
    item = await escalation.open_item(
        turn, ref, desk, given.text("limits"), author, brief=brief, rooms=[desk]
    )
    await closures.warn_the_senders(turn, given.body, given.text("limits"))
    return await escalation.send_up(turn, item, author, Urgency.IMPAIRED)


async def send_up(turn: Turn, form: str, answers: dict[str, Answer], author: Person | None) -> Item:
    """For an urgent form, which pages at once."""
    lines = tuple(report_forms.lines(turn, form, answers))
    brief = Brief(title=report_forms.form_name(turn.plan, form), lines=lines)
    ref = await escalation.next_ref(turn, OPERATIONS_DESK)
    closed = await _put_out_of_action(turn, form, answers, author)
    relations = [About.OUT_OF_ACTION.of(each.id) for each in closed]
    item = await escalation.open_item(
        turn, ref, OPERATIONS_DESK, "", author, brief=brief, relations=relations
    )
    for each in closed:
        await closures.warn_the_senders(turn, each.body, TERMS["facility-out"])
    item = await escalation.send_up(turn, item, author, Urgency.SENT_UP)
    signed = dotted(author.name if author else None, Moment(at=turn.now))
    copy = compose(Kind.RETURN, strong(brief.title), *lines, signed, ref=ref)
    await sending.send(turn, copy, people=await _copied_to(turn, form))
    return item


async def _put_out_of_action(
    turn: Turn, form: str, answers: dict[str, Answer], author: Person | None
) -> list[Return]:
    shown = [answer for _label, answer in report_forms.rows(turn, form, answers)]
    if not any(spellings(each) == spellings(TERMS["facility-out"]) for each in shown):
        return []
    place = answers.get("place")
    return await closures.named_in(turn, place if isinstance(place, str) else "", author)


async def _copied_to(turn: Turn, form: str) -> list[Person]:
    return await audiences.audience(turn, turn.plan.reports[form].copy_to)
