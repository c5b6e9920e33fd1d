"""Posting news, items and reports."""

from datetime import timedelta
from decimal import Decimal
from typing import Annotated

from pydantic import AwareDatetime, Field, StrictInt

from board.api.endpoints import Asking, Endpoint
from domain.events import Location, StorableText
from domain.figures import UNKNOWN
from domain.forms import Answer, Question
from domain.incident.news import Hazard, NewsKind, Report, Source
from domain.items import OPERATIONS_DESK, Brief, Urgency
from domain.limits import MESSAGE_CHARACTERS
from domain.people.access_keys import Grant
from domain.plan.sections import Feature
from domain.refusals import not_a_choice
from domain.text import Moment, Refusal, _, labelled, spaced
from domain.value import Value
from handlers.incident import news, news_message
from handlers.items import escalation, new_items
from handlers.reports import report_forms, submissions
from locales.numbers import means_unknown
from locales.times import Doubtful, Setting, Tense

OLDEST_NEWS, CLOCKS_MAY_DIFFER = timedelta(days=366), timedelta(minutes=5)

Words = Annotated[StorableText, Field(max_length=MESSAGE_CHARACTERS)]


class NewNews(Value):
    hazard: Hazard | None = Field(None, description="Left out, it is read from `details`.")
    kind: NewsKind = NewsKind.HAPPENED
    place: Words | None = None
    location: Location | None = None
    time: AwareDatetime | None = Field(None, description="When it happened.")
    magnitude: Annotated[Decimal, Field(ge=0, lt=10, decimal_places=3)] | None = None
    source: Source | None = None
    details: Words = Field("", description="Read for figures, and for what is left out above.")


class NewItem(Value):
    text: Words
    desk: Words = OPERATIONS_DESK
    urgency: Urgency | None = Field(None, description="With one, it pages at once.")


class NewReport(Value):
    form: Words
    body: Words | None = Field(None, description="Left out for an urgent form.")
    answers: Annotated[dict[Words, StrictInt | Words | None], Field(min_length=1)] = Field(
        description="By each field's key, as it would be typed. Null or absent means unknown."
    )


class Created(Value):
    ref: str | None = Field(description="Of the news or item; null for a report that raises none.")


async def _created(asking: Asking, ref: str | None) -> Created:
    await asking.turn.record("posted", ref or "", None, f"{asking.key.ref} {asking.key.name}")
    return Created(ref=ref)


async def post_news(asking: Asking, given: NewNews) -> Created:
    now = asking.turn.now
    if given.time and not now - OLDEST_NEWS < given.time < now + CLOCKS_MAY_DIFFER:
        remedy = _("give a time in the past year")
        raise Refusal(_("{key} is wrong: {remedy}", key="time", remedy=remedy))
    told = Report(
        **given.model_dump(exclude={"time"}),
        time=Moment(at=given.time) if given.time else None,
        sender=asking.key.name or asking.key.ref,
    )
    told = news_message.completed(told, Setting(now, asking.turn.plan.timezone, Tense.PAST))
    if told.hazard is None:
        raise Refusal(_("{name} is missing.", name="hazard"))
    return await _created(asking, (await news.receive(asking.turn, told, None)).ref)


def _signed(asking: Asking) -> Brief:
    return Brief(title=asking.key.name or asking.key.ref)


async def post_item(asking: Asking, given: NewItem) -> Created:
    turn = asking.turn
    if not given.text.strip():
        raise Refusal(_("{name} is missing.", name="text"))
    if given.desk not in turn.plan.desks:
        raise not_a_choice(given.desk, turn.plan.desks)
    item = await new_items.log(turn, given.desk, given.text, None, _signed(asking))
    if given.urgency:
        await escalation.send_up(turn, item, None, given.urgency)
    return await _created(asking, item.ref)


async def post_report(asking: Asking, given: NewReport) -> Created:
    turn = asking.turn
    forms = turn.plan.reports if turn.plan.runs(Feature.REPORTS) else {}
    if given.form not in forms:
        raise not_a_choice(given.form, forms)
    questions = {each.key: each for each in report_forms.questions(turn, given.form)}
    if strays := given.answers.keys() - questions.keys():
        raise not_a_choice(min(strays), questions)
    answers = {key: _read(questions[key], value) for key, value in given.answers.items()}
    if forms[given.form].urgent:
        return await _created(
            asking, (await submissions.send_up(turn, given.form, answers, None)).ref
        )
    bodies = [key for key in turn.plan.bodies if turn.plan.may_send(key, given.form)]
    if given.body is None or given.body not in bodies:
        raise not_a_choice(given.body or "—", bodies)
    raised = await submissions.file(turn, given.form, given.body, answers, None)
    return await _created(asking, raised.ref if raised else None)


def _read(question: Question, value: int | str | None) -> Answer:
    try:
        is_unknown = value is None or means_unknown(str(value))
        field, text = question.field, str(value)
        text = field.at_place(text) or text if isinstance(field, report_forms.Option) else text
        return UNKNOWN if is_unknown else field.read(text)
    except Doubtful as doubt:  # a program means what it says
        return doubt.moment
    except Refusal as refusal:
        raise Refusal(labelled(f"answers.{question.key}", spaced(*refusal.reasons))) from None


ENDPOINTS = [
    Endpoint("POST", Grant.NEWS, "/news", "Report unconfirmed news", NewNews, Created, post_news),
    Endpoint("POST", Grant.ITEMS, "/items", "Log an item", NewItem, Created, post_item),
    Endpoint("POST", Grant.REPORTS, "/reports", "Send a report", NewReport, Created, post_report),
]
