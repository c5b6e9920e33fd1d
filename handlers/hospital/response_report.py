"""The report of a call-out's response times."""

import math
from datetime import datetime, timedelta

from domain.hospital.callouts import Callout
from domain.messages import Kind, compose
from domain.people.members import OPS_ROOM
from domain.reports.papers import Paper, Section
from domain.text import Text, _, dotted, span
from handlers.core.context import Call
from handlers.hospital import cards, current, facts, live_card
from handlers.hospital.live_card import HERE
from handlers.hospital.resources import volunteer_line
from handlers.messaging import sending
from handlers.reports import approval


async def send(call: Call, callout: Callout, declared_at: datetime) -> None:
    replies = [
        each
        for each in await call.store.journal.about(callout.roll_call)
        if each.action == "replied"
    ]
    answered = {each.actor_id: each.at - declared_at for each in reversed(replies)}
    arrived = {
        each.actor_id: each.at - declared_at for each in reversed(replies) if each.detail == HERE
    }
    by_department = [
        (
            call.plan.name_of(key),
            _spread([answered[each.id] for each in members if each.id in answered]),
        )
        for key, members in (await current.departments(call)).items()
        if any(each.id in answered for each in members)
    ]
    times = (
        (_("Time to answer"), _spread([*answered.values()])),
        (_("Time to arrive"), _spread([*arrived.values()])),
    )
    inside = [volunteer_line(each) for each in callout.volunteers if each.signed_out is None]
    sections = [
        Section(lines=tuple(facts.lines_of(call, callout))),
        Section(
            title=_("Response times"),
            rows=times,
            lines=tuple(await live_card.attendance(call, callout)),
        ),
        Section(title=_("Time to answer"), rows=tuple(by_department), in_chat=False),
        Section(title=_("Triage"), lines=tuple(live_card.triage_counts(call, callout))),
        Section(
            title=_("Who holds what"),
            lines=tuple(await cards.holding_lines(call, callout)),
            in_chat=False,
        ),
        Section(title=_("⚠️ Volunteers not signed out"), lines=tuple(inside)),
    ]
    paper = Paper(
        title=dotted(_("Call-out report"), _("Exercise") if callout.is_exercise else None),
        subtitle=dotted(callout.ref, _("{start} until {end}", start=declared_at, end=call.now)),
        sections=tuple(each for each in sections if each.rows or each.lines),
    )
    people = [call.person, *await current.control_centre(call, callout)]
    await sending.send(
        call,
        compose(Kind.REPORT, *paper.as_lines(), ref=callout.ref),
        people=people,
        rooms=[OPS_ROOM],
    )
    await approval.send_file(
        call,
        approval.printed(call, callout.ref, paper, callout.ref, [e.name for e in people]),
        people=people,
    )


def _spread(times: list[timedelta]) -> Text:
    if not times:
        return "—"
    ordered = sorted(times)
    half, most = (ordered[math.ceil(len(ordered) * share) - 1] for share in (0.5, 0.9))
    return _(
        "half within {half}, nine in ten within {most} (of {number})",
        half=_rounded_up(half),
        most=_rounded_up(most),
        number=len(times),
    )


def _rounded_up(time: timedelta) -> Text:
    return span(timedelta(minutes=max(math.ceil(time / timedelta(minutes=1)), 1)))
