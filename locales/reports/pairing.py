"""Pairs the amounts of one clause with its labels.

Neighbours that could belong together form a chain, such as `12 dead 140 injured`. A chain of even
length pairs off in only one way. One of odd length has something left over, and since that could
be at either end, none of it is trusted, unless one end is plainly a heading or an aside.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from domain.figures import Figure, Money
from locales.reports.amounts import Amount
from locales.reports.clauses import Clause
from locales.reports.words import NOT_PEOPLE, TRIAGE, Role, Topic, Use, Word

_PERSONS = (Role.PEOPLE, Role.GROUP, Role.ONE)
_SILENT = (
    Role.FILLER,
    Role.ALL,
    Role.MORE,
    Role.OTHERS,
    Role.UNSURE,
    Role.TO,
    Role.FOUND,
    *_PERSONS,
)
_ASIDE = (
    Role.OTHER,
    Role.PREPOSITION,
    Role.FROM,
    Role.NAME,
    Role.TIME,
    Role.AS_OF,
    Role.MAGNITUDE,
    Role.UNIT,
)
_ONLY_BEFORE = ("without", "nobody", "بدون", "فاقد", "ללא", "בלי")
_LONGEST_ASIDE = 12
_MERE_HEADINGS = (Topic.IN_HOSPITAL, Topic.MOVED, *NOT_PEOPLE)


@dataclass(frozen=True)
class Pair:
    label: Word
    amount: Amount | None  # None for a label that stands alone
    is_trusted: bool = True
    is_a_guess: bool = False  # that the word between them, which is not known, names people


def pairs_in(clause: Clause) -> list[Pair]:
    """Where part of it cannot be read, none of it is trusted."""
    words = clause.words
    pairs = [pair for chain in _chains(words) for pair in _paired_off(words, chain)]
    is_garbled = any(each.is_a_number and each.value is None for each in clause.amounts)
    if (
        is_garbled
        or _leaves_a_total_over(words, pairs)
        or not all(each.is_trusted for each in pairs)
    ):
        return [Pair(each.label, None, is_trusted=False) for each in pairs]
    return pairs


def _leaves_a_total_over(words: Sequence[Word], pairs: Sequence[Pair]) -> bool:
    """What "has risen to" leads to is the clause's figure, whichever else stands by its label."""
    paired = {each.amount for each in pairs}
    return any(
        link.role is Role.LINK and link.text not in ":=" and amount not in paired
        for link, amount in pairwise(words)
        if isinstance(amount, Amount) and amount.counts in (None, Role.PEOPLE)
    )


def _chains(words: Sequence[Word]) -> Iterator[list[int]]:
    chain: list[int] = []
    for at, word in enumerate(words):
        if word.role not in (Role.LABEL, Role.AMOUNT) or word.topic is Topic.DISRUPTED:
            continue
        if chain and not _may_pair(words, chain[-1], at):
            yield chain
            chain = []
        chain.append(at)
    if chain:
        yield chain


def _may_pair(words: Sequence[Word], left: int, right: int) -> bool:
    one, other, gap = words[left], words[right], words[left + 1 : right]
    following = words[right + 1] if right + 1 < len(words) else None
    if isinstance(one, Amount) and not isinstance(other, Amount):
        is_a_thing = (
            following is not None and following.role is Role.UNIT and following.text.isascii()
        )
        return _fits(one, other) and not is_a_thing and _leads_to(one, gap, other)
    if isinstance(other, Amount) and not isinstance(one, Amount):
        is_in_a_list = one.use is not Use.BEFORE and _is_another_item(words[right + 1 : right + 6])
        return _fits(other, one) and _follows(
            other, gap, None if is_in_a_list and other.is_a_number else following
        )
    return False


def _is_another_item(words: Sequence[Word]) -> bool:
    """A label that is not ours, with its own number, and then the end: "ambulances 5"."""
    if not 1 < len(words) < 5:
        return False
    *label, last = words
    has_number = isinstance(last, Amount) or last.text[0].isdigit()
    return has_number and all(each.role in (Role.OTHER, Role.UNIT) for each in label)


def _fits(amount: Amount, label: Word) -> bool:
    if isinstance(amount.value, Money):
        return label.topic is Topic.LOSS
    return amount.counts is None or label.topic not in NOT_PEOPLE


def _leads_to(amount: Amount, gap: Sequence[Word], label: Word) -> bool:
    """ "9 people were hurt", and with an aside, "9 people in the car were hurt"."""
    if label.use is Use.BEFORE or (
        amount.is_japanese and not amount.is_a_number and not amount.counts
    ):
        return False
    unexplained = [each for each in gap if each.role not in _SILENT and each.text != "در"]
    if not unexplained:
        return True
    if _names_the_people(amount, gap, label):
        return True
    if amount.counts not in _PERSONS or len(gap) > _LONGEST_ASIDE:
        return False
    if any(each.role not in _ASIDE for each in unexplained):
        return False
    if label.is_japanese:
        is_a_noun = label.text.endswith(("者", "人"))
        return gap[0].text in ("が", "は", "も") and not is_a_noun
    opens_an_aside = next(each for each in gap if each.role not in _SILENT).role is not Role.OTHER
    return opens_an_aside and (label.use is not Use.NOUNS or not label.text.isascii())


def _names_the_people(amount: Amount, gap: Sequence[Word], label: Word) -> bool:
    """Perhaps: in "5 bakers were hurt" the noun is not known, and neither is "5 geese"."""
    is_one_word = [each.role for each in gap if each.role not in _SILENT] == [Role.OTHER]
    is_of_people = label.use is Use.VERBS and label.topic in (Topic.DEATHS, Topic.INJURED)
    is_a_count = amount.is_a_number and amount.counts is None
    return is_one_word and is_of_people and is_a_count and not label.is_japanese


def _follows(amount: Amount, gap: Sequence[Word], following: Word | None) -> bool:
    """ "Dead: 9", and with an aside, "the toll from the flood rose to 9". Not "killed 9 goats"."""
    if amount.text in _ONLY_BEFORE and following:
        return False
    is_linked = bool(gap) and gap[-1].role is Role.LINK
    is_a_colon = is_linked and gap[-1].text in ":="
    goes_on = following is not None and following.role in (Role.OTHER, Role.UNIT, Role.PRESENT)
    if goes_on and not (amount.counts or amount.is_japanese or is_a_colon):
        return False
    unexplained = [each for each in gap if each.role not in (*_SILENT, Role.LINK)]
    if not unexplained:
        return True
    is_an_aside = len(gap) <= _LONGEST_ASIDE and all(each.role in _ASIDE for each in unexplained)
    return is_an_aside and is_linked and not is_a_colon


def _paired_off(words: Sequence[Word], chain: list[int]) -> list[Pair]:
    members = [words[at] for at in chain]
    alone: list[Word] = []
    if len(members) % 2 and len(members) > 1:
        if _is_a_heading(words, chain):
            alone = [members.pop(0)]
        elif _is_an_afterthought(members):
            alone = [members.pop()]
    if len(members) % 2:
        labels = [each for each in members if each.role is Role.LABEL]
        return [Pair(each, None, is_trusted=len(members) == 1) for each in labels]
    pairs = [Pair(each, None) for each in alone if each.use is Use.SINGULAR]
    if pairs and members[1].topic in TRIAGE and alone[0].topic is Topic.INJURED:
        pairs = []  # פצוע אחד קשה is one person
    for one, other in zip(members[::2], members[1::2], strict=True):
        amount, label = (one, other) if isinstance(one, Amount) else (other, one)
        if isinstance(amount, Amount):
            gap = [
                each
                for each in words[chain[0] : chain[-1]]
                if amount.end <= each.start < label.start
            ]
            pairs.append(Pair(label, amount, is_a_guess=_names_the_people(amount, gap, label)))
    return pairs


def _is_a_heading(words: Sequence[Word], chain: list[int]) -> bool:
    first, third = words[chain[0]], words[chain[2]]
    if first.role is not Role.LABEL:
        return False
    has_colon = any(each.text == ":" for each in words[chain[0] : chain[1]])
    # A number that was taken for a name may have been this label's, or the last one's.
    beside = [*words[max(chain[0] - 1, 0) : chain[0]], *words[chain[-1] + 1 : chain[-1] + 2]]
    if not has_colon and any(each.role in (Role.NAME, Role.AMOUNT, Role.UNIT) for each in beside):
        return False
    if first.topic is third.topic and len(chain) == 3:  # "the toll rose to 31 dead"
        return True
    if first.topic in _MERE_HEADINGS:
        return third.topic not in _MERE_HEADINGS
    if first.topic in TRIAGE:  # "urgent", or "a serious accident"
        return third.topic not in TRIAGE
    if first.topic not in (Topic.INJURED, Topic.CASUALTIES, Topic.DEAD_OR_INJURED):
        is_persian_heading = first.text.startswith("تلفات") and has_colon
        return first.use is Use.SINGULAR or is_persian_heading
    is_general = first.topic is not Topic.INJURED
    is_long = len(chain) > 3
    return third.topic in TRIAGE or (has_colon + is_general + is_long) >= 2


def _is_an_afterthought(members: list[Word]) -> bool:
    """ "2 dead: 1 child", or a word such as "none" that is about something else."""
    first, last = members[-3], members[-1]
    if not (isinstance(first, Amount) and isinstance(last, Amount)):
        return last.topic in _MERE_HEADINGS and members[0].topic not in _MERE_HEADINGS
    if not (isinstance(first.value, Figure) and isinstance(last.value, Figure)):
        return False
    if first.value.value == last.value.value == 0:  # Persian says "no" twice
        return True
    return last.counts in (Role.GROUP, Role.ONE) and last.value.value <= first.value.value
