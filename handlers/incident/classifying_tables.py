"""Classifies each row of a table, for `opsroom classify FILE`."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from domain.incident import level_report
from domain.plan.schema import Plan
from domain.refusals import not_a_choice
from domain.text import Refusal, Text, _, dotted, excerpt, labelled, listed, spaced
from handlers.incident import figure_columns
from handlers.incident.classifying import READERS, Outcome, added_up, classify_typed
from handlers.incident.other_columns import Beside
from locales.figures import table_heads
from locales.figures.tokens import MULTIPLIERS, Noun, Sort, tokenise
from locales.folding import bare, fold
from locales.numbers import means_unknown
from locales.sheets import unguarded
from locales.tables import Row, Table, at_line, read_tables
from locales.writer import Writer

_NAME_HEADER = re.compile("name|place|location$|event|incident|שם|מקום|אירוע|نام|محل|حادثه|名|場所")
_PLACE_HEADER = re.compile("village|town|county|district|province|יישוב|استان|شهر|市町村|都道府県")
_DASHES = "-‐–—―−－ー"
_HAS_DECIMALS = r"(?:0{0}\d+|\d+{0}(?:\d\d?|\d{{4,}}))"


@dataclass(frozen=True)
class RowOutcome:
    line: int
    name: str
    outcome: Outcome | Refusal

    def in_words(self) -> Text:
        if isinstance(self.outcome, Refusal):
            return at_line(self.line, dotted(self.name, spaced("❌", *self.outcome.reasons)))
        result = self.outcome.result
        why = level_report.first_reason(result)
        words = dotted(self.name, level_report.headline(result), why, *self.outcome.warnings)
        return at_line(self.line, words)

    def as_json(self, writer: Writer) -> str:
        record: dict[str, object] = {"line": self.line, "name": self.name}
        if isinstance(self.outcome, Refusal):
            record["error"] = writer.text(spaced(*self.outcome.reasons))
        else:
            record |= self.outcome.as_record(writer)
        return json.dumps(record, ensure_ascii=False)


class FigureTable:
    def __init__(
        self,
        content: bytes,
        encoding: str | None,
        mappings: list[str],
        loss_unit: str | None,
        ignored: Sequence[str] = (),
    ) -> None:
        mapped = dict(map(_read_mapping, mappings))
        table, self._other_sheets = _first_table(content, encoding, mapped)
        flat = table_heads.flattened(table)
        if not flat.rows:
            raise Refusal(_("The table has a header and no rows."))
        self._heads, self._rows = flat.heads, flat.rows
        left_out = {at for each in ignored for at in figure_columns.places_called(flat.heads, each)}
        columns = figure_columns.choose(flat, mapped, left_out)
        if not columns:
            raise _no_figures()
        announced = list(table_heads.units_announced(table))
        self._columns = figure_columns.with_units(columns, announced, loss_unit)
        taken = {at for column in self._columns.values() for at in column.places}
        self._others = [at for at in range(len(flat.heads)) if at not in taken | left_out]
        self._beside = Beside(flat, self._others, self._columns)
        self._decimal_comma = self._shows_decimals(",") and not self._shows_decimals(r"\.")
        self._decimal_point = self._shows_decimals(r"\.", only=Noun.LOSS)

    def __len__(self) -> int:
        return len(self._rows)

    def notes(self) -> list[Text]:
        """How the columns were understood, so that none is taken or left silently."""
        used = [
            labelled(
                str(name), dotted(column.header, column.unit and f"× {_closed_up(column.unit)}")
            )
            for name, column in self._columns.items()
        ]
        left = [excerpt(self._heads[at].name, 60) for at in self._others if self._heads[at].name]
        return [*used, *([labelled(_("Columns not used"), listed(left))] if left else [])]

    def warnings(self) -> list[Text]:
        """To be shown after the rows, where they cannot scroll out of sight."""
        sheets = labelled(_("⚠️ Sheets with figures that were not read"), listed(self._other_sheets))
        return [*self._beside.warnings(), *([sheets] if self._other_sheets else [])]

    def classify(self, plan: Plan) -> Iterator[RowOutcome]:
        name_column = self._name_column()
        for row in self._rows:
            name = "" if name_column is None else excerpt(unguarded(row.cell(name_column)))
            try:
                yield RowOutcome(row.line, name, row.problem or self._outcome(plan, row))
            except Refusal as refusal:
                yield RowOutcome(row.line, name, refusal)

    def _outcome(self, plan: Plan, row: Row) -> Outcome:
        typed = {name: self._typed(name, row) for name in self._columns}
        if typed.get(Noun.MAGNITUDE) and not self._beside.may_be_a_quake(row):
            del typed[Noun.MAGNITUDE]
        outcome = classify_typed(plan, typed)
        doubts = self._beside.doubts_about(row, outcome.result.facts)
        return replace(outcome, warnings=[*outcome.warnings, *doubts]) if doubts else outcome

    def _typed(self, name: str, row: Row) -> str | None:
        column = self._columns[name]
        unit = self._beside.currency_of(row, column.unit) if name == Noun.LOSS else column.unit
        cells = []
        for at in column.places:
            cell = unguarded(row.cell(at))
            if cell.strip(_DASHES):
                cells.append(_with_unit(self._unambiguous(name, cell), unit))
        if not cells:
            return None
        if len(column.places) == 1:
            return cells[0]
        return added_up(name, cells, is_whole=len(cells) == len(column.places))

    def _unambiguous(self, name: str, cell: str) -> str:
        """Settles 1.200 and 1,200 where other cells show which mark is the decimal point."""
        if cell.isdigit():
            return cell
        if re.fullmatch(r"\d{1,3}(?:\s\d{3})+", cell):
            return "".join(cell.split())
        if self._decimal_comma and re.fullmatch(r"\d{1,3}(?:\.\d{3})+(?:,\d+)?|\d+,\d+", cell):
            return cell.replace(".", "").replace(",", "٫")
        if self._decimal_point and name == Noun.LOSS and re.fullmatch(r"\d+\.\d+", cell):
            return cell.replace(".", "٫")
        return cell

    def _shows_decimals(self, mark: str, only: str | None = None) -> bool:
        pattern = re.compile(_HAS_DECIMALS.format(mark))
        names = [only] if only else [Noun.LOSS, Noun.MAGNITUDE]
        columns = [at for e in names if e in self._columns for at in self._columns[e].places]
        return any(pattern.fullmatch(row.cell(at)) for row in self._rows for at in columns)

    def _name_column(self) -> int | None:
        named = (
            at
            for header in (_NAME_HEADER, _PLACE_HEADER)
            for at in self._others
            if header.search(fold(self._heads[at].name))
        )
        return next(named, self._others[0] if self._others else None)


def _first_table(
    content: bytes, encoding: str | None, mapped: Mapping[str, str]
) -> tuple[Table, list[str]]:
    """With the names of any further sheets that have one."""
    wanted = {bare(each) for header in mapped.values() for each in (header, *header.split("+"))}

    def is_a_header(cell: str) -> bool:
        return bare(cell) in wanted or figure_columns.may_be_a_header(cell)

    found = read_tables(content, is_a_header, encoding).found
    if not found:
        raise _no_figures()
    return found[0], [each.sheet for each in found[1:]]


def _closed_up(unit: str) -> str:
    """Japanese has no spaces between its words."""
    return re.sub("(?<=[一-龥]) (?=[ァ-ヶ一-龥])", "", unit)


def _no_figures() -> Refusal:
    problem = _("No row names these columns: {names}", names=listed(map(str, READERS)))
    return Refusal(problem, figure_columns.name_it("deaths"))


def _with_unit(cell: str, unit: str) -> str:
    """A cell's own multiplier or currency takes the place of the header's."""
    if not unit or means_unknown(cell):
        return cell
    own = {token.sort for token in tokenise(fold(cell[:200]))}
    if Sort.NONE in own:
        return cell
    replaced = set(MULTIPLIERS if own & {*MULTIPLIERS} else ()) | (own & {Sort.CURRENCY})
    return " ".join([cell, *(t.text for t in tokenise(fold(unit)) if t.sort not in replaced)])


def _read_mapping(mapping: str) -> tuple[str, str]:
    name, equals, header = mapping.partition("=")
    if not equals or fold(name) not in READERS:
        raise Refusal(*not_a_choice(name, READERS).reasons, figure_columns.name_it("deaths"))
    return fold(name), header.strip().strip('"')
