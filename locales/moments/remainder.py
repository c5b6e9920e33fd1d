"""What is left of a typed time as its parts are read. Anything left over means asking again."""

import contextlib
import re
from collections.abc import Mapping
from typing import TypeVar

from locales.figures.cardinals import Malformed, cardinal
from locales.figures.tokens import Sort, tokenise

Meaning = TypeVar("Meaning")

_FILLER = (
    "at|on|of|the|about|around|approx|roughly|in|בשעה|שעה|בערך|בסביבות|ב|ה|כ|"
    "ساعت|حدود|حدودا|حدودای|حوالی|تقریبا|در|روز|ماه|の|に|頃|ごろ|ころ|ほど|過ぎ|すぎ|"
    "くらい|ぐらい|約|です"
)
_LETTER = "a-z\u05d0-\u05ea\u0621-\u06d3"
_LONGEST_NUMBER = 3  # words


class Unclear(Exception):
    """The text is not a time that we can read."""


def word(alternatives: str) -> str:
    """A pattern for whole words. Japanese has no spaces, so its words match anywhere."""
    return f"(?<![{_LETTER}])(?:{alternatives})(?![{_LETTER}])"


class Remainder:
    def __init__(self, folded: str) -> None:
        self.text = folded

    def take(self, pattern: str) -> re.Match[str] | None:
        found = re.search(pattern, self.text)
        if found:
            self.text = f"{self.text[: found.start()]} , {self.text[found.end() :]}"
        return found

    def take_word(self, meanings: Mapping[str, Meaning]) -> Meaning | None:
        """Tried in order, so a phrase must come before a word that it contains."""
        return next(
            (meaning for words, meaning in meanings.items() if self.take(word(words))), None
        )

    def require_empty(self) -> None:
        if re.sub(word(_FILLER), "", self.text).strip(" ,،、.。-~()"):
            raise Unclear

    def write_numbers_in_digits(self) -> None:
        text = re.sub(
            "[〇一二三四五六七八九十百千]+", lambda run: _digits(run[0]) or run[0], self.text
        )
        words, written = text.split(), []
        while words:
            length, digits = _leading_number(words)
            written.append(digits)
            words = words[length:]
        self.text = " ".join(written)


def _leading_number(words: list[str]) -> tuple[int, str]:
    for length in range(min(_LONGEST_NUMBER, len(words)), 0, -1):
        phrase = " ".join(words[:length])
        if digits := _digits(re.sub("(?<=ty)-", " ", phrase)):
            return length, digits
        if digits := _digits(phrase.removesuffix("م")):  # a Persian ordinal: بیست و نهم
            return length, digits
        if phrase[0] in "בוכל" and (digits := _digits(phrase[1:])):
            return length, f"{phrase[0]}-{digits}"
    return 1, words[0]


def _digits(text: str) -> str | None:
    tokens = tokenise(text)
    if all(token.sort in (Sort.NUMBER, Sort.MULTIPLIER, Sort.AND) for token in tokens):
        with contextlib.suppress(Malformed):
            return str(cardinal(tokens))
    return None
