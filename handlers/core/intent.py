"""Tells a command from a plain message."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from domain.events import Incoming
from domain.people.codes import invitation_in, looks_like_code
from domain.people.members import Role
from domain.text import Language
from handlers.core.context import Turn
from handlers.core.hooks import Command
from locales.arguments import Arguments
from locales.folding import INVISIBLE
from locales.words import Word, read_word

_PREFIXED = re.compile(r"/([^\s@]+)(@\w+)?")
_FORMATTED = re.compile(rf"\A[\s{INVISIBLE}]*(```|`|\*\*|\*|__|_)(.+?)\1", re.DOTALL)
_STEERING = (Word.HELP, Word.CANCEL, Word.BACK, Word.SEND)


@dataclass(frozen=True)
class Intent:
    name: str
    args: str


def read_intent(turn: Turn, event: Incoming) -> Intent | None:
    if event.forward:  # somebody else's words, whatever they look like
        return None
    text = _without_formatting(event.text)
    args = Arguments(text)
    first = args.word()
    prefixed = _PREFIXED.fullmatch(first)
    intent = Intent(prefixed[1] if prefixed else first, args.rest)
    if (word := read_word(text)) in _STEERING and (prefixed or not event.chat.shared):
        return Intent(str(word), "")
    is_command = intent.name in turn.procedures.by_key(Command)
    if event.pressed or (is_command and (prefixed or event.addressed)):
        return intent
    if event.chat.shared:
        is_a_sentence = not prefixed and len(args.rest.split()) > 1
        return intent if event.addressed and not is_a_sentence else None  # or it is another bot's
    if prefixed or _is_bare_command(turn, first, args.rest):
        return intent
    if looks_like_code(first) and not args:
        return Intent("start", first)
    return Intent("start", code) if (code := invitation_in(text)) else None


def _without_formatting(text: str) -> str:
    """A command that is copied from a guide or a message brings its backticks or bold along."""
    for _layer in range(2):
        text = _FORMATTED.sub(r"\2", text)
    return text


def _is_bare_command(turn: Turn, first: str, rest: str) -> bool:
    """Slack keeps the slash for itself, so `ack HOS-1` must work. But "open fractures in ward 3"
    is a report, so what follows the first word has to be something that the command takes."""
    command = turn.procedures.by_key(Command).get(first)
    if command is None:
        return False
    args = _words(rest)
    if not args or args.ref(*turn.plan.prefixes):
        return True
    return command.takes is not None and command.takes(turn, Arguments(rest))


def _words(text: str) -> Arguments:
    return Arguments(text.replace(",", " "))


def any_words(turn: Turn, args: Arguments) -> bool:
    return True


def a_key(turn: Turn, args: Arguments) -> bool:
    """Of a room, a role or a language."""
    return _words(args.rest).word() in {*turn.plan.rooms, *Role, *Language}


def one_of(*subcommands: str) -> Callable[[Turn, Arguments], bool]:
    return lambda _turn, args: _words(args.rest).word() in subcommands
