"""A month as its reader counts it: Jalali in Persian, and otherwise Gregorian."""

from dataclasses import dataclass
from datetime import date, timedelta
from typing import Self

import jdatetime
from babel.dates import format_date, get_day_names

from domain.text import Language
from locales.writer import JALALI_MONTHS, Writer

_FIRST_WEEKDAY = {Language.PERSIAN: 5, Language.HEBREW: 6, Language.JAPANESE: 6}


@dataclass(frozen=True)
class Month:
    first: date
    is_jalali: bool

    @classmethod
    def around(cls, day: date, is_jalali: bool) -> Self:
        number = jdatetime.date.fromgregorian(date=day).day if is_jalali else day.day
        return cls(day - timedelta(days=number - 1), is_jalali)

    @classmethod
    def of_reader(cls, day: date, language: Language) -> Self:
        return cls.around(day, language is Language.PERSIAN)

    @property
    def following(self) -> Self:
        return self.around(self.first + timedelta(days=32), self.is_jalali)

    @property
    def days(self) -> list[date]:
        return [self.first + timedelta(n) for n in range((self.following.first - self.first).days)]

    def number_of(self, day: date, writer: Writer) -> str:
        return writer.text((day - self.around(day, self.is_jalali).first).days + 1)

    def title(self, language: Language) -> str:
        if not self.is_jalali:
            pattern = "y年M月" if language is Language.JAPANESE else "LLLL y"
            return format_date(self.first, pattern, locale=language)
        day = jdatetime.date.fromgregorian(date=self.first)
        return f"{JALALI_MONTHS[day.month - 1]} {Writer(language).digits(str(day.year))}"


def weekdays(language: Language) -> dict[int, str]:
    """By their numbers, in the order of the reader's week."""
    names = get_day_names("abbreviated", "stand-alone", language)
    order = ((_FIRST_WEEKDAY.get(language, 0) + each) % 7 for each in range(7))
    return {each: names[each] for each in order}
