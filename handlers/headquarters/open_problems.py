"""The hourly report of open problems, which is also the paper fallback."""

import hashlib
from datetime import UTC, datetime, timedelta

from domain.items import EVERYTHING, URGENCY_NAMES, Item, Sight, State
from domain.messages import Kind, Message, compose
from domain.people.members import OPS_ROOM, Permission, Person
from domain.reports.papers import Paper, Section
from domain.text import Moment, Text, _, clock_time, dotted, excerpt, spaced, span
from handlers.core import audiences, errands
from handlers.core.context import Call, Turn
from handlers.core.hooks import Command, EveryDay, Timer
from handlers.core.policy import sight
from handlers.items import escalation, item_cards
from handlers.messaging import sending
from handlers.reports import approval
from locales.arguments import Arguments

HOURLY = "open-problems"
HOUR = timedelta(hours=1)
LAST = "open problems"  # a setting: the card's key, and what it showed
MOST_IN_CHAT = 25


async def _groups(turn: Turn, seen: Sight) -> list[tuple[Text, list[tuple[Item, datetime | None]]]]:
    """Each item is in one group, with the time at which it next goes up."""
    due = await turn.store.deadlines.of_kind(escalation.ITEM_DUE)
    items = [
        (each, due.get(each.ref))
        for each in item_cards.most_pressing(await turn.store.items.unresolved(seen))
    ]
    paging = [(item, None) for item, _at in items if item.state is State.ESCALATED]
    rest = [(item, at) for item, at in items if item.state is not State.ESCALATED]
    soon = [(item, at) for item, at in rest if at and at <= turn.now + HOUR]
    later = [(item, at) for item, at in rest if not at or at > turn.now + HOUR]
    return [
        (_("Paging now"), [*paging]),
        (_("Goes up within the hour"), [*soon]),
        (_("Other open items"), later),
    ]


async def _write(turn: Turn, seen: Sight) -> tuple[Paper, str]:
    """With a fingerprint that is empty when nothing is open, and ignores the passing of time."""
    sections, shown = [], []
    for place, (title, items) in enumerate(await _groups(turn, seen)):
        if not items:
            continue
        shown += [
            (place, item.ref, item.state, item.desk, item.handler_id, item.note)
            for item, _at in items
        ]
        lines = [
            dotted(item_cards.line(turn, item), _goes_up(at)) for item, at in items[:MOST_IN_CHAT]
        ]
        more = item_cards.and_more(len(items) - MOST_IN_CHAT)
        rows = [await _row(turn, item, at) for item, at in items]
        sections += [
            Section(title=title, lines=(*lines, *more), in_file=False),
            Section(title=title, rows=tuple(rows), in_chat=False),
        ]
    sections = sections or [Section(lines=(_("No open items."),))]
    paper = Paper(title=_("Open problems"), subtitle=Moment(at=turn.now), sections=tuple(sections))
    return paper, hashlib.blake2s(repr(shown).encode()).hexdigest() if shown else ""


def _goes_up(at: datetime | None) -> Text | None:
    return _("goes up {time}", time=clock_time(at)) if at else None


async def _row(turn: Turn, item: Item, at: datetime | None) -> tuple[Text, Text]:
    """On paper it must stand without the bot: the whole text, and whom to ring."""
    people = await turn.store.people.by_ids([item.reporter_id, item.handler_id])
    contacts = [spaced(each.name, *each.contact.phones[:1]) for each in people]
    reason = URGENCY_NAMES[item.urgency] if item.urgency else None
    heading = dotted(
        item.ref, turn.plan.name_of(item.desk), span(turn.now - item.logged_at), _goes_up(at)
    )
    brief = (item.brief.title, *item.brief.lines) if item.brief else ()
    return heading, dotted(
        reason, *brief, excerpt(item.text, 1000), excerpt(item.note, 300), *contacts
    )


async def show(call: Call, args: Arguments) -> None:
    seen, language = sight.of_reply(call), call.person.language

    async def write_out(turn: Turn) -> list[Message]:
        paper, _fingerprint = await _write(turn, seen)
        printed = approval.printed(turn, "open-problems", paper).in_language(language)
        return [compose(Kind.OPEN_PROBLEMS, *paper.as_lines()), printed]

    for each in await errands.in_background(call, seen, lambda worker: worker.read(write_out)):
        await call.reply(each)


async def on_the_hour(turn: Turn, _subject: str) -> None:
    await _set_timer(turn)
    readers = await audiences.audience(turn, turn.plan.headquarters.open_problems_to)
    watchers = [each for each in readers if sight.of_person(turn.plan, each) == EVERYTHING]
    await _circulate(turn, LAST, EVERYTHING, watchers, [OPS_ROOM])
    if others := [each for each in readers if each not in watchers]:
        await _circulate(turn, f"{LAST} circulated", sight.CIRCULATED, others, [])


async def _circulate(
    turn: Turn, setting: str, seen: Sight, people: list[Person], rooms: list[str]
) -> None:
    paper, fingerprint = await _write(turn, seen)
    card, _bar, before = (await turn.store.settings.get(setting) or "").partition("|")
    message = compose(Kind.OPEN_PROBLEMS, *paper.as_lines()).but(is_silent=True)
    if fingerprint == before:
        if fingerprint:
            await turn.store.outbox.refresh(card, message)  # only the ages, and an edit is silent
        return
    card = f"{setting} {turn.now.isoformat()}"
    await turn.store.settings.put(setting, f"{card}|{fingerprint}")
    await sending.send(turn, message, rooms=rooms, people=people, card=card)
    if fingerprint:
        file = approval.printed(turn, "open-problems", paper)
        await approval.send_file(turn, file, people=people, rooms=rooms)


async def _start(turn: Turn) -> None:
    deadline = await turn.store.deadlines.get(HOURLY, "")
    if deadline is None or deadline.due_at > turn.now + HOUR:
        await _set_timer(turn)


async def _set_timer(turn: Turn) -> None:
    """On the local hour, which in Tehran is half past in UTC."""
    local = turn.now.astimezone(turn.plan.timezone)
    hour_began = local.replace(minute=0, second=0, microsecond=0).astimezone(UTC)
    await turn.store.deadlines.set(HOURLY, "", hour_began + HOUR)


PARTS = (
    Command("problems", show, _("The printable report of open problems"), Permission.WATCH),
    Timer(HOURLY, on_the_hour, follows_calendar=True),
    EveryDay(_start),
)
