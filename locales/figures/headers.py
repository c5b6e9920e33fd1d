"""What a column's header says: which figure it holds, and in which unit."""

import re
from dataclasses import dataclass
from functools import lru_cache

from locales.figures.tokens import MULTIPLIERS, Noun, Sort, Token, tokenise
from locales.folding import fold

LONGEST_HEADER = 120

_NOISE = re.compile(
    r"\b(?:in(?! need)|number of|no\. of|num|count|services|מספר|به|שירותים)\b|[_\[\]]"
)
_UNIT_NOUNS = (Noun.OTHER_UNIT, Noun.OTHER_CURRENCY)
_BESIDE = (Sort.FILLER, Sort.CURRENCY, Sort.COMMA, Sort.QUERY, Sort.DASH, *MULTIPLIERS)


@dataclass(frozen=True)
class Header:
    noun: Noun | None
    unit: str  # words to read after each bare number, such as "mil $"
    plain: bool  # "Deaths" as against "Total Deaths"


@lru_cache(maxsize=4096)
def read_header(text: str) -> Header:
    folded = _NOISE.sub(" ", fold(text[:LONGEST_HEADER]))
    folded = re.sub(r"(?<![\d,])'?000s?\b", " thousand ", folded)
    folded = re.sub(r"(?<![א-ת])ב(?=מיליו|מיליאר|אלפי|דולר|שקל|ש\"ח)", "", folded)
    tokens = tokenise(folded)
    named = {token.name for token in tokens if token.sort is Sort.NOUN} - {Noun.PEOPLE}
    understood = all(token.sort in (*_BESIDE, Sort.NOUN) for token in tokens)
    nouns = named - {Noun.OTHER_CURRENCY}
    noun = Noun(nouns.pop()) if understood and len(nouns) == 1 else None
    units = [token for token in tokens if _is_unit(token, folded, understood)]
    units.sort(key=lambda token: token.sort not in MULTIPLIERS)
    plain = not any(token.sort is Sort.FILLER and token.text.isalpha() for token in tokens)
    return Header(noun, " ".join(token.text for token in units), plain)


def _is_unit(token: Token, folded: str, understood: bool) -> bool:
    """Among words that we do not know, a lone M or K is a unit only in brackets."""
    if token.sort not in (Sort.CURRENCY, *MULTIPLIERS) and token.name not in _UNIT_NOUNS:
        return False
    in_brackets = "(" in folded[: token.start] and ")" in folded[token.end :]
    return understood or in_brackets or len(token.text) > 2 or not token.text.isalpha()
