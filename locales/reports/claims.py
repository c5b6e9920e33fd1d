"""What each clause says of each topic, in the light of the clauses around it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from itertools import takewhile

from domain.figures import Figure, Money, Unknown, total
from locales.reports.amounts import Amount
from locales.reports.clauses import Clause
from locales.reports.pairing import Pair, pairs_in
from locales.reports.words import NOT_PEOPLE, TRIAGE, Role, Topic, Use

_SOME = (Role.GROUP, Role.ONE)
_ONE = Figure(value=1)


class Standing(Enum):
    SURE = auto()
    MENTIONED = auto()  # with no figure; another clause may give it
    UNCLEAR = auto()
    UNSURE = auto()  # as its writer says
    HOUSEHOLDS = auto()
    ADDED = auto()  # to an earlier figure
    WITHDRAWN = auto()


@dataclass(frozen=True)
class Claim:
    topic: Topic
    value: Figure | Money | Unknown | None
    standing: Standing
    words: str  # its clause, as it was written
    part_of: Topic | None = None
    is_a_tag: bool = False
    is_apart: bool = False  # "15 others", or with no figure "the rest" or "all"

    @property
    def figure(self) -> Figure | None:
        return self.value if isinstance(self.value, Figure) else None


def claims_in(text: str, clauses: Sequence[Clause]) -> list[Claim]:
    paired = [pairs_in(each) for each in clauses]
    claims: list[Claim] = []
    whole: Topic | None = None
    is_in_a_part, last_count = False, 0
    for at, (clause, pairs) in enumerate(zip(clauses, paired, strict=True)):
        is_in_a_part = clause.is_a_part or (is_in_a_part and clause.joint is not Role.STOP)
        if not pairs and last_count:
            claims[-1] = _amended(claims[-1], clause, text, clauses[at - 1])
        has_counted = any(each.standing is Standing.SURE and each.figure for each in claims[-4:])
        own = [_claim(each, clause, text, has_counted) for each in pairs]
        if at and not paired[at - 1] and not is_in_a_part and _shares_a_label(clauses, at):
            own[:1] = [
                _with_those_before(each, clauses[max(at - 2, 0) : at + 1]) for each in own[:1]
            ]
        if claims and last_count and _says_where_they_died(claims[-1], pairs):
            own = [replace(own[0], topic=Topic.DEATHS, standing=Standing.UNCLEAR)]
        for place, claim in enumerate(own):
            is_a_part = (clause.is_a_part and not place) or (is_in_a_part and _is_a_share(claim))
            claims.append(replace(claim, part_of=whole) if is_a_part else claim)
            whole = whole if (is_a_part and whole) or claim.value is None else claim.topic
        last_count = len(own)
    return claims


def _with_those_before(claim: Claim, clauses: Sequence[Clause]) -> Claim:
    """ "Two men and a woman died" is three, where the list is plainly of just these two."""
    *before, earlier, clause = clauses
    plain = (Role.AMOUNT, Role.FILLER, Role.NAME, *_SOME)
    tail = list(takewhile(lambda each: each.role is not Role.LINK, reversed(earlier.words)))
    counts = [each.value for each in tail if isinstance(each, Amount)]
    counts = counts or [_ONE for each in tail if each.role is Role.ONE]
    is_longer = earlier.joint is not Role.STOP and any(map(_ends_with_some, before))
    is_plain = clause.joint is Role.AND and all(each.role in plain for each in tail)
    is_plain = is_plain and _is_of_some(earlier) and _is_of_some(clause)
    match counts, claim.figure:
        case [Figure() as others], Figure() as own if is_plain and not is_longer:
            return replace(claim, value=total([others, own]))
    return replace(claim, standing=Standing.UNCLEAR)


def _says_where_they_died(last: Claim, pairs: Sequence[Pair]) -> bool:
    """ "2 died at the scene and 1 in hospital"."""
    is_a_place = [each.label.text for each in pairs if each.amount] == ["in hospital"]
    return (
        is_a_place
        and last.topic is Topic.DEATHS
        and re.search(r"\b(at|on) ", last.words) is not None
    )


def _is_a_share(claim: Claim) -> bool:
    return claim.topic in (*TRIAGE, Topic.IN_HOSPITAL, Topic.MOVED)


def _claim(pair: Pair, clause: Clause, text: str, has_counted: bool) -> Claim:
    label, amount = pair.label, pair.amount
    value = amount.value if amount else None
    is_of_one = label.use is Use.SINGULAR or (
        clause.has(Role.ONE) and label.topic not in NOT_PEOPLE
    )
    if pair.is_trusted and amount is None and is_of_one and _is_of_one_alone(pair, clause):
        value = _ONE
    return Claim(
        label.topic or Topic.CASUALTIES,
        value,
        _standing(pair, value, clause, has_counted),
        clause.quoted(text),
        is_a_tag=label.use is Use.TAGS,
        is_apart=clause.has(Role.OTHERS, Role.REST) or (clause.has(Role.ALL) and not amount),
    )


def _is_of_one_alone(pair: Pair, clause: Clause) -> bool:
    """ "A woman died", and not "the driver of the bus reports injuries"."""
    if clause.has(Role.NOT, Role.GROUP):
        return False
    if pair.label.use is Use.SINGULAR:
        return True
    people = [at for at, each in enumerate(clause.words) if each.role is Role.ONE]
    at = clause.words.index(pair.label)
    between = clause.words[min(at, people[0]) + 1 : max(at, people[0])]
    is_close = all(each.role in (Role.FILLER, Role.NAME, Role.FOUND) for each in between)
    is_close = is_close and not any(
        re.search(r"\d\D+\d", each.text) for each in between
    )  # two ages
    is_verb = pair.label.text not in ("injuries", "פצועים")
    return len(people) == 1 and is_close and is_verb and not clause.amounts


def _standing(pair: Pair, value: object, clause: Clause, has_counted: bool) -> Standing:
    label, amount = pair.label, pair.amount
    is_missing = label.topic is Topic.MISSING
    if is_missing and clause.has(Role.SAFE) and not clause.is_a_part:
        return Standing.WITHDRAWN
    if not pair.is_trusted or (is_missing and clause.has(Role.FOUND, Role.SAFE)):
        return Standing.UNCLEAR
    if value is None:
        says_more = label.use is Use.VERBS and label.topic in (Topic.DEATHS, Topic.MISSING)
        is_added = clause.has(Role.MORE) and clause.amounts
        says_more = says_more or _follows_a_name(pair, clause)
        return Standing.UNCLEAR if amount or says_more or is_added else Standing.MENTIONED
    if amount and amount.is_withdrawn:
        return Standing.WITHDRAWN
    if amount and amount.counts is Role.HOUSEHOLDS:
        return Standing.HOUSEHOLDS
    if clause.has(Role.OTHERS) and value == Figure(value=0):
        return Standing.MENTIONED  # "no other injuries"
    is_a_total = any(each.role is Role.LINK and each.text not in ":=" for each in clause.words)
    if (clause.has(Role.MORE) and not is_a_total) or (clause.has(Role.OTHERS) and not has_counted):
        return Standing.ADDED
    return Standing.UNSURE if clause.has(Role.UNSURE) or pair.is_a_guess else Standing.SURE


def _follows_a_name(pair: Pair, clause: Clause) -> bool:
    """The number that was taken for a name may have been this label's."""
    before = clause.words[: clause.words.index(pair.label)][-1:]
    return any(each.role is Role.NAME and each.text[-1].isdigit() for each in before)


def _amended(claim: Claim, clause: Clause, text: str, earlier: Clause) -> Claim:
    """By a clause with no label of its own that follows it."""
    amounts = [each for each in clause.amounts if each.is_a_number and not each.is_withdrawn]
    words = text[earlier.words[0].start : clause.words[-1].end].strip()
    unclear = replace(claim, standing=Standing.UNCLEAR, words=words)
    if claim.topic is Topic.MISSING and clause.has(Role.SAFE, Role.FOUND):
        return unclear if clause.is_a_part or not amounts else claim
    if len(amounts) != 1 or clause.is_a_part or clause.has(Role.UNIT, Role.PRESENT):
        return claim
    [amount] = amounts
    others = (each for each in clause.words if each is not amount)
    is_bare = all(each.role in (Role.FILLER, Role.LINK, Role.TIME, Role.AS_OF) for each in others)
    if amount.counts in _SOME:
        is_a_list = clause.joint is not Role.STOP and is_bare and _ends_with_some(earlier)
        return unclear if is_a_list else claim
    if is_bare and amount.value and _replaces(clause, claim):
        return replace(unclear, value=amount.value, standing=Standing.SURE)
    ends_with_it = clause.words[-1] is amount and amount.counts is not Role.HOUSEHOLDS
    return unclear if is_bare or ends_with_it or _leaves_its_label_out(clause) else claim


def _replaces(clause: Clause, claim: Claim) -> bool:
    """ "Not 12 dead, 21", "12 dead, sorry, 21", or "3 more dead, 15 in total"."""
    is_revised = any(each.role is Role.LINK and each.text not in ":=" for each in clause.words)
    is_open = claim.standing in (Standing.WITHDRAWN, Standing.ADDED)
    return is_open or is_revised or clause.joint is Role.BUT


def _leaves_its_label_out(clause: Clause) -> bool:
    """ "2 died in Bam and 3 in Kerman"."""
    roles = [each.role for each in clause.words if each.role not in (Role.FILLER, Role.OTHERS)]
    is_elsewhere = roles[1:2] and roles[1] in (Role.PREPOSITION, Role.TO, Role.LINK, Role.FROM)
    return clause.joint is not Role.STOP and roles[0] is Role.AMOUNT and bool(is_elsewhere)


def _is_of_some(clause: Clause) -> bool:
    return clause.has(*_SOME) or any(each.counts in _SOME for each in clause.amounts)


def _ends_with_some(clause: Clause) -> bool:
    """With people of one kind, so that a list of them may go on."""
    *before, last = clause.words
    is_japanese_order = isinstance(last, Amount) and any(each.role in _SOME for each in before[-1:])
    return is_japanese_order or (last.counts if isinstance(last, Amount) else last.role) in _SOME


def _shares_a_label(clauses: Sequence[Clause], at: int) -> bool:
    """In "2 men and 3 women died", or "1, 200 dead", the figure beside the label is not all."""
    earlier, clause = clauses[at - 1], clauses[at]
    if earlier.is_included or clause.joint not in (Role.AND, Role.COMMA):
        return False
    first, last = clause.words[0], earlier.words[-1]
    if len(earlier.words) == 1 and isinstance(last, Amount) and last.is_a_number:
        is_bare = last.counts is None and not last.is_withdrawn
        if is_bare and isinstance(first, Amount):
            return True
    if isinstance(last, Amount) and last.counts is Role.PEOPLE and not earlier.has(Role.PRESENT):
        return last.is_a_number and (first.is_japanese or clause.joint is Role.AND)
    is_aged = last.role is Role.NAME and earlier.has(*_SOME)
    if clause.joint is Role.AND:
        return _ends_with_some(earlier) or is_aged
    return _is_of_some(clause) and _ends_with_some(earlier)
