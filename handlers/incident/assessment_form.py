"""The rapid assessment's questions, the deciding figures first."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cache

from domain.figures import Currency, Figure, Money, Unknown
from domain.forms import Answer, Chosen, Draft, Form, Question, chosen, never
from domain.incident.level_report import WALKING_WOUNDED
from domain.incident.levels import Facts, Rates
from domain.incident.news import Hazard
from domain.incident.records import (
    LIFELINE_NAMES,
    METHOD_NAMES,
    AreaHit,
    Findings,
    Lifeline,
    Method,
)
from domain.incident.situation import Situation
from domain.text import Moment, Number, Refusal, Text, _, dotted
from handlers.core.context import Turn
from handlers.forms import dialogs
from handlers.forms.fields import Areas, Choice, Choices, Count, Loss, Share, Words
from handlers.incident import lookup, news, places
from handlers.incident.assessment_message import read_figures
from handlers.incident.wording import DISRUPTED, FIGURE_NAMES, place_name
from locales.figures.tokens import Noun
from locales.words import Word

NOTHING_DISRUPTED = "none"
_NOBODY, _ONE = Figure(value=0), Figure(value=1)
IMMEDIATE = _("Immediate (red)")
DELAYED = _("Delayed (yellow)")
AREA_HIT = _("Share of the area hit")
LABELS: dict[str, Text] = {**FIGURE_NAMES, "disrupted": DISRUPTED}


async def form(turn: Turn, draft: Draft) -> Form:
    situation = await lookup.load(turn, draft.subject)
    earlier = places.chosen_place(situation, draft) if situation.places else None
    figures = figure_questions(turn, has_places=bool(situation.places))
    previous = dict(earlier.answers) if earlier else {}
    if not situation.assessments:
        previous |= situation.incident.report.figures
    if contradicted := _contradicted(draft, previous):
        del previous[contradicted]
        figures = [replace(q, required=True) if q.key == contradicted else q for q in figures]
    title = _("Assessment of {ref}", ref=draft.subject)
    return Form(
        dotted(title, place_name(earlier)) if earlier else title,
        [*places.questions(situation), *figures, *_offered_at_review(turn, situation)],
        takes_attachments=True,
        previous=previous,
        read_many=read_figures,
    )


def _contradicted(draft: Draft, previous: dict[str, Answer]) -> str | None:
    """The earlier figure that cannot stand beside a new one, and so has to be asked."""
    merged = {**previous, **draft.answers}
    standing = (key for key in ("injured", "immediate") if key not in draft.answers)
    is_wrong = _has_too_many_red(merged.get("immediate"), merged.get("injured"))
    return next(standing, None) if is_wrong else None


def figure_questions(turn: Turn, has_places: bool = False) -> Sequence[Question]:
    plan = turn.plan
    return _figure_questions(tuple(plan.rates.items()), plan.levels.metropolis, has_places)


@cache
def _figure_questions(
    each_rate: tuple[tuple[Currency, Decimal], ...], is_metropolis: bool, has_places: bool
) -> Sequence[Question]:
    rates = dict(each_rate)
    # Where it lies among the other places is asked instead.
    left_out = ("counties", "provinces") if has_places else ()
    questions = (*_deciding(rates, is_metropolis), *_supporting())
    questions = tuple(replace(q, on_path=never) if q.key in left_out else q for q in questions)
    return tuple(news.queried_once(rates, each) for each in questions)


def _deciding(rates: Rates, is_metropolis: bool) -> list[Question]:
    counties, provinces = _("How many counties are hit?"), _("How many provinces are hit?")
    if is_metropolis:
        counties = _("How many districts of the city are hit?")
        provinces = _("How many provinces are hit, counting the city as one?")
    return [
        Question(
            "deaths",
            LABELS["deaths"],
            news.COUNT_PROMPTS["deaths"],
            Count(Noun.DEATHS),
        ),
        Question(
            "injured",
            LABELS["injured"],
            news.COUNT_PROMPTS["injured"],
            Count(Noun.INJURED),
            hint=_("Count red and yellow triage. The walking wounded come later."),
            check=lambda answer, draft: _check_red(draft.answers.get("immediate"), answer),
        ),
        Question(
            "affected",
            LABELS["affected"],
            news.COUNT_PROMPTS["affected"],
            Count(Noun.AFFECTED),
            hint=_("Rescue, evacuation, shelter or supplies."),
        ),
        Question(
            "loss",
            LABELS["loss"],
            _("What is the economic loss?"),
            Loss(rates),
            hint=_("In US dollars, unless you name another currency."),
        ),
        Question("counties", LABELS["counties"], counties, Areas(Noun.COUNTIES)),
        Question(
            "provinces",
            LABELS["provinces"],
            provinces,
            Areas(Noun.PROVINCES),
            applies=lambda draft: not _in_one_county(draft),
        ),
        Question(
            "disrupted",
            DISRUPTED,
            _("Which services are disrupted?"),
            Choices(
                {NOTHING_DISRUPTED: _("Nothing"), **LIFELINE_NAMES},
                words={Word.NO: NOTHING_DISRUPTED, Word.YES: Lifeline.OTHER},
            ),
            hint=_("Tap one, or type several with commas."),
        ),
        news.magnitude_question(rates),
    ]


def _supporting() -> list[Question]:
    return [
        Question(
            "immediate",
            IMMEDIATE,
            _("How many of the injured are immediate (red)?"),
            Count(Noun.IMMEDIATE),
            applies=lambda draft: draft.answers.get("injured") != _NOBODY,
            check=lambda answer, draft: _check_red(answer, draft.answers.get("injured")),
        ),
        Question(
            "walking",
            WALKING_WOUNDED,
            news.COUNT_PROMPTS["walking"],
            Count(Noun.WALKING),
        ),
        Question(
            "area",
            AREA_HIT,
            _("How much of the area is hit?"),
            Share(),
            on_path=_in_one_county,
        ),
        Question("method", _("Source"), _("How do you know these figures?"), Choice(METHOD_NAMES)),
    ]


def _offered_at_review(turn: Turn, situation: Situation) -> list[Question]:
    place, hazard, *extras = _never_asked()
    time = news.time_question(turn, on_path=never)
    return [*([] if situation.places else [place]), hazard, time, *extras]


@cache
def _never_asked() -> Sequence[Question]:
    extras: list[tuple[str, Text, Text]] = [
        ("county", _("County"), _("Which county is it in?")),
        ("province", _("Province"), _("Which province is it in?")),
        ("informant", _("Informant"), _("Who gave you the figures?")),
        ("remarks", _("Details"), _("What else do you know?")),
    ]
    known_from_news = (news.place_question(), news.hazard_question())
    return (
        *(replace(question, on_path=never) for question in known_from_news),
        *(Question(*extra, Words(), optional=True, on_path=never) for extra in extras),
        # It follows from the injured and the red, unless a report has left that open.
        Question(
            "delayed",
            DELAYED,
            _("How many of the injured are delayed (yellow)?"),
            Count(Noun.DELAYED),
            applies=lambda draft: "delayed" in draft.answers,
            on_path=never,
        ),
    )


def _in_one_county(draft: Draft) -> bool:
    return draft.answers.get("counties") == _ONE


def _has_too_many_red(red: Answer | None, injured: Answer | None) -> bool:
    if not isinstance(red, Figure) or not isinstance(injured, Figure):
        return False
    return red.value > injured.value and not injured.at_least


def _check_red(red: Answer | None, injured: Answer | None) -> None:
    if isinstance(red, Figure) and isinstance(injured, Figure) and _has_too_many_red(red, injured):
        raise Refusal(
            _(
                "The red cases ({red}) are part of the injured ({injured}), so cannot be more. "
                "Correct one of the two.",
                red=red.text,
                injured=injured.text,
            )
        )


def known_from(situation: Situation) -> dict[str, Answer]:
    told = situation.incident.report
    known: dict[str, Answer | None] = {
        dialogs.PLACE: told.place,
        "hazard": chosen(told.hazard) if told.hazard else None,
        "time": told.time,
        "magnitude": None if told.magnitude is None else Number(number=told.magnitude),
    }
    return {key: answer for key, answer in known.items() if answer is not None}


def lasting(answers: dict[str, Answer]) -> dict[str, Answer]:
    """Those that describe the place, rather than one visit to it."""
    kept = {*LABELS, "immediate", "delayed", "area", "county", "province"}
    return {key: answer for key, answer in answers.items() if key in kept}


def findings(draft: Draft) -> Findings:
    # What came from the news and was not touched must not undo somebody else's correction of it.
    untouched = {"hazard", "time", "magnitude"} - set(draft.trail)
    draft = draft.but(answers={k: v for k, v in draft.answers.items() if k not in untouched})
    disrupted = draft.get("disrupted", Chosen)
    keys = disrupted.keys if disrupted else ()
    lifelines = tuple(Lifeline(key) for key in keys if key != NOTHING_DISRUPTED)
    magnitude = draft.get("magnitude", Number)
    red = draft.get("immediate", Figure)
    at_least_the_red = Figure(value=red.value, at_least=True) if red and red.value else None
    facts = Facts(
        deaths=draft.get("deaths", Figure),
        injured=draft.get("injured", Figure) or at_least_the_red,
        walking=draft.get("walking", Figure),
        affected=draft.get("affected", Figure),
        loss=draft.get("loss", Money),
        counties=draft.get("counties", Figure),
        provinces=draft.get("provinces", Figure),
        disrupted=bool(lifelines) if disrupted else None,
        magnitude=magnitude.number if magnitude else None,
    )
    return Findings(
        facts=facts,
        immediate=red,
        yellow=draft.get("delayed", Figure) or draft.get("delayed", Unknown),
        lifelines=lifelines,
        area_hit=draft.choice("area", AreaHit),
        method=draft.choice("method", Method),
        informant=draft.get("informant", str),
        hazard=draft.choice("hazard", Hazard),
        time=draft.get("time", Moment),
        place=draft.get(dialogs.PLACE, str),
        county=draft.get("county", str),
        province=draft.get("province", str),
        location=draft.location,
        files=draft.files,
        remarks=draft.text_with_captions("remarks") or None,
    )
