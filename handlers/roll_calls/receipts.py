"""A roll call whose one reply is "received"."""

from domain.messages import Kind, Message, button
from domain.people.members import Person
from domain.relations import Topic
from domain.roll_calls import RollCall
from domain.text import Refusal, Text, _
from handlers.core.context import Call
from handlers.core.hooks import Command
from handlers.core.policy import roll_call_rules
from handlers.roll_calls import roll_call
from locales.arguments import Arguments

RECEIVED = "yes"
_NOTHING_WAITS = _("Nothing is waiting for your receipt.")


def asking_for_receipt(topic: Topic, message: Message, heading: Text, sender: Person) -> RollCall:
    confirm = button(_("Confirm receipt"), f"received {topic.subject} {RECEIVED}")
    return RollCall(
        subject=topic.subject,
        topic=topic,
        message=message.but(buttons=(confirm, *message.buttons)),
        replies={RECEIVED: _("Received")},
        heading=heading,
        tally_kind=Kind.RECEIPTS,
        watcher_ids=(sender.id,),
        chased=True,
    )


async def received(call: Call, args: Arguments) -> None:
    ref, word = args.ref() or "", args.word()
    found = await call.store.roll_calls.get(f"{ref} {word}") if word else None
    if found and not await _may_confirm(call, found):
        raise Refusal(_NOTHING_WAITS)
    awaited = [found] if found else await _awaited(call, ref)
    if not awaited:
        raise Refusal(_NOTHING_WAITS)
    if len(awaited) > 1:
        buttons = [each.message.buttons[0].but(label=each.heading) for each in awaited]
        await call.say(_("Which one?"), buttons=buttons)
    elif awaited[0].superseded:
        await call.reply(awaited[0].message)  # what they were confirming no longer holds
    else:
        await roll_call.record_reply(call, awaited[0], call.person, RECEIVED)
        await call.say(_("Thank you. Your receipt is recorded."), ref=awaited[0].message.ref)


async def _may_confirm(call: Call, asked: RollCall) -> bool:
    return asked.tally_kind is Kind.RECEIPTS and await roll_call_rules.may_answer(call, asked)


async def _awaited(call: Call, ref: str) -> list[RollCall]:
    asked = await call.store.roll_calls.awaiting(call.person.id)
    receipts = [each for each in asked if each.tally_kind is Kind.RECEIPTS and not each.superseded]
    return [each for each in receipts if ref in ("", each.message.ref)]


PARTS = (Command("received", received, private=True),)
