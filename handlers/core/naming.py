"""Finding the person or the desk that a command names."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

from domain.events import Incoming, Sender
from domain.limits import REMEMBERED_PEOPLE
from domain.people.members import Person
from domain.refusals import no_such, say_which
from domain.text import Refusal, Text, _, excerpt, listed, spaced
from handlers.core.context import Turn
from locales.arguments import Arguments, number_of
from locales.folding import bare

MOST_NAMED = 10
_TITLES = frozenset({"dr", "mr", "mrs", "ms", "prof", "דר", "פרופ", "دکتر", "اقای", "آقای", "خانم"})
_AFTER_A_NAME = re.compile(r"(?<=.)(?:さん|先生|様)\s*$")
_bare_name = lru_cache(REMEMBERED_PEOPLE)(bare)


async def find_person(turn: Turn, ref: str) -> Person:
    person = await turn.store.people.get(number_of(ref))
    if person is None:
        raise no_such(ref, "people")
    return person


async def named_person(turn: Turn, args: Arguments, example: str) -> Person:
    """By reference, by their whole name, or by a part of it that only one person has."""
    if ref := args.ref("P"):
        return await find_person(turn, ref)
    people = await _whose_name_holds(turn, args.peek()) if args else []
    found = args.first(lambda words: _wholly_called(people, words) or None)
    found = found or args.first(lambda words: called(people, words) or None) or []
    if len(found) > 1:
        raise which_of(found)
    if not found and args:
        unknown = _("Nobody here is called {name}.", name=excerpt(args.rest.split()[0], 32))
        raise Refusal(unknown, *say_which(example).reasons)
    if not found:
        raise say_which(example)
    return found[0]


async def _whose_name_holds(turn: Turn, first_word: str) -> list[Person]:
    """Trying each run of words on all of a large roster would hold up the next message."""
    piece = next(iter(_words_of(first_word)), "")
    names = await turn.store.people.names()
    holding = (key for key, name in names.items() if piece in _bare_name(name))
    return await turn.store.people.by_ids(holding)


def called(people: Sequence[Person], name: str) -> list[Person]:
    """Those who have that whole name, or else those whose name has all of its words."""
    words = Counter(_words_of(name))
    likely = (each for each in people if words and words.keys() <= {*_words_of(each.name)})
    partly = (each for each in likely if words <= Counter(_words_of(each.name)))
    return _wholly_called(people, name) or list(partly if _ends_in_a_word(name) else ())


def _wholly_called(people: Sequence[Person], name: str) -> list[Person]:
    if not _ends_in_a_word(name):
        return []
    whole, untitled = bare(name), "".join(_words_of(name))
    exactly = [each for each in people if _bare_name(each.name) == whole]
    return exactly or [e for e in people if untitled and "".join(_words_of(e.name)) == untitled]


def _ends_in_a_word(name: str) -> bool:
    """Names are compared without punctuation, so a "-" after one would be swallowed."""
    return any(map(bare, name.split()[-1:]))


@lru_cache(REMEMBERED_PEOPLE)
def _words_of(name: str) -> tuple[str, ...]:
    words = map(bare, _AFTER_A_NAME.sub("", name.replace("_", " ")).split())
    return tuple(each for each in words if each and each not in _TITLES)


def which_of(people: Sequence[Person]) -> Refusal:
    names = listed(spaced(each.ref, each.name) for each in people[:MOST_NAMED])
    return Refusal(_("That may be any of these. Give the whole name or the number:"), names)


def desk_names(turn: Turn) -> dict[str, Text]:
    return {key: turn.plan.name_of(key) for key in turn.plan.desks}


async def with_mentions_named(turn: Turn, event: Incoming) -> Incoming:
    """Each becomes one word, which a reader understands and `named_person` finds."""
    for account in filter(None, event.mentions):
        if person := await turn.store.people.by_account(
            Sender(platform=event.chat.platform, id=account)
        ):
            name = "@" + "_".join(person.name.split())
            pieces = re.split(rf"@{re.escape(account)}\b", event.text)
            event = event.but(text=name.join(pieces))
    return event
