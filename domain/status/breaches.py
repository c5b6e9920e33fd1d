"""A promise that is not being kept just now."""

from dataclasses import dataclass
from enum import StrEnum

from domain.text import Text, _, labelled, listed, typed

MOST_NAMED = 10


class Promise(StrEnum):
    CLOCK = "clock"  # whatever is unresolved has a live deadline
    DEADLINES_WORK = "deadlines-work"  # and no deadline keeps failing
    REACH = "reach"  # its page would go to somebody who can be reached
    HOLDER = "holder"  # nothing is held by somebody who is gone
    DELIVERY = "delivery"  # no urgent message has waited past its time


@dataclass(frozen=True)
class Breach:
    promise: Promise
    subjects: tuple[str, ...]  # references, where there are any

    @property
    def is_own_fault(self) -> bool:
        """No restart mends a gap in staffing."""
        return self.promise is not Promise.REACH

    @property
    def text(self) -> Text:
        more = ["…"] if len(self.subjects) > MOST_NAMED else []
        return labelled(_PROBLEMS[self.promise], listed([*self.subjects[:MOST_NAMED], *more]))

    @property
    def remedy(self) -> Text:
        if self.is_own_fault:
            return _(
                "Follow these up by phone, and check the service: {command}",
                command="opsroom doctor",
            )
        return _("Bring in somebody to page: {command}", command=typed("invite oncall"))


_PROBLEMS: dict[Promise, Text] = {
    Promise.CLOCK: _("Unresolved, and no clock is running"),
    Promise.DEADLINES_WORK: _("Timed work keeps failing"),
    Promise.REACH: _("Unresolved, and nobody can be paged"),
    Promise.HOLDER: _("Held by somebody who is gone"),
    Promise.DELIVERY: _("Urgent messages have not left"),
}
