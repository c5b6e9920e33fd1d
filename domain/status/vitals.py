"""How the running parts of this process are doing, by their own account."""

from collections import Counter
from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum

from domain.status.breaches import Breach


class Duty(StrEnum):
    RECEIVING = "receiving"
    SENDING = "sending"


@dataclass
class Pulse:
    failing_since: datetime | None = None
    worked_at: datetime | None = None

    def beat(self, now: datetime) -> None:
        self.failing_since, self.worked_at = None, now

    def rest(self) -> None:
        """With nothing left to do it is not failing, though nothing has been seen to work."""
        self.failing_since = None

    def fail(self, now: datetime) -> None:
        self.failing_since = self.failing_since or now


@dataclass
class Vitals:
    pulses: dict[tuple[str, Duty], Pulse] = field(default_factory=dict)
    storing: Pulse = field(default_factory=Pulse)
    counts: Counter[tuple[str, str]] = field(default_factory=Counter)  # by platform and outcome
    breaches: list[Breach] = field(default_factory=list)  # at the watchdog's last look

    def pulse(self, platform: str, duty: Duty) -> Pulse:
        return self.pulses.setdefault((platform, duty), Pulse())

    @property
    def platforms(self) -> list[str]:
        return list(dict.fromkeys(platform for platform, _duty in self.pulses))

    def failing_since(self, platform: str) -> datetime | None:
        moments = (self.pulses.get((platform, duty), Pulse()).failing_since for duty in Duty)
        return min(filter(None, moments), default=None)

    def has_worked_since(self, platform: str, moment: datetime) -> bool:
        worked = (self.pulses.get((platform, duty), Pulse()).worked_at for duty in Duty)
        return any(at and at > moment for at in worked)
