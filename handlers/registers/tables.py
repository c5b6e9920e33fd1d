"""What every importable table shares: finding its columns, and listing its mistakes by line."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Generic, Self, TypeVar

from domain.messages import Line, strong
from domain.refusals import not_a_choice
from domain.text import Refusal, Text, _, dotted, excerpt, labelled, listed, spaced
from handlers.registers.layout import filled_down, with_one_header
from locales.folding import bare, fold, spellings
from locales.sheets import unguarded
from locales.tables import Table, Tables, at_line, read_tables

MOST_PROBLEMS = 30
_PHONE = re.compile(r"\+?[\d ()./,;#*xー-]*(?:(?:ext[.=]?|שלוחה|داخلی|内線) ?\d+\)?)?")

Key = TypeVar("Key", bound=str)
Rows = list[tuple[int, dict[Key, str]]]


@dataclass(frozen=True)
class Listed(Generic[Key]):
    line: int
    cells: dict[Key, str]
    written: list[str]  # all that the row holds, under whichever header


class Columns(Generic[Key]):
    """Each key has a label, which is read in every language, and other names with "|" between.

    A `loose` name, such as "Phone", serves the first of its keys that has no better column.
    """

    def __init__(
        self, columns: Mapping[Key, tuple[Text, str]], loose: Mapping[Key, str] | None = None
    ) -> None:
        self._columns = columns
        self._loose = {key: [*map(bare, e.split("|"))] for key, e in (loose or {}).items()}
        self._given: dict[Key, str] = {}
        self.keys = list(columns)

    def label(self, key: Key) -> Text:
        return self._columns[key][0]

    def mapped(self, mappings: Iterable[str]) -> Self:
        """With the operator's own headers, each given as mobile=Handy."""
        columns = copy(self)
        columns._given = {}
        for name, equals, header in (each.partition("=") for each in mappings):
            if not equals or (key := self.key_of(name)) is None:
                raise not_a_choice(name, map(str, self.keys))
            columns._given[key] = header.strip().strip('"')
        return columns

    @cached_property
    def _by_header(self) -> dict[str, Key]:
        return {
            spelling: key
            for key, (label, others) in self._columns.items()
            for spelling in (bare(key), *spellings(label), *map(bare, others.split("|")))
            if spelling
        }

    def key_of(self, header: str) -> Key | None:
        name = bare(header[:100])
        given = (key for key, each in self._given.items() if bare(each) == name)
        loose = (key for key, names in self._loose.items() if name in names)
        return next(given, None) or self._by_header.get(name) or next(loose, None)

    def read(
        self, content: bytes, encoding: str | None, one_of: Collection[Key]
    ) -> tuple[Rows[Key], list[Text]]:
        """The first table's rows, and a note of any columns or sheets that were not used."""
        [table, *others], unread = self.with_any(self.tables_in(content, encoding), one_of)
        rows, notes = self.rows_of(table)
        unread += [each.sheet for each in others]
        return [(each.line, each.cells) for each in rows], [*notes, *sheets_not_read(unread)]

    def tables_in(self, content: bytes, encoding: str | None) -> Tables:
        tables = read_tables(content, self.key_of, encoding)
        found = [filled_down(with_one_header(each, self.key_of)) for each in tables.found]
        headers = [header for table in found for header in table.headers if header]
        for header in (e for e in self._given.values() if bare(e) not in map(bare, headers)):
            raise not_a_choice(header, headers)
        return replace(tables, found=found)

    def with_any(self, tables: Tables, keys: Collection[Key]) -> tuple[list[Table], list[str]]:
        """Those that have one of these columns, and the names of the other sheets."""
        found = [e for e in tables.found if {*keys} & {*map(self.key_of, e.headers)}]
        if not found:
            names = listed(map(self.label, self.keys))
            raise Refusal(_("No row names these columns: {names}", names=names))
        return found, [*tables.other_sheets, *(e.sheet for e in tables.found if e not in found)]

    def rows_of(self, table: Table) -> tuple[list[Listed[Key]], list[Text]]:
        """With a note of any columns that hold something and were not used."""
        places = self._places(table)
        require_whole_rows(table)
        rows = [
            Listed(
                row.line,
                {key: _on_one_line(row.cell(at)) for key, at in places.items()},
                [each for each in row.cells if each],
            )
            for row in table.rows
        ]
        unused = [
            header
            for at, header in enumerate(table.headers)
            if header and at not in places.values() and any(e.cell(at) for e in table.rows)
        ]
        return rows, columns_not_used(unused)

    def _places(self, table: Table) -> dict[Key, int]:
        headers = table.headers
        names = [bare(each[:100]) for each in headers]
        places = {key: names.index(bare(e)) for key, e in self._given.items() if bare(e) in names}
        given = dict(places)
        for at, name in enumerate(names):
            key = self._by_header.get(name)
            if key is None or key in given or at in given.values():
                continue
            if key in places:
                problem = _(
                    "More than one column could be {name}: {headers}",
                    name=self.label(key),
                    headers=listed([headers[places[key]], headers[at]]),
                )
                remedy = _("Rename one. If they are two lists, put one under the other.")
                raise Refusal(on_sheet(table.sheet, table.line, problem), remedy)
            places[key] = at
        for key, loose in self._loose.items():
            for at in (names.index(each) for each in loose if each in names):
                if at not in places.values():
                    places.setdefault(key, at)
        return places


def _on_one_line(cell: str) -> str:
    """Two phone numbers, one under the other, must not run together."""
    lines = [" ".join(each.split()) for each in unguarded(cell).splitlines() if each.strip()]
    are_phones = len(lines) > 1 and all(_PHONE.fullmatch(fold(each)) for each in lines)
    return (" / " if are_phones else " ").join(lines)


def require_whole_rows(table: Table) -> None:
    if problems := [at_line(e.line, e.problem.reasons[0]) for e in table.rows if e.problem]:
        raise Refusal(*problems[:MOST_PROBLEMS])


def columns_not_used(headers: list[str]) -> list[Text]:
    return [labelled(_("Columns not used"), listed(headers))] if headers else []


def sheets_not_read(names: list[str]) -> list[Text]:
    return [labelled(_("⚠️ Sheets that were not read"), listed(names))] if names else []


def on_sheet(sheet: str, line: int, problem: Text) -> Text:
    return dotted(sheet, at_line(line, problem))


class Problems:
    def __init__(self, found: Iterable[Text] = ()) -> None:
        self.found = list(found)

    @contextmanager
    def at(self, line: int, sheet: str = "") -> Iterator[None]:
        try:
            yield
        except Refusal as refusal:
            self.found.append(on_sheet(sheet, line, spaced(*refusal.reasons)))

    def require_none(self) -> None:
        if self.found:
            raise Refusal(
                _("Nothing was imported. Mend these and try again:"), *self.found[:MOST_PROBLEMS]
            )


def require_phone(label: Text, text: str) -> None:
    if not _PHONE.fullmatch(fold(text)):
        raise Refusal(labelled(label, _("“{text}” is not a phone number.", text=excerpt(text))))


def summary(new: int, changed: int, unchanged: int, kept: int) -> Line:
    counts = {"new": new, "changed": changed, "unchanged": unchanged, "kept": kept}
    return strong(
        _(
            "New: {new}. Changed: {changed}. Unchanged: {unchanged}. Kept, "
            "though not listed: {kept}.",
            **counts,
        )
    )
