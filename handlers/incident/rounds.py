"""Asking for assessments: the first at once, and the rest on the directive's cadence."""

from datetime import timedelta

from domain.incident.records import Assessment, Incident
from domain.incident.situation import Situation
from domain.items import Brief
from domain.messages import Kind, button, compose, strong
from domain.people.members import Person, Role
from domain.text import Moment, Text, _, dotted, spaced
from handlers.core.context import Turn
from handlers.core.hooks import ClockSetBack, Timer
from handlers.core.policy import incident_rules
from handlers.incident import lookup, open_decisions, progress, timers, wording
from handlers.incident.open_decisions import Need
from handlers.messaging import sending

COUNTS_AS_THIS_ROUND = timedelta(minutes=30)  # so that nobody is asked for what they just sent


async def request_first(turn: Turn, incident: Incident) -> None:
    message = compose(
        Kind.ASSESSMENT_REQUEST,
        strong(_("Rapid assessment needed: {title}", title=incident.title)),
        _("Go on site only if it is safe. Estimates are fine, and you can send at any point."),
        ref=incident.ref,
        buttons=[button(_("Start the assessment"), f"assess {incident.ref}")],
    )
    await sending.send(turn, message, people=await _first_assessors(turn, incident))


async def _first_assessors(turn: Turn, incident: Incident) -> list[Person]:
    news = await turn.store.incidents.news(incident.news_ref)
    reporters = await turn.store.people.by_ids([news.reporter_id if news else None])
    liaisons = [each for each in reporters if Role.LIAISON in each.roles]
    return await _assessors(turn, incident, liaisons)


async def awaited(turn: Turn, situation: Situation) -> list[Person]:
    """Those who have been asked for an assessment that has not come."""
    incident = situation.incident
    if not situation.places:
        return await _first_assessors(turn, incident)
    last = [await turn.store.people.by_ids([each.assessor_id]) for each in _overdue(situation)]
    return [person for each in last for person in await _assessors(turn, incident, each)]


async def _assessors(turn: Turn, incident: Incident, preferred: list[Person]) -> list[Person]:
    """Failing those preferred, every liaison, and failing those the commander."""
    people = turn.store.people
    able = await incident_rules.ASSESS.among(turn, preferred, None)
    found = await people.reachable(able) or await people.reachable(
        await people.with_role(Role.LIAISON)
    )
    return found or await lookup.in_command(turn, incident)


def _overdue(situation: Situation) -> list[Assessment]:
    asked_at = situation.incident.round_at
    since = asked_at - COUNTS_AS_THIS_ROUND if asked_at else None
    return [each for each in situation.places if since and each.sent_at < since]


async def on_round(turn: Turn, ref: str) -> None:
    incident = (await lookup.load(turn, ref)).incident.but(round_at=turn.now)
    situation = await lookup.save(turn, incident)
    await turn.record("round", ref, None)
    if not situation.places:
        await request_first(turn, incident)
    for place in _overdue(situation):
        await _prompt(turn, incident, place)
    grace = timedelta(minutes=turn.plan.incidents.round_minutes)
    await turn.store.deadlines.set(timers.ROUND_MISSED, ref, turn.now + grace)
    await timers.set_next(turn, incident, timers.ROUND)
    await progress.follow(turn, situation)


async def _prompt(turn: Turn, incident: Incident, place: Assessment) -> None:
    ref = incident.ref
    message = compose(
        Kind.REASSESSMENT,
        strong(_("Time to reassess: {title}", title=incident.title)),
        await _last_seen(turn, place),
        *wording.each_figure(place.findings.facts),
        ref=ref,
        buttons=[
            button(_("No change"), f"same {ref} {place.number}"),
            button(_("Update the figures"), f"assess {ref} at {place.site.number}"),
        ],
    )
    last = await turn.store.people.by_ids([place.assessor_id])
    await sending.send(turn, message, people=await _assessors(turn, incident, last))


async def _last_seen(turn: Turn, place: Assessment) -> Text:
    name = await turn.store.people.name_of(place.assessor_id)
    return spaced("📍", dotted(wording.place_name(place), name, Moment(at=place.sent_at)))


async def on_missed(turn: Turn, ref: str) -> None:
    situation = await lookup.load(turn, ref)
    if not situation.places or _overdue(situation):
        await turn.record("round missed", ref, None)
        await _raise_item(turn, situation)


async def _raise_item(turn: Turn, situation: Situation) -> None:
    incident = situation.incident
    late = [await _last_seen(turn, place) for place in _overdue(situation)]
    brief = Brief(
        title=_("{ref}: an assessment is overdue", ref=incident.ref),
        lines=(incident.report.title, *late),
        buttons=(button(_("Assess"), f"assess {incident.ref}"),),
        can_be_waived=True,
    )
    await open_decisions.ask(
        turn, incident, Need.ROUND, brief, await lookup.in_command(turn, incident)
    )


async def note_assessment(turn: Turn, situation: Situation, assessor: Person) -> None:
    if not _overdue(situation):
        await open_decisions.settle(turn, situation.incident, Need.ROUND, assessor)
    elif await open_decisions.find(turn, situation.incident, Need.ROUND):
        await _raise_item(turn, situation)


async def _follow_clock(turn: Turn, by: timedelta) -> None:
    """A clock that was days ahead has slowed the rounds to the cadence of an old incident."""
    for incident in await turn.store.incidents.ongoing() if by.days else ():
        await lookup.save(turn, incident.but(round_at=None))
        await timers.start(turn, incident)


PARTS = (
    Timer(timers.ROUND, on_round),
    Timer(timers.ROUND_MISSED, on_missed),
    ClockSetBack(_follow_clock),
)
