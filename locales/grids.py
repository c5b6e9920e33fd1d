"""A file's rows of cells, before anything is known of what they mean."""

import csv
import io
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import chain

from domain.limits import TABLE_COLUMNS, TABLE_ROWS
from domain.text import Refusal, Text, _, labelled
from locales import workbooks
from locales.decoding import decode
from locales.folding import INVISIBLE
from locales.workbooks.sheet import Lines, Merge, Sheet

_END = "\uffff"
_DELIMITERS = ",;\t|"
_LAST_SPACE = 0x3000  # Japanese's wide one
_BLANKS = INVISIBLE + "".join(filter(str.isspace, map(chr, range(_LAST_SPACE + 1))))


@dataclass(frozen=True)
class Row:
    line: int
    cells: list[str]
    problem: Refusal | None = None

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


def sheets_in(content: bytes, encoding: str | None) -> list[Sheet]:
    """Of text, one for each delimiter that it might have."""
    if workbooks.is_workbook(content):
        return list(workbooks.sheets(content))
    text = decode(content, encoding)
    return [Sheet(partial(_delimited, text, each)) for each in _DELIMITERS]


def _delimited(text: str, delimiter: str) -> Lines:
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


def filled_rows(sheet: Sheet, most: int = TABLE_ROWS, widest: int = TABLE_COLUMNS) -> Iterator[Row]:
    """Trimmed. Empty rows are left out, and do not count towards the limit."""
    count = 0
    for line, given in sheet():
        cells = [each.strip(_BLANKS) for each in given[:widest]]
        is_filled = any(cells)
        count += is_filled
        if count > most + 1 or any(given[widest:]):  # and a header
            raise workbooks.too_large(most, widest)
        if is_filled:
            yield Row(line, cells)


def unmerged(rows: list[Row], merges: list[Merge], widest: int = TABLE_COLUMNS) -> list[Row]:
    """With each merged cell's value in every place that it covers."""
    by_line = {each.line: list(each.cells) for each in rows}
    budget = 10 * TABLE_ROWS
    for merge in merges:
        left, right = merge.columns.start, min(merge.columns.stop, widest)
        value = "".join(by_line.get(merge.lines.start, [])[left : left + 1])
        if value and (budget := budget - len(merge.lines) * (right - left)) < 0:
            raise workbooks.too_large()
        for cells in filter(None, map(by_line.get, merge.lines if value else ())):
            cells += [""] * (right - len(cells))
            cells[left:right] = [value] * (right - left)
    return [Row(each.line, by_line[each.line], each.problem) for each in rows]


def at_line(line: int, problem: Text) -> Text:
    return labelled(_("Line {number}", number=str(line)), problem)
