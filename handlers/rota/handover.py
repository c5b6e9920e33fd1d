"""The handover: the incoming person reads the shift and confirms, and the items pass to them."""

from datetime import timedelta

from domain.items import Brief, Item
from domain.journal import JournalEntry
from domain.messages import Button, Kind, Line, button, compose, strong
from domain.people.members import OPS_ROOM, Permission, Person
from domain.plan.sections import Feature
from domain.refusals import say_which
from domain.relations import About
from domain.rota import Duty
from domain.terms import MOVED_ON, digest
from domain.text import (
    Refusal,
    Text,
    _,
    clock_time,
    counted,
    dotted,
    excerpt,
    labelled,
    listed,
    typed,
)
from handlers.core import on_call
from handlers.core.context import Call, Turn
from handlers.core.hooks import Command
from handlers.core.intent import a_key
from handlers.core.naming import named_person
from handlers.core.policy import headquarters_rules, item_rules
from handlers.items import decision_items, escalation, item_cards
from handlers.messaging import sending
from handlers.rota import going_off
from locales.arguments import Arguments

MOST_ITEMS, MOST_ENTRIES = 40, 30
NOT_SHOWN = "-"  # the terms of a card that lists no items, so that a tap on it shows them first
SHIFT = timedelta(hours=12)  # how far back the log goes where no start was recorded
_LOGGED: dict[str, Text] = {
    "logged": _("Logged"),
    "noted": _("Note"),
    "escalated": _("Went to the operations room"),
    "resolved": _("Resolved"),
    "reopened": _("Reopened"),
    "opened": _("Incident opened"),
    "declared": _("Declaration"),
    "ended": _("Ended"),
    "alert": _("Alert state"),
}


async def begin(turn: Turn, place: str, outgoing_id: int, incoming: Person) -> None:
    # One that was never confirmed is overtaken, and its items pass with this one.
    giver_ids = {outgoing_id}
    for earlier in await turn.store.items.unresolved_related(About.HANDOVER.of(place)):
        giver_ids |= _givers(earlier)
        await escalation.resolve(turn, earlier, None)
    outgoing = await turn.store.people.name_of(outgoing_id)
    title = _(
        "Handover of {post}: {outgoing} to {incoming}",
        post=turn.plan.name_of(place),
        outgoing=outgoing,
        incoming=incoming.name,
    )
    item = await decision_items.ask(
        turn,
        [
            About.HANDOVER.of(place),
            About.TAKER.of(incoming.id),
            *map(About.GIVER.of, sorted(giver_ids)),
        ],
        Brief(title=title, buttons=(_confirm(place, NOT_SHOWN),), can_be_waived=True),
        await turn.store.people.by_ids([outgoing_id]),
        within=timedelta(minutes=turn.plan.rota.overlap_minutes),
    )
    await _brief(turn, item, incoming, outgoing_id)


async def _brief(turn: Turn, handed: Item, incoming: Person, outgoing_id: int) -> None:
    [place] = handed.keys_of(About.HANDOVER)
    message = compose(
        Kind.HANDOVER,
        strong(handed.gist),
        *await _briefing(turn, place, outgoing_id),
        "",
        _("Confirm by {time}.", time=clock_time(handed.due_at)),
        ref=handed.ref,
        buttons=[_confirm(place, await _terms(turn, handed))],
    )
    await sending.send(turn, message, people=[incoming])


async def _terms(turn: Turn, handed: Item) -> str:
    """This handover, and the items that would pass with it."""
    [place] = handed.keys_of(About.HANDOVER)
    items = await going_off.items_of(turn, place, _givers(handed))
    return digest(handed.ref, [(each.ref, each.urgency) for each in items])


def _confirm(place: str, terms: str) -> Button:
    return button(_("I have taken over"), f"handover {place} yes {terms}")


def _givers(item: Item) -> set[int]:
    return set(map(int, item.keys_of(About.GIVER)))


async def _briefing(turn: Turn, place: str, outgoing_id: int) -> list[Line]:
    began = [
        each.at
        for each in await turn.store.journal.about(place)
        if each.action == "on duty" and each.actor_id == outgoing_id
    ]
    journal = await turn.store.journal.since(began[-1] if began else turn.now - SHIFT)
    touched = {item.ref: item for item in await turn.store.items.by_refs({e.ref for e in journal})}
    items = [
        each for each in await turn.store.items.unresolved() if going_off.concerns(place, each)
    ]
    decisions = [
        each for each in journal if each.action == "logged" and each.ref.startswith("DEC-")
    ]
    log = [
        each
        for each in journal
        if each.action in _LOGGED
        and each not in decisions
        and (
            going_off.concerns(place, touched[each.ref])
            if each.ref in touched
            else place == OPS_ROOM
        )
    ]
    log_lines = [_log_line(each, touched.get(each.ref)) for each in log[-MOST_ENTRIES:]]
    if (earlier := len(log) - MOST_ENTRIES) > 0:
        log_lines.insert(
            0, counted("…after {count} earlier entry", "…after {count} earlier entries", earlier)
        )
    parts: list[tuple[Text, list[Text]]] = [
        (_("Open items"), item_cards.lines(turn, items, MOST_ITEMS)),
        (
            _("This shift's decisions"),
            [dotted(each.ref, excerpt(each.detail, 160)) for each in decisions],
        ),
        (_("This shift's log"), log_lines),
    ]
    return [
        line
        for title, lines in parts
        for line in ("", strong(title), *(lines or [_("None reported.")]))
    ]


def _log_line(entry: JournalEntry, item: Item | None) -> Text:
    detail: Text = "" if entry.action == "escalated" else excerpt(entry.detail)
    if item and entry.action == "logged":
        detail = item.gist
    return dotted(clock_time(entry.at), entry.ref, _LOGGED[entry.action], detail)


async def handover(call: Call, args: Arguments) -> None:
    """`/handover [POST] PERSON` starts one by hand, and `/handover [POST] yes` confirms."""
    names = {key: call.plan.name_of(key) for key in on_call.posts(call.plan)}
    place = args.key(names)
    if args.peek() == "yes" or not args:
        args.word()
        await _take_over(call, place, args.word())
        return
    incoming = await named_person(call, args, "handover ops P-3")
    place = place or OPS_ROOM
    await headquarters_rules.WORK_AT_POST.require(call, place)
    if incoming.id == call.person.id:
        raise say_which("handover ops P-3")
    if not await headquarters_rules.WORK_AT_POST.allows(call, incoming, place):
        post = call.plan.name_of(place)
        raise Refusal(
            _(
                "{name} does not work at {post}. A manager can add them.",
                name=incoming.name,
                post=post,
            )
        )
    await begin(call, place, call.person.id, incoming)


async def _take_over(call: Call, place: str | None, terms: str) -> None:
    post = About.HANDOVER.of(place) if place else About.HANDOVER
    mine = await call.store.items.unresolved_related(post, About.TAKER.of(call.person.id))
    if not mine:
        raise Refusal(_("No handover is waiting for you."), typed("handover ops P-3"))
    await item_rules.HOLD.require(call)
    for item in mine:
        if terms in ("", await _terms(call, item)):
            await _pass_items(call, item)
            continue
        if terms != NOT_SHOWN:
            await call.say(MOVED_ON, ref=item.ref)
        await _brief(call, item, call.person, max(_givers(item)))


async def _pass_items(call: Call, handed: Item) -> None:
    [place], givers = handed.keys_of(About.HANDOVER), _givers(handed)
    await headquarters_rules.WORK_AT_POST.require(call, place)
    await escalation.resolve(call, handed, call.person)
    await call.did("took over", place)
    passed = await going_off.items_of(call, place, givers)
    for item in passed:
        await escalation.pass_to(call, item, call.person)
        await call.did("handed over", item.ref)
    news = _("{name} has taken over {post}.", name=call.person.name, post=call.plan.name_of(place))
    held = labelled(_("Items passed on"), listed(each.ref for each in passed)) if passed else None
    people = await call.store.people.by_ids([*givers, call.person.id])
    await sending.send(call, compose(Kind.HANDOVER, news, held, ref=handed.ref), people=people)
    await _pass_the_shift(call, place, await call.store.people.by_ids(givers))


async def _pass_the_shift(call: Call, place: str, givers: list[Person]) -> None:
    """For a handover by hand, where the rota still names somebody else."""
    on_shift = await on_call.holder(call, place)
    may_give = await headquarters_rules.GIVE_THE_SHIFT.among(call, givers, place)
    if call.plan.runs(Feature.ROTA) and may_give and call.person not in on_shift:
        [duty, *_later] = (await on_call.rota_of(call, place)).duties(call.now, call.now)
        await on_call.override(call, Duty(place, call.person.id, call.now, duty.end), call.person)
        await on_call.note_on(call, place, call.person)
        await going_off.announce(call, place, [each for each in on_shift if each not in givers])
        for giver in givers:
            await going_off.offer(call, place, giver.id, [call.person], with_items=False)
        await call.roster_changed()


PARTS = (
    Command(
        "handover",
        handover,
        _("Hand over, or confirm a handover"),
        listed_for=Permission.WATCH,
        takes=a_key,
    ),
)
