"""Takes an event to its handler."""

from dataclasses import dataclass

from domain.events import ChatMoved, Event, Incoming, Sender
from domain.limits import MESSAGE_CHARACTERS
from domain.messages import MOST_COMMAND_BYTES, Kind, Line, button, compose
from domain.messaging.deliveries import Address
from domain.people.codes import code_in
from domain.people.members import Person
from domain.text import Language, Refusal, _
from handlers.core import availability, commands
from handlers.core.chats import chat_moved
from handlers.core.context import Call, Turn
from handlers.core.errands import SetAside
from handlers.core.hooks import Doorkeeper, FileReader, Floor, Interceptor, Taker
from handlers.core.intent import Intent, read_intent
from handlers.core.naming import with_mentions_named
from handlers.core.policy import sight
from handlers.core.strangers import NEEDS_INVITATION, language_for
from locales.arguments import Arguments

MOST_TOAST_LINES = 12


@dataclass(frozen=True)
class Toast:
    """A line to flash at whoever pressed a button in a room, since their reply goes elsewhere."""

    line: Line
    language: Language
    rest: tuple[Line, ...] = ()  # for a platform that can show more than a line


async def handle(turn: Turn, event: Event) -> Toast | None:
    if isinstance(event, ChatMoved):
        await chat_moved(turn, event.chat, event.new_id)
        return None
    event = await with_mentions_named(turn, event)
    intent = read_intent(turn, event)
    sender = event.sender
    if sender is None:
        await _answer_anonymous(turn, event, intent)
        return None
    person = await turn.store.people.by_account(sender)
    if person is None:
        code = _code_offered(event, intent)
        for doorkeeper in turn.procedures.all(Doorkeeper):
            await doorkeeper.answer(turn, event, sender, code)
        if (person := await turn.store.people.by_account(sender)) is None:
            return Toast(NEEDS_INVITATION, language_for(turn, sender))
        if code:  # otherwise they came in by their e-mail, and what they wrote is a message
            return None
    is_for_us = intent or event.addressed or event.reply_to or event.edited
    if event.chat.shared and not is_for_us:
        return None
    call = await _serve(turn, event, sender, person, intent)
    return _toast(call) if call.replies and (event.chat.shared or event.is_elsewhere) else None


def _toast(call: Call) -> Toast | None:
    if call.room_address and not call.was_diverted and not call.opened_dialog:
        return None  # the room has seen it
    name, language = call.person.name, call.person.language
    if call.replies[0].is_secret:
        return Toast(_("{name}, I have answered in our private chat.", name=name), language)
    first, *rest = call.replies[0].lines
    if call.opened_dialog:
        rest = [_("{name}, please continue in our private chat.", name=name)]
    return Toast(first, language, tuple(rest[:MOST_TOAST_LINES]))


async def set_aside(turn: Turn, errand: SetAside) -> Toast | None:
    """After its handler has been rolled back."""
    event, person = errand.event, errand.person
    await turn.store.errands.add(event)
    if errand.is_for_a_room:
        return None  # the room gets the answer, or is told where it has gone
    promise = _("{name}, I will answer in our private chat.", name=person.name)
    return Toast(promise, person.language) if event.chat.shared or event.is_elsewhere else None


def _code_offered(event: Incoming, intent: Intent | None) -> str:
    """A stranger has nothing else to say to the bot, so here even a forward is read."""
    if intent and intent.name == "start":
        return code_in(intent.args) or Arguments(intent.args).word()
    return "" if event.chat.shared else code_in(event.text)


async def apologise(turn: Turn, event: Event) -> None:
    """After a handler has raised and been rolled back."""
    if not isinstance(event, Incoming) or event.sender is None:
        return
    person = await turn.store.people.by_account(event.sender)
    language = person.language if person else language_for(turn, event.sender)
    apology = _("Sorry, something went wrong and that was not done. If it is urgent, phone.")
    address = Address(chat=event.sender.private_chat, language=language)
    await turn.answer(address, compose(Kind.REFUSAL, apology))


async def _answer_anonymous(turn: Turn, event: Incoming, intent: Intent | None) -> None:
    """A press always names its sender, so a button lets a channel's admin bind it."""
    if event.edited or not (intent or event.reply_to):
        return
    intent = intent or Intent("", "")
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
    call.outcomes = turn.outcomes
    typed_in_room = event.chat.shared and not event.pressed
    if typed_in_room and (bindings := await turn.store.rooms.of_chat(event.chat)):
        call.room_address = Address(chat=event.chat, language=bindings[0].language)
        call.room_sight = sight.of_rooms(turn.plan, [each.room for each in bindings])
    entries_before = turn.store.journal.entries_added
    try:
        async with turn.store.attempt():
            await _dispatch(call, intent)
            if turn.store.journal.entries_added > entries_before:
                await _remember_what_came_of_it(call)
                await _follow_an_absent_actor(call)
    except Refusal as refusal:
        call.preface.clear()
        call.replies.clear()
        call.opened_dialog = False
        await call.reply(compose(Kind.REFUSAL, *refusal.reasons))
    await _point_to_private_chat(call)
    if call.opened_dialog or not (event.chat.shared or call.holds_floor):
        for floor in call.procedures.all(Floor):
            await floor.ask(call)
    return call


async def _remember_what_came_of_it(call: Call) -> None:
    if call.came_to:
        await call.store.inputs.note_acted_on(call.event.traces, call.came_to, call.now)


async def _follow_an_absent_actor(call: Call) -> None:
    """Somebody who is hiding or cannot be reached may just have taken something on."""
    if await availability.gone(call, [call.person.id]):
        if not call.event.chat.shared:  # they have written, so their chat may work again
            await call.store.people.set_unreachable(call.sender.platform, call.sender.id, False)
        await call.roster_changed()


async def _point_to_private_chat(call: Call) -> None:
    if call.room_address and (call.opened_dialog or call.was_diverted):
        name = call.person.name
        pointer = _("{name}, I have answered in our private chat.", name=name)
        if call.opened_dialog:
            pointer = _("{name}, please continue in our private chat.", name=name)
        await call.answer(call.room_address, compose(Kind.REPLY, pointer))


async def _dispatch(call: Call, intent: Intent | None) -> None:
    if len(call.event.text) > MESSAGE_CHARACTERS:
        raise Refusal(_("A message may have up to {most} characters.", most=MESSAGE_CHARACTERS))
    for interceptor in call.procedures.all(Interceptor):
        if await interceptor.take(call):
            return
    if intent:
        await commands.run_with_files(call, intent.name, intent.args)
    else:
        await _take_plain_message(call)


async def _take_plain_message(call: Call) -> None:
    floors = call.procedures.all(Floor)
    filling = await floors[0].holder(call, call.person) if floors else None
    for taker in call.procedures.all(Taker):
        if (call.event.may_be_an_answer or not taker.reads_answers) and await taker.take(
            call, filling
        ):
            return


async def wants_document(turn: Turn, event: Incoming) -> bool:
    """Handlers have no network, so the inbox fetches a file that one of them will read."""
    return any([await each.wants(turn, event) for each in turn.procedures.all(FileReader)])
