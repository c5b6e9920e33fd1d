"""A reply to a card is about that card: a button, a command without its reference, or a note."""

from domain.items import Item, State
from domain.messages import Kind, Message, button
from domain.text import Refusal, _
from handlers.conversation import plain_messages
from handlers.core import commands, notes
from handlers.core.context import Call
from handlers.core.hooks import Interceptor
from handlers.core.intent import Intent, read_intent
from handlers.forms import dialogs
from handlers.messaging import files, typed_buttons
from locales.arguments import Arguments
from locales.words import is_pleasantry, means_taking

_ON_ANY_ITEM = ("ack", "resolve", "note", "escalate", "reopen", "move", "show")


async def _take(call: Call) -> bool:
    event = call.event
    if not event.reply_to or event.pressed or event.forward:
        return False
    delivery = await call.store.outbox.shown_as(event.chat, event.reply_to)
    if delivery is None:  # a thread under somebody else's message, or one too old to be known
        return event.chat.shared and not event.addressed and read_intent(call, event) is None
    card = delivery.post.message
    if card.kind is Kind.QUESTION:
        return not event.edited and await _turn_to_its_question(call, card)
    if intent := read_intent(call, event):
        return await _run_on(call, card, intent)
    offered = [] if event.edited else await typed_buttons.on_message(call, delivery)
    if await typed_buttons.press_one_of(call, offered):
        return True
    if card.ref is None or card.kind is Kind.REFUSAL:
        return False
    await _take_words(call, card.ref)
    return True


async def _turn_to_its_question(call: Call, card: Message) -> bool:
    """The dialog then takes the answer as usual."""
    _form, draft_id, step, *_action = card.buttons[0].command.split()
    draft = await call.store.drafts.get(int(draft_id))
    if draft and draft.person_id == call.person.id:
        filling = await dialogs.filling_of(call, draft)
        is_earlier = step != filling.step and filling.form.question(step)
        await dialogs.save(call, draft.but(focus=step) if is_earlier else draft)
    return False


async def _run_on(call: Call, card: Message, intent: Intent) -> bool:
    offered = [each.command.split()[:2] for each in card.buttons]
    takes_it = [intent.name, card.ref] in offered or (
        intent.name in _ON_ANY_ITEM and await call.store.items.get(card.ref or "")
    )
    args = Arguments(intent.args)
    if takes_it and args.peek() != "all" and not args.ref(*call.plan.prefixes):
        await commands.run_with_files(call, intent.name, f"{card.ref} {intent.args}")
        return True
    return False


async def _take_words(call: Call, ref: str) -> None:
    event = call.event
    if event.is_empty:
        raise Refusal(files.UNREADABLE)
    item = await call.store.items.get(ref)
    if item and means_taking(event.text):
        await commands.run(call, "ack", ref)
    elif is_pleasantry(event.text) and not (event.files or event.location):
        await _answer_kindly(call, item)
    elif await notes.add(call, ref, event):
        await call.say(_("Your note is on {ref}.", ref=ref), ref=ref)
    else:
        await plain_messages.hold(call, event.but(text=f"{ref}: {event.text}".strip()))


async def _answer_kindly(call: Call, item: Item | None) -> None:
    """ "OK" under a page must not leave its writer thinking that they have taken it."""
    if item and item.state is State.ESCALATED:
        still = _("Paging continues until somebody acknowledges.")
        await call.say(still, ref=item.ref, buttons=[button(_("Acknowledge"), f"ack {item.ref}")])
    elif not call.event.chat.shared:
        await plain_messages.offer(call, None)


PARTS = (Interceptor(_take, order=20),)
