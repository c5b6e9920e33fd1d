"""The stand-down, which reaches everyone who was told anything."""

from domain.hospital.callouts import Callout, Stage
from domain.messages import Kind, Line, button, compose, strong
from domain.people.members import OPS_ROOM, Permission
from domain.relations import About
from domain.text import Moment, _, dotted
from handlers.core.context import Call
from handlers.core.hooks import Command
from handlers.core.policy import hospital_rules
from handlers.forms import dialogs
from handlers.hospital import current, live_card, response_report
from handlers.items import escalation
from handlers.messaging import fallback, sending
from handlers.roll_calls import roll_call
from locales.arguments import Arguments


async def standdown(call: Call, args: Arguments) -> None:
    callout = await current.named(call, args)
    await hospital_rules.RUN.require(call, callout)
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
