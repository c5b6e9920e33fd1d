"""News from alerts: raising it, revising it, and withdrawing it. Only a person confirms it."""

from collections.abc import Callable
from datetime import datetime

from domain.feed_alerts.alerts import Alert, Sighting, Wording
from domain.incident.news import News, NewsKind, Report, Source, Verdict
from domain.items import OPERATIONS_DESK, Brief, State, Urgency
from domain.messages import Kind, compose, strong
from domain.people.members import OPS_ROOM
from domain.plan.schema import Plan
from domain.text import Language, Moment, Names, Text, _, dotted, excerpt
from handlers.core.context import Turn
from handlers.forms import dialogs
from handlers.incident import lookup, worsening
from handlers.incident import news as news_handler
from handlers.items import escalation
from handlers.messaging import sending
from locales.catalogs import language_of

PAGED = "paged by its source"


def pages(plan: Plan, now: datetime, source: str, alert: Alert) -> bool:
    rules = plan.alert_source(source)
    is_live = not alert.action.withdraws and not alert.has_expired(now, rules.oldest)
    return is_live and rules.pages(alert, plan.levels.national_above_magnitude)


async def has_paged(turn: Turn, ref: str) -> bool:
    return any(each.action == PAGED for each in await turn.store.journal.about(ref))


def report_from(alerts: list[Alert]) -> Report:
    """The first source's account, with the highest magnitude and severity that any gives."""
    first = alerts[0]
    magnitudes = [each.magnitude for each in alerts if each.magnitude is not None]
    wordings = [wording for each in alerts for wording in each.wordings]
    has_happened = first.kind is NewsKind.HAPPENED
    return Report(
        kind=first.kind,
        hazard=first.hazard,
        place=first.wordings[0].place or first.wordings[0].headline,
        local_place=_in_each_language(wordings, lambda e: excerpt(e.place or e.headline, 60)),
        time=Moment(at=first.time or first.sent) if has_happened else None,
        expected=None if has_happened else Moment(at=first.time or first.sent),
        expires=Moment(at=first.expires) if first.expires and not has_happened else None,
        magnitude=max(magnitudes, default=None),
        severity=max((each.severity for each in alerts), key=lambda each: each.rank),
        source=Source.OUTSIDE_BODY,
        sender=", ".join(dict.fromkeys(each.agency for each in alerts)),
        quoted=_in_each_language(wordings, lambda e: f"{e.headline}\n{e.details}".strip()),
        location=first.location,
        link=first.link,
    )


def _in_each_language(wordings: list[Wording], part: Callable[[Wording], str]) -> Text:
    """A reader whose language is not offered gets English, and failing that the first."""
    names = {Language.ENGLISH: part(wordings[0])}
    for wording in reversed(wordings):
        if language := language_of(wording.language):
            names[language] = part(wording)
    return Names(names=names)


async def raise_news(turn: Turn, sighting: Sighting) -> str:
    news = await news_handler.receive(turn, report_from([sighting.alert]), None)
    await turn.store.alerts.save(sighting.but(news_ref=news.ref))
    await _page_if_grave(turn, news, sighting)
    return news.ref


async def revise(turn: Turn, sighting: Sighting, earlier: Alert | None) -> None:
    before = await turn.store.incidents.news(sighting.news_ref or "")
    if before is None or before.verdict in (Verdict.FALSE, Verdict.WITHDRAWN):
        return
    sightings = await turn.store.alerts.of_news(before.ref)
    standing = [each.alert for each in sightings if not each.alert.action.withdraws]
    if not standing:
        if not (earlier and earlier.action.withdraws):
            await _withdraw(turn, before, sighting.alert)
        return
    news = before.but(report=report_from(standing))
    await turn.store.incidents.save_news(news)
    await turn.record("revised", news.ref, None, sighting.alert.agency)
    if news.verdict is None and (item := await turn.store.items.get(news.ref)):
        await escalation.update(
            turn, item.but(brief=await news_handler.unconfirmed_brief(turn, news))
        )
    if news.verdict is Verdict.CONFIRMED:
        await worsening.follow_source(turn, news)
    if not await _page_if_grave(turn, news, sighting) and _is_worse(before.report, news.report):
        heading = _("⚠️ {ref} has been revised upwards by its source.", ref=news.ref)
        await _tell(turn, news, Kind.NEWS, heading, *news_handler.describe(news.report))


def _is_worse(before: Report, after: Report) -> bool:
    """Otherwise the edit is enough: agencies revise a quake many times."""
    is_stronger = int((after.magnitude or 0) * 2) > int((before.magnitude or 0) * 2)
    return is_stronger or after.severity.rank > before.severity.rank


async def _page_if_grave(turn: Turn, news: News, sighting: Sighting) -> bool:
    """Once for each piece of news, also where it has been confirmed at a lower magnitude."""
    is_grave = pages(turn.plan, turn.now, sighting.source, sighting.alert)
    if not is_grave or await has_paged(turn, news.ref):
        return False
    await turn.record(PAGED, news.ref, None)
    item = await turn.store.items.get(news.ref)
    if item is None or item.state is State.RESOLVED:
        heading = _("⚠️ {ref} has been revised upwards by its source.", ref=news.ref)
        lines = (dotted(news.incident_ref, news.report.title), *news_handler.describe(news.report))
        ref = await escalation.next_ref(turn, OPERATIONS_DESK)
        brief = Brief(title=heading, lines=lines)
        item = await escalation.open_item(turn, ref, OPERATIONS_DESK, "", None, brief=brief)
    await escalation.send_up(turn, item, None, Urgency.FORECAST)
    return True


async def _withdraw(turn: Turn, news: News, alert: Alert) -> None:
    await turn.record("withdrawn", news.ref, None, alert.agency)
    heading = news_handler.withdrawn(news)
    if news.verdict:
        advice = _("The incident stays open until its commander ends or retracts it.")
        await _tell(turn, news, Kind.NEWS, heading, advice)
        return
    await turn.store.incidents.save_news(news.but(verdict=Verdict.WITHDRAWN, judged_at=turn.now))
    await dialogs.close_about(turn, news.ref)
    if item := await turn.store.items.get(news.ref):
        await escalation.resolve(turn, item.but(brief=news_handler.brief(news, heading)), None)
    await _tell(turn, news, Kind.RETRACTION, heading)


async def _tell(turn: Turn, news: News, kind: Kind, heading: Text, *lines: Text) -> None:
    """Those who saw the news, or once it is an incident, its commander."""
    incident = await turn.store.incidents.get(news.incident_ref or "")
    if incident and incident.ended_at:
        return
    told = await turn.store.outbox.told_about([news.ref])
    people = await turn.store.people.by_ids(each.person_id for each in told)
    people = await lookup.in_command(turn, incident) if incident else people
    title = dotted(news.incident_ref, news.report.title)
    message = compose(kind, strong(heading), title, *lines, ref=news.ref)
    await sending.send(turn, message, people=people, rooms=[OPS_ROOM])
