"""Reads a table as a spreadsheet saves it: CSV, TSV or xlsx, with its header wherever it is."""

import contextlib
import csv
import io
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain, islice

from domain.limits import TABLE_COLUMNS, TABLE_ROWS
from domain.text import Refusal, Text, _, labelled
from locales import workbooks
from locales.decoding import decode
from locales.folding import INVISIBLE

HEADER_WITHIN = 30  # rows
_END = "\uffff"
_DELIMITERS = ",;\t|"
_EDGES = re.compile(rf"^[\s{INVISIBLE}]+|(?<![\s{INVISIBLE}])[\s{INVISIBLE}]+$")

Grid = Callable[[], Iterator[tuple[int, list[str]]]]


@dataclass(frozen=True)
class Row:
    line: int
    cells: list[str]
    problem: Refusal | None = None

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True)
class Table:
    headers: list[str]
    rows: list[Row]


def read_table(
    content: bytes, is_header: Callable[[str], object], encoding: str | None
) -> Table | None:
    """The header is the early row with the most cells that `is_header` knows, if there is one."""
    best: tuple[tuple[int, int], Grid, int] | None = None
    for grid in _grids(content, encoding):
        for index, cells in enumerate(_first_rows(grid)):
            known = sum(bool(cell and is_header(cell)) for cell in cells)
            rank = (known, sum(map(bool, cells)))
            if known and (best is None or rank > best[0]):
                best = (rank, grid, index)
        if best and workbooks.is_workbook(content):
            break  # the first sheet that has such a table
    return _table(best[1], best[2], workbooks.is_workbook(content)) if best else None


def read_grids(
    content: bytes, encoding: str | None, most_rows: int, most_columns: int
) -> list[list[list[str]]]:
    """For a table that has no one header: each sheet, or the text cut by its own delimiter."""
    grids = list(_grids(content, encoding))
    if not workbooks.is_workbook(content):
        grids = [max(grids, key=lambda grid: sum(map(len, _first_rows(grid))))]
    found = []
    for grid in grids:
        filled = (row.cells for row in _limited(grid()) if any(row.cells))
        found.append(rows := list(islice(filled, most_rows + 1)))
        if len(rows) > most_rows or any(any(row[most_columns:]) for row in rows):
            raise workbooks.too_large(most_rows, most_columns)
    return [[row[:most_columns] for row in rows] for rows in found]


def _grids(content: bytes, encoding: str | None) -> Iterator[Grid]:
    if workbooks.is_workbook(content):
        yield from workbooks.sheets(content)
        return
    text = decode(content, encoding)
    for delimiter in _DELIMITERS:
        yield partial(_delimited, text, delimiter)


def _delimited(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    # The last line is ours. If it does not come out as a row, an open quote has swallowed it.
    lines = chain(io.StringIO(text, newline=""), [_END])
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if cells == [_END]:
                return
            if cells and cells[-1].endswith(_END):
                raise csv.Error
            yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        problem = _("a quotation mark is never closed, or a cell is far too long")
        raise Refusal(at_line(line, problem)) from None


def _first_rows(grid: Grid) -> list[list[str]]:
    rows = []
    with contextlib.suppress(Refusal):  # it may be the wrong delimiter; the right one reports it
        for _line, cells in islice(grid(), HEADER_WITHIN):
            rows.append([_trimmed(cell) for cell in cells[:TABLE_COLUMNS]])
    return rows


def _table(grid: Grid, header_index: int, from_workbook: bool) -> Table:
    rows = _limited(islice(grid(), header_index, None))
    headers = next(rows).cells
    body = []
    for row in rows:
        if not any(row.cells) or row.cells == headers:
            continue
        # An unquoted 1,200 shifts every later figure into the wrong column.
        is_shifted = not from_workbook and any(row.cells[len(headers) :])
        problem = _(
            "It has more cells than the header. Put quotes around a cell that holds a comma."
        )
        body.append(replace(row, problem=Refusal(problem)) if is_shifted else row)
    return Table(headers, body)


def _limited(rows: Iterator[tuple[int, list[str]]]) -> Iterator[Row]:
    for count, (line, cells) in enumerate(rows):
        if count > TABLE_ROWS or any(cells[TABLE_COLUMNS:]):
            raise workbooks.too_large()
        yield Row(line, [_trimmed(cell) for cell in cells[:TABLE_COLUMNS]])


def _trimmed(cell: str) -> str:
    return _EDGES.sub("", cell) if cell else cell


def at_line(line: int, problem: Text) -> Text:
    return labelled(_("Line {number}", number=str(line)), problem)
