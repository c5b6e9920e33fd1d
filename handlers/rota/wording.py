"""How a shift and its holder are put into words."""

from collections.abc import Sequence
from datetime import datetime

from domain.rota import Duty
from domain.text import Text, _, first_of, spaced
from handlers.core import on_call
from handlers.core.context import Turn

MOST_LISTED = 16


def stretch(duty: Duty) -> Text:
    return _from(duty.start, duty.end)


def stretches(duties: Sequence[Duty]) -> list[Text]:
    return first_of([*map(stretch, duties)], MOST_LISTED)


def _from(start: datetime, end: datetime | None) -> Text:
    if end is None:
        return _("{start} until further notice", start=start)
    return _("{start} until {end}", start=start, end=end)


async def to_its_true_end(turn: Turn, duty: Duty) -> Text:
    """Its holder may have the following shifts too."""
    rota = await on_call.rota_of(turn, duty.post)
    return _from(duty.start, rota.end_of_duty(max(duty.start, turn.now)))


async def holder_name(turn: Turn, duty: Duty) -> Text:
    person = await turn.store.people.get(duty.person_id)
    return person.name if person else spaced("⚠️", _("Nobody"))


async def who_is_on(turn: Turn, duty: Duty) -> Text:
    person = await turn.store.people.get(duty.person_id)
    post, when = turn.plan.name_of(duty.post), await to_its_true_end(turn, duty)
    if person is None:
        return _("⚠️ Nobody is on shift for {post}: {when}", post=post, when=when)
    return _("{name} is on call for {post}: {when}", name=person.name, post=post, when=when)
