"""Cuts a report into clauses, and joins the labels that speak of the same people."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from locales.reports.amounts import Amount
from locales.reports.words import NOT_PEOPLE, TRIAGE, Role, Topic, Use, Word

_BREAKS = (Role.COMMA, Role.STOP, Role.AND, Role.TURN, Role.BUT, Role.OPEN, Role.CLOSE)
_OPENS_A_PART = (Role.INCLUDING, Role.OF_THEM, Role.OPEN)
_HURT = (Topic.INJURED, Topic.CASUALTIES)
_TAKEN = (Topic.IN_HOSPITAL, Topic.MOVED)
_LONGEST_GAP, _LONGEST_INSERTION = 4, 16


@dataclass
class Clause:
    joint: Role  # what parts it from the one before
    words: list[Word] = field(default_factory=list)
    is_included: bool = False  # in the one that follows, as Japanese puts it

    @property
    def is_a_part(self) -> bool:
        return self.joint in _OPENS_A_PART

    @property
    def amounts(self) -> list[Amount]:
        return [each for each in self.words if isinstance(each, Amount)]

    def has(self, *roles: Role) -> bool:
        return any(each.role in roles for each in self.words)

    def quoted(self, text: str) -> str:
        return text[self.words[0].start : self.words[-1].end].strip()


def clauses_of(words: Sequence[Word]) -> list[Clause]:
    words = _joined_labels(_without_plain_brackets(_without_insertions(words)))
    clauses = [Clause(Role.STOP)]
    for at, word in enumerate(words):
        current, following = clauses[-1], words[at + 1 : at + 2]
        if word.role is Role.OF_THEM and _follows_its_amount(current, following):
            clauses.append(Clause(Role.OF_THEM, [current.words.pop()]))
        elif word.role in (*_BREAKS, *_OPENS_A_PART, Role.INCLUDED):
            current.is_included = word.role is Role.INCLUDED
            if current.words or word.role in (*_OPENS_A_PART, Role.STOP, Role.AND, Role.BUT):
                clauses.append(Clause(word.role))
        elif isinstance(word, Amount) and word.is_withdrawn and current.has(Role.NOT, Role.FROM):
            clauses.append(Clause(Role.NOT, [word]))
        else:
            current.words.append(word)
    return [each for each in clauses if each.words]


def _follows_its_amount(clause: Clause, following: Sequence[Word]) -> bool:
    """ "3 of them died", as against "of whom 3 died"."""
    is_after_one = bool(clause.words) and isinstance(clause.words[-1], Amount)
    return is_after_one and not any(isinstance(each, Amount) for each in following)


def _without_insertions(words: Sequence[Word]) -> list[Word]:
    """In "six people, including two children, were killed" the label is the six's."""
    kept: list[Word] = []
    at = 0
    while at < len(words):
        kept.append(words[at])
        at += 1 + _length_of_insertion(words, at)
    return kept


def _length_of_insertion(words: Sequence[Word], at: int) -> int:
    amount, later = words[at], words[at + 1 : at + _LONGEST_INSERTION]
    roles = [each.role for each in later]
    is_labelled = any(each.role in (Role.LABEL, Role.LINK) for each in words[max(at - 1, 0) : at])
    if not isinstance(amount, Amount) or Role.LABEL not in roles or is_labelled:
        return 0
    inserted = later[: roles.index(Role.LABEL)]
    opening = [role for role in roles[:2] if role not in (Role.COMMA, Role.OPEN)][:1]
    is_of_some = all(e.counts in (Role.GROUP, Role.ONE) for e in inserted if isinstance(e, Amount))
    is_one = opening == [Role.INCLUDING] and Role.STOP not in roles[: len(inserted)]
    return len(inserted) if is_one and is_of_some and not amount.is_japanese else 0


def _without_plain_brackets(words: Sequence[Word]) -> list[Word]:
    """Those of "red (P1): 5" and "dead (3)" part nothing, and "(+3)" adds nothing to a total."""
    kept: list[Word] = []
    for word in words:
        kept.append(word)
        match [each.role for each in kept[-4:]]:
            case [Role.LABEL, Role.OPEN, Role.LABEL | Role.AMOUNT, Role.CLOSE]:
                kept[-3:] = [kept[-2]]
            case [Role.OPEN, Role.MORE, Role.AMOUNT, Role.CLOSE] | [
                Role.OPEN,
                Role.AMOUNT,
                Role.MORE,
                Role.CLOSE,
            ]:
                del kept[-4:]
            case [Role.AMOUNT, Role.OPEN, Role.AMOUNT, Role.CLOSE] if _are_households(kept[-4]):
                kept[-4:] = [kept[-2]]
    return kept


def _are_households(word: Word) -> bool:
    return isinstance(word, Amount) and word.counts is Role.HOUSEHOLDS


def _joined_labels(words: Sequence[Word]) -> list[Word]:
    kept: list[Word] = []
    for at, word in enumerate(words):
        if word.role is Role.LABEL and _begins_a_name(word, words[at + 1 : at + 2]):
            word = Word(Role.PREPOSITION, word.text, word.start, word.end)
        if word.use is Use.VERBS and _is_said_of_things(kept[-3:], words[at + 1 : at + 3]):
            word = Word(Role.OTHER, word.text, word.start, word.end)
        back = _label_just_before(kept) if word.role is Role.LABEL else None
        joined = _as_one(kept[back:], word, kept[:back], words[at + 1 : at + 3]) if back else None
        if back and joined:
            del kept[back:]
        kept.append(joined or word)
    return kept


def _is_said_of_things(earlier: Sequence[Word], later: Sequence[Word]) -> bool:
    """ "80 cows died"."""
    spoken = [each for each in earlier if each.role is not Role.FILLER]
    is_counted = bool(spoken) and spoken[-1].role is Role.UNIT and spoken[-1].text[0].isdigit()
    is_a_measure = is_counted and re.search("km|mile|met|hour|min|day|%", spoken[-1].text)
    return is_counted and not is_a_measure and not _has_amount(later)


def _begins_a_name(label: Word, following: Sequence[Word]) -> bool:
    """ "District hospital", استان کرمان."""
    is_an_area = label.topic in (Topic.COUNTIES, Topic.PROVINCES)
    is_plural = label.text.endswith(("s", "ים", "ות")) or label.is_japanese
    return (
        is_an_area and not is_plural and any(e.role in (Role.OTHER, Role.UNIT) for e in following)
    )


def _label_just_before(kept: list[Word]) -> int | None:
    """As an index from the end."""
    between = (Role.FILLER, Role.LINK, Role.AND, Role.OR, Role.TO, Role.NAME, Role.ONE, Role.GROUP)
    for back, word in enumerate(reversed(kept[-_LONGEST_GAP:]), start=1):
        if word.role is Role.LABEL:
            return -back
        if word.role not in between:
            break
    return None


def _as_one(
    since: list[Word], second: Word, earlier: list[Word], later: Sequence[Word]
) -> Word | None:
    first, *gap = since
    topics = {first.topic, second.topic}
    use = Use.SINGULAR if Use.SINGULAR in (first.use, second.use) else first.use
    both = replace(first, text=f"{first.text} {second.text}", end=second.end, use=use)
    if any(each.role in (Role.AND, Role.OR) or each.text == "עד" for each in gap):
        is_numbered = any(isinstance(each, Amount) and each.is_a_number for each in later)
        has_own = _has_amount(earlier[-1:]) and _has_amount(later) and is_numbered
        topic = None if has_own or use is Use.SINGULAR else _either(topics)
        return replace(both, topic=topic) if topic else None
    if first.topic in (*_HURT, *_TAKEN) and second.topic in TRIAGE:
        return replace(both, topic=second.topic, use=use if use is Use.SINGULAR else second.use)
    is_taken = second.topic in (*_TAKEN, Topic.AFFECTED) and second.use is not Use.BEFORE
    if first.topic in (*TRIAGE, *_HURT) and is_taken and not _has_amount(later):
        return replace(both, topic=Topic.INJURED if first.topic in _HURT else first.topic)
    is_the_same = (
        len(topics) == 1
        or (first.topic, second.topic) == (Topic.LIFELESS, Topic.INJURED)
        or topics == {Topic.GREEN, Topic.RELEASED}
    )
    return both if is_the_same or (first.topic in TRIAGE and second.topic in _HURT) else None


def _has_amount(words: Sequence[Word]) -> bool:
    """Of its own, straight after it."""
    return any(isinstance(each, Amount) for each in words) and words[0].role not in _BREAKS


def _either(topics: set[Topic | None]) -> Topic | None:
    """What one figure for two labels counts."""
    if topics & set(NOT_PEOPLE):
        return None
    if topics == {Topic.DEATHS, Topic.MISSING}:
        return Topic.DEATHS
    if topics <= {Topic.CRITICAL, Topic.RED, Topic.YELLOW}:
        return Topic.YELLOW if Topic.YELLOW in topics else Topic.RED
    if topics <= set(TRIAGE) or topics == set(_HURT):
        return Topic.CASUALTIES
    is_mixed = topics & {Topic.DEATHS, Topic.MISSING} and topics & {*_HURT, *TRIAGE}
    return Topic.DEAD_OR_INJURED if is_mixed else None
