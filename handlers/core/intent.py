"""Tells a command from a plain message."""

import re
from dataclasses import dataclass

from domain.events import Incoming
from domain.people.codes import looks_like_code
from domain.people.members import Role
from domain.text import Language
from handlers.core.context import Turn
from handlers.core.hooks import Command
from locales.arguments import Arguments
from locales.figures.labelled import split_labelled
from locales.words import Word, read_word

_PREFIXED = re.compile(r"/([^\s@]+)(@\w+)?")
_STEERING = (Word.HELP, Word.CANCEL, Word.BACK, Word.SEND)
_SUBCOMMANDS = {"all", "move", "skip", "add", "pause", "resume", "invite"}


@dataclass(frozen=True)
class Intent:
    name: str
    args: str


def read_intent(turn: Turn, event: Incoming) -> Intent | None:
    args = Arguments(event.text)
    first = args.word()
    prefixed = _PREFIXED.fullmatch(first)
    intent = Intent(prefixed[1] if prefixed else first, args.rest)
    if (word := read_word(event.text)) in _STEERING and (prefixed or not event.chat.shared):
        return Intent(str(word), "")
    is_command = intent.name in turn.procedures.by_key(Command)
    if event.pressed or (is_command and (prefixed or event.addressed)):
        return intent
    if event.chat.shared:
        return intent if event.addressed else None  # it may be meant for another bot
    if prefixed or _is_bare_command(turn, first, args.rest):
        return intent
    if looks_like_code(first) and not args:
        return Intent("start", first)
    return None


def _is_bare_command(turn: Turn, first: str, rest: str) -> bool:
    """Slack keeps the slash for itself, so `ack HOS-1` must work. But "open fractures in ward 3"
    is a report, so what follows the first word has to be something that a command takes."""
    if first not in turn.procedures.by_key(Command):
        return False
    args = Arguments(rest.replace(",", " "))
    if not args or args.ref(*turn.plan.prefixes):
        return True
    word = args.word()
    if first == "assess":
        return any(piece.label for piece in split_labelled(rest))
    if first == "sos":
        return True
    if first == "start":
        return not args and any(character.isdigit() for character in word)
    if first in ("forum", "ack", "roster") and word in _SUBCOMMANDS:
        return True
    takes_keys = first in (
        "issue",
        "open",
        "bind",
        "unbind",
        "invite",
        "lang",
        "people",
        "rota",
        "cover",
        "swap",
        "handover",
    )
    return takes_keys and word in {*turn.plan.rooms, *Role, *Language}
