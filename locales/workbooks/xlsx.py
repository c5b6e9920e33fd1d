"""Excel's present format."""

import io
import re
from functools import partial
from itertools import islice
from typing import Any
from zipfile import ZipFile

import openpyxl
from openpyxl.utils import range_boundaries

from locales.workbooks.sheet import Lines, Merge, Sheet, as_text, reading

ROWS_AT_ONCE = 200
_MERGE = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})"')


def sheets(content: bytes, archive: ZipFile) -> list[Sheet]:
    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    visible = (each for each in book.worksheets if each.sheet_state == "visible")
    return [Sheet(partial(_rows, each), each.title, _merges(each, archive)) for each in visible]


def _merges(sheet: Any, archive: ZipFile) -> list[Merge]:
    """openpyxl gives them only with the whole sheet in memory."""
    found: list[Any] = [
        range_boundaries(each.decode())
        for each in _MERGE.findall(archive.read(sheet._worksheet_path))
    ]
    return [Merge(range(top, end + 1), range(left - 1, right)) for left, top, right, end in found]


def _rows(sheet: Any) -> Lines:
    sheet.reset_dimensions()  # some programs save a wrong size, which would cut rows off
    rows = ((line, cells) for line, cells in enumerate(sheet.iter_rows(), start=1) if cells)
    while True:
        with reading():
            batch = [(line, list(map(_text, cells))) for line, cells in islice(rows, ROWS_AT_ONCE)]
        if not batch:
            return
        yield from batch


def _text(cell: Any) -> str:
    is_a_number = isinstance(cell.value, int | float)
    return as_text(cell.value, cell.number_format if is_a_number else "")
