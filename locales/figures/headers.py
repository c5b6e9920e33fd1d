"""What a column's header says: which figure it holds, and in which unit."""

import re
from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache

from locales.figures.tokens import MULTIPLIERS, Noun, Sort, Token, tokenise
from locales.folding import bare, fold

LONGEST_HEADER = 160

_NOISE = re.compile(r"\b(?:in(?! need)|services|به|שירותים|ind|individuals)\b|[\[\]]")
_COUNTING = re.compile(
    r"\b(?:number of|number|no\.? of|no|num|nb|nbr|n|count|how many|מספר|כמות|تعداد)\b\.?|^#|人?数"
)
_HEDGE = re.compile(
    r"\b(?:reported|confirmed|directly|direct|what is|the|have|has|been|was|there|did|"
    r"amount|value|cost|original)\b"
)
_TOTAL = re.compile(r'total|\ball\b|\bsum\b|סה"כ|סך הכו?ל|جمع|مجموع|\bکل\b|合計|総|計')
# DesInventar's own names, and EM-DAT's earlier one.
_DATABASE_NAMES = {
    **{"muertos": "deaths", "heridos": "injured", "desaparece": "missing"},
    **{"desaparecidos": "missing", "afectados": "affected", "valorus": "loss usd"},
    "dismagvalue": "magnitude",
}
_UNIT_NOUNS = (Noun.OTHER_UNIT, Noun.OTHER_CURRENCY)
_AREAS = (Noun.COUNTIES, Noun.PROVINCES)
_SEVERAL_AREAS = re.compile(r"counties|districts|provinces|רבעים|נפות|מחוזות| ?ها\b")
_BESIDE = (Sort.FILLER, Sort.CURRENCY, Sort.COMMA, Sort.QUERY, Sort.DASH, Sort.ABOUT, *MULTIPLIERS)
_STEMS = {
    Noun.DEATHS: "death|dead|kill|fatal|deceas|mort|muert|d[eé]c[eè]s|casualt|死",
    Noun.INJURED: "injur|wound|bless|herid|casualt|hospitali[sz]ed|傷",
    Noun.AFFECTED: "affect|victim|damnific|relocat|evacu|displac|避難|被災",
    Noun.LOSS: "loss|damage|cost",
}
_HOUSEHOLDS = re.compile(r"household|famil|\bhh\b|世帯")
_OF_THINGS = re.compile(
    r"descr|\bcodes?\b|\bid\b|\brate\b|\bper\b|per\d|ratio|%|\bha\b|\bmts\b|\bkm|crop|road|"
    r"hous|住家|家屋|home(?!less)|build|cattle|livestock|animal|school|"
    r"date|source|\bwith\b|\bhay\b"
)


class Closeness(IntEnum):
    """Of two columns for one figure, the closer is read."""

    OWN_NAME = 0  # Deaths
    ITS_TOTAL = 1  # Total deaths
    ITS_NUMBER = 2  # No. of deaths
    ANOTHER_WORD = 3  # Fatalities
    ANOTHER_WORD_AND_MORE = 4


@dataclass(frozen=True)
class Header:
    noun: Noun | None
    unit: str  # words to read after each bare number, such as "mil $"
    plain: bool  # "Deaths" as against "Total Deaths"
    closeness: Closeness = Closeness.ANOTHER_WORD_AND_MORE


def _folded(text: str) -> str:
    spaced = re.sub(r"_|(?<=[a-z]{2})(?=[A-Z][a-z]{2})", " ", text[:LONGEST_HEADER])
    folded = _DATABASE_NAMES.get(bare(text[:LONGEST_HEADER])) or fold(spaced)
    folded = folded.replace("総額", "額")
    folded = re.sub(r"(?<![\d,])'?000s?\b|(?<![\d,])1,?000(?![\d,])", " thousand ", folded)
    return re.sub(r"(?<![א-ת])ב(?=מיליו|מיליאר|אלפי|דולר|שקל|ש\"ח)", "", folded)


@lru_cache(maxsize=4096)
def read_header(text: str) -> Header:
    whole = _NOISE.sub(" ", _folded(text))
    folded = _HEDGE.sub(" ", _COUNTING.sub(" ", whole))
    tokens = tokenise(folded)
    understood = all(token.sort in (*_BESIDE, Sort.NOUN) for token in tokens)
    noun = _noun(tokens, whole) if understood else None
    units = [token for token in tokens if _is_unit(token, folded, understood)]
    units.sort(key=lambda token: token.sort not in MULTIPLIERS)
    is_hedged = any(t.sort in (Sort.FILLER, Sort.ABOUT) and t.text.isalpha() for t in tokens)
    plain = not is_hedged and folded == whole
    closeness = _closeness(noun, tokens, whole, plain)
    return Header(noun, " ".join(token.text for token in units), plain, closeness)


def _noun(tokens: list[Token], whole: str) -> Noun | None:
    nouns = {t.name for t in tokens if t.sort is Sort.NOUN} - {Noun.PEOPLE, Noun.OTHER_CURRENCY}
    if areas := nouns & {*_AREAS}:
        # "County" is where it happened. Only "Counties" and the like is how many.
        is_a_count = _SEVERAL_AREAS.search(whole) or _COUNTING.search(whole)
        is_a_code = re.search(r"\b(?:no|number)\W*$", whole) and not _SEVERAL_AREAS.search(whole)
        nouns = (
            areas if is_a_count and not is_a_code and nouns - areas <= {Noun.AFFECTED} else set()
        )
    return Noun(nouns.pop()) if len(nouns) == 1 else None


def _closeness(noun: Noun | None, tokens: list[Token], whole: str, plain: bool) -> Closeness:
    if not any(token.text == noun for token in tokens):
        return Closeness.ANOTHER_WORD if plain else Closeness.ANOTHER_WORD_AND_MORE
    if plain:
        return Closeness.OWN_NAME
    return Closeness.ITS_TOTAL if _TOTAL.search(whole) else Closeness.ITS_NUMBER


def _is_unit(token: Token, folded: str, understood: bool) -> bool:
    """Among words that we do not know, a lone M or K is a unit only in brackets."""
    if token.sort not in (Sort.CURRENCY, *MULTIPLIERS) and token.name not in _UNIT_NOUNS:
        return False
    in_brackets = "(" in folded[: token.start] and ")" in folded[token.end :]
    return understood or in_brackets or len(token.text) > 2 or not token.text.isalpha()


def is_a_total(text: str) -> bool:
    return bool(_TOTAL.search(fold(text[:LONGEST_HEADER])))


def is_only_a_unit(text: str) -> bool:
    """Such as "persons", "(US$ million)" or "千円"."""
    folded = _COUNTING.sub(" people ", _NOISE.sub(" ", _folded(text)))
    tokens = [each for each in tokenise(folded) if each.sort not in (Sort.FILLER, Sort.COMMA)]
    nouns = (Noun.PEOPLE, *_UNIT_NOUNS)
    is_one = [t.sort in (Sort.CURRENCY, *MULTIPLIERS) or t.name in nouns for t in tokens]
    return bool(is_one) and all(is_one)


def figures_mentioned(text: str) -> set[Noun]:
    """Those that a header might be about, whether or not it can be read."""
    folded = _folded(text)
    named = {Noun(each.name) for each in tokenise(folded) if each.sort is Sort.NOUN}
    if _HOUSEHOLDS.search(folded):  # each has at least one person
        return {Noun.AFFECTED} if re.search(_STEMS[Noun.AFFECTED], folded) else set()
    if _OF_THINGS.search(folded) or Noun.OTHER_UNIT in named:
        return set()
    named |= {noun for noun, stems in _STEMS.items() if re.search(stems, folded)}
    named |= {Noun.INJURED} if named & {Noun.IMMEDIATE, Noun.DELAYED} else set()
    people = named & {Noun.DEATHS, Noun.MISSING, Noun.INJURED}
    return people or named & {Noun.AFFECTED, Noun.LOSS}


def from_hashtag(tag: str) -> str:
    """The header that an HXL hashtag stands for: "#affected+killed+f" is "killed female"."""
    head, *attributes = re.split(r"\s*\+\s*", tag.strip().lower().removeprefix("#"))
    sexes = {"m": "male", "f": "female"}  # or m would be a million
    words = [sexes.get(each, each) for each in attributes if each not in ("ind", "num")]
    if head == "affected" and any(read_header(each).noun for each in words):
        return " ".join(words)
    names = {"inneed": "in need", "indicator": "", "value": "", "impact": ""}
    return " ".join(filter(None, [names.get(head, head), *words]))
