"""Reduces the many ways of typing the same thing to one."""

import re
import unicodedata
from functools import lru_cache

from domain.text import Language, Phrase, Text
from locales.former_labels import FORMER_LABELS
from locales.writer import Writer

INVISIBLE = (
    "\u200b\u200d\u200e\u200f\u061c\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069\ufeff"
)

_VOWEL_POINTS = [*range(0x591, 0x5BE), 0x5BF, 0x5C1, 0x5C2, 0x5C7, *range(0x64B, 0x656), 0x670]
_FORMS: dict[int, str | None] = {
    **dict.fromkeys([*map(ord, INVISIBLE), *_VOWEL_POINTS, 0x640, 0xFE0F]),
    **{ord(arabic): persian for arabic, persian in zip("يىكةۀأإ", "ییکههاا", strict=True)},
    **dict.fromkeys(map(ord, "‐‑‒–—−־"), "-"),
    **dict.fromkeys(map(ord, "’‘׳"), "'"),
    **dict.fromkeys(map(ord, "״“”"), '"'),
    ord("\u200c"): " ",  # Persian's half-space, which many type as a space
    ord("؟"): "?",
    ord("٪"): "%",
    ord("〜"): "~",
}
_DIGIT = re.compile(r"[^\D0-9]")
_RAISED_OR_CIRCLED = re.compile("[²³¹¼-¾⁰-₉⅐-⅟①-⒛]")


@lru_cache(maxsize=64)  # one message is folded by each thing that it might be
def fold(text: str) -> str:
    """Lower case, Latin digits, one form of each letter, single spaces, no invisible marks."""
    # Spaced apart first, or 10² would become 102 and 1½ would become 11/2.
    text = _RAISED_OR_CIRCLED.sub(r" \g<0> ", text)
    text = unicodedata.normalize("NFKC", text).translate(_FORMS).casefold()
    text = _DIGIT.sub(lambda digit: str(unicodedata.digit(digit[0])), text)
    return " ".join(text.split())


@lru_cache(maxsize=4096)
def bare(text: str) -> str:
    """Only the letters and digits, for comparing a typed word with a label."""
    return "".join(filter(str.isalnum, fold(text)))


def spellings(label: Text) -> frozenset[str]:
    """A label in every language, as `bare` gives it."""
    if isinstance(label, Phrase) and not label.args:
        return _of_constant(label.template)
    return _spelled(label)


@lru_cache(maxsize=2048)
def _of_constant(template: str) -> frozenset[str]:
    return _spelled(Phrase(template=template)) | {*map(bare, FORMER_LABELS.get(template, ()))}


def _spelled(label: Text) -> frozenset[str]:
    return frozenset(bare(Writer(language).text(label)) for language in Language) - {""}


_SAME_TO_A_SEARCH = {
    **str.maketrans("ךםןףץآ", "כמנפצا"),
    **{katakana: katakana - 0x60 for katakana in range(0x30A1, 0x30F7)},
}


def searchable(text: str) -> str:
    """With no spaces, since Persian joins words at will and Japanese never parts them."""
    return "".join(each for each in fold(text) if each.isalnum()).translate(_SAME_TO_A_SEARCH)
