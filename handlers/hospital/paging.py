"""The pages of a standby or a call-out, the list to phone, and news for those not called."""

from domain.hospital.callouts import Callout, calling_order
from domain.messages import Kind, Message, button, compose, strong
from domain.people.members import OPS_ROOM, Person
from domain.relations import Purpose
from domain.roll_calls import RollCall
from domain.text import Text, _, labelled
from handlers.core import audiences
from handlers.core.context import Call, Turn
from handlers.core.hooks import Command
from handlers.core.policy import hospital_rules
from handlers.hospital import current, facts, no_shows
from handlers.hospital.replies import REPLIES
from handlers.messaging import sending
from handlers.roll_calls import roll_call, tallies
from locales.arguments import Arguments


async def begin(call: Call, before: Callout | None, callout: Callout) -> None:
    message = _page(call, callout)
    if before:
        await roll_call.close(call, before.roll_call, message)
    people = await _to_call(call, callout)
    switchboard = await audiences.audience(call, ["switchboard"]) or [call.person]
    asked = RollCall(
        subject=callout.roll_call,
        topic=callout.topic,
        message=message,
        replies=REPLIES,
        heading=labelled(_("To phone"), callout.ref),
        tally_kind=Kind.CALLOUT_STATUS,
        watcher_ids=(),
        phoner_ids=tuple(each.id for each in switchboard),
        chased=True,
        chase_minutes=call.plan.callout.chase_minutes,
        reminder=_("You have not answered yet."),
    )
    await roll_call.start(call, asked, people)
    if callout.declared_at:
        await _tell_the_rest(call, callout, people)


async def update(call: Call, before: Callout, callout: Callout) -> None:
    """New facts are edited into the pages. Only those who hold a card are rung for them."""
    message = _page(call, callout)
    journal = await call.store.journal.about(callout.ref)
    senders = {each.actor_id for each in journal if each.action == callout.stage}
    people = [each for each in await _to_call(call, callout) if each.id not in senders]
    await roll_call.extend(call, callout.roll_call, message, people)
    if (before.facts, before.burns) != (callout.facts, callout.burns):
        holders = await call.store.people.by_ids(each.person_id for each in callout.holdings)
        news = _news(call, callout, _("Update"))
        await sending.send(
            call, news, people=sending.without(holders, call.person), rooms=[OPS_ROOM]
        )
    await call.say(_("The update has been sent."))


def _page(turn: Turn, callout: Callout) -> Message:
    if callout.declared_at is None:
        heading = _("🟡 Major incident standby. Be ready, but do not come yet.")
        replies = {"ready": _("I am ready"), "cannot": REPLIES["cannot"]}
    else:
        heading, replies = _("🚨 Major incident declared. Come to the hospital now."), REPLIES
    buttons = [button(label, f"reply {callout.ref} {key}") for key, label in replies.items()]
    return _news(turn, callout, heading).but(kind=Kind.CALLOUT, buttons=tuple(buttons))


def _news(turn: Turn, callout: Callout, heading: Text) -> Message:
    burns = _("Many burns") if callout.burns else None
    lines = (strong(heading), *facts.lines(turn, callout.facts), burns)
    return compose(Kind.CALLOUT_STATUS, *lines, ref=callout.ref)


async def _to_call(call: Call, callout: Callout) -> list[Person]:
    if callout.declared_at is None:
        people = await audiences.audience(call, call.plan.callout.standby)
    else:
        people = calling_order(await current.departments(call), callout.share)
    return sending.without(people, call.person)


async def _tell_the_rest(call: Call, callout: Callout, called: list[Person]) -> None:
    """All staff hear what and where, and so does the neighbouring hospital."""
    neighbours = await audiences.audience(call, call.plan.callout.neighbours)
    heading = _("🚨 Your neighbouring hospital has declared a major incident.")
    await sending.send(call, _news(call, callout, heading), people=neighbours)

    staff = [each for members in (await current.departments(call)).values() for each in members]
    on_standby = await call.store.roll_calls.entries(Purpose.STANDBY.of(callout.ref).subject)
    staff += await call.store.people.by_ids(each.person_id for each in on_standby)
    told = {each.id for each in (call.person, *called, *neighbours)}
    heading = _("🚨 The hospital has declared a major incident. You are not called for now.")
    others = [each for each in staff if each.id not in told]
    await sending.send(call, _news(call, callout, heading), people=others)


async def phone(call: Call, args: Arguments) -> None:
    callout = await current.named(call, args)
    await hospital_rules.RUN.require(call, callout)
    if asked := await call.store.roll_calls.get(callout.roll_call):
        silent = await roll_call.tally(call, asked.but(replies={}))
        late = await tallies.phone_list(call, await no_shows.overdue(call, callout))
        await call.reply(
            silent.but(lines=(*silent.lines, no_shows.LATE, *late)) if late else silent
        )


PARTS = (Command("phone", phone, private=True),)
