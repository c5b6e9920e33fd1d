"""Figures that are probably a slip of the thumb. They are queried once, and never refused."""

from decimal import Decimal

from domain.figures import Figure, Money
from domain.forms import Answer
from domain.incident.levels import Rates, convert
from domain.text import Number, Text, _

# Each has been passed only by a handful of disasters in a century.
_CEILINGS: dict[str, int | Decimal] = {
    **dict.fromkeys(("deaths", "immediate"), 50_000),
    **dict.fromkeys(("injured", "walking"), 200_000),
    "affected": 20_000_000,
    "loss": 300_000_000_000,
    "counties": 200,
    "provinces": 40,
    "magnitude": Decimal("9.2"),
}
LEAST_LIKELY_LOSS = 1000  # dollars; "5" is more often five million
LEAST_SHARP_FALL = 5


def doubt(name: str, answer: Answer, last: Answer | None, rates: Rates) -> Text | None:
    number, before = _size(answer, rates), _size(last, rates)
    if number is None or name not in _CEILINGS:
        return None
    if before is not None and number * 2 <= before and before - number >= LEAST_SHARP_FALL:
        shown = last.text if isinstance(last, Figure | Money) else Number(number=Decimal(before))
        return _("That is a sharp fall from the last assessment ({last}).", last=shown)
    if number > _CEILINGS[name] and (before is None or number > before * 2):
        return _("That is unusually high.")
    if isinstance(answer, Money) and answer.amount.value and number < LEAST_LIKELY_LOSS:
        return _("That is a very small loss. If you meant millions, write the word.")
    return None


def _size(answer: Answer | None, rates: Rates) -> int | Decimal | None:
    match answer:
        case Figure():
            return answer.value
        case Money():
            conversion = convert(answer, rates)
            return conversion.dollars if conversion else answer.amount.value
        case Number():
            return answer.number
        case _:
            return None
