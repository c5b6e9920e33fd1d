"""Whether an area that a plan names is among those that an alert names. Names match whole."""

import re
import unicodedata
from functools import cache, lru_cache

from babel import Locale

from domain.feed_alerts import japan
from domain.text import Language

# What feeds call them, where Unicode's own English name is another.
_ALSO_CALLED = {
    "TR": ["Turkey"],
    "US": ["USA", "United States of America"],
    "PS": ["Palestine", "West Bank", "Gaza Strip"],
    "MM": ["Myanmar", "Burma"],
    "CZ": ["Czech Republic"],
    "CD": ["Democratic Republic of the Congo", "Democratic Republic of Congo"],
    "CI": ["Ivory Coast"],
}
_NOT_COUNTRIES = ("EU", "EZ", "UN", "QO", "ZZ", "XA", "XB")
_UNSPACED = re.compile("[\u3040-\u9fff]")


@lru_cache(maxsize=8192)
def folded(name: str) -> str:
    """Without case or Latin accents."""
    letters = unicodedata.normalize("NFKD", name.replace("&", "and").casefold())
    plain = unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", letters))
    return " ".join(plain.replace("ي", "ی").replace("ك", "ک").split())


@cache
def _countries() -> dict[str, str]:
    """Each name, in the four languages, with its code."""
    names = {
        folded(name): code
        for language in Language
        for code, name in Locale(language).territories.items()
        if code.isalpha() and code not in _NOT_COUNTRIES
    }
    return names | {folded(each): code for code, more in _ALSO_CALLED.items() for each in more}


def country_called(entry: str) -> str | None:
    return _countries().get(folded(entry))


def country_names() -> list[str]:
    return list(_countries())


def names_a_country(name: str) -> bool:
    return any(_has_whole(folded(name), each) for each in _countries() if each in folded(name))


def is_named_in(entry: str, name: str) -> bool:
    """So "Iran" is in "southern Iran", but not in "Tirana", nor "Sudan" in "South Sudan"."""
    return any(_has_whole(folded(name), each) for each in _spellings(entry) if each in folded(name))


@lru_cache(maxsize=256)
def _spellings(entry: str) -> frozenset[str]:
    own = folded(entry)
    if prefecture := japan.prefecture_called(own):
        return frozenset({prefecture, folded(japan.PREFECTURES[prefecture])})
    code = country_called(entry)
    return frozenset({own, *(name for name, each in _countries().items() if each == code)} - {""})


def _has_whole(text: str, name: str) -> bool:
    return bool(_pattern(name).search(_without_longer_names(text, name)))


def _without_longer_names(text: str, name: str) -> str:
    for longer in _longer_names(name):
        text = text.replace(longer, "/")
    return text


@lru_cache(maxsize=2048)
def _longer_names(name: str) -> list[str]:
    code = _countries().get(name)
    others = [each for each, its in _countries().items() if name in each and its != code]
    return [*others, f"new {name}"] if code else []


@lru_cache(maxsize=2048)
def _pattern(name: str) -> re.Pattern[str]:
    """Japanese has no spaces: 宮城県 begins 宮城県北部, and 仙台市 may follow it."""
    if _UNSPACED.search(name):
        return re.compile(rf"(?:(?<!\w)|(?<=[都道府県省市郡])){re.escape(name)}")
    return re.compile(rf"(?<!\w)[ובהלמ]{{0,2}}{re.escape(name)}(?!\w)")
