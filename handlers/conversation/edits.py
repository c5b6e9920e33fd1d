"""An edited message corrects what still waits, and becomes a note on what has been done.

It never does a thing for a second time, or undoes it: others may have acted on the first version.
"""

from domain.events import Trace
from domain.text import _, typed
from handlers.conversation import plain_messages, waiting_messages
from handlers.core import commands, notes
from handlers.core.context import Call
from handlers.core.hooks import Command, Interceptor
from handlers.core.intent import Intent, read_intent
from handlers.forms import edited_answers
from locales.arguments import Arguments
from locales.words import is_a_sentence

_NEVER_DELAYED = ("sos",)


async def _take(call: Call) -> bool:
    event = call.event
    if not event.edited:
        return False
    if event.forward or event.location or event.is_empty:  # a live location has moved
        call.holds_floor = True
        return True
    for step in (_add_as_note, _correct_a_dialog, _replace_what_waits):
        if await step(call):
            return True
    return await _take_as_new(call)


def _is_the_same(call: Call, before: Trace) -> bool:
    """Platforms also report an edit when a link's preview appears."""
    call.holds_floor = call.event.changes_since(before).is_empty
    return call.holds_floor


async def _add_as_note(call: Call) -> bool:
    event, inputs = call.event, call.store.inputs
    before, ref = await inputs.trace(event.identity), await inputs.came_of(event.identity)
    if before is None:
        return False
    if _is_the_same(call, before):
        return True
    await inputs.note_edited(event.trace.but(label=before.label))
    note = event.changes_since(before)
    if note.text:
        note = note.but(text="✏️ " + ": ".join(filter(None, (before.label, note.text))))
    if ref and await notes.add(call, ref, note):
        told = _("Your edit has been added to {ref} as a note. Nothing else has changed.", ref=ref)
        await call.say(told, ref=ref)
    else:
        await plain_messages.hold(call, note.but(text=": ".join(filter(None, (ref, note.text)))))
    return True


async def _correct_a_dialog(call: Call) -> bool:
    for draft in await call.store.drafts.of(call.person.id):
        source = next((e for e in draft.sources if e.identity == call.event.identity), None)
        if source and not _is_the_same(call, source):
            await edited_answers.correct(call, draft, source, _without_command(call))
        if source:
            return True
    return False


def _without_command(call: Call) -> str:
    intent = read_intent(call, call.event)
    if intent is None:
        return call.event.text.strip()
    args = Arguments(intent.args)
    args.ref(*call.plan.prefixes)
    return args.rest or call.event.text.strip()


async def _replace_what_waits(call: Call) -> bool:
    for each in await waiting_messages.of(call, call.person.id):
        if each.message.identity != call.event.identity:
            continue
        if _is_the_same(call, each.message.trace):
            return True
        if _is_urgent(read_intent(call, call.event)):
            await waiting_messages.take(call, call.person.id, [each.number])
            return False
        await waiting_messages.replace(call, each, call.event)
        await plain_messages.show_steps(call)
        return True
    return False


def _is_urgent(intent: Intent | None) -> bool:
    return intent is not None and intent.name in _NEVER_DELAYED


async def _take_as_new(call: Call) -> bool:
    """Nothing is known to have come of it. A command waits for a tap all the same."""
    intent = read_intent(call, call.event)
    if intent is None:
        is_for_us = call.event.addressed or call.event.reply_to or not call.event.chat.shared
        return not is_for_us
    if _is_urgent(intent) or intent.name not in call.procedures.by_key(Command):
        return False
    if is_a_sentence(intent.args):
        await plain_messages.hold(call, call.event)
        return True
    label = typed(f"{intent.name} {intent.args}".strip())
    buttons = await commands.buttons_with(call, intent.args, {intent.name: label})
    call.holds_floor = True
    await call.say(_("An edited command is not run until you tap it."), buttons=buttons)
    return True


PARTS = (Interceptor(_take, order=10),)
