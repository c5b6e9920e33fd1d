"""The small values in a feed. One that cannot be read is unknown, and costs only itself."""

import contextlib
import html
import re
from collections.abc import Iterable
from datetime import UTC, datetime
from decimal import Decimal, InvalidOperation
from email.utils import parsedate_to_datetime

from domain.feed_alerts.geography import Area, Circle, Point
from domain.text import Refusal, _, excerpt

LONGEST_DETAILS, LONGEST_LINE = 1200, 300
_NUMBER = r"[-+]?\d+(?:\.\d+)?(?:[eE]-?\d+)?"
_TAG = re.compile(r"</?(?:a|b|br|div|em|font|i|img|li|ol|p|span|strong|u|ul)\b[^<>]{0,500}>", re.I)


def moment(text: str) -> datetime | None:
    """ISO 8601 or RFC 822. Without an offset it could be any of 26 hours, so it is unknown."""
    for read in (datetime.fromisoformat, parsedate_to_datetime):
        with contextlib.suppress(ValueError, TypeError, OverflowError, IndexError):
            found = read(text.strip())
            if found.tzinfo and 1900 < found.year < 9000:
                return found.astimezone(UTC)
    return None


def required_moment(text: str, name: str) -> datetime:
    found = moment(text)
    if found is None:
        raise Refusal(
            _("{name} is not a time with its offset: “{text}”", name=name, text=excerpt(text))
        )
    return found


def required(text: str, name: str) -> str:
    if not text:
        raise Refusal(_("{name} is missing.", name=name))
    return text[:LONGEST_LINE]


def magnitude(text: object) -> Decimal | None:
    found = re.fullmatch(r"(?:m\w{0,2} ?)?(-?\d(?:[.,]\d+)?)(?: ?m\w*)?", str(text).strip(), re.I)
    with contextlib.suppress(InvalidOperation):
        return round(Decimal(found[1].replace(",", ".")), 2).normalize() if found else None
    return None


def points(text: str) -> list[Point]:
    """Pairs of latitude and longitude, with commas or spaces between."""
    numbers = [float(each) for each in re.findall(_NUMBER, text)]
    pairs = list(zip(numbers[::2], numbers[1::2], strict=False))
    is_sound = all(abs(latitude) <= 90 and abs(longitude) <= 360 for latitude, longitude in pairs)
    return (
        [(y, x if abs(x) <= 180 else (x + 180) % 360 - 180) for y, x in pairs] if is_sound else []
    )


def area(circles: Iterable[str] = (), polygons: Iterable[str] = ()) -> Area:
    """A circle is its centre and then its radius in kilometres, which may be left out."""
    rings = (tuple(points(each)) for each in polygons)
    return Area(
        circles=tuple(filter(None, map(_circle, circles))),
        polygons=tuple(each for each in rings if len(each) >= 3),
    )


def _circle(text: str) -> Circle | None:
    numbers = re.findall(_NUMBER, text)
    for latitude, longitude in points(" ".join(numbers[:2])):
        radius = min(abs(float(numbers[2])), 20_000) if len(numbers) > 2 else 0
        return Circle(latitude=latitude, longitude=longitude, km=radius)
    return None


def line(text: str) -> str:
    return excerpt(details(text), LONGEST_LINE)


def details(*parts: str, longest: int = LONGEST_DETAILS) -> str:
    """Without the HTML that some agencies put in, and short enough for a phone."""
    plain = "\n".join(each for each in parts if each not in ("", "None"))[: longest * 4]
    plain = html.unescape(_TAG.sub("", re.sub(r"<br ?/?>|</p>", "\n", plain, flags=re.I)))
    tidy = "\n".join(filter(None, (" ".join(each.split()) for each in plain.splitlines())))
    return tidy if len(tidy) <= longest else tidy[: longest - 1] + "…"


def link(text: object) -> str | None:
    is_link = isinstance(text, str) and re.fullmatch(r"https?://[!-;=?-{}~]{1,500}", text)
    return str(text) if is_link else None
