"""Looking at items: the open ones, and one with its notes."""

from dataclasses import dataclass
from datetime import datetime

from domain.items import EVERYTHING, Item, State
from domain.messages import Button, Kind, Line, button, strong
from domain.people.members import Person
from domain.refusals import not_a_choice
from domain.reports.papers import Section
from domain.text import Moment, _, counted, dotted
from handlers.core import commands
from handlers.core.context import Call, Turn
from handlers.core.hooks import Briefer, Command, Scope
from handlers.core.intent import a_key
from handlers.core.naming import desk_names
from handlers.core.policy import item_rules, sight
from handlers.items import belonging, item_cards
from handlers.items.item_actions import named_item
from locales.arguments import Arguments

MOST_LISTED = 60
MOST_BUTTONS = 8
MOST_BRIEFED = 15
_SHOWN_ELSEWHERE = {"INC": "incident", "REP": "reports", "P": "people"}


@dataclass(frozen=True)
class Note:
    author: str
    at: datetime
    text: str


async def notes_on(turn: Turn, item: Item) -> list[Note]:
    return [
        Note(await turn.store.people.name_of(entry.actor_id), entry.at, entry.detail)
        for entry in await turn.store.journal.about(item.ref)
        if entry.action in ("noted", "resolved", "reopened") and entry.detail
    ]


async def show(call: Call, args: Arguments) -> None:
    if (ref := Arguments(args.rest).ref(*_SHOWN_ELSEWHERE)) is not None:
        await commands.run(call, _SHOWN_ELSEWHERE[ref.partition("-")[0]], args.rest)
        return
    item = await named_item(call, args, "show")
    notes: list[Line] = []
    for note in await notes_on(call, item):
        notes += ["", dotted(note.author, Moment(at=note.at)), note.text]
    card = await item_cards.card(call, item.but(note=""), Kind.REPLY, *notes)
    buttons = await actions(call, item, call.person)
    await call.reply(card.but(buttons=tuple(buttons), summary=None))


async def actions(turn: Turn, item: Item, person: Person) -> list[Button]:
    ref, is_unresolved = item.ref, item.state is not State.RESOLVED
    buttons = [each for each in item_cards.buttons_of(item) if each.command != f"show {ref}"]
    buttons.append(button(_("Add a note"), f"note {ref}"))
    if item.state in (State.OPEN, State.ACKNOWLEDGED):
        buttons.append(button(_("Send up now"), f"escalate {ref}"))
    if is_unresolved and not item.is_alarm and await item_rules.MOVE.allows(turn, person):
        buttons.append(button(_("Move"), f"move {ref}"))
    if await item_rules.ACKNOWLEDGE.allows(turn, person, item):
        buttons += item_cards.holding_buttons(item, person)
    if is_unresolved and belonging.can_change(item) and await turn.store.incidents.ongoing():
        buttons.append(button(belonging.WHICH, f"move {ref} {belonging.ASK}"))
    return buttons


async def list_open(call: Call, args: Arguments) -> None:
    desk = args.key(desk_names(call))
    if args:
        raise not_a_choice(args.rest, call.plan.desks)
    if desk and call.room_sight and desk not in call.room_sight.desks:
        sight.keep_from_desk_rooms(call)
    seen = sight.of_reply(call)
    items, count = await call.store.items.most_pressing(desk, MOST_LISTED, seen)
    heading = strong(counted("{count} open item", "{count} open items", count))
    is_cut = seen.within not in (None, EVERYTHING)
    await call.say(
        heading if items else _("No open items."),
        *(item_cards.line(call, item) for item in items),
        *item_cards.and_more(count - len(items)),
        _("That is for this room alone. Ask me in private for all of yours.") if is_cut else None,
        buttons=[button(item.ref, f"show {item.ref}") for item in items[:MOST_BUTTONS]],
    )


async def _briefing(turn: Turn, scope: Scope) -> Section:
    items = await turn.store.items.unresolved(sight.of_briefing(turn.plan, scope))
    lines = item_cards.lines(turn, items, MOST_BRIEFED) or [_("No open items.")]
    return Section(title=_("Open items") if items else None, lines=tuple(lines))


PARTS = (
    Briefer(_briefing, order=40),
    Command("open", list_open, _("List open items"), on_menu=True, takes=a_key, any_room=True),
    Command("show", show, _("Show an item with its notes"), any_room=True),
)
