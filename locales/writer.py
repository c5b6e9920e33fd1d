"""Words a Text for one reader."""

import re
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from functools import lru_cache
from typing import assert_never
from zoneinfo import ZoneInfo

import jdatetime
from babel.dates import format_date
from babel.numbers import format_decimal

from domain.text import Joined, Language, Moment, Names, Number, Phrase, Span, Text, Typed, counted
from locales.catalogs import translations

FIRST_STRONG_ISOLATE = "\u2068"
LEFT_TO_RIGHT_ISOLATE = "\u2066"
POP_ISOLATE = "\u2069"
RIGHT_TO_LEFT_MARK = "\u200f"

_RIGHT_TO_LEFT_LETTER = re.compile("[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]")
_PERSIAN_DIGITS = str.maketrans("0123456789,.", "۰۱۲۳۴۵۶۷۸۹٬٫")
_format_date = lru_cache(256)(format_date)  # Babel looks its locale up anew each time
_NOT_OURS = (str, Typed, Names)
_COMMAS = {Language.PERSIAN: "، ", Language.JAPANESE: "、"}
_DATE_PATTERNS = {  # without the year, and with it
    Language.ENGLISH: ("EEE d MMM", "d MMM y"),
    Language.HEBREW: ("d בMMMM", "d בMMMM y"),
    Language.JAPANESE: ("M月d日(E)", "y年M月d日"),
}
# Hebrew puts a noun before a reference, and an alarm shares most of its messages with other items.
_ITEM_AND_ALARM = ("פנייה {ref}", "קריאה {ref}")
JALALI_MONTHS = (
    *("فروردین", "اردیبهشت", "خرداد", "تیر", "مرداد", "شهریور"),
    *("مهر", "آبان", "آذر", "دی", "بهمن", "اسفند"),
)


@dataclass(frozen=True)
class Writer:
    language: Language
    zone: ZoneInfo = ZoneInfo("UTC")  # noqa: RUF009  (zones are immutable)
    command_prefix: str = "/"
    isolate: bool = True  # terminals and spreadsheets would show the direction marks
    years: bool = False  # in every date, for what is filed
    now: datetime | None = None  # a date in another year then shows that

    @property
    def right_to_left(self) -> bool:
        return self.language in (Language.HEBREW, Language.PERSIAN)

    def line(self, text: Text) -> str:
        """A whole line. The mark keeps one that starts with a reference right to left."""
        marked = self.isolate and self.right_to_left and not isinstance(text, str | Typed)
        return (RIGHT_TO_LEFT_MARK if marked else "") + self.text(text)

    def text(self, text: Text) -> str:
        # Nearly every text is one of these three, and `match` takes longer to tell.
        if isinstance(text, str):
            return text
        if isinstance(text, Phrase):
            return self._phrase(text)
        if isinstance(text, Joined):
            return self._joined(text)
        match text:
            case int():
                return self.digits(f"{text:,}")
            case Number():
                return self._number(text.number)
            case Moment():
                return self._moment(text)
            case Span():
                return self._span(text.seconds)
            case Typed():
                return self.command_prefix + text.command
            case Names():
                fallback = text.names.get(Language.ENGLISH) or next(iter(text.names.values()), "")
                return text.names.get(self.language, fallback)
            case _:
                assert_never(text)

    def _joined(self, text: Joined) -> str:
        separator = text.separator or _COMMAS.get(self.language, ", ")
        if " · " in separator and self.language is Language.PERSIAN:
            separator = separator.replace(" · ", "؛ ")  # the dot looks like its zero
        parts = [self._embedded(part) for part in text.parts]
        if separator != " ":
            return separator.join(parts)
        for at, following in enumerate(parts[1:]):
            is_numbered = isinstance(text.parts[at], int)
            if is_numbered and following.lstrip(FIRST_STRONG_ISOLATE)[:1].isdigit():
                parts[at] += ")"  # a step's number must not run into a figure
        return separator.join(parts)

    def _phrase(self, phrase: Phrase) -> str:
        catalog, args = translations(self.language), phrase.args
        if not args:
            return catalog.gettext(phrase.template).format_map(args)  # which undoubles braces
        count = args.get("count")
        if phrase.plural and isinstance(count, int):
            template = catalog.ngettext(phrase.template, phrase.plural, count)
        else:
            template = catalog.gettext(phrase.template)
        ref = args.get("ref")
        if isinstance(ref, str) and ref.startswith("ALM-"):
            template = template.replace(*_ITEM_AND_ALARM)
        return template.format_map({k: self._embedded(v) for k, v in args.items()})

    def _embedded(self, text: Text) -> str:
        """Isolates what is not ours, so that its direction cannot scramble the line."""
        written = self.text(text)
        if not self.isolate or not isinstance(text, _NOT_OURS):
            return written
        if isinstance(text, Typed) and self.right_to_left:
            return f"{LEFT_TO_RIGHT_ISOLATE}{written}{POP_ISOLATE}"
        may_mix = self.right_to_left or _RIGHT_TO_LEFT_LETTER.search(written)
        if may_mix and any(map(str.isalnum, written)):
            return f"{FIRST_STRONG_ISOLATE}{written}{POP_ISOLATE}"
        return written

    def _number(self, number: Decimal) -> str:
        return self.digits(format_decimal(number, locale="en", decimal_quantization=False))

    def digits(self, text: str) -> str:
        return text.translate(_PERSIAN_DIGITS) if self.language is Language.PERSIAN else text

    def _moment(self, moment: Moment) -> str:
        local = moment.at.astimezone(self.zone)
        time = self.digits(f"{local:%H:%M}")
        if moment.style == "time":
            return time
        date = self._date(
            local, with_year=self.years or moment.style != "full" or self._is_in_another_year(local)
        )
        if moment.style == "date":
            return date
        separator = " " if self.language is Language.JAPANESE else _COMMAS.get(self.language, ", ")
        return date + separator + time

    def _is_in_another_year(self, local: datetime) -> bool:
        days = (local.date(), (self.now or local).astimezone(self.zone).date())
        if self.language is Language.PERSIAN:
            return len({jdatetime.date.fromgregorian(date=day).year for day in days}) > 1
        return days[0].year != days[1].year

    def _date(self, local: datetime, with_year: bool) -> str:
        if self.language is not Language.PERSIAN:
            pattern = _DATE_PATTERNS[self.language][with_year]
            return _format_date(local.date(), pattern, self.language)
        day = jdatetime.date.fromgregorian(date=local.date())
        written = f"{day.day} {JALALI_MONTHS[day.month - 1]}"
        return self.digits(f"{written} {day.year}" if with_year else written)

    def _span(self, seconds: int) -> str:
        """Exact to the minute. Babel would call 52 minutes an hour."""
        hours, minutes = divmod(max(seconds, 0) // 60, 60)
        days, hours = divmod(hours, 24)
        parts = []
        if days:
            parts.append(counted("{count} day", "{count} days", days))
        if hours:
            parts.append(counted("{count} hour", "{count} hours", hours))
        if minutes or not parts:
            parts.append(counted("{count} minute", "{count} minutes", minutes))
        return self._and([self.text(part) for part in parts])

    def _and(self, parts: list[str]) -> str:
        if self.language is Language.HEBREW and len(parts) > 1:
            conjunction = " ו-" if parts[-1][0].isdigit() else " ו"
            return ", ".join(parts[:-1]) + conjunction + parts[-1]
        return {Language.PERSIAN: " و ", Language.JAPANESE: ""}.get(self.language, " ").join(parts)
