"""Finding the person or the desk that a command names."""

import re

from domain.events import Incoming, Sender
from domain.people.members import Person
from domain.refusals import no_such, say_which
from domain.text import Text
from handlers.core.context import Turn
from locales.arguments import Arguments, number_of
from locales.folding import bare


async def find_person(turn: Turn, ref: str) -> Person:
    person = await turn.store.people.get(number_of(ref))
    if person is None:
        raise no_such(ref, "people")
    return person


async def named_person(turn: Turn, args: Arguments, example: str) -> Person:
    """By reference, or by a one-word name that only one person has."""
    if ref := args.ref("P"):
        return await find_person(turn, ref)
    name = bare(args.word())
    matches = [each for each in await turn.store.people.everyone() if bare(each.name) == name]
    if not name or len(matches) != 1:
        raise say_which(example)
    return matches[0]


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
