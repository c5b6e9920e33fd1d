"""Everything that the running procedures have registered, found by its type."""

from collections.abc import Iterable
from typing import Any, Protocol, TypeVar


class Keyed(Protocol):
    @property
    def key(self) -> str: ...


Hook = TypeVar("Hook")
KeyedHook = TypeVar("KeyedHook", bound=Keyed)


class Registry:
    """It knows no kind of hook, so each mechanism can define its own."""

    def __init__(self, parts: Iterable[object]) -> None:
        distinct = {id(part): part for part in parts}.values()  # two procedures may share one
        self._parts = sorted(distinct, key=lambda part: getattr(part, "order", 0))
        self._lists: dict[type, list[Any]] = {}
        self._tables: dict[type, dict[str, Any]] = {}

    def all(self, kind: type[Hook]) -> list[Hook]:
        """By their `order` where they have one, and otherwise as registered."""
        if kind not in self._lists:
            self._lists[kind] = [part for part in self._parts if isinstance(part, kind)]
        return self._lists[kind]

    def by_key(self, kind: type[KeyedHook]) -> dict[str, KeyedHook]:
        if kind not in self._tables:
            self._tables[kind] = {part.key: part for part in self.all(kind)}
        return self._tables[kind]
