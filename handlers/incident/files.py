"""Sends a report's file to each reader in their own language."""

from collections.abc import Iterable, Mapping

from domain.messages import Document, Kind, Message, compose
from domain.people import Person
from domain.text import Language, Text
from handlers import post
from handlers.turn import Turn


async def send(
    turn: Turn,
    ref: str,
    name: str,
    caption: Text,
    pages: Mapping[Language, str],
    *,
    people: Iterable[Person],
    rooms: Iterable[str] = (),
) -> None:
    addresses = await post.route(turn, people, rooms)
    for language in Language:
        readers = [each for each in addresses if each.language is language]
        await post.queue(turn, attachment(ref, name, caption, pages, language), readers)


def attachment(
    ref: str, name: str, caption: Text, pages: Mapping[Language, str], language: Language
) -> Message:
    file = Document(name=f"{name}-{language}.html", content=pages[language].encode())
    return compose(Kind.ATTACHMENT, caption, ref=ref, file=file)
