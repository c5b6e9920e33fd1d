"""A checked plan as plain values, with every default filled in, as TOML would hold them."""

from datetime import time
from decimal import Decimal
from enum import Enum
from typing import Any
from zoneinfo import ZoneInfo

from pydantic import BaseModel

from domain.plan.parsing import Table


def table_of(checked: BaseModel) -> Table:
    table: Table = plain(checked.model_dump())
    return table


def plain(value: object) -> Any:
    match value:
        case dict():
            return {plain(key): plain(each) for key, each in value.items() if each is not None}
        case list() | tuple():
            return [plain(each) for each in value]
        case Enum():
            return value.value
        case time():
            return f"{value:%H:%M}"
        case Decimal():
            return float(value)
        case ZoneInfo():
            return value.key
        case _:
            return value


def value_at(table: Table, path: tuple[str, ...]) -> Any:
    found: Any = table
    for key in path:
        found = found.get(key) if isinstance(found, dict) else None
    return found
