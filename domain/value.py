from typing import Self

from pydantic import BaseModel, ConfigDict, Field, SerializeAsAny

# For a union whose members cannot be mistaken for one another. Trying them all is slow, so the
# first that fits is read, and each is written as what it is.
PLAIN_UNION = (Field(union_mode="left_to_right"), SerializeAsAny())  # type: ignore[type-arg]


class Value(BaseModel):
    """An immutable, checked record that survives a round trip through JSON."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    def but(self, **changes: object) -> Self:
        """As `model_copy`, in half the time: a Value has no extra or private fields to copy."""
        copy, put = object.__new__(type(self)), object.__setattr__  # its own is frozen
        put(copy, "__dict__", self.__dict__ | changes)
        put(copy, "__pydantic_fields_set__", self.__pydantic_fields_set__.union(changes))
        put(copy, "__pydantic_extra__", None)
        put(copy, "__pydantic_private__", None)
        return copy
