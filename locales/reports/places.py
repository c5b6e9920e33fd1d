"""The place that a report names. A wrong one sends help astray, so a doubtful one is left out."""

import re
from collections.abc import Iterator, Sequence

from locales.hazard_words import hazards_in
from locales.reports.words import Role, Word

_NAME = r"[A-Z][a-z'’-]{1,20}(?: [A-Z][a-z'’-]{1,20}){0,3}"
# In lower case too, these belong to the name before them.
_LANDMARK = "valley|river|bay|island|hills|village|district|county|province|square|junction|street"
_PATTERNS = [
    re.compile(each, re.MULTILINE)
    for each in (
        r"(?:\b(?i:place|location|where)|מיקום|محل|مکان|場所) ?[:：] ?([^\n,،、。]{2,60})",
        rf"\b(?:in|near|at) ({_NAME}(?: (?:{_LANDMARK}))?)(?![\w'’])",
        r"([一-鿿ァ-ヶー]{1,16}(?:市|町|村|区|県|地方|駅))(?:で|付近|沖)",
    )
]
_NOT_A_NAME = re.compile(
    r"(January|February|March|April|May|June|July|August|September|October|November|December)\b"
)
# Hebrew and Persian have no capitals, so one of these must show that a name follows.
_KINDS_OF_PLACE = re.compile(
    r"(ב|در )(אזור|צומת|מחלף|נחל|שכונת|עיר|מושב|קיבוץ|כפר|"
    r"شهر|شهرستان|روستای|استان|محله|محور|جاده) "
)
# Or a hazard that strikes whole towns stands just before it.
_AFTER_A_HAZARD = re.compile(r"(?:زلزله|زمین.لرزه|سیل|سیلاب|رانش زمین|ریشتری) (در )")
_LONGEST_NAME = 3


def place_in(text: str, words: Sequence[Word]) -> str | None:
    labelled, *others = ([found[1] for found in each.finditer(text)] for each in _PATTERNS)
    named = [name for names in others for name in names if not _NOT_A_NAME.match(name)]
    places = set(labelled or [*named, *_after_a_kind_of_place(text, words)])
    place = places.pop().strip() if len(places) == 1 else None
    return place if place and not hazards_in(place) else None


def _after_a_kind_of_place(text: str, words: Sequence[Word]) -> Iterator[str]:
    """Where the clause ends with the name, so that we know where the name ends."""
    for found in (*_KINDS_OF_PLACE.finditer(text), *_AFTER_A_HAZARD.finditer(text)):
        after = [each for each in words if each.start >= found.end()][: _LONGEST_NAME + 1]
        ends = (Role.COMMA, Role.STOP, Role.LINK, Role.TIME, Role.NUMBER)
        length = next((at for at, each in enumerate(after) if each.role in ends), len(after))
        name = after[:length]
        if 0 < length <= _LONGEST_NAME and all(each.role is Role.OTHER for each in name):
            yield text[found.end(1) : name[-1].end].strip()
