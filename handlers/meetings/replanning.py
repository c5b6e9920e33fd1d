"""Those who attend hear of a forum's new times, or of its end."""

from collections.abc import Iterator

from domain.messages import Kind, compose
from domain.plan.schema import Plan
from domain.text import Text, _, listed
from handlers.core.context import Turn
from handlers.core.hooks import PlanWatch
from handlers.meetings import forums


def _moved(old: Plan, new: Plan) -> Iterator[str]:
    for key, forum in old.gatherings.items():
        coming = new.gatherings.get(key)
        if coming is None or set(coming.times) != set(forum.times):
            yield key


async def _foresee(turn: Turn, new: Plan) -> list[Text]:
    moved = set(_moved(turn.plan, new)) & new.gatherings.keys()
    return [
        _("{meeting} has already been called, and stands.", meeting=forums.title(turn, each))
        for each in await turn.store.meetings.after(turn.now)
        if each.forum in moved and each.reminded and not each.skipped
    ]


async def _leave(turn: Turn, new: Plan) -> None:
    for key in _moved(turn.plan, new):
        name, coming = turn.plan.name_of(key), new.gatherings.get(key)
        news = _("🗓 {forum} no longer meets.", forum=name)
        if coming and coming.times:
            times = listed(f"{each:%H:%M}" for each in sorted(set(coming.times)))
            news = _("🗓 From now on, {forum} meets at: {times}", forum=name, times=times)
        await forums.tell(turn, key, compose(Kind.NOTICE, news))


PARTS = (PlanWatch(_foresee, leave=_leave),)
