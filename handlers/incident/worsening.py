"""News that changes what an incident is: a warning comes true, or its magnitude is raised."""

from decimal import Decimal

from domain.incident.news import Hazard, News, NewsKind, Report
from domain.incident.records import Incident
from domain.incident.situation import Situation
from domain.messages import Kind, compose, strong
from domain.text import _
from handlers.core import audiences
from handlers.core.context import Turn
from handlers.incident import announcement, levels, lookup, progress, rounds, timers
from handlers.messaging import sending


async def follow(turn: Turn, before: Incident, after: Incident) -> Situation:
    """Saves it. Its deadlines count from when it happened, so they move when that does."""
    has_come_true = before.is_expected and not after.is_expected
    if has_come_true:
        is_dated = after.happened_at != before.happened_at
        happened_at = after.happened_at if is_dated else turn.now
        after = after.but(happened_at=happened_at, round_at=None, lists_opened=())
        await timers.stop(turn, after)
    situation = await lookup.save(turn, after)
    if has_come_true or after.happened_at != before.happened_at:
        await timers.start(turn, after)
    if has_come_true:
        await timers.catch_up(turn, after)
        await _tell_that_it_has_happened(turn, situation)
    return situation


async def _tell_that_it_has_happened(turn: Turn, situation: Situation) -> None:
    incident = situation.incident
    await turn.record("came true", incident.ref, None)
    heading = _("🚨 The warning has come true.")
    message = compose(Kind.INCIDENT, strong(heading), incident.title, ref=incident.ref)
    told = await announcement.announce_again(turn, situation, heading)
    people = await lookup.in_command(turn, incident) + await audiences.managers(turn)
    others = [each for each in people if each not in told]
    await sending.send(turn, message, people=others, rooms=await sending.every_room(turn))


def higher_magnitude(incident: Incident, news: News) -> Decimal | None:
    is_quake = incident.report.hazard is news.report.hazard is Hazard.EARTHQUAKE
    is_higher = (news.report.magnitude or 0) > (incident.report.magnitude or 0)
    return news.report.magnitude if is_quake and is_higher else None


async def follow_source(turn: Turn, news: News) -> None:
    """News of an incident has come, or been revised. Only what is worse is taken over."""
    before = await turn.store.incidents.get(news.incident_ref or "")
    if before is None or before.ended_at:
        return
    is_stronger = higher_magnitude(before, news) is not None
    has_happened = before.is_expected and news.report.kind is NewsKind.HAPPENED
    worse = Report(
        kind=NewsKind.HAPPENED if has_happened else None,
        time=news.report.time if has_happened else None,
        magnitude=news.report.magnitude if is_stronger else None,
    )
    if is_stronger or has_happened:
        proposed = (await lookup.of(turn, before)).proposed
        situation = await follow(turn, before, before.updated_by(worse))
        if situation.proposed is not proposed:
            await levels.post_result(turn, situation, everywhere=True)
        if has_happened:
            await rounds.request_first(turn, situation.incident)
        await progress.follow(turn, situation)
