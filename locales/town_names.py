"""Picks a town's name in each language. GeoNames lists names without saying whose they are."""

import re
import unicodedata
from collections.abc import Sequence
from difflib import SequenceMatcher

from domain.text import Language, Names
from locales.folding import bare

_LATIN = re.compile(r"[\u0020-\u024f\u02b0-\u036f\u1e00-\u1eff‘’]+")
_HEBREW = re.compile(r"[\u05d0-\u05f4 '\"\u05be–-]+")
_PERSIAN = re.compile(r"[آأؤئابپتثجچحخدذرزژسشصضطظعغفقکگلمنوهی \u200c]+")
_ARABIC_SCRIPT = re.compile(r"[\u0600-\u06ff \u200c]+")
_JAPANESE = re.compile(r"[\u3005\u3040-\u30ff\u4e00-\u9fff]+")
_KATAKANA = re.compile(r"[\u30a0-\u30ff]+")
_KANJI = re.compile(r"[\u3005\u4e00-\u9fff]")
_MUNICIPAL = ("市", "町", "村", "区")
_SHORTEST = 2
_PERSIAN_FORMS = str.maketrans("يكأ", "یکا")
_LATIN_SOUNDS = str.maketrans("qcvf", "kkbp")
_LETTERS = {
    **{"b": "בب", "p": "פףپف", "t": "תטتط", "d": "דد", "k": "כךקکقخ", "g": "גگغ", "j": "جژ"},
    **{"s": "סשצץسصثش", "z": "זزذضظ", "l": "לل", "m": "מםم", "n": "נןن", "r": "רر"},
}
_SOUNDS = {ord(letter): sound for sound, letters in _LETTERS.items() for letter in letters}


def is_in_our_scripts(name: str) -> bool:
    is_a_code = name.isascii() and name.isupper()  # of its airport
    scripts = (_LATIN, _HEBREW, _ARABIC_SCRIPT, _JAPANESE)
    return not is_a_code and any(each.fullmatch(name) for each in scripts)


def is_japanese(word: str) -> bool:
    return _JAPANESE.search(word) is not None


def spellings(name: str) -> set[str]:
    found = {bare(name), bare(_without_marks(name))}
    found |= {bare(name[:-1])} if name.endswith(_MUNICIPAL) else set()
    return {each for each in found if len(each) >= (_SHORTEST + each.isascii())}


def _without_marks(name: str) -> str:
    if not _LATIN.fullmatch(name):
        return name
    return "".join(e for e in unicodedata.normalize("NFD", name) if not unicodedata.combining(e))


def chosen(main: str, names: Sequence[str], country: str) -> Names:
    """Where a language has none, its readers get the main name."""
    latin = _without_marks(main)
    in_persian = (each.translate(_PERSIAN_FORMS) for each in names)
    found = {
        Language.ENGLISH: latin,
        Language.HEBREW: _most_like(latin, [each for each in names if _HEBREW.fullmatch(each)]),
        Language.PERSIAN: _most_like(latin, [e for e in in_persian if _PERSIAN.fullmatch(e)]),
        Language.JAPANESE: min(_in_japanese(names, country), key=len, default=""),
    }
    return Names(names={language: name for language, name in found.items() if name})


def _most_like(latin: str, names: list[str]) -> str:
    """By their consonants, since former names are listed too: Mashhad was once Sanabad."""
    wanted = re.sub("[^a-z]|[aeiouwyh]", "", latin.lower().translate(_LATIN_SOUNDS))

    def likeness(name: str) -> tuple[float, int]:
        heard = re.sub("[^a-z]", "", name.translate(_SOUNDS))
        return SequenceMatcher(None, wanted, heard).ratio(), -abs(len(name) - len(latin))

    return max(names, key=likeness, default="")


def _in_japanese(names: Sequence[str], country: str) -> list[str]:
    if country != "JP":
        return [each for each in names if _KATAKANA.fullmatch(each)]
    # Chinese forms of the characters are among them, and are not in Japan's own code page.
    japanese = filter(_JAPANESE.fullmatch, names)
    native = [each for each in japanese if b"?" not in each.encode("cp932", "replace")]
    written = [each for each in native if _KANJI.search(each)] or native
    return [each for each in written if each.endswith(_MUNICIPAL)] or written
