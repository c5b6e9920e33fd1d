"""What each kind of report says, drawn from the record.

Nothing here depends on the minute at which it is drafted, so a draft changes only when the
record does.
"""

from dataclasses import replace

from domain.figures import Figure, Money
from domain.forms import Answer
from domain.incident import cadence, level_report
from domain.incident.levels import Facts
from domain.incident.news import NewsKind
from domain.incident.situation import Situation
from domain.items import Item
from domain.reports.papers import Contribution, FiledReport, Paper, ReportKind, Section
from domain.text import Moment, Number, Text, _, dotted, labelled
from handlers.core.context import Turn
from handlers.core.policy import sight
from handlers.incident import wording
from handlers.incident.wording import FIGURE_NAMES, figure_text
from handlers.items.item_cards import and_more, most_pressing

MOST_ITEMS = 30
HARM_NAMES: dict[str, Text] = {
    "staff-dead": _("Health staff dead or missing"),
    "staff-injured": _("Health staff injured"),
    "facilities": _("Health facilities damaged"),
    "services": _("Health services interrupted"),
}


async def write(turn: Turn, situation: Situation, report: FiledReport) -> Paper:
    if report.final:  # it reads as it will once the incident has ended
        situation = replace(situation, incident=situation.incident.but(ended_at=turn.now))
    last = await turn.store.reports.latest(report.subject, report.kind, approved=True)
    match report.kind:
        case ReportKind.SITREP:
            sections = await _sitrep(turn, situation, report, last)
        case ReportKind.DSS:
            sections = await _surveillance(turn, situation, last)
        case _:
            sections = [
                Section(lines=(report.wording,) if report.wording else _statement(situation))
            ]
    return Paper(title=report.name, subtitle=situation.incident.title, sections=tuple(sections))


async def _sitrep(
    turn: Turn, situation: Situation, report: FiledReport, last: FiledReport | None
) -> list[Section]:
    added = await turn.store.reports.contributions(report.subject)
    actions = [each for each in added if not each.is_need and each.reported_in is None]
    needs = [each for each in added if each.is_need and not each.met]
    items = await open_items(turn, situation)
    item_lines: list[Text] = [
        dotted(each.ref, each.gist, Moment(at=each.logged_at)) for each in items[:MOST_ITEMS]
    ]
    item_lines += and_more(len(items) - MOST_ITEMS) + await _left_out(turn, situation)
    next_round = cadence.next_round(situation.incident.happened_at, turn.now)
    next_report = _(
        "After the next assessment ({time}), or sooner if things change.", time=next_round
    )
    return [
        await about(turn, situation),
        await _level(turn, situation),
        await _figures(turn, situation, last),
        _listing(_("Actions since the last report"), await _attributed(turn, actions)),
        _listing(_("Needs"), await _attributed(turn, needs)),
        _listing(_("Open items"), item_lines),
        Section(
            title=_("Next report"),
            lines=(_("None: the incident has ended.") if report.final else next_report,),
        ),
    ]


async def open_items(turn: Turn, situation: Situation) -> list[Item]:
    """Its own. While it is the only incident, also those since its news that belong to none."""
    own, unfiled = await _problems(turn, situation)
    return most_pressing(own if await _has_rivals(turn, situation) else own + unfiled)


async def _problems(turn: Turn, situation: Situation) -> tuple[list[Item], list[Item]]:
    incident = situation.incident
    news = await turn.store.incidents.news(incident.news_ref)
    since = news.received_at if news else incident.opened_at
    unresolved = await turn.store.items.unresolved(sight.CIRCULATED)
    problems = [each for each in unresolved if not each.awaits_decision and not each.is_exercise]
    own = [each for each in problems if each.incident_ref == incident.ref]
    return own, [each for each in problems if not each.incident_ref and each.logged_at >= since]


async def _has_rivals(turn: Turn, situation: Situation) -> bool:
    return any(each.ref != situation.incident.ref for each in await turn.store.incidents.ongoing())


async def _left_out(turn: Turn, situation: Situation) -> list[Text]:
    _own, unfiled = await _problems(turn, situation)
    if not (unfiled and await _has_rivals(turn, situation)):
        return []
    return [labelled(_("Open, and not assigned to any incident"), len(unfiled))]


async def _surveillance(
    turn: Turn, situation: Situation, last: FiledReport | None
) -> list[Section]:
    harm = situation.incident.harm
    rows = tuple((name, _harm_text(harm.get(key))) for key, name in HARM_NAMES.items())
    return [
        await about(turn, situation),
        await _level(turn, situation),
        await _figures(turn, situation, last),
        Section(title=_("Harm to the health system so far"), rows=rows),
    ]


def _harm_text(answer: Answer | None) -> Text:
    return (
        answer
        if isinstance(answer, str)
        else figure_text(answer if isinstance(answer, Figure) else None)
    )


def _statement(situation: Situation) -> tuple[Text, ...]:
    told, facts = situation.incident.report, situation.result.facts
    opening = _("The health authority confirms this incident: {title}.", title=told.title)
    if told.kind in (NewsKind.LIKELY, NewsKind.WARNING):
        opening = _("The health authority warns of this hazard: {title}.", title=told.title)
    lines: list[Text] = [opening]
    lines += [labelled(_("Time"), told.time)] if told.time else []
    if figures := wording.each_figure(facts, ("deaths", "injured")):
        lines += [*figures, _("These figures are provisional and may change.")]
    return (*lines, _("Please follow official instructions, and do not pass on unconfirmed news."))


async def about(turn: Turn, situation: Situation) -> Section:
    incident = situation.incident
    name = await turn.store.people.name_of(incident.commander_id)
    rows: list[tuple[Text, Text | None]] = [
        (_("Place"), incident.report.place),
        (_("Time"), incident.report.time or Moment(at=incident.happened_at)),
        (
            level_report.MAGNITUDE,
            None if incident.report.magnitude is None else Number(number=incident.report.magnitude),
        ),
        (_("Commander"), dotted(name, turn.plan.name_of(incident.tier))),
    ]
    return Section(rows=tuple((label, value) for label, value in rows if value is not None))


async def _level(turn: Turn, situation: Situation) -> Section:
    lines = await wording.level_lines(turn, situation) + level_report.reasons(situation.result)
    return Section(title=_("Level"), lines=tuple(lines))


async def _figures(turn: Turn, situation: Situation, last: FiledReport | None) -> Section:
    facts = situation.result.facts
    rows = tuple((label, _with_change(name, facts, last)) for name, label in FIGURE_NAMES.items())
    title = _("Figures, with the change since {report}", report=last.name) if last else _("Figures")
    lines = wording.lifelines(situation) + await wording.sources(turn, situation, ages=False)
    return Section(title=title, rows=rows, lines=tuple(lines))


def _with_change(name: str, facts: Facts, last: FiledReport | None) -> Text:
    now: Figure | Money | None = getattr(facts, name)
    before = getattr(last.facts, name) if last else now
    if before == now:
        return dotted(figure_text(now), _("No change") if last and now else None)
    was = _("was {figure}", figure=figure_text(before))
    if not isinstance(now, Figure) or not isinstance(before, Figure) or now.value == before.value:
        return dotted(figure_text(now), was)
    step = abs(now.value - before.value)
    change = (
        _("up {number}", number=step)
        if now.value > before.value
        else _("down {number}", number=step)
    )
    return dotted(now.text, change, was)


async def _attributed(turn: Turn, added: list[Contribution]) -> list[Text]:
    lines: list[Text] = []
    for each in added:
        who = (
            turn.plan.name_of(each.desk)
            if each.desk
            else await turn.store.people.name_of(each.author_id)
        )
        lines.append(dotted(who, each.text, Moment(at=each.at)))
    return lines


def _listing(title: Text, lines: list[Text]) -> Section:
    return Section(title=title, lines=tuple(lines) or (_("None reported."),))
