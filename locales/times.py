"""Reads typed times."""

import re
from datetime import UTC, date, datetime, time, timedelta
from enum import Enum, auto
from zoneinfo import ZoneInfo

from domain.text import Refusal, _, excerpt
from locales.folding import bare, fold, spellings


class Tense(Enum):
    PAST = auto()
    FUTURE = auto()


def read_moment(
    text: str, now: datetime, zone: ZoneInfo, tense: Tense, day: date | None = None
) -> datetime:
    """A bare time falls on `day`, or else is its nearest occurrence in that tense."""
    if bare(text) in spellings(_("Now")):
        return now
    found = re.fullmatch(r"([01]?\d|2[0-3]):([0-5]\d)", fold(text))
    if not found:
        raise Refusal(_("I could not read “{text}” as a time.", text=excerpt(text)))
    today = day or now.astimezone(zone).date()
    moment = datetime.combine(today, time(int(found[1]), int(found[2])), zone)
    if day is None and tense is Tense.PAST and moment > now:
        moment -= timedelta(days=1)
    if day is None and tense is Tense.FUTURE and moment <= now:
        moment += timedelta(days=1)
    return moment.astimezone(UTC)
