"""Text that has no language yet. `locales.writer` words it for each reader.

A plain `str` is always somebody's own text, or a name or reference, and is passed on as it is.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import Annotated, Literal

from pydantic import Field, StrictInt, StrictStr

from domain.languages import Language as Language
from domain.value import PLAIN_UNION, Value


class Phrase(Value):
    """An entry of the catalogs, with what fills its placeholders."""

    template: str
    plural: str | None = None
    args: dict[str, Text] = Field(default_factory=dict)


class Moment(Value):
    at: datetime
    style: Literal["full", "time", "date", "exact"] = "full"  # only the last two give the year

    def with_year(self) -> Moment:
        return self if self.style == "date" else Moment(at=self.at, style="exact")


class Span(Value):
    seconds: int


class Number(Value):
    number: Decimal


class Joined(Value):
    parts: tuple[Text, ...]
    separator: str | None = None  # None asks for the language's own comma


class Typed(Value):
    """A command for the reader to type, which each platform spells in its own way."""

    command: str


class Names(Value):
    """A name from the plan, in the languages that the organisation gave."""

    names: dict[Language, str]


Text = Annotated[
    StrictStr | StrictInt | Phrase | Joined | Moment | Span | Number | Typed | Names, *PLAIN_UNION
]
Argument = Text | datetime | timedelta | Decimal

_COMMON_TEXTS = (str, int, Phrase, Joined)

Phrase.model_rebuild()
Joined.model_rebuild()


def _(template: str, /, **args: Argument) -> Phrase:
    return Phrase(template=template, args=_as_texts(args)) if args else _constant(template)


@lru_cache(maxsize=2048)
def _constant(template: str) -> Phrase:
    return Phrase(template=template)


def counted(singular: str, plural: str, /, count: int, **args: Argument) -> Phrase:
    return Phrase(template=singular, plural=plural, args={"count": count, **_as_texts(args)})


def listed(parts: Iterable[Text]) -> Joined:
    return Joined(parts=tuple(parts))


def first_of(parts: Sequence[Text], most: int) -> list[Text]:
    """With the number of the rest, whatever they are."""
    rest = len(parts) - most
    return [*parts[:most], *([_("…and {number} more", number=rest)] if rest > 0 else [])]


def dotted(*parts: Text | None) -> Joined:
    # Zero is a part. Comparing every part with "" would run pydantic's slow equality.
    given = [part for part in parts if part or part == 0]
    return Joined(parts=tuple(given), separator=" · ")


def spaced(*parts: Text) -> Joined:
    return Joined(parts=parts, separator=" ")


def labelled(label: Text, value: Argument) -> Phrase:
    return _("{label}: {value}", label=label, value=value)


def typed(command: str) -> Typed:
    return Typed(command=command)


def clock_time(at: datetime) -> Moment:
    return Moment(at=at, style="time")


def span(duration: timedelta) -> Span:
    return Span(seconds=int(duration.total_seconds()))


def excerpt(text: str, length: int = 80) -> str:
    line = " ".join(text.split())
    return line if len(line) <= length else line[: length - 1] + "…"


def _as_texts(args: dict[str, Argument]) -> dict[str, Text]:
    return {name: _as_text(value) for name, value in args.items()}


def _as_text(value: Argument) -> Text:
    if isinstance(value, _COMMON_TEXTS):  # quicker than falling through every case
        return value
    match value:
        case datetime():
            return Moment(at=value)
        case timedelta():
            return span(value)
        case Decimal():
            return Number(number=value)
        case _:
            return value


class Refusal(Exception):
    """Something that cannot be done or read, with the reason for whoever asked."""

    def __init__(self, *reasons: Text) -> None:
        super().__init__(*reasons)
        self.reasons = reasons

    def __reduce__(self) -> tuple[object, ...]:
        """Unpickled without `__init__`, to which a subclass may give other arguments."""
        return type(self).__new__, (type(self), *self.reasons), vars(self)
