"""Writes a table that Excel opens correctly, and in which every cell stays text."""

import csv
import io
import re
from collections.abc import Sequence
from pathlib import PurePath

from domain.text import Refusal, _, listed

Rows = Sequence[Sequence[str]]

# Excel runs a cell that starts like a formula, and drops a number's leading zero or last digits.
_UNSAFE = r"'*(?:\s*[=+\-@＝＋－＠\t\r]|0\d+$|\d{12,}$)"
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def as_file(name: str, rows: Rows, right_to_left: bool = False) -> bytes:
    ending = PurePath(name).suffix.lower()
    if ending == ".xlsx":
        return _as_workbook(rows, right_to_left)
    if ending not in ("", ".csv", ".tsv", ".txt"):
        endings = listed([".xlsx", ".csv", ".tsv"])
        raise Refusal(_("I cannot write {name}. Use one of: {endings}", name=name, endings=endings))
    return as_delimited(rows, "\t" if ending == ".tsv" else ",").encode("utf-8")


def as_delimited(rows: Rows, delimiter: str = ",") -> str:
    """With a byte-order mark, without which Excel garbles all but Latin letters."""
    text = io.StringIO("\ufeff")
    text.seek(1)
    # Quoted throughout, since an Excel that splits at semicolons would find formulas mid-cell.
    writer = csv.writer(text, delimiter=delimiter, quoting=csv.QUOTE_ALL)
    writer.writerows([guarded(cell) for cell in row] for row in rows)
    return text.getvalue()


def guarded(cell: str) -> str:
    return "'" + cell if re.match(_UNSAFE, cell) else cell


def unguarded(cell: str) -> str:
    if not cell.startswith(("=", "'")):  # nearly every cell, so spare it the patterns
        return cell
    if kept_as_text := re.fullmatch(r'="(.*)"', cell):
        return kept_as_text[1]
    return cell[1:] if re.match("'" + _UNSAFE, cell) else cell


def _as_workbook(rows: Rows, right_to_left: bool) -> bytes:
    import openpyxl  # slow to load, and seldom needed

    book = openpyxl.Workbook()
    sheet = book.worksheets[0]
    sheet.sheet_view.rightToLeft = right_to_left
    sheet.freeze_panes = "A2"
    for line, row in enumerate(rows, start=1):
        for column, text in enumerate(row, start=1):
            cell = sheet.cell(line, column, _NOT_IN_XML.sub(" ", text))
            cell.data_type, cell.number_format = "s", "@"
            width = sheet.column_dimensions[cell.column_letter]
            width.width = max(width.width, min(len(text) + 2, 60))
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()
