"""A whole message as news: its hazard, time, place and figures, with its own words."""

from collections.abc import Mapping
from dataclasses import replace

from domain.figures import Figure
from domain.forms import Answer, Draft, Form, Reading, chosen
from domain.incident.news import NewsKind, Report
from domain.incident.situation import COUNTED
from handlers.forms import dialogs
from handlers.incident.assessment_message import read_figures
from locales.figures.tokens import Noun
from locales.reports import figures as reports
from locales.reports.circumstances import Circumstances, read_circumstances
from locales.times import Setting


def read_news(setting: Setting, form: Form, text: str) -> Reading:
    figures, told = read_figures(form, text), read_circumstances(text, setting)
    has_happened = _has_happened(told, _counted(figures.answers))
    said: dict[str, Answer | None] = {
        "hazard": chosen(told.hazard) if told.hazard else None,
        "kind": chosen(NewsKind.HAPPENED) if has_happened else None,
        dialogs.PLACE: told.place,
        "time": told.time if has_happened else None,
    }
    answers = {key: each for key, each in said.items() if each}
    # A bare hazard says too little to spare its writer the other questions.
    is_whole = bool(figures.labels or "time" in answers)
    needed = (
        "hazard",
        "kind",
        dialogs.PLACE,
        *(["time"] if told.speaks_of_a_time and has_happened else []),
    )
    return replace(
        figures,
        answers={**figures.answers, **answers, "details": text},
        problems=figures.problems if figures.labels else (),
        labels=figures.labels + len(answers),
        unclear=(*needed, *figures.unclear) if is_whole else (),
        is_whole=is_whole,
    )


def _has_happened(told: Circumstances, figures: Mapping[str, Figure]) -> bool:
    if any(figures[key].value for key in ("deaths", "injured", "walking") if key in figures):
        return True
    # A bare time in a warning is one to come, so only harm shows that it is more than one.
    return not told.may_be_a_warning and bool(told.magnitude or told.time)


def _counted(answers: Mapping[str, Answer] | Mapping[Noun, Answer]) -> dict[str, Figure]:
    counted = ((str(key), each) for key, each in answers.items() if key in COUNTED)
    return {key: each for key, each in counted if isinstance(each, Figure)}


def figures_of(draft: Draft) -> dict[str, Figure]:
    return _counted(draft.answers)


def completed(told: Report, setting: Setting) -> Report:
    """For news that no person will review. Only what is sure is taken, and nothing replaced."""
    read = read_circumstances(told.details, setting)
    return told.but(
        hazard=told.hazard or read.hazard,
        place=told.place or read.place,
        time=told.time or (read.time if told.kind is NewsKind.HAPPENED else None),
        magnitude=told.magnitude or read.magnitude,
        figures=_counted(reports.read_figures(told.details).sure),
    )
