from typing import Self

from pydantic import BaseModel, ConfigDict, Field, SerializeAsAny

# For a union whose members cannot be mistaken for one another. Trying them all is slow, so the
# first that fits is read, and each is written as what it is.
PLAIN_UNION = (Field(union_mode="left_to_right"), SerializeAsAny())  # type: ignore[type-arg]


class Value(BaseModel):
    """An immutable, checked record that survives a round trip through JSON."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    def but(self, **changes: object) -> Self:
        return self.model_copy(update=changes)
