"""Time is handed to whatever needs it, so that a drill or a test can move it."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime

Clock = Callable[[], datetime]


@dataclass
class SimulatedClock:
    now: datetime

    def __call__(self) -> datetime:
        return self.now
