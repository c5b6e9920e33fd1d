"""The pages of a standby or a call-out, the list to phone, and news for those not called."""

from domain.hospital.callouts import Callout, calling_order
from domain.messages import Kind, Message, button, compose, strong
from domain.people.members import OPS_ROOM, Person
from domain.relations import Purpose
from domain.roll_calls import Entry, RollCall
from domain.text import Text, _, dotted, labelled
from handlers.core import audiences
from handlers.core.context import Call, Turn
from handlers.core.hooks import Command
from handlers.core.policy import hospital_rules
from handlers.hospital import current, facts, no_shows
from handlers.hospital.live_card import CANNOT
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
    """New facts are edited into the pages, and ring those whose next step they change."""
    message = _page(call, callout)
    journal = await call.store.journal.about(callout.ref)
    senders = {each.actor_id for each in journal if each.action == callout.stage}
    people = [each for each in await _to_call(call, callout) if each.id not in senders]
    asked = await call.store.roll_calls.entries(callout.roll_call)
    await roll_call.extend(call, callout.roll_call, message, people)
    if (
        facts.lines_of(call, before) != facts.lines_of(call, callout)
        or before.burns != callout.burns
    ):
        await _ring_for_news(call, before, callout, asked)
    await call.say(_("The update has been sent."))


async def _ring_for_news(call: Call, before: Callout, callout: Callout, asked: list[Entry]) -> None:
    """A time or a phone number concerns those in charge. Numbers concern everyone who is coming,
    and what has happened concerns everyone who has heard of it."""
    ids: set[int | None] = {each.person_id for each in callout.holdings}
    changed = {key for key, each in callout.facts.items() if before.facts.get(key) != each}
    if "kind" in changed or before.burns != callout.burns:
        ids |= {each.person_id for each in await call.store.outbox.told_about([callout.ref])}
        now_asked = await call.store.roll_calls.entries(callout.roll_call)
        ids -= {e.person_id for e in now_asked} - {e.person_id for e in asked}  # just paged
    elif "casualties" in changed:
        ids |= {e.replied_by or e.person_id for e in asked if e.reply != CANNOT}

    heading: Text = _("Update")
    if len(callout.earlier) > len(before.earlier):
        heading = _("🚨 Another incident as well")
    news = _news(call, callout, dotted(heading, callout.ref))
    if "kind" in changed and callout.earlier == before.earlier and (was := before.kind):
        news = news.but(lines=(*news.lines, _("Corrected from: {text}", text=was)))
    people = sending.without(await call.store.people.by_ids(ids), call.person)
    await sending.send(call, news, people=people, rooms=[OPS_ROOM])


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
    lines = (strong(heading), *facts.lines_of(turn, callout), burns)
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
