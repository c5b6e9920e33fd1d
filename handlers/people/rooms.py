"""Tying a group, topic or channel to a room."""

from domain.items import NOTHING
from domain.messages import Kind, Line, button, compose, strong
from domain.messaging.deliveries import Address
from domain.messaging.platforms import platform_name
from domain.people.members import Binding, Permission
from domain.text import Refusal, Text, _, dotted, listed, spaced, typed
from handlers.conversation import menu
from handlers.core.context import Call, Turn
from handlers.core.hooks import Command
from handlers.core.intent import a_key
from locales.arguments import Arguments
from locales.catalogs import LANGUAGE_NAMES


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
    await call.store.rooms.bind(Binding(room=room, chat=chat, language=language))
    await call.did("bound", room, f"{chat.platform} {chat.id} {chat.thread} {language}")
    if previous and previous.chat != chat:
        await _say_goodbye(call, previous)
    # Sent as the room's own message, so that a chat the bot cannot post in is found out now.
    call.room_address = Address(chat=chat, language=language, room=room, person_id=call.person.id)
    message = compose(
        Kind.REPLY,
        strong(_("This chat is now the room for: {room}", room=names[room])),
        menu.language_line(language),
        buttons=[] if chosen else menu.language_buttons(call, f"bind {room}"),
    )
    await call.reply(menu.with_commands(call, call.person, message))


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
    bindings, broken = await call.store.rooms.everything(), await call.store.rooms.broken()
    lines: list[Line] = [strong(_("Rooms"))]
    for room, name in _room_names(call).items():
        chats = [_describe(each, each in broken) for each in bindings if each.room == room]
        where = listed(chats) if chats else _("no chat, so its people are messaged directly")
        lines.append(dotted(name, room, where))
    await call.say(*lines)


def _describe(binding: Binding, broken: bool) -> Text:
    where = spaced(platform_name(binding.chat.platform), LANGUAGE_NAMES[binding.language])
    return spaced(where, "⚠️", _("Unreachable")) if broken else where


PARTS = (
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
