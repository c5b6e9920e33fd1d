"""A kind of input that runs beside the soak's main traffic, with people and a pace of its own."""

import random
from abc import ABC, abstractmethod
from typing import ClassVar

from benchmarks.soak.records import Records
from benchmarks.soak.traffic import Traffic


class Kind(ABC):
    cast: ClassVar[dict[int | str, str]] = {}  # nobody else's, so that no dialog takes its words
    seconds_between: ClassVar[float]

    def __init__(self, traffic: Traffic) -> None:
        self.traffic, self.telegram, self.slack = traffic, traffic.telegram, traffic.slack
        self.chance = random.Random(traffic.chance.random())

    async def prepare(self) -> None:  # noqa: B027
        """Before any node has started."""

    async def flow(self) -> None:
        """Begins at once, so that the shortest soak has some of each kind."""
        await self.put_in()
        while await self.traffic.wait_to_go_on(self.chance.uniform(0, 2) * self.seconds_between):
            await self.put_in()

    @abstractmethod
    async def put_in(self) -> None: ...

    async def audit(self, records: Records) -> list[str]:
        """Of what is no item. Those are audited together, by what `Traffic.item` was told."""
        return []
