"""Tying a group, topic or channel to a room."""

from uuid import uuid4

from domain.items import NOTHING
from domain.messages import Kind, button, compose, strong
from domain.messaging.deliveries import Address, Delivery
from domain.messaging.platforms import platform_name
from domain.people.members import Binding, Permission, Person
from domain.text import Refusal, Text, _, dotted, listed, spaced, typed
from handlers.conversation import menu
from handlers.core.context import Call, Turn
from handlers.core.hooks import Command
from handlers.core.intent import a_key
from handlers.core.policy import command_rules
from handlers.messaging import outcomes, sending
from locales.arguments import Arguments
from locales.catalogs import LANGUAGE_NAMES

_TRIAL = "binding"  # begins the card key of a message that tries a chat out


def _room_names(turn: Turn) -> dict[str, Text]:
    return {room: turn.plan.name_of(room) for room in turn.plan.rooms}


async def bind(call: Call, args: Arguments) -> None:
    chat = call.event.chat
    if not chat.shared:
        example = typed("bind ops")
        raise Refusal(
            _("Send {example} inside the group, topic or channel itself.", example=example)
        )
    call.room_address = Address(chat=chat, language=call.person.language)
    call.room_sight = NOTHING  # it may be no room yet
    names = _room_names(call)
    room = args.key(names)
    if room is None:
        buttons = [button(name, f"bind {key}") for key, name in names.items()]
        await call.say(_("Which room is this chat?"), buttons=buttons)
        return
    same_platform = (
        b for b in await call.store.rooms.of_room(room) if b.chat.platform == chat.platform
    )
    previous = next(same_platform, None)
    chosen = menu.read_language(args)
    language = chosen or (previous.language if previous else call.plan.language)
    message = compose(
        Kind.REPLY,
        strong(_("This chat is now the room for: {room}", room=names[room])),
        menu.language_line(language),
        buttons=[] if chosen else menu.language_buttons(call, f"bind {room}"),
    )
    message = menu.with_commands(call, call.person, message)
    if previous and previous.chat != chat and previous not in await call.store.rooms.broken():
        # The room keeps its working chat until this message has arrived in the new one.
        address = Address(chat=chat, language=language, person_id=call.person.id)
        await sending.queue(call, message, [address], f"{_TRIAL} {room} {uuid4().hex}")
        return
    await _bind(call, Binding(room=room, chat=chat, language=language), call.person)
    # Sent as the room's own message, so that a chat the bot cannot post in is found out now.
    call.room_address = Address(chat=chat, language=language, room=room, person_id=call.person.id)
    await call.reply(message)


async def _bind(turn: Turn, binding: Binding, manager: Person) -> None:
    chat, earlier = binding.chat, await turn.store.rooms.of_room(binding.room)
    await turn.store.rooms.bind(binding)
    terms = f"{chat.platform} {chat.id} {chat.thread} {binding.language}"
    await turn.record("bound", binding.room, manager, terms)
    for each in earlier:
        if each.chat.platform == chat.platform and each.chat != chat:
            await _say_goodbye(turn, each)


def _room_on_trial(delivery: Delivery) -> str | None:
    kind, *rest = (delivery.post.card or "-").split()
    return rest[0] if kind == _TRIAL else None


async def _trial_arrived(turn: Turn, delivery: Delivery) -> None:
    room, address = _room_on_trial(delivery), delivery.address
    manager = await turn.store.people.get(address.person_id) if room else None
    if room and manager and command_rules.has_role(manager, Permission.MANAGE):
        await _bind(turn, Binding(room=room, chat=address.chat, language=address.language), manager)


async def _trial_failed(turn: Turn, delivery: Delivery, _bounced: bool) -> None:
    if room := _room_on_trial(delivery):
        news = _(
            "The bot cannot post in that chat, so {room} stays where it was. Add the bot first.",
            room=turn.plan.name_of(room),
        )
        people = await turn.store.people.by_ids([delivery.address.person_id])
        await sending.send(turn, compose(Kind.REFUSAL, news), people=people)


async def unbind(call: Call, args: Arguments) -> None:
    """In the chat itself, or by the room's name where its chat is gone."""
    room = args.key(_room_names(call))
    if call.event.chat.shared:
        bindings = await call.store.rooms.of_chat(call.event.chat)
    else:
        bindings = [each for each in await call.store.rooms.broken() if room]
    bindings = [each for each in bindings if room in (None, each.room)]
    if not bindings:
        example = typed("unbind")
        raise Refusal(
            _("Send {example} inside the group, topic or channel itself.", example=example)
        )
    call.room_address = None
    for binding in bindings:
        await call.store.rooms.unbind(binding)
        await call.did("unbound", binding.room, binding.chat.platform)
        if call.event.chat.shared:
            await _say_goodbye(call, binding)
    await list_rooms(call, args)


async def _say_goodbye(turn: Turn, binding: Binding) -> None:
    news = _("This chat no longer gets messages for: {room}", room=turn.plan.name_of(binding.room))
    address = Address(chat=binding.chat, language=binding.language)
    await turn.answer(address, compose(Kind.NOTICE, news))


async def list_rooms(call: Call, args: Arguments) -> None:
    lines = [dotted(name, room, where) for room, name, where in await standing(call)]
    await call.say(strong(_("Rooms")), *lines)


async def standing(turn: Turn) -> list[tuple[str, Text, Text]]:
    """Each room's key and name, and where its messages go."""
    bindings, broken = await turn.store.rooms.everything(), await turn.store.rooms.broken()
    found: list[tuple[str, Text, Text]] = []
    for room, name in _room_names(turn).items():
        chats = [_describe(each, each in broken) for each in bindings if each.room == room]
        where = listed(chats) if chats else _("no chat, so its people are messaged directly")
        found.append((room, name, where))
    return found


def _describe(binding: Binding, broken: bool) -> Text:
    where = spaced(platform_name(binding.chat.platform), LANGUAGE_NAMES[binding.language])
    return spaced(where, "⚠️", _("Unreachable")) if broken else where


PARTS = (
    outcomes.Delivered(_trial_arrived),
    outcomes.Undelivered(_trial_failed),
    Command(
        "bind", bind, _("Make this chat a room"), Permission.MANAGE, takes=a_key, any_room=True
    ),
    Command(
        "unbind",
        unbind,
        _("Stop using this chat as a room"),
        Permission.MANAGE,
        takes=a_key,
        any_room=True,
    ),
    Command("rooms", list_rooms, _("List the rooms"), Permission.MANAGE, private=True),
)
