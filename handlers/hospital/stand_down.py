"""The stand-down, the report of response times, and the switchboard's list."""

import math
from datetime import datetime, timedelta

from domain.callouts import Callout, Stage
from domain.items import State
from domain.messages import Kind, Line, button, compose, strong
from domain.people import OPS_ROOM, Permission
from domain.refusals import not_allowed
from domain.reports import Paper, Section
from domain.text import Moment, Text, _, dotted, span
from handlers import dialogs, escalation, filing, post, pursuit, roll_call
from handlers.hospital import cards, current, facts, live_card
from handlers.hospital.live_card import HERE
from handlers.hospital.resources import volunteer_line
from handlers.turn import Call, Command
from locales.arguments import Arguments


async def standdown(call: Call, args: Arguments) -> None:
    callout = await current.named(call, args)
    if not await current.may_run(call, callout):
        raise not_allowed()
    if call.event.pressed and args.word() != "yes":  # the button sits among harmless ones
        sure = button(_("Yes"), f"standdown {callout.ref} yes")
        await call.say(_("Stand everyone down?"), buttons=[sure])
        return
    await end(call, callout)


async def end(call: Call, callout: Callout, *, overtaken: bool = False) -> None:
    """`overtaken` is for an exercise that a real incident ends: nobody must read "stand down"."""
    store = call.store
    await store.outbox.withdraw_about([callout.ref])
    told = await store.outbox.told_about([callout.ref])
    await dialogs.close_about(call, callout.ref)
    for item in await store.items.about_any_of(callout.ref):
        if item.state is not State.RESOLVED:
            await escalation.resolve(call, item, call.person)
    callout = callout.but(stage=Stage.STOOD_DOWN)
    await store.callouts.save(callout)
    await call.did(callout.stage, callout.ref)

    signed = dotted(call.person.name, Moment(at=call.now))
    message = compose(Kind.STAND_DOWN, *_wording(callout, overtaken), signed, ref=callout.ref)
    if not overtaken:
        await pursuit.call_off(call, callout.roll_call, message)
    await roll_call.close(call, callout.roll_call, message)
    await live_card.refresh(call, callout)
    if not overtaken:
        called = [each.person_id for each in await store.roll_calls.entries(callout.roll_call)]
        people = await store.people.by_ids(
            [*called, *(each.person_id for each in told), call.person.id]
        )
        await post.send(call, message, people=people, rooms=[OPS_ROOM])
    if callout.declared_at and not overtaken:
        await _report(call, callout, callout.declared_at)


def _wording(callout: Callout, overtaken: bool) -> list[Line]:
    if overtaken:
        return [strong(_("This exercise has stopped, because there is a real incident."))]
    if callout.declared_at is None:
        return [strong(_("✅ The standby is called off."))]
    over = _(
        "✅ Stand-down: the major incident is over. If you are on your way, you need not come."
    )
    return [strong(over), _("If you are at a post, tell your lead before you leave.")]


async def _report(call: Call, callout: Callout, declared_at: datetime) -> None:
    replies = [
        each
        for each in await call.store.journal.about(callout.roll_call)
        if each.action == "replied"
    ]
    answered = {each.actor_id: each.at - declared_at for each in reversed(replies)}
    arrived = {
        each.actor_id: each.at - declared_at for each in reversed(replies) if each.detail == HERE
    }
    by_department = [
        (
            call.plan.name_of(key),
            _spread([answered[each.id] for each in members if each.id in answered]),
        )
        for key, members in (await current.departments(call)).items()
        if any(each.id in answered for each in members)
    ]
    times = (
        (_("Time to answer"), _spread([*answered.values()])),
        (_("Time to arrive"), _spread([*arrived.values()])),
    )
    inside = [volunteer_line(each) for each in callout.volunteers if each.signed_out is None]
    sections = [
        Section(lines=tuple(facts.lines(call, callout.facts))),
        Section(
            title=_("Response times"),
            rows=times,
            lines=tuple(await live_card.attendance(call, callout)),
        ),
        Section(title=_("Time to answer"), rows=tuple(by_department), in_chat=False),
        Section(title=_("Triage"), lines=tuple(live_card.triage_counts(call, callout))),
        Section(
            title=_("Who holds what"),
            lines=tuple(await cards.holding_lines(call, callout)),
            in_chat=False,
        ),
        Section(title=_("⚠️ Volunteers not signed out"), lines=tuple(inside)),
    ]
    paper = Paper(
        title=dotted(_("Call-out report"), _("Exercise") if callout.is_exercise else None),
        subtitle=dotted(callout.ref, _("{start} until {end}", start=declared_at, end=call.now)),
        sections=tuple(each for each in sections if each.rows or each.lines),
    )
    people = [call.person, *await current.control_centre(call, callout)]
    await post.send(
        call,
        compose(Kind.REPORT, *paper.as_lines(), ref=callout.ref),
        people=people,
        rooms=[OPS_ROOM],
    )
    await filing.send_file(
        call, filing.printed(call, callout.ref, paper, callout.ref), people=people
    )


def _spread(times: list[timedelta]) -> Text:
    if not times:
        return "—"
    ordered = sorted(times)
    half, most = (ordered[math.ceil(len(ordered) * share) - 1] for share in (0.5, 0.9))
    return _(
        "half within {half}, nine in ten within {most} (of {number})",
        half=_rounded_up(half),
        most=_rounded_up(most),
        number=len(times),
    )


def _rounded_up(time: timedelta) -> Text:
    return span(timedelta(minutes=max(math.ceil(time / timedelta(minutes=1)), 1)))


async def phone(call: Call, args: Arguments) -> None:
    callout = await current.named(call, args)
    asked = await call.store.roll_calls.get(callout.roll_call)
    if asked is None or not await current.may_run(call, callout):
        raise not_allowed()
    await call.reply(await roll_call.tally(call, asked.but(replies={})))


PARTS = (
    Command("standdown", standdown, _("Stand the hospital down"), listed_for=Permission.WATCH),
    Command("phone", phone, private=True),
)
