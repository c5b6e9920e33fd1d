"""The arithmetic of one number, in digits, in words, or in a mix of the two."""

import re
from collections.abc import Sequence
from fractions import Fraction

from domain.text import Refusal, _
from locales.figures.tokens import MULTIPLIERS, Sort, Token

Tokens = Sequence[Token]

_GROUPED = r"[1-9]\d{{0,2}}(?:[{marks}]\d{{3}})+"
_COMMA_GROUPS = re.compile("(" + _GROUPED.format(marks=",٬،'") + r")(?:[.٫](\d+))?")
_SPACE_GROUPS = re.compile("(" + _GROUPED.format(marks="٬") + r"),(\d\d?)")
_DOT_GROUPS = re.compile("(" + _GROUPED.format(marks="./") + r")(?:[,٫](\d+))?")
_DECIMAL = re.compile(r"(0\d?|[1-9]\d*)(?:([.,٫/])(\d+))?")


class Malformed(Exception):
    """The words are known, but do not make one number."""


def cardinal(tokens: Tokens) -> Fraction:
    """Splits at the largest multiplier: what is before multiplies, what is after is added."""
    multipliers = [index for index, token in enumerate(tokens) if token.sort in MULTIPLIERS]
    if not multipliers:
        return _plain(tokens)
    at = max(multipliers, key=lambda index: tokens[index].value)
    multiplier = tokens[at]
    if sum(tokens[index].value == multiplier.value for index in multipliers) > 1:
        raise Malformed
    times = _coefficient(tokens[:at], multiplier)
    if at + 1 == len(tokens):
        return times * multiplier.value
    if times.denominator != 1:
        raise Malformed
    return times * multiplier.value + _remainder(tokens[at + 1 :], multiplier)


def _coefficient(tokens: Tokens, multiplier: Token) -> Fraction:
    if not tokens or [token.sort for token in tokens] == [Sort.ARTICLE]:
        if multiplier.sort is Sort.BOUND_MULTIPLIER:
            raise too_vague()
        return Fraction(1)
    if len(tokens) == 1 and tokens[0].sort is Sort.NUMERAL:
        # In Persian a slash is the decimal point; elsewhere 1/2 million would be half of one.
        times = numeral(tokens[0].text, slash_is_point=multiplier.is_persian)
    else:
        times = cardinal(tokens)
    in_hundreds = (
        multiplier.is_japanese and tokens[0].sort is Sort.NUMERAL
    )  # 300百万円, in accounts
    if multiplier.value <= 100 and times >= multiplier.value and not in_hundreds:
        raise Malformed
    return times


def _remainder(tokens: Tokens, multiplier: Token) -> Fraction:
    joined = tokens[0].sort in (Sort.AND, Sort.COMMA)
    rest = tokens[1:] if joined else tokens
    if joined and [token.sort for token in rest] == [Sort.FRACTION]:
        return multiplier.value * rest[0].value  # a million and a half
    value = cardinal(rest)
    if not 0 < value < multiplier.value or value.denominator != 1:
        raise Malformed
    # In speech, 1万5 is 15,000 and "a million two hundred" is 1,200,000.
    is_shorthand = rest[0].sort is Sort.NUMERAL or (multiplier.value == 10_000 and value > 1)
    lone_digit = not joined and is_shorthand and value < 10
    clipped = multiplier.value >= 1_000_000 and value < 1000 and value % 50 == 0
    if clipped or (lone_digit and multiplier.value > 100):
        raise Refusal(_("That can be read in two ways. Write the whole number in digits."))
    return value


def _plain(tokens: Tokens) -> Fraction:
    sorts = [token.sort for token in tokens]
    if sorts == [Sort.NUMERAL]:
        return numeral(tokens[0].text)
    if sorts[-1:] == [Sort.FRACTION]:
        whole = tokens[:-2] if sorts[-2:-1] == [Sort.AND] else tokens[:-1]
        return (_plain(whole) if whole else 0) + tokens[-1].value
    if Sort.POINT in sorts:
        at = sorts.index(Sort.POINT)
        decimals = _digit_by_digit(tokens[at + 1 :])
        return _plain(tokens[:at]) + Fraction(f"0.{decimals}")
    if len(tokens) > 1 and all(token.is_japanese for token in tokens):
        return _kanji_digits(tokens)
    return _summed(tokens)


def _summed(tokens: Tokens) -> Fraction:
    """Each word must fit in the zeros of the one before: twenty five, but not five twenty."""
    total, room = Fraction(0), None
    previous = None
    for token in tokens:
        follows_number = previous is not None and previous.sort is Sort.NUMBER
        if token.sort is Sort.NUMBER and (room is None or 0 < token.value < room):
            if follows_number and token.is_persian:
                raise Malformed  # without its "and", سی نه is more likely the word سینه
            total += token.value
            room = 100 if token.value >= 100 else 10 if token.value >= 20 else 0
        elif token.sort is not Sort.AND or not follows_number:
            raise Malformed
        previous = token
    if previous is None or previous.sort is not Sort.NUMBER:
        raise Malformed
    return total


def _kanji_digits(tokens: Tokens) -> Fraction:
    """一二〇 is 120, but 二三 may be 23 or "two or three"."""
    digits = _digit_by_digit(tokens)
    if digits[0] == "0" or (len(digits) == 2 and digits[1] != "0"):
        raise Malformed
    return Fraction(digits)


def _digit_by_digit(tokens: Tokens) -> str:
    if not tokens or any(token.sort is not Sort.NUMBER or token.value > 9 for token in tokens):
        raise Malformed
    return "".join(str(token.value) for token in tokens)


def numeral(text: str, slash_is_point: bool = False) -> Fraction:
    if "e+" in text:
        return Fraction(text)  # as a spreadsheet saves a long number
    if re.fullmatch(r"[1-9]\d{0,2}[./]\d{3}", text):
        thousands, decimal = int(re.sub(r"\D", "", text)), re.sub("/", ".", text).rstrip("0")
        raise Refusal(
            _(
                "{text} may mean {thousands} or {decimal}. Write it without the separator.",
                text=text,
                thousands=str(thousands),
                decimal=decimal.rstrip("."),
            )
        )
    if (
        found := _COMMA_GROUPS.fullmatch(text)
        or _DOT_GROUPS.fullmatch(text)
        or _SPACE_GROUPS.fullmatch(text)
    ):
        return Fraction(re.sub(r"\D", "", found[1]) + "." + (found[2] or "0"))
    found = _DECIMAL.fullmatch(text)
    if found is None or (found[2] == "/" and not slash_is_point):
        raise Malformed
    if found[2] == "," and (len(found[3]) > 2 or not found[3].strip("0")):
        raise Malformed  # 12,00 is more likely a slip for 12,000 than a way to write twelve
    return Fraction(f"{found[1]}.{found[3] or 0}")


def too_vague() -> Refusal:
    return Refusal(_("That is too vague to set a level by. Give your best guess, or a range."))
