"""A browser hears a page only while one of our pages is open in it, or by push."""

from datetime import timedelta

from domain.people.members import Person
from handlers.core.context import Turn
from handlers.core.hooks import Timer

CLOSES = "browser-closes"
SAYS_SO_EVERY = timedelta(minutes=1)
CLOSED_AFTER = timedelta(seconds=150)  # so that a reload or a short tunnel changes nothing


async def is_open(turn: Turn, person: Person) -> None:
    await turn.store.deadlines.set(CLOSES, str(person.id), turn.now + CLOSED_AFTER)
    if await turn.store.people.set_closed(person.id, False):
        await turn.roster_changed()


async def _close(turn: Turn, person_id: str) -> None:
    if await turn.store.people.set_closed(int(person_id), True):
        await turn.roster_changed()


PARTS = (Timer(CLOSES, _close),)
