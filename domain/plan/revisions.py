"""Every plan that has been in force. The newest is the one that is."""

from datetime import datetime

from domain.value import Value


class FileCopy(Value):
    """What one node's plan.toml says."""

    node: str  # empty where the database can have only one
    text: str


class Revision(Value):
    id: int
    text: str
    at: datetime
    actor_id: int | None = None  # None where it came from the file
    taken_from: FileCopy | None = None
    undoes: int | None = None

    @property
    def ref(self) -> str:
        return f"PLAN-{self.id}"
