"""Reading incidents, items and the picture."""

from datetime import datetime
from functools import partial
from typing import Annotated

from aiohttp import web
from pydantic import Field

from board.api.endpoints import Asking, Endpoint
from domain.figures import Figure
from domain.forms import Chosen
from domain.incident.levels import Facts, Level
from domain.incident.news import Hazard
from domain.incident.records import Incident
from domain.items import Query, State
from domain.people.access_keys import Grant
from domain.refusals import not_a_choice
from domain.reports.submissions import Standing
from domain.text import Language
from domain.value import Value
from handlers.headquarters import picture
from handlers.incident import lookup
from handlers.reports import report_forms
from handlers.status import exports
from handlers.status.exports import ItemRecord

MOST = 500


class Asked(Value):
    lang: Language | None = Field(None, description="Of the text; default: Accept-Language.")


class IncidentQuery(Asked):
    ended: bool = Field(False, description="The last 500 that have ended, in place of the open.")


class IncidentRecord(Value):
    ref: str
    title: str
    hazard: Hazard | None
    place: str | None
    level: str | None = Field(description="E0 to E3: as declared, and until then as proposed.")
    declared_level: str | None
    calculated_level: str | None
    figures: Facts
    commander: str
    happened_at: datetime
    opened_at: datetime
    ended_at: datetime | None
    retracted: bool


class Incidents(Value):
    incidents: list[IncidentRecord]


class ItemQuery(Asked):
    state: State | None = Field(None, description="`open` stands for any state but resolved.")
    desk: Annotated[str, Field(pattern="^[a-z0-9-]+$")] | None = None
    before: Annotated[str, Field(pattern="^[A-Z]+-[0-9]+$")] | None = None
    limit: Annotated[int, Field(ge=1, le=MOST)] = 100


class Items(Value):
    items: list[ItemRecord]
    next: str | None = Field(description="Give it as `before` for the next page.")


class ReportRecord(Value):
    form: str
    body: str
    at: datetime | None = Field(description="Null where it has never reported.")
    stale: bool
    figures: dict[str, Figure | None]
    texts: dict[str, str]
    choices: dict[str, str] = Field(description="The option that was chosen, in its own words.")


class Picture(Value):
    at: datetime
    occupancy_percent: int | None
    totals: dict[str, Figure | None] = Field(description="`at_least` where a report is missing.")
    reports: list[ReportRecord]


def _name(level: Level | None) -> str | None:
    return None if level is None else level.name


async def _incident(asking: Asking, incident: Incident) -> IncidentRecord:
    situation = await lookup.of(asking.turn, incident)
    return IncidentRecord(
        **incident.model_dump(include={"ref", "happened_at", "opened_at", "ended_at", "retracted"}),
        title=asking.writer.text(incident.report.title),
        hazard=incident.report.hazard,
        place=incident.report.place,
        level=_name(situation.level),
        declared_level=_name(incident.declaration.level if incident.declaration else None),
        calculated_level=_name(situation.result.calculated),
        figures=situation.result.facts,
        commander=await asking.turn.store.people.name_of(incident.commander_id),
    )


async def list_incidents(asking: Asking, query: IncidentQuery) -> Incidents:
    store = asking.turn.store.incidents
    found = await (store.ended(MOST) if query.ended else store.ongoing())
    return Incidents(incidents=[await _incident(asking, each) for each in found])


async def get_incident(asking: Asking, _query: Asked) -> IncidentRecord:
    incident = await asking.turn.store.incidents.get(asking.ref)
    if incident is None:
        raise web.HTTPNotFound
    return await _incident(asking, incident)


async def list_items(asking: Asking, query: ItemQuery) -> Items:
    if query.desk and query.desk not in asking.turn.plan.desks:
        raise not_a_choice(query.desk, asking.turn.plan.desks)
    wanted = Query(desk=query.desk, state=query.state, before=query.before)
    found = await asking.turn.store.items.search(wanted, query.limit, asking.sight)
    records = [await exports.item_record(asking.turn, each, asking.writer) for each in found]
    return Items(items=records, next=found[-1].ref if len(found) == query.limit else None)


async def get_item(asking: Asking, _query: Asked) -> ItemRecord:
    item = await asking.turn.store.items.get(asking.ref)
    if item is None or not await asking.turn.store.items.is_in_sight(item.ref, asking.sight):
        raise web.HTTPNotFound
    return await exports.item_record(asking.turn, item, asking.writer)


def _report(asking: Asking, standing: Standing) -> ReportRecord:
    last, counts = standing.last, report_forms.count_keys(asking.turn.plan, standing.form)
    answers = last.answers if last else {}
    return ReportRecord(
        form=standing.form,
        body=standing.body,
        at=last.at if last else None,
        stale=standing.is_stale,
        figures={key: last.figure(key) if last else None for key in counts},
        texts={key: each for key, each in answers.items() if isinstance(each, str)},
        choices={
            each.key: asking.writer.text(each.field.show(answers[each.key]))
            for each in report_forms.questions(asking.turn, standing.form)
            if isinstance(answers.get(each.key), Chosen)
        },
    )


async def get_picture(asking: Asking, _query: Asked) -> Picture:
    turn = asking.turn
    standings = await picture.everything(turn)
    reports = [_report(asking, each) for each in standings]
    keys = dict.fromkeys(key for each in reports for key in each.figures)
    return Picture(
        at=turn.now,
        occupancy_percent=picture.occupancies(turn, standings)[0].percent,
        totals={key: picture.sum_of(turn, standings, key)[0] for key in keys},
        reports=reports,
    )


_reading = partial(Endpoint, "GET", Grant.READ)
ENDPOINTS = [
    _reading("/incidents", "The open incidents", IncidentQuery, Incidents, list_incidents),
    _reading("/incidents/{ref}", "One incident", Asked, IncidentRecord, get_incident),
    _reading("/items", "Items, newest first", ItemQuery, Items, list_items),
    _reading("/items/{ref}", "One item", Asked, ItemRecord, get_item),
    _reading("/picture", "The situation picture", Asked, Picture, get_picture),
]
