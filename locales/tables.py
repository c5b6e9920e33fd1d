"""Reads a table as a spreadsheet saves it, with its header wherever it is."""

import contextlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from domain.limits import TABLE_ROWS
from domain.text import Refusal, _
from locales import workbooks
from locales.grids import Row, at_line, filled_rows, sheets_in
from locales.workbooks.sheet import Merge, Sheet

__all__ = ["Row", "Table", "at_line", "read_table", "read_tables"]

HEADER_WITHIN = 30  # rows

IsHeader = Callable[[str], object]


@dataclass(frozen=True)
class Table:
    headers: list[str]
    rows: list[Row]
    above: Sequence[Row] = ()  # its title, and whatever else stands over the header
    sheet: str = ""
    merges: Sequence[Merge] = ()
    line: int = 1  # of the header


@dataclass(frozen=True)
class Tables:
    found: list[Table]
    other_sheets: list[str]  # that hold something, under no header that is known


def read_table(content: bytes, is_header: IsHeader, encoding: str | None) -> Table | None:
    """Of a workbook, the first sheet that has such a table."""
    return next((each for _name, each in _tables(content, is_header, encoding) if each), None)


def read_tables(content: bytes, is_header: IsHeader, encoding: str | None) -> Tables:
    sheets = list(_tables(content, is_header, encoding))
    others = [name for name, each in sheets if each is None]
    return Tables([each for _name, each in sheets if each], others)


def _tables(
    content: bytes, is_header: IsHeader, encoding: str | None
) -> Iterator[tuple[str, Table | None]]:
    """The header is the early row with the most cells that `is_header` knows, if there is one."""
    sheets, is_workbook = sheets_in(content, encoding), workbooks.is_workbook(content)
    for readings in ([each] for each in sheets) if is_workbook else [sheets]:
        ranked = [
            (_rank(row, is_header), -index, sheet)
            for sheet in readings
            for index, row in enumerate(first_rows(sheet))
        ]
        if ranked:
            (known, _filled), index, sheet = max(ranked, key=lambda each: each[:2])
            yield sheet.name, _table(sheet, -index, is_workbook) if known else None


def _rank(row: Row, is_header: IsHeader) -> tuple[int, int]:
    return sum(bool(each and is_header(each)) for each in row.cells), sum(map(bool, row.cells))


def under_groups(upper: Row, lower: Row) -> Iterator[tuple[str, str]]:
    """Each column of a two-row header: its group, perhaps begun further left, and its part."""
    group = ""
    for at in range(max(len(upper.cells), len(lower.cells))):
        part = lower.cell(at)
        group = upper.cell(at) or (group if part else "")
        yield group, part


def first_rows(sheet: Sheet) -> list[Row]:
    rows = []
    with contextlib.suppress(Refusal):  # it may be the wrong delimiter; the right one reports it
        for row in islice(filled_rows(sheet, widest=10**6), HEADER_WITHIN):
            rows.append(row)
    return rows


def _table(sheet: Sheet, header_index: int, from_workbook: bool) -> Table:
    rows = filled_rows(sheet, TABLE_ROWS + header_index)
    *above, header = islice(rows, header_index + 1)
    body = []
    for row in (each for each in rows if each.cells != header.cells):
        # An unquoted 1,200 shifts every later figure into the wrong column.
        is_shifted = not from_workbook and any(row.cells[len(header.cells) :])
        problem = _(
            "It has more cells than the header. Put quotes around a cell that holds a comma."
        )
        body.append(replace(row, problem=Refusal(problem)) if is_shifted else row)
    return Table(header.cells, body, above, sheet.name, sheet.merges, header.line)
