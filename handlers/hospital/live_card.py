"""The control centre's one live card: who is coming, which roles are empty, and the counts."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import timedelta

from domain.hospital.action_cards import CARDS
from domain.hospital.callouts import SHARES, Callout, Stage
from domain.hospital.places import BURNS_TRIAGE, TRIAGE
from domain.messages import Button, Kind, Line, Message, button, compose, strong
from domain.people.members import OPS_ROOM, Person
from domain.roll_calls import Count
from domain.text import Moment, Text, _, dotted, labelled, listed, spaced
from handlers.core.context import Turn
from handlers.core.hooks import Timer
from handlers.hospital import current, facts
from handlers.messaging import sending

HERE, CANNOT = "here", "cannot"
REDRAW = "callout-card"
REDRAWN_AT_ONCE = 100  # people; beyond that, each tap would redraw it for nothing
REDRAW_AFTER = timedelta(seconds=3)

HEADINGS = {
    Stage.STANDBY: spaced("🟡", _("Standby")),
    Stage.DECLARED: spaced("🚨", _("Call-out")),
    Stage.STOOD_DOWN: spaced("✅", _("Stand-down")),
}
_ALWAYS = {"phone": _("To phone"), "standby": _("Update")}
_OFFERS: dict[Stage, dict[str, Text]] = {
    Stage.STANDBY: {
        **_ALWAYS,
        "callout": _("Declare and call out"),
        "standdown": _("Call off the standby"),
    },
    Stage.DECLARED: {
        **_ALWAYS,
        "holders": _("Who holds what"),
        "triage": _("Triage"),
        "beds": _("Free beds"),
        "standdown": _("Stand-down"),
    },
    Stage.STOOD_DOWN: {},
}


async def card(turn: Turn, callout: Callout) -> Message:
    since = Moment(at=callout.declared_at or callout.started_at)
    lines: list[Line | None] = [
        strong(dotted(HEADINGS[callout.stage], callout.ref, since, SHARES.get(callout.share))),
        *facts.lines_of(turn, callout),
        "",
        *await attendance(turn, callout),
    ]
    if callout.stage is Stage.DECLARED and (empty := empty_roles(callout)):
        lines += ["", labelled(_("Key roles still empty"), listed(empty))]
    if callout.arrivals:
        lines += ["", *triage_counts(turn, callout)]
    return compose(Kind.CALLOUT_STATUS, *lines, ref=callout.ref, buttons=_buttons(callout))


def _buttons(callout: Callout) -> list[Button]:
    return [
        button(label, f"{name} {callout.ref}") for name, label in _OFFERS[callout.stage].items()
    ]


@dataclass(frozen=True)
class Turnout:
    name: Text
    here: int
    coming: int  # or ready, on standby
    cannot: int
    silent: int

    @classmethod
    def of(cls, name: Text, replies: Iterable[Count]) -> "Turnout":
        counts = Counter[str | None]()
        for _group, reply, people in replies:
            counts[reply if reply in (HERE, CANNOT, None) else "yes"] += people
        return cls(name, counts[HERE], counts["yes"], counts[CANNOT], counts[None])


async def turnout(turn: Turn, callout: Callout) -> list[Turnout]:
    """In all, and then by department."""
    rules = turn.plan.callout
    counts = await turn.store.roll_calls.counts(
        callout.roll_call, [*rules.neighbours, *rules.order]
    )
    found = [Turnout.of(_("In all"), counts)]
    for key in dict.fromkeys(each for each in rules.order if each not in rules.neighbours):
        if own := [each for each in counts if each.group == key]:
            found.append(Turnout.of(turn.plan.name_of(key), own))
    return found


async def attendance(turn: Turn, callout: Callout) -> list[Text]:
    return [labelled(each.name, _counts(callout, each)) for each in await turnout(turn, callout)]


def _counts(callout: Callout, counted: Turnout) -> Text:
    absent = {"cannot": counted.cannot, "silent": counted.silent}
    if callout.declared_at is None:
        ready = counted.here + counted.coming
        return _("{ready} ready, {cannot} cannot, {silent} silent", ready=ready, **absent)
    present = {"here": counted.here, "coming": counted.coming}
    return _("{here} here, {coming} coming, {cannot} cannot, {silent} silent", **present, **absent)


def empty_roles(callout: Callout) -> list[Text]:
    return [
        each.name
        for key, each in CARDS.items()
        if not each.for_many and (callout.burns or not each.burns_only) and not callout.holders(key)
    ]


def categories(callout: Callout) -> dict[str, tuple[Text, str]]:
    in_use = callout.burns or any(each.category in BURNS_TRIAGE for each in callout.arrivals)
    return {**TRIAGE, **(BURNS_TRIAGE if in_use else {})}


def triage_counts(turn: Turn, callout: Callout) -> list[Text]:
    counts = Counter(each.category for each in callout.patients.values())
    return [
        labelled(name, dotted(counts[key], current.place(turn, place)))
        for key, (name, place) in categories(callout).items()
    ]


async def post_anew(turn: Turn, callout: Callout) -> None:
    """A standby's copies stay as they were, so that each chat has one card that is live."""
    await turn.store.outbox.withdraw(callout.ref, Kind.CALLOUT_STATUS)
    await turn.store.outbox.retire(callout.ref)
    people = await current.control_centre(turn, callout)
    message = await card(turn, callout)
    await sending.send(turn, message, rooms=[OPS_ROOM], people=people, card=callout.ref)


async def give_to(turn: Turn, callout: Callout, person: Person) -> None:
    if not await turn.store.outbox.was_sent(callout.ref, Kind.CALLOUT_STATUS, person.id):
        await sending.send(turn, await card(turn, callout), people=[person], card=callout.ref)


async def refresh(turn: Turn, callout: Callout) -> None:
    await turn.store.outbox.refresh(callout.ref, await card(turn, callout))


async def refresh_soon(turn: Turn, callout: Callout) -> None:
    if await turn.store.roll_calls.size(callout.roll_call) <= REDRAWN_AT_ONCE:
        await redraw(turn, "")
    elif await turn.store.deadlines.get(REDRAW, "") is None:
        await turn.store.deadlines.set(REDRAW, "", turn.now + REDRAW_AFTER)


async def redraw(turn: Turn, _subject: str) -> None:
    if callout := await turn.store.callouts.latest():
        await refresh(turn, callout)


PARTS = (Timer(REDRAW, redraw),)
