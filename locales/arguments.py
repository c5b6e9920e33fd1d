"""A command's arguments, taken a piece at a time. What is left stays exactly as typed."""

import contextlib
import re
from collections.abc import Callable, Iterator, Mapping
from typing import TypeVar

from domain.text import Refusal, Text
from locales.folding import INVISIBLE, bare, fold, spellings

Key = TypeVar("Key", bound=str)
Found = TypeVar("Found")

_WORD = re.compile(rf"[\s{INVISIBLE}]*([^\s{INVISIBLE}]\S*)")
_REF = re.compile(r"[`*]{0,3}#?([a-z]{1,6}) ?[-_ー]? ?(\d{1,9})[`*]{0,3}[.,:;،、。]?")
_INNER_COMMA = re.compile(r"[,،、]\s*\S")
_LONGEST_NAME = 6  # words


def read_ref(text: str) -> str | None:
    """`hos1`, `HOS ۱` and `#hos-1` are all HOS-1."""
    found = _REF.fullmatch(fold(text))
    return f"{found[1].upper()}-{int(found[2])}" if found else None


def match_key(text: str, options: Mapping[Key, Text]) -> Key | None:
    """The option that the text names, by its key or by its label in any language."""
    wanted = bare(text)
    for key in options:
        if wanted == bare(key):
            return key
    return next((key for key, label in options.items() if wanted in spellings(label)), None)


class Arguments:
    def __init__(self, text: str) -> None:
        self._text = text

    def __bool__(self) -> bool:
        return bool(self.rest)

    @property
    def rest(self) -> str:
        first = _WORD.match(self._text)
        return self._text[first.start(1) :].rstrip() if first else ""

    def peek(self) -> str:
        first = _WORD.match(self._text)
        return fold(first[1]) if first else ""

    def word(self) -> str:
        """The next word, folded; empty at the end."""
        return self._take(fold, 1) or ""

    def ref(self, *prefixes: str) -> str | None:
        """The next reference, if it has one of the prefixes or none are given."""

        def read(text: str) -> str | None:
            ref = read_ref(text)
            return ref if ref and (not prefixes or ref.partition("-")[0] in prefixes) else None

        return self._take(read, 3)

    def number(self) -> int | None:
        return self._take(lambda text: _small_number(fold(text)), 1)

    def key(self, options: Mapping[Key, Text]) -> Key | None:
        def read(text: str) -> Key | None:
            # Names are compared without punctuation, so a "?" or an emoji after one would be lost.
            return match_key(text, options) if bare(text.split()[-1]) else None

        return self._take(read, _LONGEST_NAME)

    def first(self, read: Callable[[str], Found | None]) -> Found | None:
        """What `read` makes of the longest run of leading words, up to a comma, that it knows."""
        return self._take(
            lambda text: None if _INNER_COMMA.search(text) else read(text), _LONGEST_NAME
        )

    def leading(self, read: Callable[[str], Found]) -> Found:
        """The longest run of leading words that `read` does not refuse: "twenty five North"."""

        def attempt(text: str) -> Found | None:
            with contextlib.suppress(Refusal):
                return read(text)
            return None

        found = self._take(attempt, _LONGEST_NAME)
        return read(self.rest) if found is None else found  # which raises the reason

    def _take(self, read: Callable[[str], Found | None], most_words: int) -> Found | None:
        """Consumes the longest run of leading words that `read` accepts."""
        for end in reversed(list(self._word_ends(most_words))):
            if (found := read(self._text[:end])) is not None:
                self._text = self._text[end:]
                return found
        return None

    def _word_ends(self, most_words: int) -> Iterator[int]:
        position = 0
        for _count in range(most_words):
            word = _WORD.match(self._text, position)
            if word is None:
                return
            position = word.end()
            yield position


def _small_number(text: str) -> int | None:
    return int(text) if re.fullmatch(r"[0-9]{1,9}", text) else None


def number_of(ref: str) -> int:
    return int(ref.rpartition("-")[2])
