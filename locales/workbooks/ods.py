"""OpenDocument, as LibreOffice saves it. A repeated row or cell is written once, with a count."""

import re
from dataclasses import dataclass, field
from functools import partial
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from defusedxml.ElementTree import iterparse

from domain.limits import TABLE_COLUMNS, TABLE_ROWS
from locales.workbooks.sheet import Merge, Sheet, as_text, too_large

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{each}:1.0}}"
    for each in ("office", "style", "table", "text")
)
_CELLS = (f"{_TABLE}table-cell", f"{_TABLE}covered-table-cell")


@dataclass
class _Gathered:
    rows: list[tuple[int, list[str]]] = field(default_factory=list)
    merges: list[Merge] = field(default_factory=list)
    line: int = 1

    def add(self, row: Element) -> None:
        cells, repeats = self._cells(row), _count(row, "number-rows-repeated")
        if cells and len(self.rows) + repeats > TABLE_ROWS + 100:  # with room for its headings
            raise too_large()
        if cells:
            self.rows += ((self.line + each, cells) for each in range(repeats))
        self.line += repeats

    def _cells(self, row: Element) -> list[str]:
        cells: list[str] = []
        column = 0
        for cell in (each for each in row if each.tag in _CELLS):
            text, repeats = _text(cell), _count(cell, "number-columns-repeated")
            high, wide = (_count(cell, f"number-{each}-spanned") for each in ("rows", "columns"))
            if text and column + repeats > TABLE_COLUMNS:
                raise too_large()
            if text:
                cells += [""] * (column - len(cells)) + [text] * repeats
            if text and high * wide > 1:
                lines = range(self.line, self.line + high)
                self.merges.append(Merge(lines, range(column, column + wide)))
            column += repeats
        return cells


def sheets(archive: ZipFile) -> list[Sheet]:
    found, hidden, sheet = [], set(), _Gathered()
    with archive.open("content.xml") as content:
        for _event, element in iterparse(content):
            if element.tag == f"{_TABLE}table-row":
                sheet.add(element)
                element.clear()
            elif element.tag == f"{_STYLE}style" and _hides_its_table(element):
                hidden.add(element.get(f"{_STYLE}name"))
            elif element.tag == f"{_TABLE}table":
                if element.get(f"{_TABLE}style-name") not in hidden:
                    name = element.get(f"{_TABLE}name", "")
                    found.append(Sheet(partial(iter, sheet.rows), name, sheet.merges))
                sheet = _Gathered()
    return found


def _hides_its_table(style: Element) -> bool:
    return any(each.get(f"{_TABLE}display") == "false" for each in style)


def _count(element: Element, name: str) -> int:
    return max(int(element.get(f"{_TABLE}{name}", "1")), 1)


def _text(cell: Element) -> str:
    shown = "\n".join(map(_words, cell.iterfind(f"{_TEXT}p")))
    match cell.get(f"{_OFFICE}value-type"):
        case "float" | "currency" | "percentage":
            value = float(cell.get(f"{_OFFICE}value", ""))
            return as_text(value, _format_of(shown, value, cell.get(f"{_OFFICE}currency")))
        case "date":
            return cell.get(f"{_OFFICE}date-value", shown)
        case "time" if found := re.match(r"PT(\d+)H(\d+)M", cell.get(f"{_OFFICE}time-value", "")):
            return f"{int(found[1]):02}:{found[2]}"
        case "boolean":
            return as_text(cell.get(f"{_OFFICE}boolean-value") == "true")
        case _:
            return shown


def _words(element: Element) -> str:
    own = "" if element.tag not in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break") else " "
    inner = "".join(_words(each) + (each.tail or "") for each in element)
    return own + (element.text or "") + inner


def _format_of(shown: str, value: float, currency: str | None) -> str:
    """As Excel would write it, from the text that the file keeps beside the value."""
    if re.fullmatch(r"0[\d -]+", shown):
        return re.sub(r"\d", "0", shown)
    words = re.sub(r'[\d\s.,()"+-]|E(?=[+-])', "", shown)
    whole = re.sub(r"\D", "", re.sub(r"[.,]\d\d?(?!\d)", "", shown))
    is_scaled = len(whole) + 2 <= len(str(int(abs(value))))
    return f'0{"," * is_scaled}"{words or currency or ""}"'
