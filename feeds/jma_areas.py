"""What a JMA report says of each area: how hard it shook, or what its coast is warned of."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from domain.feed_alerts import japan
from domain.feed_alerts.alerts import Grade
from domain.incident.news import Severity
from feeds import values
from feeds.markup import find_all, text

BY_INTENSITY = {
    **dict.fromkeys(("1", "2", "3"), Severity.MINOR),
    "4": Severity.MODERATE,
    **dict.fromkeys(("5-", "5+"), Severity.SEVERE),
    **dict.fromkeys(("6-", "6+", "7"), Severity.EXTREME),
}
_BY_WARNING = {
    "大津波警報": Severity.EXTREME,
    "津波警報": Severity.SEVERE,
    "津波注意報": Severity.MODERATE,
}
_LEVELS = ("Pref", "Area", "City")


def in_words(intensity: str) -> str:
    return "震度" + intensity.replace("-", "弱").replace("+", "強")


def shaken(parent: Element, around: tuple[str, ...] = ()) -> Iterator[Grade]:
    """Each prefecture, then its parts and their towns."""
    for area in find_all(parent, _LEVELS[len(around)]):
        name, intensity = values.line(text(area, "Name")), text(area, "MaxInt")
        words = in_words(intensity)
        # A meter that is silent where 5 or more is estimated may well have been destroyed.
        if "未入電" in text(area, "Condition") and intensity < "5":
            intensity, words = "5-", values.line(text(area, "Condition"))
        if intensity in BY_INTENSITY:
            codes = (
                [text(area, "Code")] if len(around) == 2 else []
            )  # a part's may be a coast's too
            yield Grade(
                name=name,
                also=(*around, *codes),
                depth=len(around),
                severity=BY_INTENSITY[intensity],
                rank=list(BY_INTENSITY).index(intensity) + 1,
                words=words,
            )
        if len(around) + 1 < len(_LEVELS):
            yield from shaken(area, (*around, name))


def coast(item: Element) -> Grade:
    code, kind = text(item, "Area/Code"), text(item, "Category/Kind/Name")
    severity = _warning(kind) or Severity.MINOR
    height = next((e.get("description", "") for e in find_all(item, "MaxHeight/TsunamiHeight")), "")
    was_warned = "解除" in kind or _warning(text(item, "Category/LastKind/Name")) is not None
    return Grade(
        name=values.line(text(item, "Area/Name")),
        also=(code, *japan.prefectures_on(code)),
        severity=severity,
        rank=severity.rank,
        words=values.line(" ".join([kind, height, text(item, "FirstHeight/Condition")])),
        expected=values.moment(text(item, "FirstHeight/ArrivalTime")),
        was_lifted=was_warned and severity is Severity.MINOR,
    )


def _warning(kind: str) -> Severity | None:
    found = (each for words, each in _BY_WARNING.items() if kind.startswith(words))
    return None if "解除" in kind else next(found, None)
