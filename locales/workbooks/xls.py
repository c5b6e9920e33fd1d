"""Excel's format up to 2003, which many registers and databases still export."""

import io
from functools import partial
from typing import Any

import xlrd

from locales.workbooks.sheet import Lines, Merge, Sheet, as_text, reading


def sheets(content: bytes) -> list[Sheet]:
    book = xlrd.open_workbook(
        file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    return [
        Sheet(partial(_rows, book, each), each.name, _merges(each))
        for each in book.sheets()
        if not each.visibility
    ]


def _merges(sheet: Any) -> list[Merge]:
    return [
        Merge(range(top + 1, end + 1), range(left, right))
        for top, end, left, right in sheet.merged_cells
    ]


def _rows(book: Any, sheet: Any) -> Lines:
    for row in range(sheet.nrows):
        with reading():
            cells = [_text(book, each) for each in sheet.row(row)]
        yield row + 1, cells


def _text(book: Any, cell: Any) -> str:
    match cell.ctype:
        case xlrd.XL_CELL_NUMBER:
            number_format = book.format_map.get(book.xf_list[cell.xf_index].format_key)
            return as_text(cell.value, getattr(number_format, "format_str", None) or "")
        case xlrd.XL_CELL_DATE:
            moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
            return as_text(moment.time() if cell.value < 1 else moment)
        case xlrd.XL_CELL_BOOLEAN:
            return as_text(bool(cell.value))
        case xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code.get(cell.value, "#ERROR"))
        case _:
            return as_text(cell.value)
