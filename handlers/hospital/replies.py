"""Answering a page. An administrator who has arrived may be given a card there and then."""

from datetime import timedelta

from domain.action_cards import BY_ARRIVAL
from domain.callouts import Callout
from domain.messages import button
from domain.refusals import not_a_choice
from domain.text import Text, _, labelled
from handlers import roll_call
from handlers.hospital import cards, current, live_card
from handlers.hospital.live_card import CANNOT, HERE
from handlers.turn import Call, Command
from locales.arguments import Arguments

ADMINISTRATORS = {"administration", "oncall-administrator"}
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
    callout = await current.named(call, args)
    asked = await call.store.roll_calls.get(callout.roll_call)
    minutes = args.number()
    labels = {**REPLIES, READY: _("I am ready")}
    answer = args.key(labels) if minutes is None else str(minutes)
    if asked is None or answer is None or (minutes or 0) > MOST_MINUTES:
        raise not_a_choice(answer or args.rest, ["25", HERE, CANNOT])
    if answer == READY and callout.declared_at:
        await call.reply(asked.message)  # they answered the standby, and it is now declared
        return
    await roll_call.record_reply(call, asked, call.person, answer)
    shown = labels.get(answer) or _coming_in(int(answer))
    if answer == HERE and callout.declared_at:
        await _arrive(call, callout, shown)
    else:
        is_coming = answer.isdigit()
        buttons = [button(_("I have arrived"), f"reply {callout.ref} {HERE}")] if is_coming else []
        await call.say(labelled(_("Your answer"), shown), buttons=buttons)
    await live_card.refresh_soon(call, callout)


async def _arrive(call: Call, callout: Callout, shown: Text) -> None:
    free = [key for key in BY_ARRIVAL if not callout.holders(key)]
    if free and not callout.cards_of(call.person) and call.person.groups & ADMINISTRATORS:
        await cards.give(call, callout, free[0], call.person)
        return
    await call.say(
        labelled(_("Your answer"), shown),
        *cards.directions(call, callout)[:2],
        buttons=[button(_("Take an action card"), f"card {callout.ref}")],
    )


PARTS = (Command("reply", reply, private=True),)
