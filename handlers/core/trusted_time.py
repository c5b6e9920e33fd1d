"""A clock that has leapt ahead may be wrong. Pages follow it, but nothing is destroyed by it."""

from dataclasses import replace
from datetime import datetime, timedelta

from domain.value import Value
from handlers.core.context import Turn

DOUBTED_FOR = timedelta(days=2)
_SETTING = "clock leap"


class _Leap(Value):
    by: timedelta
    at: datetime


async def _doubted(turn: Turn) -> _Leap | None:
    stored = await turn.store.settings.get(_SETTING)
    leap = _Leap.model_validate_json(stored) if stored else None
    return leap if leap and turn.now < leap.at + DOUBTED_FOR else None


async def now(turn: Turn) -> datetime:
    """For retention and for the end of sessions."""
    leap = await _doubted(turn)
    return turn.now - leap.by if leap else turn.now


async def note_jump(turn: Turn, by: timedelta) -> None:
    """A jump back undoes as much of a leap."""
    earlier = await _doubted(replace(turn, now=turn.now - by))
    ahead = by + (earlier.by if earlier else timedelta(0))
    if ahead > timedelta(0):
        await turn.store.settings.put(_SETTING, _Leap(by=ahead, at=turn.now).model_dump_json())
    else:
        await turn.store.settings.clear(_SETTING)
