"""Reads typed numbers. What it cannot read whole, it refuses."""

import re
from decimal import Decimal

from domain.figures import Figure, Money
from domain.text import Refusal, _, excerpt
from locales.folding import bare, fold, spellings

_WHOLE = re.compile(r"\d{1,15}|[1-9]\d{0,2}([,٬،]\d{3}){1,4}")


def means_unknown(text: str) -> bool:
    return fold(text) == "?" or bare(text) in spellings(_("Unknown"))


def read_count(text: str) -> Figure:
    if not _WHOLE.fullmatch(folded := fold(text)):
        raise Refusal(_("I could not read “{text}” as a number.", text=excerpt(text)))
    return Figure(value=int(re.sub(r"\D", "", folded)))


def read_money(text: str) -> Money:
    return Money(amount=read_count(text))


def read_magnitude(text: str) -> Decimal:
    folded = re.sub("[٫/,]", ".", fold(text))
    if not re.fullmatch(r"\d(\.\d{1,2})?", folded):
        raise Refusal(
            _("A magnitude is a number below 10, such as {example}.", example=Decimal("6.4"))
        )
    return Decimal(folded)
