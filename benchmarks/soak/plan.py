"""Changes of the plan from another process, each of which must be one revision."""

import asyncio
import re
from pathlib import Path

from benchmarks.soak.kind import Kind
from benchmarks.soak.records import Records, exactly_once
from benchmarks.soak.traffic import Traffic
from domain.plan.parsing import parse_plan
from tests.support.program import opsroom

TRIES = 10


class PlanChanges(Kind):
    seconds_between = 30  # each starts a Python, on the cores that the nodes need

    def __init__(self, traffic: Traffic) -> None:
        super().__init__(traffic)
        self.names: list[str] = []
        self.faults: list[str] = []

    async def put_in(self) -> None:
        """A node that starts meanwhile also applies the edit, and only one of the two may."""
        await self.traffic.pause(self.chance.uniform(2, 5))  # or it would be the first plan
        self.names.append(self.traffic.new_text("plan"))
        _rename(self.names[-1])
        for _try in range(TRIES):
            result = await opsroom("plan", "apply", "--yes")
            if result.code != 2:  # refused: the database is away, or a node came between
                break
            self.traffic.faults["plan refused"] += 1
            await asyncio.sleep(1)
        if result.code:
            self.faults.append(f"plan apply exited with {result.code}: {result.err}")

    async def audit(self, records: Records) -> list[str]:
        revisions = await records.store.plans.newest(await records.store.plans.number_in_force())
        names = [name for each in revisions if (name := parse_plan(each.text).name) != "Soak"]
        faults = self.faults + exactly_once("plan changes", self.names, names)
        return faults if names[:1] == self.names[-1:] else [*faults, "an old plan is in force"]


def _rename(name: str) -> None:
    """Whole or not at all, since a node may read the file at any moment."""
    file, draft = Path("plan.toml"), Path("plan.edited")
    draft.write_text(re.sub("(?m)^name = .*", f'name = "{name}"', file.read_text(), count=1))
    draft.replace(file)
