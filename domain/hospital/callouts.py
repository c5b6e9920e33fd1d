"""A hospital's major incident: its state, who holds which card, and its counts."""

import math
from collections.abc import Mapping, Sequence
from datetime import datetime
from enum import StrEnum

from domain.forms import Answer
from domain.messages import EXERCISE_PREFIX
from domain.people.members import Permission, Person
from domain.relations import Purpose, Topic
from domain.text import Text, _
from domain.value import Value

SHARES: dict[int, Text] = {100: _("All staff"), 70: _("50–70% of staff"), 30: _("30% of staff")}


class Stage(StrEnum):
    STANDBY = "standby"
    DECLARED = "declared"
    STOOD_DOWN = "stood-down"


class Holding(Value):
    card: str
    person_id: int
    since: datetime
    note: str = ""  # from whoever handed it over


class BedCount(Value):
    unit: str
    hospital: str  # empty for our own
    free: Answer
    at: datetime


class Volunteer(Value):
    badge: int
    name: str
    signed_in: datetime
    signed_out: datetime | None = None


class Arrival(Value):
    """One triage decision. A later one for the same band replaces it. There is no name."""

    number: int
    band: int
    category: str
    by_id: int


class Callout(Value):
    ref: str
    stage: Stage
    facts: dict[str, Answer]
    earlier: tuple[dict[str, Answer], ...] = ()  # the facts of other incidents, which still go on
    started_by: int
    started_at: datetime
    declared_at: datetime | None = None
    share: int = 0
    burns: bool = False
    holdings: tuple[Holding, ...] = ()
    arrivals: tuple[Arrival, ...] = ()
    beds: tuple[BedCount, ...] = ()
    volunteers: tuple[Volunteer, ...] = ()

    @property
    def kind(self) -> str:
        """What has happened, in the words of whoever reported it."""
        answer = self.facts.get("kind")
        return answer if isinstance(answer, str) else ""

    @property
    def is_exercise(self) -> bool:
        return self.ref.startswith(EXERCISE_PREFIX)

    @property
    def topic(self) -> Topic:
        return (Purpose.CALLOUT if self.declared_at else Purpose.STANDBY).of(self.ref)

    @property
    def roll_call(self) -> str:
        return self.topic.subject

    @property
    def patients(self) -> dict[int, Arrival]:
        return {each.band: each for each in self.arrivals}

    def holders(self, card: str) -> list[Holding]:
        return [each for each in self.holdings if each.card == card]

    def cards_of(self, person: Person) -> list[str]:
        return [each.card for each in self.holdings if each.person_id == person.id]


def by_department(order: Sequence[str], people: Sequence[Person]) -> dict[str, list[Person]]:
    """Each person is on the first list that names them. A list's managers lead it."""
    lists: dict[str, list[Person]] = {key: [] for key in order}
    for person in sorted(people, key=lambda each: not each.may(Permission.MANAGE)):
        if key := next((key for key in order if key in person.groups or key in person.roles), None):
            lists[key].append(person)
    return {key: members for key, members in lists.items() if members}


def calling_order(lists: Mapping[str, list[Person]], share: int) -> list[Person]:
    """The head of every list first, in the plan's order, and then on through each list."""
    called = [members[: math.ceil(len(members) * share / 100)] for members in lists.values()]
    return [members[0] for members in called] + [each for members in called for each in members[1:]]
