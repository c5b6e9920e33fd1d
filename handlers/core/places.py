"""Says where a point is, in words that can be read out over a telephone."""

from domain.events import Location
from domain.people.members import Person
from domain.text import Text, dotted
from handlers.core.context import Turn
from locales import gazetteer
from locales.writer import Writer


def name_of(turn: Turn, place: Location) -> Text | None:
    return gazetteer.near(gazetteer.countries_of(turn.plan), place)


def with_figures(turn: Turn, place: Location) -> Text:
    """For whoever must drive there."""
    name = name_of(turn, place)
    return dotted(name, str(place)) if name else str(place)


def in_words(turn: Turn, writer: Person, place: Location) -> str:
    """As they would have typed it, for where only text is kept."""
    name = name_of(turn, place)
    return Writer(writer.language, isolate=False).text(name) if name else str(place)
