"""Help, the menu, and the choice of language."""

from domain.messages import Button, Kind, MenuEntry, Message, button, compose, strong
from domain.people.members import Permission, Person
from domain.refusals import not_a_choice
from domain.text import Language, Text, _, dotted, labelled, typed
from handlers.core.context import Call, Turn
from handlers.core.hooks import Command, commands_for
from handlers.core.intent import a_key
from handlers.core.registry import Registry
from locales.arguments import Arguments
from locales.catalogs import LANGUAGE_NAMES
from locales.words import language_named

# In every language at once, since whoever needs it cannot read the current one.
LANGUAGE_BUTTON = button("🌐 Language · שפה · زبان · 言語", "lang")


def buttons(turn: Turn, person: Person) -> list[Button]:
    offered = commands_for(turn.procedures, person)
    main = [button(summary, command.name) for command, summary in offered if command.on_menu]
    return [*main, button(_("Help"), "help"), LANGUAGE_BUTTON]


def with_commands(turn: Turn, person: Person, message: Message) -> Message:
    """Has the platform's command menu follow the person's roles and language."""
    offered = commands_for(turn.procedures, person)
    entries = (MenuEntry(name=command.name, summary=summary) for command, summary in offered)
    return message.but(menu=tuple(entries))


def basic_commands(procedures: Registry) -> list[MenuEntry]:
    """Those that every role has."""
    common = (c for c in procedures.by_key(Command).values() if c.shown_to is Permission.TAKE_PART)
    return [MenuEntry(name=each.name, summary=each.summary) for each in common if each.summary]


async def show_menu(call: Call) -> None:
    await call.say(_("What do you want to do?"), buttons=buttons(call, call.person))


async def show_help(call: Call, args: Arguments) -> None:
    offered = commands_for(call.procedures, call.person)
    await call.say(
        strong(_("Commands")),
        *(dotted(typed(command.name), summary) for command, summary in offered),
        "",
        _("Quickest way to log a problem:"),
        typed("issue hospitals …"),
        buttons=buttons(call, call.person),
    )


def read_language(args: Arguments) -> Language | None:
    if not args:
        return None
    language = language_named(args.rest)
    if language is None:
        raise not_a_choice(args.rest, Language)
    return language


def language_buttons(turn: Turn, command: str) -> list[Button]:
    return [button(LANGUAGE_NAMES[each], f"{command} {each}") for each in turn.plan.languages]


def language_line(language: Language) -> Text:
    return labelled(_("Language"), LANGUAGE_NAMES[language])


async def choose_language(call: Call, args: Arguments) -> None:
    language = read_language(args)
    if language is None:
        await call.say(_("Which language?"), buttons=language_buttons(call, "lang"))
        return
    call.person = call.person.but(language=language)
    await call.store.people.save(call.person)
    message = compose(Kind.REPLY, language_line(language), buttons=buttons(call, call.person))
    await call.reply(with_commands(call, call.person, message))


PARTS = (
    Command("lang", choose_language, _("Change your language"), private=True, takes=a_key),
    Command("help", show_help, _("Show the commands"), private=True),
)
