"""Reported numbers, with how sure the reporter was."""

from collections.abc import Sequence
from enum import StrEnum
from typing import Literal

from domain.text import Text, _
from domain.value import Value


class Unknown(Value):
    """Said to be unknown, which is never zero."""

    unknown: Literal[True] = True


UNKNOWN = Unknown()


class Figure(Value):
    value: int  # what classifies: a range's upper end, or the least that "more than" allows
    low: int | None = None  # a range's lower end
    about: bool = False
    at_least: bool = False

    @property
    def least(self) -> int:
        return self.value if self.low is None else self.low

    @property
    def is_exact(self) -> bool:
        return self.low is None and not self.about and not self.at_least

    @property
    def text(self) -> Text:
        text: Text = self.value
        if self.low is not None:
            text = _("{low} to {high}", low=self.low, high=self.value)
        if self.about:
            text = _("about {number}", number=text)
        if self.at_least:
            text = _("at least {number}", number=text)
        return text


def total(figures: Sequence[Figure]) -> Figure:
    """As unsure as the least sure of its parts."""
    is_range = any(each.low is not None for each in figures)
    return Figure(
        value=sum(each.value for each in figures),
        low=sum(each.least for each in figures) if is_range else None,
        about=any(each.about for each in figures),
        at_least=any(each.at_least for each in figures),
    )


def total_of_known(figures: Sequence[Figure | None]) -> Figure | None:
    """A part that is not known makes the sum a lower bound, and is never taken for zero."""
    known = [each for each in figures if each]
    if not known:
        return None
    return total(known).but(at_least=True) if len(known) < len(figures) else total(known)


class Currency(StrEnum):
    DOLLAR = "dollar"
    TOMAN = "toman"
    RIAL = "rial"
    SHEKEL = "shekel"
    YEN = "yen"
    EURO = "euro"


class Money(Value):
    amount: Figure
    currency: Currency = Currency.DOLLAR

    @property
    def text(self) -> Text:
        return in_currency(self.amount.text, self.currency)


def in_currency(amount: Text, currency: Currency) -> Text:
    return {
        Currency.DOLLAR: _("{amount} US dollars", amount=amount),
        Currency.TOMAN: _("{amount} tomans", amount=amount),
        Currency.RIAL: _("{amount} rials", amount=amount),
        Currency.SHEKEL: _("{amount} shekels", amount=amount),
        Currency.YEN: _("{amount} yen", amount=amount),
        Currency.EURO: _("{amount} euros", amount=amount),
    }[currency]
