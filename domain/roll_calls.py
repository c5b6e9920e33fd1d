"""The roll call mechanism: a message to many, each reply tracked, the silent chased."""

from datetime import datetime
from enum import IntEnum
from typing import NamedTuple, Self

from domain.messages import Kind, Message
from domain.people.members import Person
from domain.relations import Topic
from domain.text import Text
from domain.value import Value


class Chase(IntEnum):
    """How far the chase of one silent person has got."""

    ASKED = 0
    ASKED_AGAIN = 1
    FIRST_DEPUTY = 2
    SECOND_DEPUTY = 3
    GIVEN_UP = 4


class RollCall(Value):
    subject: str  # also the card key of its messages
    message: Message
    replies: dict[str, Text]
    heading: Text  # of the tally
    tally_kind: Kind
    watcher_ids: tuple[int, ...]
    chased: bool
    reminder: Text | None = None  # heads it when somebody is asked again
    phoner_ids: tuple[int, ...] = ()  # get a list of whom paging has not raised
    chase_minutes: int | None = None  # in place of the plan's
    superseded: bool = False
    topic: Topic | None = None  # None for an outside procedure's

    @property
    def tally_card(self) -> str:
        return f"{self.subject} tally"


class Entry(Value):
    subject: str
    person_id: int
    asked_at: datetime
    place: int = 0  # in the order of calling
    chase: Chase = Chase.ASKED
    deputy_ids: tuple[int, ...] = ()  # those who have been asked in their place
    reply: str | None = None
    replied_by: int | None = None
    replied_at: datetime | None = None

    def stepped(self, person: Person, reachable: set[int]) -> Self:
        """After the next step of the chase that can reach somebody."""
        steps = (Chase.ASKED_AGAIN, Chase.FIRST_DEPUTY, Chase.SECOND_DEPUTY)
        for step, asked in zip(steps, (person.id, *person.deputy_slots), strict=True):
            if step > self.chase and asked in reachable:
                deputy = () if step is Chase.ASKED_AGAIN else (asked,)
                return self.but(chase=step, deputy_ids=(*self.deputy_ids, *deputy))
        return self.but(chase=Chase.GIVEN_UP)


class Count(NamedTuple):
    group: str | None
    reply: str | None
    people: int
