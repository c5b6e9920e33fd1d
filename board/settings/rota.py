"""A month of one post's rota: everyone can read it, and a manager changes it by tapping."""

import asyncio
import contextlib
from dataclasses import dataclass
from datetime import date, timedelta

from aiohttp import web

from board.settings import words
from board.settings.visits import ENCODING, Entrance, Visit, acting, in_one_turn, showing
from domain.people.members import OPS_ROOM, Person
from domain.plan.sections import Feature
from domain.rota import Duty, Rota, Shift
from domain.terms import MOVED_ON, digest
from domain.text import Refusal, _
from handlers.core import on_call
from handlers.core.policy.headquarters_rules import SEE_THE_ROTA, SET_ROTA
from handlers.rota import importing, planning, rota_file, rotations
from locales import months
from locales.months import Month
from locales.writer import Writer

FURTHEST = timedelta(days=400)
NOBODY = "-"
ROTATION_PLACES = 8


@dataclass(frozen=True)
class Cell:
    shift: Shift
    value: str  # which shift, and who was shown to have it
    holders: list[tuple[Duty, Person | None]]
    is_over: bool


@dataclass(frozen=True)
class Day:
    day: date
    number: str
    cells: list[Cell]


def _today(visit: Visit) -> date:
    return visit.turn.now.astimezone(visit.turn.plan.timezone).date()


def _post_and_month(visit: Visit) -> tuple[str, Month]:
    query, day = visit.request.query, _today(visit)
    post = query.get("post", OPS_ROOM)
    if post not in on_call.posts(visit.turn.plan) or not visit.turn.plan.runs(Feature.ROTA):
        raise web.HTTPNotFound
    with contextlib.suppress(ValueError):
        day = min(max(date.fromisoformat(query.get("month", "")), day), day + FURTHEST)
    return post, Month.of_reader(day, visit.visitor.language)


def _value(rota: Rota, shift: Shift) -> str:
    return f"{shift.number} {digest(rota.within(shift))}"


def _shown_days(visit: Visit, rota: Rota, month: Month) -> list[date]:
    """From the shift under way. Who was on before that is in the journal, not in the rota."""
    first = rota.shifts.at(visit.turn.now).start.astimezone(rota.shifts.zone).date()
    is_still_on = first < month.first <= _today(visit)
    return [*([first] if is_still_on else []), *(each for each in month.days if each >= first)]


async def _show(visit: Visit) -> web.Response:
    (post, month), turn, language = _post_and_month(visit), visit.turn, visit.visitor.language
    rota, everyone = await on_call.rota_of(turn, post), await turn.store.people.everyone()
    people, staff = {each.id: each for each in everyone}, await rotations.colleagues(turn, post)

    def cell(shift: Shift) -> Cell:
        holders = [(each, people.get(each.person_id or 0)) for each in rota.within(shift)]
        return Cell(shift, _value(rota, shift), holders, shift.end <= turn.now)

    days = [
        Day(each, month.number_of(each, Writer(language)), list(map(cell, rota.shifts.on(each))))
        for each in _shown_days(visit, rota, month)
    ]
    weekdays = months.weekdays(language)
    return visit.page(
        "rota",
        words.ROTA,
        here="/rota",
        post=post,
        posts=on_call.posts(turn.plan),
        month=month,
        earlier=month.first - timedelta(days=1) if month.first > _today(visit) else None,
        days=days,
        today=_today(visit),
        weekdays=weekdays,
        blanks=list(weekdays).index(days[0].day.weekday()),
        reachable={each.id for each in await turn.store.people.reachable(everyone)},
        may_change=await SET_ROTA.allows(turn, visit.person),
        staff=staff,
        others=[each for each in everyone if each not in staff],
        places=ROTATION_PLACES,
    )


async def _chosen(visit: Visit, value: str) -> int | None:
    people = {each.ref: each.id for each in await visit.turn.store.people.everyone()}
    if value != NOBODY and value not in people:
        raise Refusal(_("Choose a person from the list."))
    return people.get(value)


def _done(visit: Visit, what: str) -> web.Response:
    post, month = _post_and_month(visit)
    return visit.done("/rota", what, post=post, month=month.first)


def _shifts_shown(visit: Visit, rota: Rota, month: Month) -> dict[str, Shift]:
    shifts = (each for day in _shown_days(visit, rota, month) for each in rota.shifts.on(day))
    return {_value(rota, each): each for each in shifts if each.end > visit.turn.now}


async def _give(visit: Visit) -> web.Response:
    (post, month), ticked = _post_and_month(visit), visit.form.all("shift")
    shown = _shifts_shown(visit, await on_call.rota_of(visit.turn, post), month)
    if not ticked:
        raise Refusal(_("Tap the shifts first, then choose who takes them."))
    if set(ticked) - shown.keys():
        raise Refusal(MOVED_ON)
    person_id = await _chosen(visit, visit.form.one("person"))
    duties = [Duty(post, person_id, e.start, e.end) for key, e in shown.items() if key in ticked]
    await planning.assign(visit.turn, post, duties, visit.person)
    return _done(visit, "saved")


async def _rotate(visit: Visit) -> web.Response:
    (post, month), turn = _post_and_month(visit), visit.turn
    rota = await on_call.rota_of(turn, post)
    ids = [await _chosen(visit, each) for each in visit.form.all("turns")]
    if not any(ids):
        raise Refusal(_("Choose a person from the list."))
    first = _shifts_shown(visit, rota, month).get(visit.form.one("first"))
    if first is None:
        raise Refusal(MOVED_ON)
    replaced = await planning.replaced_from(turn, post, first.start)
    if replaced and not visit.has_approved(digest(replaced)):
        warning = planning.would_replace(first.start)
        return visit.preview(words.ROTATION, [warning], digest(replaced), _("Apply"))
    await planning.rotate(turn, post, ids, visit.person, first.start)
    return _done(visit, "saved")


async def _import(entrance: Entrance) -> web.Response:
    async with entrance.visit() as visit:
        (post, month), people = _post_and_month(visit), await visit.turn.store.people.everyone()
        reader = rota_file.Reader(people, on_call.shifts(visit.turn), _today(visit), month)
    content, encoding = entrance.form.file(), entrance.form.one(ENCODING) or None
    reading = await asyncio.to_thread(reader.read, content, encoding)
    async with entrance.visit() as visit:
        found = await importing.compare(visit.turn, post, reading)
        if not visit.has_approved(found.digest):
            lines = importing.preview(visit.turn, found)
            return visit.preview(words.IMPORT, lines, found.digest, words.IMPORT)
        await importing.apply(visit.turn, found, visit.person)
    return visit.done(
        "/rota", "rota", post=post, month=sorted(reading.days)[len(reading.days) // 2]
    )


routes = [
    web.get("/rota", showing(SEE_THE_ROTA, _show)),
    web.post("/rota", acting(SET_ROTA, in_one_turn(_give), _show)),
    web.post("/rota/rotation", acting(SET_ROTA, in_one_turn(_rotate), _show)),
    web.post("/rota/import", acting(SET_ROTA, _import, _show)),
]
