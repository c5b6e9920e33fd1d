"""Answering an alarm: who may do what, sending the patrol, and telling the others."""

from domain.alarms import Alarm
from domain.forms import chosen
from domain.items import ALARM_PREFIX, Item, State
from domain.refusals import say_which
from domain.terms import MOVED_ON
from domain.text import Moment, _, labelled, listed
from handlers.alarms import closing, patrols, raising, steps
from handlers.checklists import checklist
from handlers.core import audiences
from handlers.core.context import Call
from handlers.core.hooks import Command
from handlers.core.policy import alarm_rules, item_rules
from handlers.forms import dialogs
from handlers.items import escalation
from handlers.messaging import sending
from locales.arguments import Arguments


async def alarm(call: Call, args: Arguments) -> None:
    ref = args.ref(ALARM_PREFIX)
    if ref is None:
        raise say_which("alarm ALM-1 patrol")
    found, item = await raising.load(call, ref), await raising.still_open(call, ref)
    action = args.word()
    if action == "report":
        await alarm_rules.REPORT_FROM_SCENE.require(call, item)
        is_false = args.word() == closing.FALSE
        terms = args.word() or str(found.updates)
        if closing.has_moved_on(found, terms):
            await call.reply(raising.notice(item, MOVED_ON).but(buttons=patrols.buttons(found)))
        else:
            known = {"finding": chosen(closing.FALSE)} if is_false else {}
            await dialogs.start(call, closing.VISIT, ref, known, terms)
    elif action == "close":
        await alarm_rules.CLOSE.require(call, item)
        await dialogs.start(
            call, closing.CLOSE_OUT, ref, {"end": Moment(at=call.now)}, str(found.updates)
        )
    else:
        await alarm_rules.OPERATE.require(call, item)
        await _operate(call, found, item, action, args)


async def _operate(call: Call, found: Alarm, item: Item, action: str, args: Arguments) -> None:
    may_hold = await item_rules.HOLD.allows(call, call.person)
    if item.state is State.ESCALATED and may_hold:  # whoever acts on it has it
        item = await escalation.acknowledge(call, item, call.person)
    step = next((each for each in steps.STEPS if str(each.number) == action), None)
    if step:
        await checklist.work_on(call, steps.owner(item, call.person), step, args)
    elif action == "patrol":
        await patrols.send(call, found, item)
    elif action == "tell":
        await _tell_others(call, found, item)
    else:
        await sending.send(
            call,
            await steps.card(call, item, call.person),
            people=[call.person],
            card=steps.card_key(item),
        )


async def _tell_others(call: Call, found: Alarm, item: Item) -> None:
    ids = (*found.site.officer_ids, *found.site.manager_ids) if found.site else ()
    people = await call.store.people.by_ids(ids)
    people += await audiences.audience(call, call.plan.alarms.summary_to)
    await sending.send(
        call,
        raising.notice(item, _("🚨 Alarm {ref}, for your information", ref=item.ref)),
        people=people,
    )
    await call.say(
        labelled(_("Sent to"), listed(each.name for each in people) if people else "—"),
        ref=item.ref,
    )
    await steps.tick(call, item, steps.OTHERS_TOLD)


PARTS = (Command("alarm", alarm, private=True),)
