"""Takes an event to its handler."""

from dataclasses import dataclass

from domain.events import ChatMoved, Event, Incoming, Sender
from domain.limits import MESSAGE_CHARACTERS
from domain.messages import MOST_COMMAND_BYTES, Kind, Line, button, compose
from domain.messaging.deliveries import Address
from domain.people.members import Permission, Person
from domain.plan.sections import Feature
from domain.text import Language, Refusal, _
from handlers.alarms import register, sos
from handlers.conversation import attachments, plain_messages
from handlers.core import commands
from handlers.core.context import Call, Turn
from handlers.core.intent import Intent, read_intent
from handlers.forms import dialog_answers, dialog_steps, dialogs
from handlers.messaging import outcomes, typed_buttons
from handlers.people import joining, roster
from locales.arguments import Arguments

TABLE_ENDINGS = (".csv", ".tsv", ".txt", ".xlsx", ".xls", ".ods")


@dataclass(frozen=True)
class Toast:
    """A line to flash at whoever pressed a button in a room, since their reply goes elsewhere."""

    line: Line
    language: Language


async def handle(turn: Turn, event: Event) -> Toast | None:
    if isinstance(event, ChatMoved):
        await outcomes.chat_moved(turn, event.chat, event.new_id)
        return None
    intent = read_intent(turn, event)
    sender = event.sender
    if sender is None:
        await _answer_anonymous(turn, event, intent)
        return None
    person = await turn.store.people.by_account(sender)
    if person is None:
        code = Arguments(intent.args).word() if intent and intent.name == "start" else ""
        await joining.greet_stranger(turn, event, sender, code)
        return Toast(joining.NEEDS_INVITATION, joining.language_for(turn, sender))
    if event.chat.shared and (intent is None or event.edited):
        return None
    call = await _serve(turn, event, sender, person, intent)
    if event.chat.shared and call.replies:
        return Toast(call.replies[0].lines[0], person.language)
    return None


async def apologise(turn: Turn, event: Event) -> None:
    """After a handler has raised and been rolled back."""
    if not isinstance(event, Incoming) or event.sender is None:
        return
    person = await turn.store.people.by_account(event.sender)
    language = person.language if person else joining.language_for(turn, event.sender)
    apology = _("Sorry, something went wrong and that was not done. If it is urgent, phone.")
    address = Address(chat=event.sender.private_chat, language=language)
    await turn.answer(address, compose(Kind.REFUSAL, apology))


async def _answer_anonymous(turn: Turn, event: Incoming, intent: Intent | None) -> None:
    """A press always names its sender, so a button lets a channel's admin bind it."""
    if intent is None or event.edited:
        return
    bindings = await turn.store.rooms.of_chat(event.chat)
    language = bindings[0].language if bindings else turn.plan.language
    command = f"{intent.name} {intent.args}".strip()
    can_press = intent.name in ("bind", "unbind") and len(command.encode()) <= MOST_COMMAND_BYTES
    message = compose(
        Kind.REFUSAL,
        _("I cannot tell who sent that, so I have not acted on it."),
        buttons=[button(_("It was me"), command)] if can_press else [],
    )
    await turn.answer(Address(chat=event.chat, language=language), message)


async def _serve(
    turn: Turn, event: Incoming, sender: Sender, person: Person, intent: Intent | None
) -> Call:
    call = Call(turn.store, turn.plan, turn.now, turn.procedures, person, sender, event)
    typed_in_room = event.chat.shared and not event.pressed
    if typed_in_room and (bindings := await turn.store.rooms.of_chat(event.chat)):
        call.room_address = Address(chat=event.chat, language=bindings[0].language)
    try:
        async with turn.store.attempt():
            await _dispatch(call, intent)
    except Refusal as refusal:
        call.preface.clear()
        call.replies.clear()
        call.opened_dialog = False
        await call.reply(compose(Kind.REFUSAL, *refusal.reasons))
    if call.opened_dialog and call.room_address:
        await call.say(_("{name}, please continue in our private chat.", name=person.name))
    if call.opened_dialog or not (event.chat.shared or call.holds_floor):
        await dialogs.ask(call)
    return call


async def _dispatch(call: Call, intent: Intent | None) -> None:
    if call.event.edited:
        raise Refusal(_("I do not read edits, so nothing changed. Send the correction anew."))
    if len(call.event.text) > MESSAGE_CHARACTERS:
        raise Refusal(_("A message may have up to {most} characters.", most=MESSAGE_CHARACTERS))
    if intent:
        await commands.run(call, intent.name, intent.args)
        if call.event.files and not call.event.pressed:
            await attachments.follow_command(call, intent.name)
    else:
        await _take_plain_message(call)


async def _take_plain_message(call: Call) -> None:
    filling = await dialogs.on_top(call, call.person)
    if filling and (action := typed_buttons.in_dialog(call, filling)):
        call.event, args = call.event.but(pressed=True), Arguments(action)
        await dialog_steps.act(call, filling, args.word(), args)
        return
    meant = await typed_buttons.elsewhere(call, is_in_dialog=filling is not None)
    if len(meant) == 1:
        call.event = call.event.but(pressed=True)
        name, _space, rest = meant[0].command.partition(" ")
        await commands.run(call, name, rest)
    elif meant:
        await call.say(_("Which one?"), buttons=meant)
    elif await wants_document(call, call.event):
        await _take_table(call)
    elif filling is None and (alarm := await sos.open_alarm_of(call)):
        await sos.take_message(call, alarm)
    elif filling is None or dialog_answers.would_swallow(call, filling):
        await plain_messages.offer(call, filling)
    else:
        await dialog_answers.take_message(call, filling)


async def _take_table(call: Call) -> None:
    document = call.event.document
    is_sites = call.plan.runs(Feature.ALARMS) and document and register.recognises(document.content)
    await (register.REGISTER if is_sites else roster.REGISTER).take_file(call, call.event)


async def wants_document(turn: Turn, event: Incoming) -> bool:
    """Whether its file is a register. Handlers have no network, so the inbox fetches it."""
    is_table = len(event.files) == 1 and event.files[0].name.lower().endswith(TABLE_ENDINGS)
    if not is_table or event.chat.shared or event.sender is None:
        return False
    person = await turn.store.people.by_account(event.sender)
    if person is None or not person.may(Permission.ADMINISTER):
        return False
    filling = await dialogs.on_top(turn, person)
    return filling is None or not filling.form.takes_attachments
