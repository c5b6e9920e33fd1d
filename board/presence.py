"""Tells the service which people have a page open, without a write for every request."""

from board.site import Site
from domain.people.members import Person
from handlers.people import browsers


async def note(site: Site, person: Person | None) -> None:
    now = site.workspace.clock()
    last = site.last_seen.get(person.id) if person else now
    if person and (last is None or abs(now - last) >= browsers.SAYS_SO_EVERY):
        await site.for_streams.run(lambda turn: browsers.is_open(turn, person))
        site.last_seen[person.id] = now
