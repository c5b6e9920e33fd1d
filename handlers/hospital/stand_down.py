"""The stand-down, which reaches everyone who was told anything."""

from domain.hospital.callouts import Callout, Stage
from domain.items import Brief
from domain.messages import Kind, Line, button, compose, strong
from domain.people.members import OPS_ROOM, Permission
from domain.relations import About, Relation
from domain.text import Moment, _, dotted, listed
from handlers.core import audiences
from handlers.core.context import Call
from handlers.core.hooks import Command
from handlers.core.policy import hospital_rules
from handlers.forms import dialogs
from handlers.hospital import current, live_card, response_report
from handlers.items import decision_items, escalation
from handlers.messaging import fallback, sending
from handlers.roll_calls import roll_call
from locales.arguments import Arguments


async def standdown(call: Call, args: Arguments) -> None:
    callout = await current.named(call, args)
    await hospital_rules.RUN.require(call, callout)
    answer = args.word()
    if answer == "no":
        await _decline(call, callout)
    elif call.event.pressed and answer != "yes":  # the button sits among harmless ones
        sure = button(_("Yes"), f"standdown {callout.ref} yes")
        await call.say(_("Stand everyone down?"), buttons=[sure])
    elif await hospital_rules.STAND_DOWN.allows(call, call.person, callout):
        await end(call, callout)
    else:
        await _request(call, callout)


def _about(callout: Callout) -> list[Relation]:
    return [About.CALLOUT.of(callout.ref), About.NEED.of("stand-down")]


async def _request(call: Call, callout: Callout) -> None:
    commanders = [each.person_id for each in callout.holders(hospital_rules.COMMANDER)]
    people = await call.store.people.by_ids(commanders) + await audiences.managers(call)
    deciders = await hospital_rules.STAND_DOWN.among(call, people, callout)
    brief = Brief(
        title=_("{name} asks for the stand-down of {ref}", name=call.person.name, ref=callout.ref),
        buttons=(
            button(_("Stand-down"), f"standdown {callout.ref}"),
            button(_("Keep it going"), f"standdown {callout.ref} no"),
        ),
    )
    if not await decision_items.find(call, _about(callout)):
        await current.open_request(
            call, callout, _about(callout), brief, deciders, author=call.person
        )
    names = listed(dict.fromkeys(each.name for each in deciders))
    await call.say(_("Asked: {names}. The call-out goes on until one of them agrees.", names=names))


async def _decline(call: Call, callout: Callout) -> None:
    await hospital_rules.STAND_DOWN.require(call, callout)
    asked = await decision_items.find(call, _about(callout))
    await decision_items.settle(call, _about(callout), call.person)
    people = await call.store.people.by_ids([call.person.id, asked.reporter_id if asked else None])
    news = _("{name} has decided that {ref} goes on.", name=call.person.name, ref=callout.ref)
    await sending.send(call, compose(Kind.CALLOUT_STATUS, news, ref=callout.ref), people=people)


async def end(call: Call, callout: Callout, *, overtaken: bool = False) -> None:
    """`overtaken` is for an exercise that a real incident ends: nobody must read "stand down"."""
    store = call.store
    await store.outbox.withdraw_about([callout.ref])
    told = await store.outbox.told_about([callout.ref])
    await dialogs.close_about(call, callout.ref)
    for item in await store.items.unresolved_related(About.CALLOUT.of(callout.ref)):
        await escalation.resolve(call, item, call.person)
    callout = callout.but(stage=Stage.STOOD_DOWN)
    await store.callouts.save(callout)
    await call.did(callout.stage, callout.ref)

    signed = dotted(call.person.name, Moment(at=call.now))
    message = compose(Kind.STAND_DOWN, *_wording(callout, overtaken), signed, ref=callout.ref)
    if not overtaken:
        await fallback.call_off(call, callout.roll_call, message)
    await roll_call.close(call, callout.roll_call, message)
    await live_card.refresh(call, callout)
    if not overtaken:
        called = [each.person_id for each in await store.roll_calls.entries(callout.roll_call)]
        people = await store.people.by_ids(
            [*called, *(each.person_id for each in told), call.person.id]
        )
        await sending.send(call, message, people=people, rooms=[OPS_ROOM])
    if callout.declared_at and not overtaken:
        await response_report.send(call, callout, callout.declared_at)


def _wording(callout: Callout, overtaken: bool) -> list[Line]:
    if overtaken:
        return [strong(_("This exercise has stopped, because there is a real incident."))]
    if callout.declared_at is None:
        return [strong(_("✅ The standby is called off."))]
    over = _(
        "✅ Stand-down: the major incident is over. If you are on your way, you need not come."
    )
    return [strong(over), _("If you are at a post, tell your lead before you leave.")]


PARTS = (
    Command("standdown", standdown, _("Stand the hospital down"), listed_for=Permission.WATCH),
)
