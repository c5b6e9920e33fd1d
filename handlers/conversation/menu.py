"""The menu, and the choice of language."""

from collections.abc import Collection

from domain.messages import Button, Kind, MenuEntry, Message, button, compose
from domain.people.members import Person, Role
from domain.refusals import not_a_choice
from domain.text import Language, Text, _, labelled
from handlers.core.context import Call, Turn
from handlers.core.hooks import Command, commands_for
from handlers.core.intent import a_key
from handlers.core.registry import Registry
from locales.arguments import Arguments
from locales.catalogs import LANGUAGE_NAMES
from locales.words import language_named

# In every language at once, since whoever needs it cannot read the current one.
LANGUAGE_BUTTON = button("🌐 Language · שפה · زبان · 言語", "lang")


# The first role here that somebody holds decides.
_EVERYDAY = {
    Role.ADMIN: "todo incident open news issue people invite sos",
    Role.MANAGER: "todo incident open news issue declare sitrep sos",
    Role.ONCALL: "todo open ack resolve issue oncall handover sos",
    Role.LIAISON: "todo news assess issue open incident sos",
    Role.PARTICIPANT: "todo issue news open forum sos",
}
_ALWAYS_ON_THE_PLATFORMS_MENU = "cancel lang help"


def main_buttons(turn: Turn, person: Person) -> list[Button]:
    offered = commands_for(turn.procedures, person)
    return [button(summary, command.name) for command, summary in offered if command.on_menu]


def buttons(turn: Turn, person: Person) -> list[Button]:
    return [*main_buttons(turn, person), button(_("Help"), "help"), LANGUAGE_BUTTON]


def _named(procedures: Registry, names: str) -> list[tuple[Command, Text]]:
    found = filter(None, map(procedures.by_key(Command).get, names.split()))
    return [(each, each.summary) for each in found if each.summary]


def everyday(procedures: Registry, roles: Collection[Role]) -> list[tuple[Command, Text]]:
    role = next((each for each in _EVERYDAY if each in roles), Role.PARTICIPANT)
    return _named(procedures, _EVERYDAY[role])


def basic_commands(procedures: Registry, roles: Collection[Role] = ()) -> list[MenuEntry]:
    """For a platform's own command menu. With no roles, those that everybody has."""
    shown = everyday(procedures, roles) + _named(procedures, _ALWAYS_ON_THE_PLATFORMS_MENU)
    return [MenuEntry(name=command.name, summary=summary) for command, summary in shown]


def with_commands(turn: Turn, person: Person, message: Message) -> Message:
    """Has the platform's command menu follow the person's roles and language."""
    return message.but(menu=tuple(basic_commands(turn.procedures, person.roles)))


async def show_menu(call: Call) -> None:
    await call.say(_("What do you want to do?"), buttons=buttons(call, call.person))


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


PARTS = (Command("lang", choose_language, _("Change your language"), private=True, takes=a_key),)
