"""What every importable table shares: finding its columns, and listing its mistakes by line."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from typing import Generic, TypeVar

from domain.messages import Line, strong
from domain.text import Refusal, Text, _, excerpt, labelled, listed, spaced
from locales.folding import bare, fold, spellings
from locales.sheets import unguarded
from locales.tables import at_line, read_table

MOST_PROBLEMS = 30
_PHONE = re.compile(r"\+?[\d ()./,;#*xー-]*(?:ext\.? ?\d+)?")

Key = TypeVar("Key", bound=str)
Rows = list[tuple[int, dict[Key, str]]]


class Columns(Generic[Key]):
    """Each key has a label, which is read in every language, and other names with "|" between."""

    def __init__(self, columns: Mapping[Key, tuple[Text, str]]) -> None:
        self._columns = columns
        self.keys = list(columns)

    def label(self, key: Key) -> Text:
        return self._columns[key][0]

    @cached_property
    def _by_header(self) -> dict[str, Key]:
        return {
            spelling: key
            for key, (label, others) in self._columns.items()
            for spelling in (*spellings(label), *map(bare, others.split("|")))
            if spelling
        }

    def key_of(self, header: str) -> Key | None:
        return self._by_header.get(bare(header[:100]))

    def read(
        self, content: bytes, encoding: str | None, one_of: Collection[Key]
    ) -> tuple[Rows[Key], list[Text]]:
        """The rows, and a note of any columns that were not used."""
        table = read_table(content, self.key_of, encoding)
        places = self._places(table.headers if table else [])
        if table is None or not places.keys() & one_of:
            raise Refusal(
                _("No row names these columns: {names}", names=listed(map(self.label, self.keys)))
            )
        if problems := [
            at_line(row.line, row.problem.reasons[0]) for row in table.rows if row.problem
        ]:
            raise Refusal(*problems[:MOST_PROBLEMS])
        rows = [
            (
                row.line,
                {key: " ".join(unguarded(row.cell(at)).split()) for key, at in places.items()},
            )
            for row in table.rows
        ]
        unused = [header for header in table.headers if header and not self.key_of(header)]
        return rows, [labelled(_("Columns not used"), listed(unused))] if unused else []

    def _places(self, headers: list[str]) -> dict[Key, int]:
        places: dict[Key, int] = {}
        for at, header in enumerate(headers):
            if (key := self.key_of(header)) is None:
                continue
            if key in places:
                both = listed([headers[places[key]], header])
                raise Refusal(
                    _(
                        "More than one column could be {name}: {headers}",
                        name=self.label(key),
                        headers=both,
                    )
                )
            places[key] = at
        return places


class Problems:
    def __init__(self, found: Iterable[Text] = ()) -> None:
        self.found = list(found)

    @contextmanager
    def at(self, line: int) -> Iterator[None]:
        try:
            yield
        except Refusal as refusal:
            self.found.append(at_line(line, spaced(*refusal.reasons)))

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
