"""Reads a whole answer: a number or a range, with its bounds, its noun and its currency."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from domain.figures import Currency, Figure
from domain.text import Refusal, _
from locales.figures.cardinals import Malformed, Tokens, cardinal
from locales.figures.tokens import ARITHMETIC, MULTIPLIERS, Sort, Token

LARGEST = 10**18

_BOUNDS = (Sort.AT_LEAST, Sort.MORE_THAN, Sort.AT_MOST, Sort.LESS_THAN)
_UNITS = (Sort.NOUN, Sort.CURRENCY, Sort.FILLER)
# What these marks mean before a number, and after it.
_LEADING = {Sort.ABOUT: Sort.ABOUT, Sort.TO: Sort.AT_MOST, Sort.BETWEEN: Sort.BETWEEN}
_TRAILING = {Sort.ABOUT: Sort.ABOUT, Sort.QUERY: Sort.ABOUT, Sort.PLUS: Sort.AT_LEAST}


@dataclass(frozen=True)
class Core:
    """A number's own tokens, and the marks that stood around them."""

    tokens: Tokens
    marks: frozenset[Sort]


def figure(tokens: Tokens, *, whole: bool = True) -> Figure:
    """Money is not `whole`, and its cents are rounded."""
    core = _peel(tokens)
    low, high = _ends(core)
    if high > LARGEST:
        raise Refusal(_("That number is too large."))
    if whole and (high.denominator != 1 or (low or Fraction(0)).denominator != 1):
        raise Refusal(_("That is not a whole number."))
    plain = Figure(
        value=math.floor(high),
        low=None if low is None else math.floor(low),
        about=Sort.ABOUT in core.marks,
    )
    return _bounded(plain, [mark for mark in _BOUNDS if mark in core.marks])


def currency(tokens: Tokens) -> Currency | None:
    named = {token.name for token in tokens if token.sort is Sort.CURRENCY}
    if len(named) > 1:
        raise Malformed
    return Currency(named.pop()) if named else None


def _bounded(plain: Figure, bounds: list[Sort]) -> Figure:
    if not bounds:
        return plain
    if len(bounds) > 1 or (plain.low is not None and bounds != [Sort.AT_LEAST]):
        raise Malformed
    bound = bounds[0]
    value = plain.value + (bound is Sort.MORE_THAN) - (bound is Sort.LESS_THAN)
    if value < 0:
        raise Malformed
    if bound in (Sort.AT_LEAST, Sort.MORE_THAN):
        return plain.but(value=value, at_least=True)
    return plain.but(value=value, low=0 if value else None)


def _peel(tokens: Tokens) -> Core:
    inside = [index for index, token in enumerate(tokens) if token.sort in ARITHMETIC]
    if not inside:
        raise Malformed
    first, last = inside[0], inside[-1]
    marks = {_leading_mark(token) for token in tokens[:first]}
    marks |= {_trailing_mark(token) for token in tokens[last + 1 :]}
    return Core(tokens[first : last + 1], frozenset(marks))


def _leading_mark(token: Token) -> Sort:
    if token.sort is Sort.DASH:
        raise Refusal(_("A figure cannot be below zero."))
    if token.text == "~":
        return Sort.ABOUT
    if token.sort in (*_UNITS, *_BOUNDS, Sort.ARTICLE):
        return token.sort
    if token.sort in _LEADING:
        return _LEADING[token.sort]
    raise Malformed


def _trailing_mark(token: Token) -> Sort:
    if token.sort in (*_UNITS, *_BOUNDS):
        return token.sort
    if token.text == "تا" or token.sort is Sort.COMMA:  # تا is also a counter
        return Sort.FILLER
    if token.sort in _TRAILING:
        return _TRAILING[token.sort]
    raise Malformed


def _ends(core: Core) -> tuple[Fraction | None, Fraction]:
    tokens = _without_hyphens(core.tokens)
    splits = [i for i, token in enumerate(tokens) if token.sort in (Sort.TO, Sort.DASH, Sort.OR)]
    if not splits and Sort.BETWEEN in core.marks:
        splits = [index for index, token in enumerate(tokens) if token.sort is Sort.AND]
    elif not splits:
        return _neighbours(tokens) or (None, cardinal(tokens))
    readings = list(_ranges(tokens, splits))
    if len(readings) != 1:
        raise Malformed
    return readings[0]


def _without_hyphens(tokens: Tokens) -> Tokens:
    """The hyphens of twenty-two and two-hundred make no range."""
    kept = []
    for index, token in enumerate(tokens):
        if token.sort is Sort.DASH:
            before, after = tokens[index - 1], tokens[index + 1]
            in_words = before.sort is after.sort is Sort.NUMBER and after.value < 10 < before.value
            if in_words or (
                before.sort is Sort.NUMBER and after.sort in MULTIPLIERS and after.text.isascii()
            ):
                continue
        kept.append(token)
    return kept


def _ranges(tokens: Tokens, splits: list[int]) -> Iterator[tuple[Fraction, Fraction]]:
    for at in splits:
        try:
            lower, upper = _peel(tokens[:at]), _peel(tokens[at + 1 :])
            low, high = cardinal(lower.tokens), cardinal(upper.tokens)
        except Malformed:
            continue
        low = _with_shared_multiplier(low, high, upper.tokens)
        if tokens[at].sort is Sort.DASH and _is_phone_number(lower.tokens[0], low, high):
            continue
        # "12 or 13" is a range, but "12 or 300" is two guesses.
        is_close = tokens[at].sort is not Sort.OR or high <= 2 * low
        if low < high and is_close and (lower.marks | upper.marks) <= {*_UNITS, Sort.ABOUT}:
            yield low, high


def _is_phone_number(first: Token, low: Fraction, high: Fraction) -> bool:
    has_trunk_prefix = first.text.isdecimal() and first.text != "0" and first.text[0] == "0"
    return has_trunk_prefix or high > 10_000 * (low or 1)


def _with_shared_multiplier(low: Fraction, high: Fraction, upper: Tokens) -> Fraction:
    """In "2 to 3 thousand" the lower end is 2,000."""
    for token in reversed(upper):
        if token.sort not in MULTIPLIERS or low * token.value >= high:
            break
        low *= token.value
    return low


def _neighbours(tokens: Tokens) -> tuple[Fraction, Fraction] | None:
    """A range spoken as two numbers side by side: 二、三百, دو سه هزار, עשרים שלושים."""
    for first in range(len(tokens) - 1):
        second = first + 1 + (tokens[first + 1].text == "、")
        if second < len(tokens) and _are_neighbours(tokens, first, second):
            before, after = tokens[:first], tokens[second + 1 :]
            return (
                cardinal([*before, tokens[first], *after]),
                cardinal([*before, tokens[second], *after]),
            )
    return None


def _are_neighbours(tokens: Tokens, first: int, second: int) -> bool:
    one, other = tokens[first], tokens[second]
    has_comma = second - first == 2
    if one.sort is other.sort is Sort.NUMERAL:
        return (
            has_comma
            and one.text + other.text in "123456789"
            and len(other.text) == 1 == len(one.text)
        )
    if one.sort is not Sort.NUMBER or other.sort is not Sort.NUMBER:
        return False
    if one.is_japanese:
        has_multiplier = any(token.sort in MULTIPLIERS for token in tokens)
        return other.value == one.value + 1 and (has_comma or has_multiplier)
    return not one.text.isascii() and one.value < other.value <= 2 * one.value
