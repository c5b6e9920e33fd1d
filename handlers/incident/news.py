"""Taking news of a hazard. Until somebody rules on it, it is an item on the four-hour clock."""

from dataclasses import replace
from datetime import datetime, timedelta
from functools import lru_cache, partial

from domain.forms import Answer, Condition, Draft, Form, Question, always, never
from domain.incident import plausibility
from domain.incident.level_report import MAGNITUDE
from domain.incident.levels import Rates
from domain.incident.news import (
    HAZARD_NAMES,
    KIND_NAMES,
    SEVERITY_NAMES,
    SOURCE_NAMES,
    Hazard,
    News,
    NewsKind,
    Report,
    Source,
)
from domain.items import OPERATIONS_DESK, Brief
from domain.messages import Kind, button, strong
from domain.people.members import OPS_ROOM, Permission, Person
from domain.text import Moment, Number, Text, _, labelled
from handlers.core import audiences, places
from handlers.core.context import Call, Turn
from handlers.core.hooks import Command, Dialog
from handlers.forms import dialog_answers, dialogs, silence
from handlers.forms.fields import Choice, Count, Magnitude, When, Words
from handlers.incident import news_message
from handlers.incident.wording import FIGURE_NAMES
from handlers.items import escalation
from handlers.messaging import files, sending
from locales.arguments import Arguments
from locales.figures.tokens import Noun
from locales.times import Setting, Tense

COUNT_PROMPTS: dict[str, Text] = {
    "deaths": _("How many are dead or missing?"),
    "injured": _("How many injured need hospital care?"),
    "walking": _("How many are walking wounded (green)?"),
    "affected": _("How many people need relief?"),
}


async def report(call: Call, args: Arguments) -> None:
    if args or not await dialogs.resume(call, NEWS):
        await begin(call, args.rest)


async def begin(call: Call, text: str) -> None:
    draft = await dialogs.start(call, NEWS, known={"details": text} if text else {})
    if text:
        form = await dialogs.form_of(call, draft)
        setting = replace(_setting(call), now=_written_at(call))
        reading = news_message.read_news(setting, form, text)
        answers = {key: each for key, each in reading.answers.items() if key != "details"}
        draft = dialog_answers.with_many(call, form, draft, replace(reading, answers=answers))
        await dialogs.advance(call, draft)


def _written_at(call: Call) -> datetime:
    """ "An hour ago" counts from the message, or a forward's original, and not from the tap."""
    origin = call.origin or call.event
    return min((origin.forward and origin.forward.at) or origin.time_by(call.now), call.now)


def _setting(turn: Turn) -> Setting:
    return Setting(turn.said_at, turn.plan.timezone, Tense.PAST)


def hazard_question() -> Question:
    return Question("hazard", _("Hazard"), _("What kind of hazard?"), Choice(HAZARD_NAMES))


def place_question() -> Question:
    hint = _("Type the province, county, city and neighbourhood, or share a location.")
    return Question(dialogs.PLACE, _("Place"), _("Where?"), Words(), hint)


def time_question(turn: Turn, applies: Condition = always, on_path: Condition = always) -> Question:
    return _time_question(_setting(turn), applies, on_path)


@lru_cache(maxsize=4)  # a form is built before each answer and after it
def _time_question(setting: Setting, applies: Condition, on_path: Condition) -> Question:
    when, hint = When(setting), _("For example: 14:30, or 2 hours ago.")
    return Question(
        "time", _("Time"), _("When did it happen?"), when, hint, applies, on_path=on_path
    )


def magnitude_question(rates: Rates) -> Question:
    prompt = _("What was the magnitude?")
    question = Question("magnitude", MAGNITUDE, prompt, Magnitude(), applies=_is_earthquake)
    return queried_once(rates, question)


def queried_once(rates: Rates, question: Question) -> Question:
    def doubt(answer: Answer, draft: Draft) -> Text | None:
        last = draft.previous.get(question.key)
        return plausibility.doubt(question.key, answer, last, rates)

    return replace(question, doubt=doubt)


def _is_earthquake(draft: Draft) -> bool:
    return draft.choice("hazard", Hazard) is Hazard.EARTHQUAKE and _has_happened(draft)


def _has_happened(draft: Draft) -> bool:
    return draft.choice("kind", NewsKind) in (NewsKind.HAPPENED, None)


async def _form(turn: Turn, draft: Draft) -> Form:
    questions = [
        hazard_question(),
        Question("kind", _("Status"), _("Has it happened yet?"), Choice(KIND_NAMES)),
        replace(place_question(), may_hold_more=True),
        time_question(turn, applies=_has_happened),
        magnitude_question(turn.plan.rates),
        Question("source", _("Source"), _("Where did the news come from?"), Choice(SOURCE_NAMES)),
        Question(
            "details",
            _("Details"),
            _("What else do you know?"),
            Words(),
            optional=True,
            may_hold_more=True,
        ),
        *_figure_questions(turn.plan.rates),
    ]
    read_many = partial(news_message.read_news, _setting(turn))
    return Form(_("Reporting news"), questions, takes_attachments=True, read_many=read_many)


def _figure_questions(rates: Rates) -> list[Question]:
    """Asked only where a message has spoken of them."""

    def question(key: str, prompt: Text) -> Question:
        def applies(draft: Draft) -> bool:
            return key in (*draft.answers, *draft.doubted, *draft.unclear)

        return Question(
            key, FIGURE_NAMES[key], prompt, Count(Noun(key)), None, applies, on_path=never
        )

    return [queried_once(rates, question(*each)) for each in COUNT_PROMPTS.items()]


async def _submit(call: Call, draft: Draft) -> None:
    magnitude = draft.get("magnitude", Number)
    told = Report(
        kind=draft.choice("kind", NewsKind),
        hazard=draft.choice("hazard", Hazard),
        place=draft.get(dialogs.PLACE, str),
        time=draft.get("time", Moment),
        magnitude=magnitude.number if magnitude else None,
        source=draft.choice("source", Source),
        details=draft.text_with_captions("details"),
        figures=news_message.figures_of(draft),
        location=draft.location,
        files=draft.files,
    )
    if told.location and told.place in (None, places.in_words(call, call.person, told.location)):
        told = told.but(local_place=places.name_of(call, told.location))
    ref = (await receive(call, told, call.person)).ref
    managers = sending.without(await audiences.managers(call), call.person)
    await files.share(call, ref, call.person.name, told.files, rooms=[OPS_ROOM], people=managers)
    await call.say(
        strong(_("Sent as {ref}. A manager will check it, and you will hear back.", ref=ref)),
        ref=ref,
        buttons=[button(_("It cannot wait: page now"), f"escalate {ref}")],
    )


async def receive(turn: Turn, told: Report, reporter: Person | None) -> News:
    ref = await turn.store.settings.next_ref("NEWS")
    reporter_id = reporter.id if reporter else None
    news = News(ref=ref, report=told, reporter_id=reporter_id, received_at=turn.said_at)
    await turn.store.incidents.save_news(news)
    is_pressing = reporter and told.kind is NewsKind.HAPPENED  # a feed has its own rule for paging
    await escalation.open_item(
        turn,
        ref,
        OPERATIONS_DESK,
        told.details,
        reporter,
        brief=await unconfirmed_brief(turn, news),
        within=timedelta(minutes=turn.plan.incidents.news_minutes) if is_pressing else None,
        kind=Kind.NEWS,
        rooms=[OPS_ROOM],
        people=await audiences.managers(turn),
    )
    return news


async def unconfirmed_brief(turn: Turn, news: News) -> Brief:
    warning = _("⚠️ Not confirmed. Check it with an official source.")
    if news.report.quoted:
        warning = _("⚠️ An automatic alert. Confirm it if it concerns us.")
    return brief(news, warning, *await _likely_duplicates(turn, news.report))


async def _likely_duplicates(turn: Turn, told: Report) -> list[Text]:
    alike = [
        each for each in await turn.store.incidents.ongoing() if each.report.hazard is told.hazard
    ]
    return [labelled(_("It may be a duplicate of"), each.title) for each in alike[:3]]


def brief(news: News, *status: Text) -> Brief:
    # An agency's own alert is its own source, so one tap confirms it.
    source = f" {news.report.source}" if news.report.quoted else ""
    buttons = (
        button(_("Confirm"), f"confirm {news.ref}{source}"),
        button(_("It is false"), f"false {news.ref}"),
        button(_("Duplicate"), f"duplicate {news.ref}"),
    )
    title = labelled(_("News"), news.report.title)
    lines = (*status, *describe(news.report))
    return Brief(title=title, lines=lines, buttons=buttons, link=news.report.link)


def withdrawn(news: News) -> Text:
    return _(
        "{agency} has withdrawn its alert {ref}.", agency=news.report.sender or "", ref=news.ref
    )


def describe(told: Report) -> list[Text]:
    facts: list[tuple[Text, Text | None]] = [
        (_("Status"), KIND_NAMES[told.kind] if told.kind and not told.quoted else None),
        (_("Place"), None if told.place == told.short_place else told.place),
        (_("Location"), str(told.location) if told.location else None),
        (_("Time"), told.time),
        (_("Expected"), told.expected),
        (_("Valid until"), told.expires),
        (_("The agency's grade"), SEVERITY_NAMES.get(told.severity)),
        (MAGNITUDE, None if told.magnitude is None else Number(number=told.magnitude)),
        *((FIGURE_NAMES[key], figure.text) for key, figure in told.figures.items()),
        (_("Source"), SOURCE_NAMES[told.source] if told.source and not told.quoted else None),
        (_("Sent by"), told.sender),
    ]
    lines: list[Text] = [labelled(label, value) for label, value in facts if value is not None]
    return [*lines, told.quoted] if told.quoted else lines


NEWS = Dialog("news", _form, _submit, unfinished_to=silence.to_managers)

PARTS = (
    Command("news", report, _("Report news of a hazard"), Permission.TAKE_PART, on_menu=True),
    NEWS,
)
