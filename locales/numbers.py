"""Reads a typed count, sum of money or magnitude. What it cannot read whole, it refuses."""

import contextlib
import re
from collections.abc import Iterator
from decimal import Decimal

from domain.figures import Currency, Figure, Money, total
from domain.text import Refusal, _, excerpt
from locales.figures import phrases
from locales.figures.cardinals import Malformed, Tokens, cardinal, too_vague
from locales.figures.tokens import Noun, Sort, fold_figure, tokenise

LONGEST_ANSWER = 200
MOST_WORDS = 60  # which also bounds the search for a range's two ends
NINE_OR_NO = _("{word} can mean nine or no. I read it as nine.", word="نه")

# Most of a table's cells. The grammar reads them alike, but takes many times as long.
_BARE = re.compile(r"0|[1-9][0-9]{0,8}")
_PEOPLE = {Noun.PEOPLE}
# The nouns that may stand with each question's answer.
_OWN_NOUNS: dict[Noun, set[Noun]] = {
    Noun.DEATHS: {*_PEOPLE, Noun.MISSING},
    Noun.IMMEDIATE: {*_PEOPLE, Noun.INJURED},
    Noun.DELAYED: {*_PEOPLE, Noun.INJURED},
    Noun.WALKING: {*_PEOPLE, Noun.INJURED},
    Noun.COUNTIES: set(),
    Noun.PROVINCES: set(),
    Noun.LOSS: set(),
    Noun.ANYTHING: set(Noun) - {Noun.OTHER_UNIT, Noun.OTHER_CURRENCY},
}
# Figures that the directive defines as the sum of two others.
PARTS = {Noun.DEATHS: (Noun.DEATHS, Noun.MISSING), Noun.INJURED: (Noun.IMMEDIATE, Noun.DELAYED)}


def means_unknown(text: str) -> bool:
    if len(text) > LONGEST_ANSWER or _BARE.fullmatch(text):
        return False
    sorts = {token.sort for token in tokenise(fold_figure(text))}
    said = sorts & {Sort.UNKNOWN, Sort.QUERY}
    return bool(said) and sorts - said <= {Sort.NOUN, Sort.FILLER}


def means_none(text: str) -> bool:
    folded = fold_figure(text[: LONGEST_ANSWER + 1])
    sorts = {token.sort for token in tokenise(folded)} - {Sort.FILLER}
    return sorts in ({Sort.NONE}, {Sort.NO}) or folded in ("0", "לא", "خیر", "نه", "特になし")


def read_count(text: str, of: Noun = Noun.PEOPLE) -> Figure:
    if _BARE.fullmatch(text):
        return Figure(value=int(text))
    with _reading(text) as tokens:
        if _is_no_and_not_nine(tokens):
            raise Refusal(_("If there are none, tap None. If it is not known yet, tap Unknown."))
        if parts := _two_parts(tokens, of):
            return total([_count(part, noun) for part, noun in parts])
        figure = _count(tokens, of)
        if of is not Noun.DEATHS or _nouns(tokens) - _PEOPLE != {Noun.MISSING}:
            return figure
        if figure.value == 0:
            raise Malformed
        return figure.but(at_least=True)  # the missing alone say nothing of the dead


def read_money(text: str, default: Currency = Currency.DOLLAR) -> Money:
    if _BARE.fullmatch(text):
        return Money(amount=Figure(value=int(text)), currency=default)
    with _reading(text) as tokens:
        if any(token.name == Noun.OTHER_CURRENCY for token in tokens):
            raise Refusal(_("The plan has no rate for that currency. Give the loss in US dollars."))
        _require_own_nouns(tokens, Noun.LOSS)
        amount = Figure(value=0) if _says_none(tokens) else phrases.figure(tokens, whole=False)
        return Money(amount=amount, currency=phrases.currency(tokens) or default)


def read_magnitude(text: str) -> Decimal:
    folded = re.sub(r"^m[wjl]? ?(?=\d)", "", fold_figure(text[: LONGEST_ANSWER + 1]))
    folded = re.sub(r"(?<=\d)[.,/،](?=\d)", "٫", folded)
    beside = (Sort.FILLER, Sort.ABOUT)
    tokens = [t for t in tokenise(folded) if t.sort not in beside and t.name != Noun.MAGNITUDE]
    with contextlib.suppress(Malformed, Refusal):
        value = cardinal(tokens)
        if 0 <= value < 10 and len(folded) <= LONGEST_ANSWER:
            return Decimal(value.numerator) / value.denominator
    raise Refusal(_("A magnitude is a number below 10, such as {example}.", example=Decimal("6.4")))


@contextlib.contextmanager
def _reading(text: str) -> Iterator[Tokens]:
    unreadable = _("I could not read “{text}” as a number.", text=excerpt(text))
    advice = _("Give one number or a range, such as 120 or 50-70.")
    if len(text) > LONGEST_ANSWER:
        raise Refusal(unreadable, advice)
    tokens = tokenise(fold_figure(text))
    sorts = {token.sort for token in tokens}
    try:
        if Sort.OTHER in sorts or len(tokens) > MOST_WORDS:
            raise Malformed
        if Sort.VAGUE in sorts:
            raise too_vague()
        yield tokens
    except Malformed:
        raise Refusal(unreadable, advice) from None
    except Refusal as refusal:
        raise Refusal(unreadable, *refusal.reasons) from None


def _count(tokens: Tokens, of: Noun) -> Figure:
    _require_own_nouns(tokens, of)
    if phrases.currency(tokens):
        raise _another_unit()
    return Figure(value=0) if _says_none(tokens) else phrases.figure(tokens)


def _is_no_and_not_nine(tokens: Tokens) -> bool:
    """هنوز نه is "not yet". Alone, the word is read as nine and queried."""
    words = [token for token in tokens if token.text.isalpha() or token.sort is not Sort.FILLER]
    return len(words) > 1 and [e.text for e in words if e.sort is not Sort.FILLER] == ["نه"]


def _says_none(tokens: Tokens) -> bool:
    sorts = {token.sort for token in tokens} - {Sort.FILLER}
    return sorts == {Sort.NO, Sort.NOUN} or sorts - {Sort.NOUN} == {Sort.NONE}


def _nouns(tokens: Tokens) -> set[Noun]:
    return {Noun(token.name) for token in tokens if token.sort is Sort.NOUN}


def _require_own_nouns(tokens: Tokens, of: Noun) -> None:
    if not _nouns(tokens) <= {of, Noun.THINGS, *_OWN_NOUNS.get(of, _PEOPLE)}:
        raise _another_unit()


def _another_unit() -> Refusal:
    return Refusal(_("It counts something other than what was asked. Give only that figure."))


def _two_parts(tokens: Tokens, of: Noun) -> list[tuple[Tokens, Noun]] | None:
    """ "12 dead and 3 missing", split where each side has its own figure and its own noun."""
    wanted = set(PARTS.get(of, ()))
    if not wanted or not wanted <= _nouns(tokens):
        return None
    for at in range(1, len(tokens)):
        is_joint = tokens[at].sort in (Sort.AND, Sort.COMMA, Sort.PLUS)
        sides = [(side, _nouns(side) & wanted) for side in (tokens[:at], tokens[at + is_joint :])]
        leads = [side[0].sort is Sort.NOUN for side, _named in sides if side]
        is_whole = all(len(named) == 1 and _is_complete(side) for side, named in sides)
        if is_whole and (is_joint or leads[0] == leads[1]):
            return [(side, named.pop()) for side, named in sides]
    return None


def _is_complete(side: Tokens) -> bool:
    with contextlib.suppress(Malformed, Refusal):
        return _says_none(side) or bool(phrases.figure(side))
    return False
