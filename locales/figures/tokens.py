"""Finds the vocabulary's words in a text, whether or not there are spaces between them."""

import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import StrEnum, auto
from fractions import Fraction
from functools import cache
from importlib.resources import files

from locales.folding import fold


class Sort(StrEnum):
    NUMERAL = auto()  # in digits
    NUMBER = auto()
    MULTIPLIER = auto()
    BOUND_MULTIPLIER = auto()
    FRACTION = auto()
    NOUN = auto()
    CURRENCY = auto()
    AND = auto()
    OR = auto()
    TO = auto()
    DASH = auto()
    COMMA = auto()
    PLUS = auto()
    POINT = auto()
    ARTICLE = auto()
    BETWEEN = auto()
    ABOUT = auto()
    AT_LEAST = auto()
    MORE_THAN = auto()
    AT_MOST = auto()
    LESS_THAN = auto()
    NONE = auto()
    NO = auto()
    UNKNOWN = auto()
    VAGUE = auto()
    QUERY = auto()
    FILLER = auto()
    OTHER = auto()  # not in the vocabulary


class Noun(StrEnum):
    PEOPLE = auto()
    THINGS = auto()
    ANYTHING = auto()  # for a question that the plan has written
    DEATHS = auto()
    MISSING = auto()
    INJURED = auto()
    IMMEDIATE = auto()
    DELAYED = auto()
    WALKING = auto()
    AFFECTED = auto()
    LOSS = auto()
    COUNTIES = auto()
    PROVINCES = auto()
    MAGNITUDE = auto()
    DISRUPTED = auto()
    OTHER_UNIT = auto()
    OTHER_CURRENCY = auto()


MULTIPLIERS = (Sort.MULTIPLIER, Sort.BOUND_MULTIPLIER)
ARITHMETIC = (Sort.NUMERAL, Sort.NUMBER, Sort.FRACTION, *MULTIPLIERS)


@dataclass(frozen=True)
class Token:
    sort: Sort
    text: str
    value: Fraction = Fraction(0)
    name: str = ""  # of a noun or a currency
    start: int = 0  # in the folded text
    end: int = 0

    @property
    def is_persian(self) -> bool:
        return "\u0600" <= self.text[0] <= "\u06ff"

    @property
    def is_hebrew(self) -> bool:
        return "\u05d0" <= self.text[0] <= "\u05ea"

    @property
    def is_japanese(self) -> bool:
        return self.text[0] >= "\u3000"


_LONGEST_WORD = 28
_NUMERAL = re.compile(r"\d\.\d+e\+\d\d?|\de\+\d\d?|1⁄[24]|3⁄4|\d+(?:[.,٫٬،'/]\d+)*")
_SPACED_THOUSANDS = re.compile(r"(?<![\d.,])[1-9]\d{0,2}(?:(?: \d{3}){2,}| 0\d\d)(?!\d)")
_HEBREW_PREFIX = re.compile(r"[וכלמ]|.+ [למ]")  # joined to the word that follows
_UNSPOKEN = re.compile("[ '\"]")
_OTHER = re.compile(r"[a-z']+|[\u05d0-\u05ea'\"]+|.")


def fold_figure(text: str) -> str:
    """Marks only spaces that must be separating thousands: "12 300" may be two figures."""
    text = re.sub(r"(?<=\d)[\u00a0\u2009\u202f](?=\d{3}(?!\d))", "٬", text)
    return _SPACED_THOUSANDS.sub(lambda found: found[0].replace(" ", "٬"), fold(text))


def tokenise(folded: str) -> list[Token]:
    tokens: list[Token] = []
    position = 0
    while position < len(folded):
        if folded[position] == " ":
            position += 1
            continue
        found, end = _next_word(folded, position)
        tokens += [replace(token, start=position, end=end) for token in found]
        position = end
    return tokens


def _next_word(folded: str, start: int) -> tuple[tuple[Token, ...], int]:
    vocabulary = _vocabulary()
    if numeral := _NUMERAL.match(folded, start):
        return vocabulary.get(numeral[0], (Token(Sort.NUMERAL, numeral[0]),)), numeral.end()
    for end in range(min(start + _LONGEST_WORD, len(folded)), start, -1):
        piece = folded[start:end]
        found = None if piece[-1] == " " else vocabulary.get(_UNSPOKEN.sub("", piece))
        if found is None:
            continue
        if found[0].is_hebrew and _HEBREW_PREFIX.fullmatch(found[0].text):
            return found, end + folded.startswith("-", end)  # כ-150 is no minus
        if _ends_a_word(folded, piece, end):
            return found, end
    other = _OTHER.match(folded, start)
    end = other.end() if other else start + 1
    return (Token(Sort.OTHER, folded[start:end]),), end


def _ends_a_word(folded: str, piece: str, end: int) -> bool:
    """Persian and Japanese run words together. Elsewhere, "often" must not give ten."""
    last, following = piece[-1], folded[end : end + 1]
    if not last.isalpha() or not following.isalpha():
        return True
    if last.isascii():
        return not following.isascii()
    return last >= "\u0600" and " " not in piece


def spellings_of(sort: Sort) -> list[str]:
    return [found[0].text for found in _vocabulary().values() if [e.sort for e in found] == [sort]]


@cache
def _vocabulary() -> dict[str, tuple[Token, ...]]:
    source = files("locales.figures").joinpath("vocabulary.toml").read_text(encoding="utf-8")
    sections = tomllib.loads(source)
    words = {_UNSPOKEN.sub("", token.text): (token,) for token in _entries(sections)}
    vocabulary: dict[str, tuple[Token, ...]] = {**words, **_hebrew_teens(words)}
    for meaning, spellings in sections["contractions"].items():
        parts = [words.get(word, (Token(Sort.NUMERAL, word),))[0] for word in fold(meaning).split()]
        vocabulary |= {_UNSPOKEN.sub("", word): tuple(parts) for word in _spellings(spellings)}
    return vocabulary


def _entries(sections: dict[str, dict[str, str]]) -> Iterator[Token]:
    for sort in (Sort.NUMBER, Sort.MULTIPLIER, Sort.BOUND_MULTIPLIER, Sort.FRACTION):
        for value, spellings in sections[f"{sort}s"].items():
            yield from (Token(sort, word, Fraction(value)) for word in _spellings(spellings))
    for sort, section in ((Sort.NOUN, "nouns"), (Sort.CURRENCY, "currencies")):
        for name, spellings in sections[section].items():
            yield from (Token(sort, word, name=name) for word in _spellings(spellings))
    for mark, spellings in sections["marks"].items():
        yield from (Token(Sort(mark), word) for word in _spellings(spellings))


def _hebrew_teens(words: dict[str, tuple[Token]]) -> dict[str, tuple[Token]]:
    """A unit and then ten, in any mix of genders, as people do write them."""
    units = [
        t for (t,) in words.values() if t.sort is Sort.NUMBER and t.is_hebrew and 0 < t.value < 10
    ]
    return {
        unit.text + joint + ten: (Token(Sort.NUMBER, f"{unit.text} {ten}", unit.value + 10),)
        for unit in units
        for ten in ("עשר", "עשרה")
        for joint in ("", "-")
    }


def _spellings(listed: str) -> list[str]:
    return [fold(word) for word in listed.split("|")]
