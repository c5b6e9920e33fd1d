"""Classifies each row of a table, for `opsroom classify FILE`."""

import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from domain.incident import level_report
from domain.plan.schema import Plan
from domain.refusals import not_a_choice
from domain.text import Refusal, Text, _, dotted, excerpt, labelled, listed, spaced
from handlers.incident.assessment_form import LABELS
from handlers.incident.classifying import READERS, Outcome, classify_typed
from locales.figures.headers import read_header
from locales.figures.tokens import MULTIPLIERS, Noun, Sort, tokenise
from locales.folding import bare, fold, spellings
from locales.numbers import means_unknown
from locales.sheets import unguarded
from locales.tables import Row, Table, at_line, read_table
from locales.writer import Writer

_NAME_HEADER = re.compile("name|place|location$|event|incident|שם|מקום|אירוע|نام|محل|حادثه|名|場所")
_HAS_DECIMALS = r"(?:0{0}\d+|\d+{0}(?:\d\d?|\d{{4,}}))"


@dataclass(frozen=True)
class Column:
    index: int
    header: str
    unit: str


@dataclass(frozen=True)
class RowOutcome:
    line: int
    name: str
    outcome: Outcome | Refusal

    def in_words(self) -> Text:
        if isinstance(self.outcome, Refusal):
            return at_line(self.line, dotted(self.name, spaced("❌", *self.outcome.reasons)))
        result = self.outcome.result
        why = spaced(*level_report.reasons(result)[:1])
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
        self, content: bytes, encoding: str | None, mappings: list[str], loss_unit: str | None
    ) -> None:
        mapped = dict(map(_read_mapping, mappings))
        wanted = {bare(header) for header in mapped.values()}
        table = read_table(content, lambda cell: bare(cell) in wanted or _figure_in(cell), encoding)
        if table is None:
            problem = _("No row names these columns: {names}", names=listed(map(str, READERS)))
            raise Refusal(problem, _name_it("deaths"))
        if not table.rows:
            raise Refusal(_("The table has a header and no rows."))
        self._table = table
        self._columns = _columns(table, mapped)
        if loss_unit and (loss := self._columns.get(Noun.LOSS)):
            self._columns[Noun.LOSS] = Column(loss.index, loss.header, loss_unit)
        self._decimal_comma = self._shows_decimals(",") and not self._shows_decimals(r"\.")
        self._decimal_point = self._shows_decimals(r"\.", only=Noun.LOSS)

    def notes(self) -> list[Text]:
        """How the columns were understood, so that none is taken or left silently."""
        used = [
            labelled(str(name), dotted(column.header, column.unit and f"× {column.unit}"))
            for name, column in self._columns.items()
        ]
        taken = {column.index for column in self._columns.values()}
        left = [each for at, each in enumerate(self._table.headers) if each and at not in taken]
        unused = [labelled(_("Columns not used"), excerpt(", ".join(left), 300))] if left else []
        return [*used, *unused]

    def classify(self, plan: Plan) -> Iterator[RowOutcome]:
        name_column = self._name_column()
        for row in self._table.rows:
            name = "" if name_column is None else excerpt(unguarded(row.cell(name_column)))
            try:
                yield RowOutcome(
                    row.line, name, row.problem or classify_typed(plan, self._typed(row))
                )
            except Refusal as refusal:
                yield RowOutcome(row.line, name, refusal)

    def _typed(self, row: Row) -> dict[str, str]:
        cells = {name: unguarded(row.cell(column.index)) for name, column in self._columns.items()}
        return {
            name: _with_unit(self._unambiguous(name, cell), self._columns[name].unit)
            for name, cell in cells.items()
            if cell.strip("-–—")
        }

    def _unambiguous(self, name: str, cell: str) -> str:
        """Settles 1.200 and 1,200 where other cells show which mark is the decimal point."""
        if self._decimal_comma and re.fullmatch(r"\d{1,3}(?:\.\d{3})+(?:,\d+)?|\d+,\d+", cell):
            return cell.replace(".", "").replace(",", "٫")
        if self._decimal_point and name == Noun.LOSS and re.fullmatch(r"\d+\.\d+", cell):
            return cell.replace(".", "٫")
        return cell

    def _shows_decimals(self, mark: str, only: str | None = None) -> bool:
        pattern = re.compile(_HAS_DECIMALS.format(mark))
        names = [only] if only else [Noun.LOSS, Noun.MAGNITUDE]
        columns = [self._columns[name].index for name in names if name in self._columns]
        return any(pattern.fullmatch(row.cell(at)) for row in self._table.rows for at in columns)

    def _name_column(self) -> int | None:
        taken = {column.index for column in self._columns.values()}
        others = [at for at in range(len(self._table.headers)) if at not in taken]
        named = (at for at in others if _NAME_HEADER.search(fold(self._table.headers[at])))
        return next(named, others[0] if others else None)


def _with_unit(cell: str, unit: str) -> str:
    """A cell's own multiplier or currency takes the place of the header's."""
    if not unit or means_unknown(cell):
        return cell
    own = {token.sort for token in tokenise(fold(cell[:200]))}
    if Sort.NONE in own:
        return cell
    replaced = set(MULTIPLIERS if own & {*MULTIPLIERS} else ()) | (own & {Sort.CURRENCY})
    return " ".join([cell, *(t.text for t in tokenise(fold(unit)) if t.sort not in replaced)])


def _figure_in(header: str) -> str | None:
    by_label = (name for name, label in LABELS.items() if bare(header) in spellings(label))
    name = read_header(header).noun or next(by_label, None)
    return name if name in READERS else None


def _read_mapping(mapping: str) -> tuple[str, str]:
    name, equals, header = mapping.partition("=")
    if not equals or fold(name) not in READERS:
        raise Refusal(*not_a_choice(name, READERS).reasons, _name_it("deaths"))
    return fold(name), header.strip().strip('"')


def _columns(table: Table, mapped: Mapping[str, str]) -> dict[str, Column]:
    headers = list(enumerate(table.headers))
    claimed = {bare(header) for header in mapped.values()}
    columns = {}
    for name in READERS:
        if name in mapped:
            found = [each for each in headers if bare(each[1]) == bare(mapped[name])]
            if not found:
                raise not_a_choice(mapped[name], filter(None, table.headers))
        elif name == Noun.MISSING and Noun.DEATHS in mapped:
            continue  # a total that was picked by hand may include them already
        else:
            found = [
                (at, h) for at, h in headers if _figure_in(h) == name and bare(h) not in claimed
            ]
            found = [each for each in found if read_header(each[1]).plain] or found
        if len(found) > 1:
            both = listed(header for _at, header in found)
            problem = _(
                "More than one column could be {name}: {headers}", name=str(name), headers=both
            )
            raise Refusal(problem, _name_it(name))
        for at, header in found:
            is_amount = name not in (Noun.MAGNITUDE, Noun.DISRUPTED)
            columns[name] = Column(at, header, read_header(header).unit if is_amount else "")
    return columns


def _name_it(name: str) -> Text:
    return _("Name a column like this: {example}", example=f'--column {name}="Total"')
