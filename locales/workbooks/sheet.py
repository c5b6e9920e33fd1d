"""A sheet of any format, and a cell's value as text."""

import contextlib
import re
import warnings
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, time
from functools import lru_cache

from domain.limits import TABLE_COLUMNS, TABLE_ROWS
from domain.text import Refusal, _
from locales.figures.tokens import MULTIPLIERS, Noun, Sort, tokenise
from locales.folding import fold

Lines = Iterator[tuple[int, list[str]]]  # each row with its number, from 1

_LITERAL = re.compile(r'"([^"]*)"|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|\\(.)|([$¥￥₪€£﷼])')


@dataclass(frozen=True)
class Merge:
    lines: range
    columns: range  # from 0


@dataclass(frozen=True)
class Sheet:
    rows: Callable[[], Lines]
    name: str = ""
    merges: Sequence[Merge] = ()  # each has its value in its first cell only

    def __call__(self) -> Lines:
        return self.rows()


def too_large(rows: int = TABLE_ROWS, columns: int = TABLE_COLUMNS) -> Refusal:
    limits = _(
        "A table may have up to {rows} rows and {columns} columns.", rows=rows, columns=columns
    )
    return Refusal(limits)


@contextlib.contextmanager
def reading() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions that we skip
            yield
    except Refusal:
        raise
    except Exception:  # a damaged file can raise nearly anything in there
        problem = _("That workbook cannot be opened. Save it as xlsx, with no password, or as CSV.")
        raise Refusal(problem) from None


def as_text(value: object, number_format: str = "") -> str:
    match value:
        case None:
            return ""
        case bool():
            return "yes" if value else "no"
        case int() | float() if "%" in number_format:
            return f"{value:%}"
        case int() | float():
            return _with_its_unit(number_format).format(_number(value, number_format))
        case date() | time():
            return value.isoformat()
        case _:
            return str(value)


def _number(value: float, number_format: str) -> str:
    if value != int(value):
        return f"{value:.6f}"  # so that 1.234 cannot be taken for a thousand and more
    # A phone number's leading zero lives only in its format, such as 000-0000000.
    is_padded = number_format.startswith("00") and "." not in number_format
    return str(int(value)).zfill(number_format.count("0") if is_padded else 0)


@lru_cache(maxsize=256)
def _with_its_unit(number_format: str) -> str:
    """A pattern such as "{} 千 円". Other words in a format are decoration, and are dropped."""
    positive = number_format.partition(";")[0]
    literals = "".join("".join(each) for each in _LITERAL.findall(positive))
    tokens = tokenise(fold(literals.replace("\\", "¥")))  # which is the yen sign in Shift-JIS
    # With a comma at its end the format itself divides, and the cell holds the whole sum.
    is_scaled = re.search(r"[0#],+(?![0#,])", _LITERAL.sub("", positive))
    money = [e.text for e in tokens if e.sort is Sort.CURRENCY or e.name == Noun.OTHER_CURRENCY]
    scale = [] if is_scaled else [each.text for each in tokens if each.sort in MULTIPLIERS]
    counted = [each.text for each in tokens if each.name == Noun.OTHER_UNIT]
    return " ".join(["{}", *scale, *money, *counted])
