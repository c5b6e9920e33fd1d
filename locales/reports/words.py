"""Cuts a report into words, each with its part in the grammar and its place in the original."""

import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum, auto
from functools import cache, lru_cache
from importlib.resources import files

from locales.figures.tokens import ARITHMETIC, Sort, spellings_of, tokenise
from locales.folding import fold
from locales.moments.dates import month_names


class Role(StrEnum):
    """`lexicon.toml` shows what most of these are."""

    LABEL = auto()
    NUMBER = auto()
    AMOUNT = auto()  # a number with all that qualifies it
    CURRENCY = auto()
    MAGNITUDE = auto()
    AS_OF = auto()
    TIME = auto()
    NAME = auto()
    UNIT = auto()
    HOUSEHOLDS = auto()
    PEOPLE = auto()
    GROUP = auto()
    ONE = auto()
    PRESENT = auto()
    NONE = auto()
    UNKNOWN = auto()
    VAGUE = auto()
    BEFORE = auto()
    AFTER = auto()
    MORE = auto()
    OTHERS = auto()
    ALL = auto()
    REST = auto()
    OF_THEM = auto()
    INCLUDING = auto()
    INCLUDED = auto()
    NOT = auto()
    NOT_THAT = auto()
    BUT = auto()
    FROM = auto()
    SAFE = auto()
    FOUND = auto()
    UNSURE = auto()
    LINK = auto()
    FILLER = auto()
    PREPOSITION = auto()
    TURN = auto()
    AND = auto()
    OR = auto()
    TO = auto()
    BECOMES = auto()
    COMMA = auto()
    STOP = auto()
    OPEN = auto()
    CLOSE = auto()
    OTHER = auto()  # not in the lexicon


class Topic(StrEnum):
    DEATHS = auto()
    LIFELESS = auto()
    MISSING = auto()
    INJURED = auto()
    CASUALTIES = auto()
    DEAD_OR_INJURED = auto()
    CRITICAL = auto()
    RED = auto()
    YELLOW = auto()
    GREEN = auto()
    RELEASED = auto()
    IN_HOSPITAL = auto()
    MOVED = auto()
    AFFECTED = auto()
    LOSS = auto()
    COUNTIES = auto()
    PROVINCES = auto()
    DISRUPTED = auto()


TRIAGE = (Topic.CRITICAL, Topic.RED, Topic.YELLOW, Topic.GREEN, Topic.RELEASED)
NOT_PEOPLE = (Topic.LOSS, Topic.COUNTIES, Topic.PROVINCES, Topic.DISRUPTED)


class Use(StrEnum):
    NOUNS = auto()
    VERBS = auto()
    BEFORE = auto()
    SINGULAR = auto()
    TAGS = auto()


@dataclass(frozen=True)
class Word:
    role: Role
    text: str  # folded
    start: int  # in the original, so that it can be quoted
    end: int
    topic: Topic | None = None
    use: Use | None = None

    @property
    def is_japanese(self) -> bool:
        return self.text[-1] >= "\u3000"


@dataclass(frozen=True)
class _Entry:
    pattern: re.Pattern[str]
    role: Role
    topic: Topic | None = None
    use: Use | None = None


_LETTER = "a-z\u05d0-\u05ea\u0621-\u06d3"
_ENDS_A_WORD = rf"(?:(?<![{_LETTER}])|(?![{_LETTER}]))(?:(?<!\d)|(?!\d|[.,٫٬/]\d))"
_PERSIAN_ENDING = r"(?:(?<=[\u0621-\u06d3])(?:ند|ان|ین|ن|ی|یم| ?های?| ?اند))?"
_DIGITS = r"\d{1,15}(?:[.,٫٬،'/]\d{1,15}){0,5}"
_KANJI = "〇一二三四五六七八九十百千万億"
_NUMERAL = re.compile(
    rf"[1-9]\d{{0,2}}(?:(?: \d{{3}}){{2,5}}| 0\d\d)(?!\d)|\d+(?:[.,٫٬،'/]\d+)*(?:(?:k|m|bn|mn)\b)?"
    rf"|[{_KANJI}]{{1,16}}(?:(?=[人名円世余台棟])|(?![\u4e00-\u9fff]))|ひとり|ふたり"
)
_ANY_WORD = re.compile(rf"[{_LETTER}]+(?:['\"][{_LETTER}]+)?|.")
_A_CHARACTER = re.compile(".[\u0300-\u036f\u0653\u3099\u309a\uff9e\uff9f]?", re.DOTALL)
_LIST_MARK = re.compile(r"^\W{0,3}(?:\d\d?[.)）．](?!\d)|[①-⑳]|\d\ufe0f?\u20e3)", re.MULTILINE)
_FORWARDED = re.compile("^↪.*", re.MULTILINE)
_DASHED_MARK = re.compile(r"^ {0,3}(\d\d?) ?[-–]", re.MULTILINE)
_HEBREW_PREFIXES = {"ו": Role.AND, "כ": Role.BEFORE, "ל": Role.TO, "מ": Role.FROM}
_SHORTEST_STEM = 4  # or בקשה, a request, would be קשה


@lru_cache(maxsize=4)  # a report is read for its figures, and again for its circumstances
def scan(text: str) -> tuple[Word, ...]:
    folded, origins = _folded(_without_list_marks(own_words(text)))
    words: list[Word] = []
    position = 0
    while position < len(folded):
        if folded[position] == " ":
            position += 1
            continue
        entry, start, end = _next(folded, position)
        place = (origins[position], origins[end])
        words.append(Word(entry.role, folded[start:end], *place, entry.topic, entry.use))
        position = end
    return tuple(words)


def own_words(text: str) -> str:
    """Blanks the line that says where and when a forward came from."""
    return _FORWARDED.sub(lambda found: " " * len(found[0]), text)


def _without_list_marks(text: str) -> str:
    """ "1- " is one only where the lines count up from it."""
    numbers = [int(each) for each in _DASHED_MARK.findall(text)]
    is_a_list = len(numbers) > 1 and numbers == list(range(1, len(numbers) + 1))
    for mark in (_LIST_MARK, _DASHED_MARK) if is_a_list else (_LIST_MARK,):
        text = mark.sub(lambda found: re.sub(".", " ", found[0]), text)
    return text


def _folded(text: str) -> tuple[str, list[int]]:
    """With the place in the original of each character, and of the end."""
    text = re.sub(r"(?<=\d)[\u00a0\u2009\u202f](?=\d{3}(?!\d))", "٬", text)
    characters: list[str] = []
    origins: list[int] = []
    for found in _A_CHARACTER.finditer(text):
        piece = _fold_one(found[0])
        if piece != " " or characters[-1:] != [" "]:
            characters += piece
            origins += [found.start()] * len(piece)
    return "".join(characters), [*origins, len(text)]


@lru_cache(maxsize=8192)
def _fold_one(character: str) -> str:
    return "\n" if character == "\n" else fold(f"|{character}|")[1:-1]


def _next(folded: str, start: int) -> tuple[_Entry, int, int]:
    def plain(role: Role, end: int) -> tuple[_Entry, int, int]:
        return _Entry(_ANY_WORD, role), start, end

    if folded[start] == "\n":
        return plain(Role.STOP, start + 1)
    entry, end = _longest(folded, start)
    number_end = _end_of_number(folded, start)
    if number_end > end:
        return plain(Role.NUMBER, number_end)
    if entry:
        return entry, start, end
    prefix = _HEBREW_PREFIXES.get(folded[start])
    if prefix is Role.AND or (prefix and _end_of_number(folded, start + 1) > start + 1):
        return plain(prefix, start + 1 + folded.startswith("-", start + 1))
    for stem in (start + 1, start + 2):
        if folded[stem - 1 : stem] not in tuple("הבלש"):
            break
        entry, end = _longest(folded, stem)
        if entry and end - stem >= _SHORTEST_STEM:
            return entry, stem, end
    word = _ANY_WORD.match(folded, start)
    if word is None or not word[0][0].isalpha():  # a bullet or an emoji
        return plain(Role.FILLER, start + 1)
    return plain(Role.PREPOSITION if word[0][0] in "בל" else Role.OTHER, word.end())


def _longest(folded: str, start: int) -> tuple[_Entry | None, int]:
    best, end = None, start
    for entry in _entries():
        if (found := entry.pattern.match(folded, start)) and found.end() > end:
            best, end = entry, found.end()
    return best, end


def _end_of_number(folded: str, start: int) -> int:
    if numeral := _NUMERAL.match(folded, start):
        return numeral.end()
    word = _ANY_WORD.match(folded, start)
    return word.end() if word and _is_a_number(word[0]) else start


@lru_cache(maxsize=4096)
def _is_a_number(word: str) -> bool:
    """Persian may run several together, and its counter after them."""
    if not 1 < len(word) < 24:
        return False
    tokens = tokenise(word.removesuffix("تا"))
    is_arithmetic = all(each.sort in (*ARITHMETIC, Sort.CURRENCY) for each in tokens)
    return bool(tokens) and is_arithmetic and tokens[0].sort in ARITHMETIC


@cache
def _entries() -> list[_Entry]:
    source = files("locales.reports").joinpath("lexicon.toml").read_text(encoding="utf-8")
    lexicon = tomllib.loads(source)
    currencies = ";".join(map(re.escape, spellings_of(Sort.CURRENCY))).replace("\\ ", " ")
    roles = {**lexicon["roles"], Role.CURRENCY: currencies}
    return [*_labels(lexicon["topics"]), *(_Entry(_any_of(v), Role(k)) for k, v in roles.items())]


def _labels(topics: dict[str, dict[str, str]]) -> Iterator[_Entry]:
    for topic, uses in topics.items():
        for use, listed in uses.items():
            ending = "" if use == Use.SINGULAR else _PERSIAN_ENDING
            yield _Entry(_any_of(listed, ending), Role.LABEL, Topic(topic), Use(use))


def _any_of(listed: str, ending: str = "") -> re.Pattern[str]:
    entries = sorted(filter(None, map(str.strip, re.split("[;\n]", listed))), key=len, reverse=True)
    pattern = "|".join(map(_with_optional_spaces, entries))
    numbers = "|".join(sorted(spellings_of(Sort.NUMBER), key=len, reverse=True))
    for name, meaning in (
        ("<w>", f"[{_LETTER}\"']{{1,20}}{_ENDS_A_WORD}"),
        ("<n>", _DIGITS),
        ("<number>", numbers),
        ("<month>", month_names()),
    ):
        pattern = pattern.replace(name, f"(?:{meaning})")
    return re.compile(f"(?:{pattern}){ending}{_ENDS_A_WORD}")


def _with_optional_spaces(entry: str) -> str:
    """Except in a class of characters or a look-behind, and where that is said already."""
    pieces = re.split(r"((?<!\\)\[[^\]]*\]|\(\?<[=!][^)]*\)| \?)", entry)
    return "".join(each if at % 2 else each.replace(" ", " ?") for at, each in enumerate(pieces))
