"""Shifts and meetings as an iCalendar file."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from domain.text import Text
from locales.writer import Writer


@dataclass(frozen=True)
class Entry:
    uid: str
    title: Text
    start: datetime
    length: timedelta
    daily: bool = False  # at the same local time
    except_at: tuple[datetime, ...] = ()
    link: str = ""
    is_cancelled: bool = False


def as_icalendar(
    entries: Iterable[Entry], writer: Writer, now: datetime, *, is_subscribed_to: bool = False
) -> bytes:
    import icalendar  # large, and few services ever need it

    calendar = icalendar.Calendar()
    calendar.add("prodid", "-//opsroom//rota and meetings//EN")
    calendar.add("version", "2.0")
    if is_subscribed_to:
        calendar.add("x-wr-calname", "opsroom")
        calendar.add("x-published-ttl", "PT1H")
    for entry in entries:
        event = icalendar.Event()
        event.add("uid", f"{entry.uid}@opsroom")
        event.add("dtstamp", now)
        event.add("summary", writer.text(entry.title))
        event.add("dtstart", entry.start.astimezone(writer.zone if entry.daily else UTC))
        event.add(
            "dtend", (entry.start + entry.length).astimezone(writer.zone if entry.daily else UTC)
        )
        if entry.daily:
            event.add("rrule", {"freq": "daily"})
        for skipped in entry.except_at:
            event.add("exdate", skipped.astimezone(writer.zone))
        if entry.is_cancelled:
            event.add("status", "CANCELLED")
            event.add("sequence", 1)
        if entry.link:
            event.add("url", entry.link)
        calendar.add_component(event)
    year = timedelta(days=366)
    calendar.add_missing_timezones((now - year).date(), (now + 5 * year).date())
    content: bytes = calendar.to_ical()
    return content
