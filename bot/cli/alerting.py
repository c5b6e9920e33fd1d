"""Looking at a feed's file, and exporting an incident as CAP."""

import sys
from json import dumps
from pathlib import Path
from typing import Annotated

from typer import Argument, Option, Typer

from bot.cli.common import in_one_turn
from bot.cli.options import Json, Lang, terminal, wall_clock
from domain.feed_alerts.alerts import Alert, Status
from domain.feed_alerts.sources import POSTED
from domain.messages import Line
from domain.plan.schema import Plan
from domain.refusals import not_a_choice
from domain.text import Refusal, Text, _, counted, dotted, spaced
from feeds import jma, reading, writing
from feeds.reading import Pointer
from handlers.feed_alerts import intake, own_areas, revising
from handlers.feed_alerts.intake import Outcome
from handlers.incident import news
from locales.arguments import read_ref
from locales.catalogs import language_of
from locales.decoding import read_bytes

app = Typer()
feed_app = Typer(help="Hazard feeds and CAP files.", no_args_is_help=True)
app.add_typer(feed_app, name="feed")

_PAGES = _("It would become news, and page at once.")
_OUTCOMES = {
    Outcome.RAISED: _("It would become unconfirmed news."),
    Outcome.WITHDRAWN: _("It would withdraw the news that it refers to."),
    Outcome.NOT_REAL: _("It is not a real alert, and would be dropped."),
    Outcome.EXPIRED: _("It has expired, and would raise no news."),
    Outcome.FILTERED: _("The plan's filters would leave it out."),
    Outcome.IGNORED: _("It would raise no news."),
}


@feed_app.command("read")
def read_feed(
    file: Path,
    source: Annotated[str, Option(help="Whose filters in the plan to judge it by.")] = POSTED,
    json: Json = False,
    lang: Lang = None,
) -> None:
    """Show every event in a CAP or feed file, and what would be made of it. Nothing is fetched."""
    terminal().speak(lang)
    plan = terminal().plan()
    if source not in (POSTED, *plan.feeds):
        raise not_a_choice(source, plan.feeds)
    found = reading.read(read_bytes(file))
    for given in (*found.alerts, *(each.summary or each for each in found.pointers)):
        entry = own_areas.localised(plan, source, given) if isinstance(given, Alert) else given
        if json:
            terminal().say([dumps(_record(plan, source, entry), ensure_ascii=False)])
        else:
            terminal().say([*_in_words(plan, source, entry), ""])
    warnings = (spaced("⚠️", each) for each in own_areas.never_matched(plan))
    terminal().say([*found.why_an_index_gave_nothing(), *warnings], to=sys.stderr)
    if found.problems:
        terminal().say(found.problems, to=sys.stderr)
        count = len(found.problems)
        raise Refusal(
            counted("{count} entry could not be read.", "{count} entries could not be read.", count)
        )


def _title(alert: Alert) -> str:
    """In the reader's language, or else in English, or else as it first stands."""
    offered = {language_of(each.language): each.headline for each in reversed(alert.wordings)}
    first = alert.wordings[0].headline if alert.wordings else f"{alert.action.title()} {alert.id}"
    return offered.get(terminal().writer.language) or offered.get(language_of("en")) or first


def _record(plan: Plan, source: str, entry: Alert | Pointer) -> dict[str, object]:
    if isinstance(entry, Pointer):
        outcome = "ignored" if jma.is_unwanted(entry.link) else "link"
        known = {"id": entry.id, "title": entry.title, "status": Status.UNKNOWN}
        return {**known, "link": entry.link, "outcome": outcome}
    inner = {"keys", "area", "area_names", "wordings", "grades", "bulletin", "is_in_own_area"}
    plain = entry.model_dump(mode="json", exclude=inner)
    return {
        "id": entry.id,
        "title": _title(entry),
        **plain,
        "magnitude": None if entry.magnitude is None else float(entry.magnitude),
        "place": entry.wordings[0].place or None if entry.wordings else None,
        "grades": {each.name: each.severity for each in entry.grades},
        "languages": [each.language for each in entry.wordings],
        "outcome": intake.judged_alone(plan, wall_clock(), source, entry),
    }


def _in_words(plan: Plan, source: str, entry: Alert | Pointer) -> list[Line]:
    if isinstance(entry, Pointer):
        fate: Text = _("Its link would be fetched.")
        fate = _OUTCOMES[Outcome.IGNORED] if jma.is_unwanted(entry.link) else fate
        return [entry.title, entry.link, spaced("→", fate)]
    outcome = intake.judged_alone(plan, wall_clock(), source, entry)
    is_page = outcome is Outcome.RAISED and revising.pages(plan, wall_clock(), source, entry)
    lines: list[Line] = [dotted(entry.id, str(entry.status), str(entry.action))]
    if entry.wordings:
        report = revising.report_from([entry])
        lines += [report.title, *news.describe(report)]
    return [*lines, spaced("→", _PAGES if is_page else _OUTCOMES[outcome])]


@app.command()
def cap(
    ref: Annotated[str, Argument(help="Such as INC-1.")],
    file: Annotated[Path | None, Argument(help="Default: standard output.")] = None,
    lang: Lang = None,
) -> None:
    """Export the latest CAP 1.2 message about an incident that was declared or announced."""
    terminal().speak(lang)
    notices = in_one_turn(lambda turn: turn.store.alerts.notices_of(read_ref(ref) or ""))
    if not notices:
        raise Refusal(_("{ref} is not an incident that was declared or announced.", ref=ref))
    terminal().save(writing.as_cap(notices[-1], terminal().plan()), file)
