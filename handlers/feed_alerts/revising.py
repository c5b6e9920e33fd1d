"""News from alerts: raising it, revising it, and withdrawing it. Only a person confirms it."""

from collections.abc import Callable
from datetime import datetime

from domain.feed_alerts.alerts import Alert, Grade, Sighting, Wording
from domain.incident.news import (
    SEVERITY_NAMES,
    Hazard,
    News,
    NewsKind,
    Report,
    Severity,
    Source,
    Verdict,
)
from domain.items import OPERATIONS_DESK, Brief, State, Urgency
from domain.messages import Kind, compose, strong
from domain.people.members import OPS_ROOM
from domain.plan.schema import Plan
from domain.text import (
    Joined,
    Language,
    Moment,
    Names,
    Text,
    _,
    clock_time,
    dotted,
    excerpt,
    first_of,
    labelled,
    listed,
    spaced,
)
from handlers.core.context import Turn
from handlers.forms import dialogs
from handlers.incident import lookup, worsening
from handlers.incident import news as news_handler
from handlers.items import escalation
from handlers.messaging import sending
from locales.catalogs import language_of

PAGED = "paged by its source"
MOST_AREAS, MOST_GRADES = 8, 6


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
        quoted=_quoted(wordings, [grade for each in alerts for grade in each.grades]),
        location=first.location,
        link=first.link,
    )


def _quoted(wordings: list[Wording], grades: list[Grade]) -> Text:
    """Which area has which grade, the gravest first, and then the agency's own text."""
    alike: dict[tuple[str, Severity], list[Grade]] = {}
    for each in sorted(grades, key=lambda grade: -grade.rank):
        alike.setdefault((each.words, each.severity), []).append(each)
    lines: list[Text] = [
        labelled(
            listed(first_of([*map(_with_its_time, areas)], MOST_AREAS)),
            dotted(SEVERITY_NAMES.get(severity), words),
        )
        for (words, severity), areas in alike.items()
    ]
    said = _in_each_language(wordings, lambda e: f"{e.headline}\n{e.details}".strip())
    return Joined(parts=(*first_of(lines, MOST_GRADES), said), separator="\n") if lines else said


def _with_its_time(grade: Grade) -> Text:
    return spaced(grade.name, clock_time(grade.expected)) if grade.expected else grade.name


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
    if news.verdict in (Verdict.CONFIRMED, Verdict.DUPLICATE):
        await worsening.follow_source(turn, news)
    has_risen = earlier is not None and _has_risen(earlier, sighting.alert)
    if await _page_if_grave(turn, news, sighting, again=has_risen):
        return
    if has_risen or _is_worse(before.report, news.report):
        await _tell(turn, news, Kind.NEWS, _revised(news), *news_handler.describe(news.report))


def _revised(news: News) -> Text:
    return _("⚠️ {ref} has been revised upwards by its source.", ref=news.ref)


def _is_worse(before: Report, after: Report) -> bool:
    """Otherwise the edit is enough: agencies revise a quake many times."""
    is_stronger = int((after.magnitude or 0) * 2) > int((before.magnitude or 0) * 2)
    return is_stronger or after.severity.rank > before.severity.rank


def _has_risen(before: Alert, after: Alert) -> bool:
    """Each warned area counts by itself. A quake counts by its worst, as towns keep reporting."""
    was = {each.name: each.rank for each in before.grades}
    warned = [each for each in after.grades if each.severity.rank > Severity.MINOR.rank]
    if after.hazard is Hazard.EARTHQUAKE:
        return any(each.rank > max(was.values(), default=0) for each in warned)
    return any(each.rank > was.get(each.name, 0) for each in warned)


async def _page_if_grave(turn: Turn, news: News, sighting: Sighting, again: bool = False) -> bool:
    """Once for each piece of news, and `again` when one's own area rises to a grade that pages."""
    rules, alert = turn.plan.alert_source(sighting.source), sighting.alert
    again = again and bool(alert.is_in_own_area) and rules.is_severe(alert)
    has_before = await has_paged(turn, news.ref)
    if not pages(turn.plan, turn.now, sighting.source, alert) or (has_before and not again):
        return False
    await turn.record(PAGED, news.ref, None)
    item = await turn.store.items.get(news.ref)
    if item is None or item.state is State.RESOLVED:
        lines = (dotted(news.incident_ref, news.report.title), *news_handler.describe(news.report))
        ref = await escalation.next_ref(turn, OPERATIONS_DESK)
        brief = Brief(title=_revised(news), lines=lines)
        item = await escalation.open_item(turn, ref, OPERATIONS_DESK, "", None, brief=brief)
        if has_before:
            await _tell(turn, news, Kind.NEWS, brief.title, *lines[1:])
    elif has_before:
        await escalation.worsen(turn, item, None, _revised(news))
        return True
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
