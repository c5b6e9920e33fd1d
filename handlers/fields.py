"""The types of answer that a form can ask for."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Any
from zoneinfo import ZoneInfo

from domain.figures import Figure, Money
from domain.forms import Answer, Chosen, chosen
from domain.levels import Rates, convert
from domain.refusals import not_a_choice
from domain.text import Moment, Number, Refusal, Text, _, listed
from locales.arguments import match_key
from locales.folding import fold
from locales.numbers import read_count, read_magnitude, read_money
from locales.times import Tense, read_moment

YES, NO = "yes", "no"


@dataclass(frozen=True)
class Field:
    def options(self) -> Mapping[str, Text]:
        return {}

    def show(self, answer: Answer) -> Text:
        match answer:
            case Figure() | Money():
                return answer.text
            case str() | Number():
                return answer
            case Moment():
                return answer.but(style="exact")
            case Chosen():
                return listed(self.options().get(key, key) for key in answer.keys)
            case _:
                return _("Unknown")


@dataclass(frozen=True)
class Words(Field):
    def read(self, text: str) -> Answer:
        return text


@dataclass(frozen=True)
class Choice(Field):
    choices: Mapping[Any, Text]
    unlisted: Mapping[Any, Text] = field(default_factory=dict)  # understood, but given no button

    def options(self) -> Mapping[str, Text]:
        return self.choices

    def read(self, text: str) -> Answer:
        return chosen(self.key_for(text))

    def key_for(self, text: str) -> str:
        keys = list(self.choices)
        numbered = {str(number): key for number, key in enumerate(keys, start=1)}
        key = numbered.get(fold(text)) or match_key(text, {**self.choices, **self.unlisted})
        if key is None:
            raise not_a_choice(text)
        return str(key)


@dataclass(frozen=True)
class Choices(Choice):
    """One by a tap, or several by typing them with commas. The first choice means none."""

    def read(self, text: str) -> Answer:
        folded = fold(text)
        only_numbers = re.fullmatch(r"[\d ,،、]+", folded)
        pieces = re.split(r"[ ,،、]" if only_numbers else r"[,،、+]", folded)
        keys = dict.fromkeys(self.key_for(piece) for piece in pieces if piece.strip())
        if not keys or (len(keys) > 1 and next(iter(self.choices)) in keys):
            raise not_a_choice(text)
        return chosen(*keys)


def yes_or_no() -> Choice:
    return Choice({YES: _("Yes"), NO: _("No")})


@dataclass(frozen=True)
class Count(Field):
    def options(self) -> Mapping[str, Text]:
        return {"0": _("None")}

    def read(self, text: str) -> Answer:
        return read_count(text)


@dataclass(frozen=True)
class Areas(Field):
    """How many counties or provinces. The rules only ask whether it is more than one."""

    def options(self) -> Mapping[str, Text]:
        return {"1": _("Only one"), "2+": _("Two or more")}

    def read(self, text: str) -> Answer:
        if text == "2+":
            return Figure(value=2, at_least=True)
        figure = read_count(text)
        if figure.value == 0:
            raise Refusal(_("An incident lies in at least one. Give 1 or more."))
        return figure


@dataclass(frozen=True)
class Loss(Field):
    rates: Rates

    def options(self) -> Mapping[str, Text]:
        return {"0": _("None")}

    def read(self, text: str) -> Answer:
        money = read_money(text)
        convert(money, self.rates)  # refuses a currency that has no rate
        return money


@dataclass(frozen=True)
class Magnitude(Field):
    def read(self, text: str) -> Answer:
        return Number(number=read_magnitude(text))


@dataclass(frozen=True)
class When(Field):
    now: datetime
    zone: ZoneInfo
    tense: Tense
    day: date | None = None

    def options(self) -> Mapping[str, Text]:
        return {"now": _("Now")}

    def read(self, text: str) -> Answer:
        return Moment(at=read_moment(text, self.now, self.zone, self.tense, self.day))
