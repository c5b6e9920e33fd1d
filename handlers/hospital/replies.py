"""Answering a page. An administrator who has arrived may be given a card there and then."""

from datetime import timedelta

from domain.events import Incoming
from domain.hospital.action_cards import BY_ARRIVAL
from domain.hospital.callouts import Callout
from domain.messages import Button, Kind, Message, button, compose
from domain.refusals import not_a_choice
from domain.text import Text, _, labelled
from handlers.core.context import Call
from handlers.core.hooks import Command, NoteTaker
from handlers.core.policy import hospital_rules, item_rules
from handlers.hospital import cards, current, live_card, no_shows
from handlers.hospital.live_card import CANNOT, HERE
from handlers.messaging import files
from handlers.messaging.typed_buttons import Shorthand
from handlers.roll_calls import roll_call
from locales.arguments import Arguments
from locales.times import read_wait

READY = "ready"
MOST_MINUTES = 24 * 60


def _coming_in(minutes: int) -> Text:
    return _("There in {duration}", duration=timedelta(minutes=minutes))


REPLIES: dict[str, Text] = {
    **{str(minutes): _coming_in(minutes) for minutes in (10, 20, 40, 60)},
    HERE: _("Already here"),
    CANNOT: _("Cannot come"),
}


async def reply(call: Call, args: Arguments) -> None:
    """`/reply 25` for coming in that many minutes, `/reply here` or `/reply cannot`."""
    callout = await current.for_staff(call, args)
    asked = await call.store.roll_calls.get(callout.roll_call)
    labels = {**REPLIES, READY: _("I am ready")}
    answer = _read_answer(call, args.rest, labels)
    if asked is None or answer is None:
        raise not_a_choice(args.rest, ["25", HERE, CANNOT])
    if answer == READY and callout.declared_at:
        await call.reply(asked.message)  # they answered the standby, and it is now declared
        return
    was_called = await call.store.roll_calls.entry(asked.subject, call.person.id)
    is_news = await roll_call.record_reply(
        call, asked, call.person, answer, stands_in=answer != CANNOT
    )
    if is_news and was_called and answer == CANNOT:
        await no_shows.replace(call, callout, call.person)
    if is_news:
        await no_shows.expect(call, callout, call.person, int(answer) if answer.isdigit() else None)
    shown = labels.get(answer) or _coming_in(int(answer))
    if answer == HERE and callout.declared_at:
        await _arrive(call, callout, shown)
    else:
        is_coming = answer.isdigit()
        buttons = [button(_("I have arrived"), f"reply {callout.ref} {HERE}")] if is_coming else []
        await call.say(labelled(_("Your answer"), shown), buttons=buttons)
    await live_card.refresh_soon(call, callout)


def _read_answer(call: Call, text: str, labels: dict[str, Text]) -> str | None:
    """A key, or a number of minutes. "2 hours" is 120, and never 2."""
    args = Arguments(text)
    key = args.key(labels)
    if key and not (key.isdigit() and args):
        return key
    args = Arguments(text)
    minutes = args.number()
    if minutes is None or args:
        minutes = _minutes_until(call, text)
    return str(minutes) if minutes is not None and 0 <= minutes <= MOST_MINUTES else None


def _minutes_until(call: Call, text: str) -> int | None:
    at = read_wait(text, call.said_at, call.plan.timezone)
    return round((at - call.said_at) / timedelta(minutes=1)) if at else None


def as_minutes(page: Message, text: str) -> list[Button]:
    """Under a page that asks how soon, a bare "5" may be minutes and not the fifth button."""
    minutes = Arguments(text).number() if len(text.split()) == 1 else None
    timed = [each.command for each in page.buttons if each.command.split()[-1].isdigit()]
    if page.kind is not Kind.CALLOUT or not timed or minutes is None or minutes <= len(timed):
        return []
    return [button(_coming_in(minutes), f"reply {page.ref} {minutes}")]


async def _arrive(call: Call, callout: Callout, shown: Text) -> None:
    free = [key for key in BY_ARRIVAL if not callout.holders(key)]
    is_administrator = call.person.groups.intersection(hospital_rules.ADMINISTRATORS)
    may_hold = await item_rules.HOLD.allows(call, call.person)
    if free and is_administrator and may_hold and not callout.cards_of(call.person):
        await cards.give(call, callout, free[0], call.person)
        return
    await call.say(
        labelled(_("Your answer"), shown),
        *cards.directions(call, callout)[:2],
        buttons=[button(_("Take an action card"), f"card {callout.ref}")],
    )


async def _take_note(call: Call, ref: str, message: Incoming) -> bool:
    """Words are no answer, so whoever has given none is asked for one."""
    callout = await current.under_way(call)
    if callout is None or callout.ref != ref:
        return False
    await files.relay(call, ref, message, await current.control_centre(call, callout))
    entry = await call.store.roll_calls.entry(callout.roll_call, call.person.id)
    asked = await call.store.roll_calls.get(callout.roll_call)
    if asked and entry and not entry.reply:
        question = compose(Kind.REPLY, _("You have not answered yet."), ref=ref)
        await call.reply(question.but(buttons=asked.message.buttons), privately=True)
    return True


PARTS = (Command("reply", reply, private=True), Shorthand(as_minutes), NoteTaker(_take_note))
