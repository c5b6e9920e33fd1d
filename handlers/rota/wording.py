"""How a shift and its holder are put into words."""

from domain.rota import Duty
from domain.text import Text, _, spaced
from handlers.core.context import Turn


def stretch(duty: Duty) -> Text:
    return _("{start} until {end}", start=duty.start, end=duty.end)


async def holder_name(turn: Turn, duty: Duty) -> Text:
    person = await turn.store.people.get(duty.person_id)
    return person.name if person else spaced("⚠️", _("Nobody"))


async def who_is_on(turn: Turn, duty: Duty) -> Text:
    name, post = await holder_name(turn, duty), turn.plan.name_of(duty.post)
    return _("{name} is on call for {post}: {when}", name=name, post=post, when=stretch(duty))
