"""How things stand, beside the settings that decide it: who would be paged, rooms, feeds."""

from dataclasses import dataclass
from datetime import timedelta

from domain.people.members import Person
from domain.text import Text, _, dotted, listed, spaced, typed
from handlers.core import availability
from handlers.core.context import Turn
from handlers.feed_alerts import sources
from handlers.items import ladder
from handlers.people import rooms
from handlers.plan.settings import RUNG_NAMES


@dataclass(frozen=True)
class Panel:
    title: Text
    rows: list[tuple[Text, Text]]
    note: Text | None = None


async def panel(turn: Turn, page: str) -> Panel | None:
    make = {"ladder": _paged_now, "desks": _rooms, "feeds": _feeds}.get(page)
    return await make(turn) if make else None


async def _paged_now(turn: Turn) -> Panel:
    rules, rows = turn.plan.escalation, list[tuple[Text, Text]]()
    heard: set[int] = set()
    for rung, people in await ladder.as_it_stands(turn):
        reached = {each.id for each in await availability.can_be_rung(turn, people)}
        names = [_marked(each, reached) for each in {each.id: each for each in people}.values()]
        rows.append((RUNG_NAMES[rung], listed(names) if names else _("Nobody")))
        heard |= reached
    step = timedelta(minutes=rules.pages_per_rung * rules.repeat_minutes)
    note = _(
        "With no answer, the next are added after {duration}. "
        "Where nobody can be reached, at once.",
        duration=step,
    )
    nobody = _("⚠️ Nobody on it can be reached, so the admins would be paged.")
    return Panel(_("Who would be paged now"), rows, note if heard else nobody)


def _marked(person: Person, reached: set[int]) -> Text:
    if person.id in reached:
        return person.name
    return _("{label} ({detail})", label=person.name, detail=spaced("⚠️", _("Unreachable")))


async def _rooms(turn: Turn) -> Panel:
    rows = [(dotted(name, key), where) for key, name, where in await rooms.standing(turn)]
    note = _(
        "To give a room a chat, send {command} in that group or channel, "
        "or in the room's chat here.",
        command=typed("bind"),
    )
    return Panel(_("Rooms"), list(rows), note)


async def _feeds(turn: Turn) -> Panel | None:
    rows: list[tuple[Text, Text]] = []
    for key in (key for key, each in turn.plan.feeds.items() if each.url):
        state = await sources.state_of(turn, key)
        read = _(
            "✅ Entries: {entries}, of which {unread} are of kinds that are not read. News comes "
            "only of those that are new since the first check, and that pass the filters.",
            entries=state.entries,
            unread=state.of_other_kinds,
        )
        word: Text = read if state.has_been_read else _("Not read yet")
        if state.failing_since:
            word = spaced("⚠️", _("Failing since {time}", time=state.failing_since))
        rows.append((sources.name_of(turn, key), word))
    return Panel(_("Status"), rows) if rows else None
