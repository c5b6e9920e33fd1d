"""Joins each number with its range, its bounds and what it counts."""

import contextlib
from collections.abc import Sequence
from dataclasses import dataclass, replace

from domain.figures import UNKNOWN, Figure, Money, Unknown
from domain.text import Refusal
from locales.figures.tokens import MULTIPLIERS, Sort, tokenise
from locales.numbers import read_count, read_money
from locales.reports.words import Role, Use, Word

_NINE_OR_NO = "نه"
_OUT_OF = ("of", "the", "מתוך")
_MOST_WORDS = 24
_COUNTED = (Role.PEOPLE, Role.GROUP, Role.ONE, Role.HOUSEHOLDS, Role.UNIT)
_IN_WORDS: dict[Role, Figure | Unknown | None] = {
    Role.NONE: Figure(value=0),
    Role.UNKNOWN: UNKNOWN,
    Role.VAGUE: None,
}


@dataclass(frozen=True)
class Amount(Word):
    value: Figure | Money | Unknown | None = None  # None where it is vague, or no one number
    counts: Role | None = None  # one of `_COUNTED`
    is_a_number: bool = True  # and not a word such as "none"
    is_withdrawn: bool = False  # "not 12"


def with_amounts(words: Sequence[Word]) -> list[Word]:
    result: list[Word] = []
    at = 0
    while at < len(words):
        word, end = words[at], at + 1
        if word.text == _NINE_OR_NO and (meant := _nine_or_no(words, at)):
            word = replace(word, role=meant)
        if word.role in _IN_WORDS:
            counts, end = _counted(words, end)
            value = _IN_WORDS[word.role]
            place = (word.start, words[end - 1].end)
            word = Amount(Role.AMOUNT, word.text, *place, None, None, value, counts, False)
        elif word.role is Role.NUMBER:
            word, end = _amount(words, at, result)
        result.append(word)
        at = end
    return _without_the_replaced(result)


def _role(words: Sequence[Word], at: int) -> Role | None:
    return words[at].role if 0 <= at < len(words) else None


def _nine_or_no(words: Sequence[Word], at: int) -> Role | None:
    """None where it is nine."""
    if _role(words, at + 1) in _COUNTED:
        return None
    if _role(words, at + 1) is Role.NUMBER:
        return Role.NOT
    is_repeated = sum(each.text == _NINE_OR_NO for each in words[max(at - 3, 0) : at + 4]) > 1
    is_last = _role(words, at + 1) in (None, Role.COMMA, Role.STOP)
    return Role.NONE if is_repeated or is_last else Role.VAGUE


def _amount(words: Sequence[Word], at: int, earlier: list[Word]) -> tuple[Word, int]:
    """Takes the words that lead up to the number back from `earlier`."""
    own = [words[at]]
    while earlier and len(own) < 4 and _leads(earlier[-1], own[0]):
        own.insert(0, earlier.pop())
    end = at + 1
    # Of a change, and not of a range.
    is_a_start = any(e.role is Role.FROM or e.text.endswith((" from", " by")) for e in earlier[-1:])
    while len(own) < _MOST_WORDS and (length := _goes_on(words, end, own)):
        if is_a_start and words[end].role is Role.TO:
            break
        own += words[end : end + length]
        end += length
    counts, end = _counted(words, end)
    if _role(words, end) is Role.AFTER:
        own.append(words[end])
        counts, end = (counts, end + 1) if counts else _counted(words, end + 1)
    text, place = " ".join(each.text for each in own), (own[0].start, words[end - 1].end)
    follows_people = any(_is_of_some(each) for each in earlier[-1:])
    is_an_age = own[0].text in ("under", "over") and follows_people
    if counts is Role.UNIT and _has_its_own_number(words, end, earlier):
        return Amount(Role.AMOUNT, text, own[0].start, own[-1].end, value=_value(own)), end - 1
    if counts is Role.UNIT:
        return Word(Role.UNIT, text, *place), end
    if is_an_age or _ends_a_named_range(earlier):
        return Word(Role.NAME, text, *place), end
    return Amount(Role.AMOUNT, text, *place, value=_value(own), counts=counts), end


def _has_its_own_number(words: Sequence[Word], at: int, earlier: list[Word]) -> bool:
    """In "dead 6 ambulances 5" the 6 is no count of ambulances."""
    follows_a_label = [each.role for each in earlier[-1:]] == [Role.LABEL]
    at += _role(words, at) is Role.OTHER or [e.use for e in words[at : at + 1]] == [Use.VERBS]
    is_last = _role(words, at + 1) in (None, Role.COMMA, Role.STOP)
    return follows_a_label and _role(words, at) is Role.NUMBER and is_last


def _ends_a_named_range(earlier: list[Word]) -> bool:
    """The 12 of "from ward 8 to 12"."""
    roles = [each.role for each in earlier[-2:]]
    is_open = roles in ([Role.NAME, Role.TO], [Role.TIME, Role.TO])
    return is_open and earlier[-2].text[-1].isdigit() and earlier[-1].text != "-"


def _is_of_some(word: Word) -> bool:
    return (word.counts if isinstance(word, Amount) else word.role) in (Role.GROUP, Role.PEOPLE)


def _leads(word: Word, following: Word) -> bool:
    is_article = word.text == "a" and tokenise(following.text)[0].sort in MULTIPLIERS
    return word.role in (Role.BEFORE, Role.CURRENCY) or is_article


def _goes_on(words: Sequence[Word], at: int, own: list[Word]) -> int:
    """How many more words belong to it. Two numbers side by side are one, which cannot be read."""
    role, last = _role(words, at), own[-1]
    if role is Role.CURRENCY:
        return int(not any(each.role is Role.CURRENCY for each in own))
    if role is Role.NUMBER or (role is Role.VAGUE and words[at].text in ("מאות", "אלפי")):
        return int(words[at].text != _NINE_OR_NO or _role(words, at + 1) is not Role.NUMBER)
    if _role(words, at + 1) is not Role.NUMBER:
        return int(role is Role.TO and words[at].text == "تا")  # which is also a counter
    text = words[at].text
    is_between = own[0].text in ("between", "בין", "بین")
    is_joint = (
        role in (Role.TO, Role.OR)
        or text == "~"
        or (
            role is Role.AND
            and text not in "/・"
            and (is_between or _leaves_room(last, words[at + 1]))
        )
        or (text in ("、", "から") and words[at + 1].end < words[at].end + 6 and len(last.text) < 3)
    )
    return 2 * is_joint


def _leaves_room(number: Word, following: Word) -> bool:
    """ "Twenty and two" is one number, and "one and two" are two."""
    last, then = tokenise(number.text)[-1], tokenise(following.text)[0]
    return last.sort in MULTIPLIERS or last.value >= 20 or then.sort is Sort.FRACTION


def _counted(words: Sequence[Word], at: int) -> tuple[Role | None, int]:
    """In "3 construction workers" a word that we do not know stands before the noun."""
    is_described = _role(words, at) is Role.OTHER and words[at].text.isascii()
    is_aged = _role(words, at) is Role.NAME and _role(words, at + 1) in (Role.GROUP, Role.ONE)
    noun = at + (is_described or is_aged)
    role = _role(words, noun)
    if role in (Role.GROUP, Role.ONE) and words[noun].is_japanese:
        return None, at  # there it stands before its own number
    return (role, noun + 1) if role in _COUNTED else (None, at)


def _value(own: list[Word]) -> Figure | Money | None:
    text = "".join(
        (" " if at and each.start > own[at - 1].end else "") + each.text
        for at, each in enumerate(own)
    )
    with contextlib.suppress(Refusal):
        is_money = any(each.role is Role.CURRENCY for each in own)
        return read_money(text) if is_money else read_count(text)
    return None


def _without_the_replaced(words: list[Word]) -> list[Word]:
    """Keeps 21 of "not 12 but 21", "from 12 to 21" and "12 → 21", and people of households."""
    kept: list[Word] = []
    for at, word in enumerate(words):
        if isinstance(word, Amount) and word.is_a_number:
            word = _in_place_of_the_last(kept, word, _role(words, at + 1))
        kept.append(word)
    return kept


def _in_place_of_the_last(kept: list[Word], amount: Amount, following: Role | None) -> Amount:
    tail = [each.role for each in kept[-3:]]
    last = next((each for each in reversed(kept[-3:]) if isinstance(each, Amount)), None)
    match tail:
        case [*_, Role.AMOUNT, Role.BECOMES | Role.NOT_THAT]:
            del kept[-2:]
        case [Role.FROM | Role.NOT | Role.MORE, Role.AMOUNT, Role.LINK | Role.TO]:
            del kept[-3:-1]
        case [Role.AMOUNT, Role.MORE, Role.LINK]:  # up by three, to 22
            del kept[-3:-1]
        case [*_, Role.AMOUNT, Role.MORE] if kept[-1].is_japanese:
            del kept[-2:]
        case [*_, Role.AMOUNT, Role.FROM] if kept[-1].is_japanese:
            del kept[-2:]
        case [Role.NOT, Role.AMOUNT, Role.COMMA | Role.BUT] | [
            Role.AMOUNT,
            Role.NOT_THAT,
            Role.COMMA,
        ]:
            del kept[-3:]
        case [*_, Role.AMOUNT] if last and last.counts is Role.HOUSEHOLDS:
            del kept[-1:]
        case [*_, Role.NOT] | [*_, Role.AMOUNT, Role.FROM]:
            return replace(amount, is_withdrawn=True)
        case _ if last and last.is_a_number and kept[-1].text in _OUT_OF:  # "3 of the 40 died"
            return replace(amount, is_withdrawn=True)
    return replace(amount, is_withdrawn=following is Role.NOT_THAT)
