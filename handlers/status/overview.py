"""What the situation board shows to one viewer."""

from dataclasses import dataclass, field
from datetime import datetime

from domain.incident.situation import Situation
from domain.items import EVERYTHING, Item, Sight
from domain.messaging.platforms import platform_name
from domain.people.members import Person
from domain.plan.sections import Feature
from domain.reports.papers import Section
from domain.status.vitals import Vitals
from domain.text import Moment, Text, _, counted, dotted, labelled, listed, spaced
from handlers.core import availability
from handlers.core.context import Turn
from handlers.headquarters import picture
from handlers.hospital import current, live_card
from handlers.incident import lookup, wording
from handlers.meetings import forums
from handlers.reports import report_rounds
from handlers.rota import rotations
from handlers.status import item_views
from handlers.status.item_views import Row

MOST_PAGING, MOST_MEETINGS, MOST_POINTS = 30, 4, 60
CHARTED = ("deaths", "injured", "affected")


@dataclass(frozen=True)
class Series:
    name: Text
    latest: Text
    points: list[tuple[datetime, int]]


@dataclass(frozen=True)
class IncidentView:
    situation: Situation
    level_lines: list[Text]
    series: list[Series]
    about: list[Text]
    commander: Text = ""


@dataclass(frozen=True)
class CalloutView:
    title: Text
    is_declared: bool
    turnout: list[live_card.Turnout]
    lines: list[Text]


@dataclass(frozen=True)
class Overview:
    outages: list[Text]
    paging: list[Item]
    paging_count: int
    waiting: list[Item]
    waiting_count: int
    incidents: list[IncidentView]
    callout: CalloutView | None
    occupancy: list[picture.Occupancy]
    panels: dict[str, Section]
    rows: dict[str, Row] = field(default_factory=dict)  # of those items, by their references

    def rows_of(self, items: list[Item]) -> list[Row]:
        return [self.rows[each.ref] for each in items]


async def overview(turn: Turn, seen: Sight, vitals: Vitals, most_items: int) -> Overview:
    paging = await item_views.rows(turn, await turn.store.items.paging(seen))
    waiting = await item_views.rows(turn, await turn.store.items.waiting(most_items, seen))
    ongoing = [await lookup.of(turn, each) for each in await turn.store.incidents.ongoing()]
    ongoing.sort(key=lambda situation: -situation.at_stake)
    has_picture = seen == EVERYTHING and turn.plan.runs(Feature.PICTURE)
    standings = await picture.everything(turn) if has_picture else []
    breaches = vitals.breaches if seen == EVERYTHING else []
    return Overview(
        outages=[*_outages(vitals), *(spaced("⚠️", each.text) for each in breaches)],
        paging=[each.item for each in paging[: max(MOST_PAGING, most_items // 4)]],
        paging_count=len(paging),
        waiting=[each.item for each in waiting],
        waiting_count=await turn.store.items.count_waiting(seen),
        incidents=[await incident_view(turn, each) for each in ongoing],
        callout=await _callout(turn) if seen == EVERYTHING else None,
        occupancy=picture.occupancies(turn, standings) if standings else [],
        panels=await _panels(turn, seen, vitals),
        rows={each.item.ref: each for each in (*paging, *waiting)},
    )


async def incident_view(turn: Turn, situation: Situation) -> IncidentView:
    commander = await turn.store.people.name_of(situation.incident.commander_id)
    about = [
        *wording.lifelines(situation),
        *await wording.sources(turn, situation, ages=False),
    ]
    levels = await wording.level_lines(turn, situation)
    return IncidentView(
        situation, levels, _series(situation), about, labelled(_("Commander"), commander)
    )


def _series(situation: Situation) -> list[Series]:
    """The total as it stood after each assessment, and after a correction that still stands."""
    assessments = situation.assessments
    history = [
        (each.sent_at, Situation(situation.incident, assessments[:count], situation.plan).reported)
        for count, each in [*enumerate(assessments, start=1)][-MOST_POINTS:]
    ]
    found = []
    for key in CHARTED:
        points = [(at, figure.value) for at, facts in history if (figure := getattr(facts, key))]
        latest = getattr(situation.result.facts, key)
        if latest and (correction := situation.corrections.get(key)):
            points = [*(each for each in points if each[0] <= correction.at)]
            points.append((correction.at, latest.value))
        found.append(Series(wording.FIGURE_NAMES[key], wording.figure_text(latest), points))
    return found


async def _panels(turn: Turn, seen: Sight, vitals: Vitals) -> dict[str, Section]:
    on_call = Section(title=_("On call now"), rows=tuple(await rotations.on_now(turn)))
    panels = {"on-call": on_call, "meetings": await _meetings(turn)}
    if seen == EVERYTHING:
        late = await report_rounds.outstanding(turn, late_only=True)
        panels |= {
            "late": Section(title=_("Late reports"), lines=tuple(late)),
            "platforms": await _platforms(turn, vitals),
        }
    return {key: each for key, each in panels.items() if each.rows or each.lines}


async def _meetings(turn: Turn) -> Section:
    coming = [m for m in await turn.store.meetings.after(turn.now) if await forums.is_on(turn, m)]
    rows = [(turn.plan.name_of(each.forum), Moment(at=each.starts_at)) for each in coming]
    return Section(title=_("Coming meetings"), rows=tuple(rows[:MOST_MEETINGS]))


async def _callout(turn: Turn) -> CalloutView | None:
    callout = await current.under_way(turn)
    if callout is None:
        return None
    lines: list[Text] = []
    if callout.declared_at:
        lines.append(labelled(_("Key roles still empty"), len(live_card.empty_roles(callout))))
        lines += live_card.triage_counts(turn, callout) if callout.arrivals else []
    exercise = _("Exercise") if callout.is_exercise else None
    title = dotted(exercise, live_card.HEADINGS[callout.stage], callout.ref)
    return CalloutView(
        title, bool(callout.declared_at), await live_card.turnout(turn, callout), lines
    )


async def _platforms(turn: Turn, vitals: Vitals) -> Section:
    rows = []
    for platform in vitals.platforms:
        since = vitals.failing_since(platform)
        state = _failing(since) if since else _("✅ Working")
        queued, _oldest = await turn.store.outbox.backlog(platform)
        waiting = counted("{count} message waiting", "{count} messages waiting", queued)
        rows.append((platform_name(platform), listed([state, waiting]) if queued else state))
    return Section(title=_("Platforms"), rows=tuple(rows))


def _outages(vitals: Vitals) -> list[Text]:
    failing = {each: since for each in vitals.platforms if (since := vitals.failing_since(each))}
    return [labelled(platform_name(each), _failing(since)) for each, since in failing.items()]


def _failing(since: datetime) -> Text:
    return spaced("⚠️", _("Failing since {time}", time=since))


async def pages_waiting_for(turn: Turn, person: Person) -> int:
    """The pages that this person has been sent and that still want an answer."""
    if person.id in await availability.hiding(turn):
        return 0
    count = await turn.store.items.count_paging(person.id)
    callout = await current.under_way(turn)
    entry = await turn.store.roll_calls.entry(callout.roll_call, person.id) if callout else None
    return count + bool(entry and entry.reply is None)
