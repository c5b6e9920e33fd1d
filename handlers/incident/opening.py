"""What confirmed news sets going."""

from domain.incident import level_tasks
from domain.incident.news import Hazard, News, NewsKind
from domain.incident.records import Incident
from domain.incident.situation import Situation
from domain.people.members import OPS_ROOM, Tier
from handlers.checklists import checklist
from handlers.core.context import Call
from handlers.incident import (
    announcement,
    card,
    levels,
    lookup,
    progress,
    rounds,
    timers,
    worsening,
)
from handlers.messaging import sending


async def create(call: Call, news: News) -> Incident:
    """Whoever confirms the news commands the incident, until they pass that on."""
    # A tsunami's alert gives the magnitude of a quake elsewhere, which must not presume E3 here.
    is_tsunami = news.report.hazard is Hazard.TSUNAMI
    incident = Incident(
        ref=await call.store.settings.next_ref("INC"),
        news_ref=news.ref,
        report=news.report.but(magnitude=None) if is_tsunami else news.report,
        happened_at=news.report.time.at if news.report.time else news.received_at,
        opened_at=call.now,
        commander_id=call.person.id,
        tier=Tier.of(call.person.groups),
    )
    await call.store.incidents.save(incident)
    await call.did("opened", incident.ref, news.ref)
    return incident


async def set_going(call: Call, incident: Incident) -> None:
    situation = await lookup.of(call, incident)
    await checklist.tick(call, incident.ref, level_tasks.NEWS_CONFIRMED, call.person)
    message = await card.card(call, situation)
    await sending.send(call, message, rooms=[OPS_ROOM], people=[call.person], card=incident.ref)
    await rounds.request_first(call, incident)
    await timers.start(call, incident)
    await timers.catch_up(call, incident)
    if situation.result.presumed:
        await levels.post_result(call, situation, everywhere=True)
    await progress.follow(call, situation)
    await announcement.ask_for_approval(call, situation)


async def join(call: Call, situation: Situation, news: News) -> Situation:
    """Duplicate news changes the incident only for the worse: it has come true, or is stronger."""
    incident = situation.incident
    if incident.is_expected and news.report.kind is NewsKind.HAPPENED:
        situation = await worsening.follow(call, incident, incident.updated_by(news.report))
        await rounds.request_first(call, situation.incident)
        if situation.result.presumed:
            await levels.post_result(call, situation, everywhere=True)
    elif worsening.higher_magnitude(incident, news):
        await worsening.follow_source(call, news.but(incident_ref=incident.ref))
        return await lookup.load(call, incident.ref)
    await progress.follow(call, situation)
    return situation
