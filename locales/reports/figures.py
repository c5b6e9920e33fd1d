"""The figures of a report: those that are sure, and those that have to be asked about."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto

from domain.figures import UNKNOWN, Figure, Money, Unknown, total
from locales.figures.tokens import Noun
from locales.reports import injured
from locales.reports.amounts import with_amounts
from locales.reports.claims import Claim, Standing, claims_in
from locales.reports.clauses import Clause, clauses_of
from locales.reports.words import TRIAGE, Role, Topic, scan

LONGEST_REPORT = 4096  # a whole Telegram message

_NOBODY = Figure(value=0)
_BOTH = (Topic.CASUALTIES, Topic.DEAD_OR_INJURED)
_OF_THE_DEAD = (Topic.DEATHS, Topic.MISSING, Topic.LIFELESS)
_OF_THE_INJURED = (Topic.INJURED, *_BOTH, *TRIAGE, Topic.IN_HOSPITAL, Topic.MOVED)
_PLAIN = (Topic.AFFECTED, Topic.LOSS, Topic.COUNTIES, Topic.PROVINCES)
_ASKED_IF_MENTIONED = (Topic.DEATHS, Topic.MISSING, Topic.INJURED, *_BOTH, Topic.AFFECTED)
_TERSE = (Role.LABEL, Role.AMOUNT, Role.LINK, Role.TO, Role.MAGNITUDE)


class Why(Enum):
    UNCLEAR = auto()
    HOUSEHOLDS = auto()
    ADDED = auto()  # its figure is the increase
    DOES_NOT_ADD_UP = auto()
    MAY_HOLD_THE_DEAD = auto()


@dataclass(frozen=True)
class Doubt:
    why: Why
    words: str  # as they were written
    figure: Figure | None = None  # the likeliest


@dataclass
class Figures:
    sure: dict[Noun, Figure | Money | Unknown] = field(default_factory=dict)
    doubts: dict[Noun, Doubt] = field(default_factory=dict)
    # Sure only in a first report: "3 missing" does not take back the dead of an earlier one.
    implied: set[Noun] = field(default_factory=set)
    disrupted: str | None = None  # the words that say which services
    is_terse: bool = False  # there is nothing in it but labels and figures

    @property
    def named(self) -> set[Noun]:
        return {*self.sure, *self.doubts, *([Noun.DISRUPTED] if self.disrupted else [])}


def read_figures(text: str) -> Figures:
    if len(text) > LONGEST_REPORT:
        return Figures()
    clauses = clauses_of(with_amounts(scan(text)))
    claims = claims_in(text, clauses)
    said, doubts = _sifted(claims)
    found = Figures(disrupted=_disrupted(text, clauses))
    _count_the_dead(found, said, doubts)
    _count_the_injured(found, said, doubts, _rest_are_green(claims))
    _ask_about_mentions(found, claims)
    for topic in _PLAIN:
        if topic in doubts:
            found.doubts[Noun(topic)] = doubts[topic]
        elif topic in said and (value := said[topic].value):
            is_bare_loss = topic is Topic.LOSS and isinstance(value, Figure)
            found.sure[Noun(topic)] = Money(amount=value) if is_bare_loss else value
    is_plain = all(word.role in _TERSE for each in clauses for word in each.words)
    found.is_terse = is_plain and {str(each.topic) for each in claims} <= found.sure.keys()
    return found


def _sifted(claims: Sequence[Claim]) -> tuple[dict[Topic, Claim], dict[Topic, Doubt]]:
    """One claim for each topic, or a doubt."""
    by_topic: dict[Topic, list[Claim]] = defaultdict(list)
    for claim in claims:
        if claim.topic in (Topic.MOVED, Topic.AFFECTED) and claim.part_of is Topic.INJURED:
            claim = replace(claim, topic=Topic.IN_HOSPITAL)
        elif claim.topic is Topic.MOVED and claim.standing is Standing.HOUSEHOLDS:
            claim = replace(claim, topic=Topic.AFFECTED)
        if not _is_counted_already(claim):
            by_topic[claim.topic].append(claim)
    said: dict[Topic, Claim] = {}
    doubts: dict[Topic, Doubt] = {}
    for topic, own in by_topic.items():
        sure = [each for each in own if each.standing is Standing.SURE]
        if doubt := _doubt(topic, own, sure):
            doubts[topic] = doubt
        elif sure:
            said[topic] = sure[0]
    return said, doubts


def _is_counted_already(claim: Claim) -> bool:
    within = {Topic.CRITICAL: Topic.RED, Topic.IN_HOSPITAL: Topic.DEATHS}
    return claim.part_of is not None and claim.part_of in (claim.topic, within.get(claim.topic))


def _doubt(topic: Topic, own: list[Claim], sure: list[Claim]) -> Doubt | None:
    if len(sure) > 1 and any(each.value != _NOBODY for each in sure):
        return Doubt(Why.UNCLEAR, _quoted(sure))
    for claim in own:
        match claim.standing:
            case Standing.UNCLEAR:
                return Doubt(Why.UNCLEAR, claim.words)
            case Standing.UNSURE:
                return Doubt(Why.UNCLEAR, claim.words, None if sure else claim.figure)
            case Standing.HOUSEHOLDS if not sure:
                return Doubt(Why.HOUSEHOLDS, claim.words)
            case Standing.ADDED if not sure or own.index(sure[0]) < own.index(claim):
                return Doubt(
                    Why.UNCLEAR if sure else Why.ADDED, claim.words, None if sure else claim.figure
                )
    is_gone = topic is Topic.MISSING and own[0].standing is Standing.WITHDRAWN
    is_asked = topic in _ASKED_IF_MENTIONED and not sure and not is_gone
    return Doubt(Why.UNCLEAR, own[0].words) if is_asked and not _is_a_heading(own[0]) else None


def _is_a_heading(claim: Claim) -> bool:
    """A general word with no figure, which the other clauses may well explain."""
    return claim.standing is Standing.MENTIONED and claim.topic in (Topic.INJURED, *_BOTH)


def _quoted(claims: Iterable[Claim]) -> str:
    return " … ".join(dict.fromkeys(each.words for each in claims))


def _count_the_dead(found: Figures, said: dict[Topic, Claim], doubts: dict[Topic, Doubt]) -> None:
    """The missing count with them."""
    dead, missing = said.get(Topic.DEATHS), said.get(Topic.MISSING)
    both = next((said[each] for each in _BOTH if each in said), None)
    own = [said[each] for each in _OF_THE_DEAD if each in said]
    if doubt := next((doubts[each] for each in _OF_THE_DEAD if each in doubts), None):
        is_all = not own and (Topic.DEATHS in doubts or doubt.why is Why.ADDED)
        found.doubts[Noun.DEATHS] = doubt if is_all else replace(doubt, figure=None)
    elif Topic.LIFELESS in said or any(each.part_of in _OF_THE_DEAD for each in own):
        figures = [each.figure for each in own if each.figure and not each.part_of]
        found.doubts[Noun.DEATHS] = Doubt(Why.UNCLEAR, _quoted(own), total(figures or [_NOBODY]))
    elif dead and dead.figure and (missing is None or missing.figure):
        found.sure[Noun.DEATHS] = total([each.figure for each in own if each.figure])
    elif known := next((each.figure for each in own if each.figure and each.figure.value), None):
        is_ruled_out = both is not None and both.value == _NOBODY
        found.sure[Noun.DEATHS] = known.but(at_least=known.at_least or not is_ruled_out)
        found.implied |= set() if dead and dead.figure else {Noun.DEATHS}
    elif dead:
        found.sure[Noun.DEATHS] = UNKNOWN
    elif both and both.value in (_NOBODY, UNKNOWN):
        found.sure[Noun.DEATHS] = both.value
    elif both and both.topic is Topic.DEAD_OR_INJURED:
        found.doubts[Noun.DEATHS] = Doubt(Why.MAY_HOLD_THE_DEAD, both.words)


def _count_the_injured(
    found: Figures, said: dict[Topic, Claim], doubts: dict[Topic, Doubt], rest_are_green: bool
) -> None:
    own = {topic: claim for topic, claim in said.items() if topic in _OF_THE_INJURED}
    moved = own.pop(Topic.MOVED, None)
    if doubted := [each for each in _OF_THE_INJURED if each in doubts]:
        doubt, is_all = doubts[doubted[0]], doubted == [Topic.INJURED] and not own
        found.doubts[Noun.INJURED] = doubt if is_all else replace(doubt, figure=None)
        return
    if moved and not own:
        found.doubts[Noun.INJURED] = found.doubts[Noun.AFFECTED] = Doubt(Why.UNCLEAR, moved.words)
        return
    counted = injured.count(own, said.get(Topic.DEATHS), rest_are_green)
    if counted.is_queried:
        is_a_sum = len(own) > 1 or Topic.DEATHS in said
        why = Why.DOES_NOT_ADD_UP if is_a_sum else Why.MAY_HOLD_THE_DEAD
        parts = [each for each in said.values() if each.topic in own or each.part_of in own]
        found.doubts[Noun.INJURED] = Doubt(why, _quoted(parts), counted.figure)
        return
    is_unknown = any(each.value == UNKNOWN for each in own.values())
    figure = counted.figure.but(at_least=True) if counted.figure and is_unknown else counted.figure
    values = {
        Noun.INJURED: UNKNOWN if is_unknown and not (figure and figure.value) else figure,
        Noun.IMMEDIATE: counted.red,
        Noun.WALKING: counted.green,
        Noun.DELAYED: UNKNOWN if counted.red and not counted.is_split else None,
    }
    found.sure |= {noun: value for noun, value in values.items() if value}
    found.implied |= {Noun.INJURED} if counted.is_implied else set()


def _ask_about_mentions(found: Figures, claims: Sequence[Claim]) -> None:
    """Of "many were hurt" with no figure anywhere, or of "14 injured, mostly lightly"."""
    for claim in (each for each in claims if each.standing is Standing.MENTIONED):
        doubt, hurt = Doubt(Why.UNCLEAR, claim.words), found.sure.get(Noun.INJURED)
        if _is_a_heading(claim) and not found.named & {Noun.INJURED, Noun.WALKING, Noun.DEATHS}:
            found.doubts[Noun.INJURED] = doubt
        is_light = claim.topic in (Topic.GREEN, Topic.RELEASED) and not claim.is_apart
        has_parts = any(each.topic in TRIAGE and each.figure for each in claims)
        if is_light and not has_parts and isinstance(hurt, Figure) and hurt.value:
            found.doubts[Noun.INJURED] = replace(doubt, figure=hurt)
            del found.sure[Noun.INJURED]


def _rest_are_green(claims: Sequence[Claim]) -> bool:
    greens = (each for each in claims if each.topic in (Topic.GREEN, Topic.RELEASED))
    return any(each.is_apart and each.standing is Standing.MENTIONED for each in greens)


def _disrupted(text: str, clauses: Sequence[Clause]) -> str | None:
    """Its list goes on over the clauses that have no label or figure: "disrupted water, power"."""
    listed: list[str] = []
    for clause in clauses:
        words = clause.words
        label = next((e for e in words if e.topic is Topic.DISRUPTED), None)
        is_open = listed and clause.joint is not Role.STOP
        if label is None and not (is_open and not clause.has(Role.LABEL, Role.AMOUNT)):
            if listed:
                break
            continue
        at = words.index(label) if label else -1
        after = [each for each in words[at + 1 :] if each.role not in (Role.LINK, Role.TO)]
        own = after or [each for each in words[:at] if each.role is not Role.FILLER]
        listed += [text[own[0].start : own[-1].end].strip()] if own else []
    return ", ".join(listed) or None
