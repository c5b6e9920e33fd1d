"""The injured who count are red and yellow. A report may give a total, its parts, or both."""

from collections.abc import Mapping
from dataclasses import dataclass

from domain.figures import Figure, total
from locales.reports.claims import Claim
from locales.reports.words import TRIAGE, Topic

_NOBODY = Figure(value=0)


@dataclass(frozen=True)
class Injured:
    figure: Figure | None = None
    red: Figure | None = None
    green: Figure | None = None
    is_queried: bool = False  # `figure` is then only the likeliest
    is_implied: bool = False  # by parts that may not be all
    is_split: bool = True  # those who are not red are known to be yellow


def count(said: Mapping[Topic, Claim], dead: Claim | None, rest_are_green: bool) -> Injured:
    red = _sum(said, Topic.CRITICAL, Topic.RED)
    yellow, green = _sum(said, Topic.YELLOW), _sum(said, Topic.GREEN, Topic.RELEASED)
    serious = total([each for each in (red, yellow) if each] or [_NOBODY])
    everyone = total([serious, green or _NOBODY])
    parts = [claim for topic, claim in said.items() if topic in TRIAGE]
    whole = _the_total(said, everyone if parts else None)

    def result(figure: Figure | None, **how: bool) -> Injured:
        return Injured(figure, red, green, **how)

    if whole is None or whole.figure is None:
        if not parts or (red and yellow) or (green and serious.value):
            return result(serious if parts else None)
        if serious.value:
            return result(None if parts[0].is_a_tag else serious, is_implied=True)
        is_only_light = green and green.value and not parts[0].is_a_tag
        return result(_NOBODY if is_only_light else None, is_implied=True)

    size, deaths = whole.figure, dead.figure if dead else None
    if whole.topic is Topic.IN_HOSPITAL and _are_beside(said, whole):
        return result(size)
    sums = [everyone, total([everyone, deaths or _NOBODY])]
    if parts and (any(_is_about(size, each) for each in sums) or rest_are_green):
        return result(serious, is_queried=serious.value > size.value)
    if dead and deaths and (dead.part_of is whole.topic or whole.topic is Topic.DEAD_OR_INJURED):
        living = _less(size, deaths)
        is_plain = living and not parts and whole.topic is not Topic.INJURED
        return result(living, is_queried=not is_plain)
    if not _are_the_injured(whole, dead):
        return result(None if whole.topic is Topic.DEAD_OR_INJURED else size, is_queried=True)
    if not parts:
        return _by_hospital(size, said.get(Topic.IN_HOSPITAL), rest_are_green)
    return _beside_parts(whole, size, said, Injured(serious, red, green))


def _are_beside(said: Mapping[Topic, Claim], taken: Claim) -> bool:
    """ "9 admitted and 31 treated at the scene": the light cases are not among those taken."""
    others = [each for each in said.values() if each is not taken]
    return all(
        each.topic in (Topic.GREEN, Topic.RELEASED)
        and not each.part_of
        and (each.topic is Topic.RELEASED or _is_more(each.figure, taken.figure))
        for each in others
    )


def _is_more(one: Figure | None, other: Figure | None) -> bool:
    return one is not None and other is not None and one.value > other.value


def _beside_parts(
    whole: Claim, size: Figure, said: Mapping[Topic, Claim], parts: Injured
) -> Injured:
    """A total, and parts that do not make it up."""
    serious, red, green = parts.figure or _NOBODY, parts.red, parts.green
    claims = [claim for topic, claim in said.items() if topic in TRIAGE]
    is_marked = any(each.part_of for each in claims)
    as_on_the_form = all(each.is_a_tag for each in claims) and not is_marked
    topics = list(said)
    is_first = topics.index(whole.topic) < min(topics.index(each.topic) for each in claims)
    if size.value == serious.value and (Topic.YELLOW in said or not is_marked):
        return Injured(size, red, green)
    is_apart = whole.is_apart or any(each.is_apart for each in claims)
    is_complete = red and Topic.YELLOW in said
    if is_apart or is_complete or not (is_first or as_on_the_form):
        return Injured(serious if is_complete else None, red, green, is_queried=True)
    if green is None or as_on_the_form:
        taken = said.get(Topic.IN_HOSPITAL)
        is_queried = taken is not None and taken.figure != size
        return Injured(size, red, green, is_queried=is_queried, is_split=as_on_the_form)
    left = _less(size, green)
    taken = said.get(Topic.IN_HOSPITAL)
    is_borne_out = taken is not None and taken.figure == left
    is_sure = left and (is_borne_out or (is_marked and not serious.value))
    return Injured(left, red, green, is_queried=not is_sure, is_split=False)


def _by_hospital(size: Figure, taken: Claim | None, rest_are_green: bool) -> Injured:
    """The injured who count are those who need a hospital."""
    if taken is None or taken.figure is None:
        return Injured(_NOBODY, green=size) if rest_are_green else Injured(size)
    if taken.figure.value == size.value:
        return Injured(size)
    is_a_share = (taken.part_of or rest_are_green) and taken.figure.value < size.value
    return Injured(taken.figure) if is_a_share else Injured(size, is_queried=True)


def _the_total(said: Mapping[Topic, Claim], everyone: Figure | None) -> Claim | None:
    for topic in (Topic.INJURED, Topic.DEAD_OR_INJURED, Topic.CASUALTIES):
        if topic in said and said[topic].figure:
            return said[topic]
    taken = said.get(Topic.IN_HOSPITAL)
    if taken is None or taken.figure is None or everyone is None:
        return taken
    green = _sum(said, Topic.GREEN, Topic.RELEASED)
    if green == everyone and not any(each.part_of for each in said.values()):
        return taken
    return taken if taken.figure.value > everyone.value else None


def _are_the_injured(whole: Claim, dead: Claim | None) -> bool:
    """Hebrew's "casualties" are, once the dead have a figure of their own."""
    if whole.topic in (Topic.INJURED, Topic.IN_HOSPITAL) or whole.figure == _NOBODY:
        return True
    is_ruled_out = dead is not None and dead.figure == _NOBODY
    is_beside_the_dead = dead is not None and "נפגע" in whole.words
    return whole.topic is Topic.CASUALTIES and (is_ruled_out or is_beside_the_dead)


def _sum(said: Mapping[Topic, Claim], *topics: Topic) -> Figure | None:
    figures = [figure for each in topics if each in said and (figure := said[each].figure)]
    return total(figures) if figures else None


def _is_about(size: Figure, parts: Figure) -> bool:
    slack = size.value // 10 if size.about else 0
    return size.least - slack <= parts.value <= size.value + slack


def _less(size: Figure, part: Figure) -> Figure | None:
    if part.value > size.least or part.low is not None:
        return None
    low = None if size.low is None else size.low - part.value
    return size.but(value=size.value - part.value, low=low)
