"""What a table's other columns say of a row: its hazard, its currency, and figures left unread."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence

from domain.figures import Figure, Money
from domain.incident.levels import Facts
from domain.incident.news import Hazard
from domain.text import Text, _, counted, excerpt, spaced
from handlers.incident.figure_columns import Column
from locales.figures.headers import figures_mentioned, is_only_a_unit
from locales.figures.table_heads import Flat
from locales.figures.tokens import Noun
from locales.folding import bare, fold
from locales.hazard_words import hazards_in
from locales.tables import Row

_SCALE = re.compile(r"(?:dis)?mag(?:nitude)?(?:scale|unit)")
_OF_A_QUAKE = re.compile(r"magnitude|richter|^m[wlsbj]?$")
_TYPE = re.compile(
    r"(?:disaster|event|hazard|incident)(?:sub)?type|hazard|סוג(?:ה?אירוע)?|نوع(?:حادثه|مخاطره)|"
    r"災害(?:の)?種[別類]"
)
_EVENT = re.compile(r"events?|evento|type|disaster|incident|אירוע|حادثه|災害|種[別類]")
_OTHER_EVENTS = re.compile(r"drought|rain|wind|hail|cold|heat|frost|snow|lightning|erupt|volcan")
_QUAKES = re.compile(r"sismo|s[eé]isme|terremoto|seismic|ground movement|^eq$")
_CURRENCY = re.compile(r"currency|(?:loss|damage)?unit|מטבע|واحد(?:پول)?|通貨|単位")
_NUMBER = re.compile(r"\d[\d,]*(?:\.\d+)?")


class Beside:
    def __init__(self, flat: Flat, places: Sequence[int], columns: Mapping[str, Column]) -> None:
        self._names = {at: flat.heads[at].name for at in places}
        self._scales, self._types = self._headed(_SCALE), self._headed(_TYPE)
        self._events, self._currencies = self._headed(_EVENT), self._headed(_CURRENCY)
        self._columns = columns
        self._figures = [
            (at, noun)
            for at in places
            for noun in sorted(figures_mentioned(flat.heads[at].meant))[:1]
            if noun != Noun.MISSING or Noun.DEATHS not in columns or Noun.MISSING in columns
        ]
        self._doubted: Counter[tuple[int, Noun]] = Counter()

    def _headed(self, pattern: re.Pattern[str]) -> list[int]:
        return [at for at, name in self._names.items() if pattern.fullmatch(bare(name))]

    def may_be_a_quake(self, row: Row) -> bool:
        """A flood's magnitude is its area, and a storm's its wind."""
        if scales := _cells(row, self._scales):
            return any(map(_OF_A_QUAKE.search, scales))
        types, events = _cells(row, self._types), _cells(row, self._events)
        hazards = {hazard for each in (*types, *events) for hazard in hazards_in(each)}
        if hazards & {Hazard.EARTHQUAKE, Hazard.TSUNAMI} or any(
            map(_QUAKES.search, types + events)
        ):
            return True
        return not (types or hazards or any(map(_OTHER_EVENTS.search, events)))

    def currency_of(self, row: Row, unit: str) -> str:
        if not self._currencies:
            return unit
        return " ".join(
            filter(None, [unit, *filter(is_only_a_unit, _cells(row, self._currencies))])
        )

    def doubts_about(self, row: Row, facts: Facts) -> list[Text]:
        """Where a column that was not read holds more than the figure that was."""
        doubts: list[Text] = []
        for at, noun in self._figures:
            if row.cell(at) and _is_more(row.cell(at), noun, facts):
                self._doubted[at, noun] += 1
                doubt = _(
                    "⚠️ Not counted: {value} under “{header}”.",
                    value=excerpt(row.cell(at), 20),
                    header=excerpt(self._names[at]),
                )
                doubts.append(doubt)
        return doubts

    def warnings(self) -> list[Text]:
        """Of the rows that have been classified so far."""
        return [
            spaced(
                counted(
                    "⚠️ “{header}” was not read, so the level of {count} row may be too low.",
                    "⚠️ “{header}” was not read, so the levels of {count} rows may be too low.",
                    count,
                    header=excerpt(self._names[at]),
                ),
                _(
                    "Read it with {read}, or leave it out with {ignore}.",
                    read=f'--column {noun}="{self._names[at]}"',
                    ignore=f'--ignore "{self._names[at]}"',
                ),
            )
            for (at, noun), count in self._doubted.items()
        ]


def _cells(row: Row, places: Sequence[int]) -> list[str]:
    return [fold(row.cell(at)[:100]) for at in places if bare(row.cell(at)[:100])]


def _is_more(cell: str, noun: Noun, facts: Facts) -> bool:
    """Sums may be in other units, so one counts only where the loss that was read is nothing."""
    found = _NUMBER.fullmatch(fold(cell[:30]))
    number = float(found[0].replace(",", "")) if found else 0
    read = getattr(facts, Noun.DEATHS if noun == Noun.MISSING else noun)
    if isinstance(read, Money):
        return number > 0 and read.amount.value == 0
    return number > (read.value if isinstance(read, Figure) else 0)
