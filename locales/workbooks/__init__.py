"""Reads the sheets of an xlsx file as text."""

import contextlib
import io
import warnings
import zipfile
from collections.abc import Callable, Iterator
from datetime import date, time
from functools import partial
from typing import Any

from domain.limits import TABLE_COLUMNS, TABLE_ROWS, UNPACKED_BYTES
from domain.text import Refusal, _

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_EXCEL))


def too_large(rows: int = TABLE_ROWS, columns: int = TABLE_COLUMNS) -> Refusal:
    limits = _(
        "A table may have up to {rows} rows and {columns} columns.", rows=rows, columns=columns
    )
    return Refusal(limits)


def sheets(content: bytes) -> Iterator[Callable[[], Iterator[tuple[int, list[str]]]]]:
    import openpyxl  # slow to load, and seldom needed

    with _reading():
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(member.file_size for member in archive.infolist()) > UNPACKED_BYTES:
                raise too_large()
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    for sheet in book.worksheets:
        if sheet.sheet_state == "visible":
            yield partial(_rows, sheet)


def _rows(sheet: Any) -> Iterator[tuple[int, list[str]]]:
    sheet.reset_dimensions()  # some programs save a wrong size, which would cut rows off
    rows = enumerate(sheet.iter_rows(), start=1)
    while True:
        with _reading():
            line, cells = next(rows, (0, ()))
        if not line:
            return
        yield line, [_as_text(cell) for cell in cells]


@contextlib.contextmanager
def _reading() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions that we skip
            yield
    except Refusal:
        raise
    except Exception:  # a damaged file can raise nearly anything in there
        problem = _("That workbook cannot be opened. Save it as xlsx, with no password, or as CSV.")
        raise Refusal(problem) from None


def _as_text(cell: Any) -> str:
    match value := cell.value:
        case None:
            return ""
        case bool():
            return "yes" if value else "no"
        case int() | float() if "%" in cell.number_format:
            return f"{value:%}"
        case int() | float() if value == int(value):
            # A phone number's leading zero lives only in its format, such as 000-0000000.
            is_padded = cell.number_format.startswith("00") and "." not in cell.number_format
            return str(int(value)).zfill(cell.number_format.count("0") if is_padded else 0)
        case float():
            return f"{value:.6f}"  # so that 1.234 cannot be taken for a thousand and more
        case date() | time():
            return value.isoformat()
        case _:
            return str(value)
