from typing import Self

from pydantic import BaseModel, ConfigDict


class Value(BaseModel):
    """An immutable, checked record that survives a round trip through JSON."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    def but(self, **changes: object) -> Self:
        return self.model_copy(update=changes)
