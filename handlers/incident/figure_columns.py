"""Which of a table's columns hold which figure, and in which unit."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

from domain.refusals import not_a_choice
from domain.text import Refusal, Text, _, excerpt, listed
from handlers.incident.assessment_form import LABELS
from handlers.incident.classifying import READERS
from locales.figures import table_heads
from locales.figures.headers import Closeness, figures_mentioned, from_hashtag, read_header
from locales.figures.table_heads import Announced, Flat, Head
from locales.figures.tokens import MULTIPLIERS, Noun, Sort, tokenise
from locales.folding import bare, fold, spellings

_SEXES = (
    re.compile(r"\b(?:m|males?|men)\b|גברים|مرد|男"),
    re.compile(r"\b(?:f|females?|women)\b|נשים|زن|女"),
    re.compile(r"\b(?:unknown|other|unspecified)\b|לא ידוע|نامشخص|不明|不詳"),
)


@dataclass(frozen=True)
class Column:
    places: tuple[int, ...]  # several are added up
    header: str
    unit: str


def figure_in(header: str) -> str | None:
    name = read_header(header).noun or _labelled(header)
    return name if name in READERS else None


def _labelled(header: str) -> str | None:
    return next((name for name, label in LABELS.items() if bare(header) in spellings(label)), None)


def may_be_a_header(cell: str) -> bool:
    words = from_hashtag(cell) if table_heads.is_a_hashtag(cell) else cell
    is_parted = any(each.search(_apart(words)) for each in _SEXES) and figures_mentioned(words)
    return bool(figure_in(table_heads.last_of_path(words)) or is_parted)


def _apart(header: str) -> str:
    return fold(re.sub("[_/]", " ", header))


def name_it(name: str) -> Text:
    return _("Name a column like this: {example}", example=f'--column {name}="Total"')


def places_called(heads: list[Head], name: str) -> list[int]:
    exactly = [at for at, each in enumerate(heads) if fold(each.name) == fold(name)]
    found = exactly or [at for at, each in enumerate(heads) if each.is_called(name)]
    if not found:
        raise not_a_choice(name, [each.name for each in heads if each.name])
    return found


def choose(flat: Flat, mapped: Mapping[str, str], ignored: Collection[int]) -> dict[str, Column]:
    heads = flat.heads
    given = {name: _mapped(heads, name, header) for name, header in mapped.items()}
    taken = {*ignored, *(at for places in given.values() for at in places)}
    free = {at: each for at, each in enumerate(heads) if at not in taken}
    columns = {}
    for name in READERS:
        if name == Noun.MISSING and name not in mapped and Noun.DEATHS in mapped:
            continue  # a total that was picked by hand may include them already
        places = given.get(name) or _closest(flat, free, name) or _parts(free, name)
        if places:
            is_amount = name not in (Noun.MAGNITUDE, Noun.DISRUPTED)
            unit = read_header(heads[places[0]].meant or heads[places[0]].name).unit
            header = " + ".join(heads[at].name for at in places)
            columns[name] = Column(tuple(places), header, unit if is_amount else "")
    return columns


def _mapped(heads: list[Head], name: str, header: str) -> list[int]:
    is_one = any(each.is_called(header) for each in heads)
    found = [places_called(heads, each) for each in ([header] if is_one else header.split("+"))]
    for places in (each for each in found if len(each) > 1):
        raise _which_of(name, [heads[at] for at in places])
    return [at for [at] in found]


def _closest(flat: Flat, free: dict[int, Head], name: str) -> list[int]:
    found = {at: _closeness(e.meant) for at, e in free.items() if figure_in(e.meant) == name}
    if name in (Noun.COUNTIES, Noun.PROVINCES):
        found = {at: each for at, each in found.items() if not _holds_names(flat, at)}
    if name == Noun.LOSS:  # of a sum in two currencies, the one that needs no rate
        found = {at: each for at, each in found.items() if _is_in_dollars(free[at])} or found
    closest = [at for at, each in found.items() if each == min(found.values())]
    if len(closest) > 1:
        raise _which_of(name, [free[at] for at in closest])
    return closest


def _closeness(header: str) -> Closeness:
    return Closeness.OWN_NAME if _labelled(header) else read_header(header).closeness


def _is_in_dollars(head: Head) -> bool:
    return any(each.name == "dollar" for each in tokenise(read_header(head.meant).unit))


def _holds_names(flat: Flat, at: int) -> bool:
    cells = [each.cell(at) for each in flat.rows[:100] if bare(each.cell(at))]
    sorts = ({token.sort for token in tokenise(fold(each[:60]))} for each in cells)
    return 2 * sum(Sort.OTHER in each for each in sorts) > len(cells)


def _parts(free: dict[int, Head], name: str) -> list[int]:
    """Men and women add up to everybody. Other parts may overlap, so those are asked about."""
    by_sex = {
        at: sex
        for at, head in free.items()
        for sex in _SEXES
        if sex.search(words := _apart(head.meant)) and figure_in(sex.sub(" ", words)) == name
    }
    sexes = list(by_sex.values())
    if {*_SEXES[:2]} <= {*sexes} and len(sexes) == len({*sexes}):
        return list(by_sex)
    under_it = [each for each in free.values() if each.part and figure_in(each.group) == name]
    if parts := [
        each for each in under_it if not figure_in(each.meant) and figures_mentioned(each.meant)
    ]:
        example = f'--column {name}="{"+".join(each.name for each in parts[:2])}"'
        problem = _(
            "{name} is in parts, with no total: {headers}. Say which to add up: {example}",
            name=parts[0].group,
            headers=listed(each.part for each in parts),
            example=example,
        )
        raise Refusal(problem)
    return []


def _which_of(name: str, heads: list[Head]) -> Refusal:
    both = listed(each.name for each in heads)
    problem = _("More than one column could be {name}: {headers}", name=str(name), headers=both)
    return Refusal(problem, name_it(name))


def with_units(
    columns: dict[str, Column], announced: list[Announced], loss_unit: str | None
) -> dict[str, Column]:
    """A column's own unit stands. A title's gives the loss what its header leaves out."""
    loss = columns.get(Noun.LOSS)
    has_own = any(_has(each.unit, *MULTIPLIERS) for each in columns.values())
    money = {each.unit for each in announced if each.is_of_money or list(columns) == [Noun.LOSS]}
    unclear = [each for each in announced if each.unit not in money or len(money) > 1]
    if unclear and not loss_unit and not has_own and (loss or not unclear[0].is_of_money):
        problem = _(
            "The table says “{text}”, but not of which columns. Put the unit into their headers, "
            "as in “Affected (thousands)”, or if it is only for the loss, give {flag}.",
            text=excerpt(unclear[0].words),
            flag="--loss-unit",
        )
        raise Refusal(problem)
    if loss is None:
        return columns
    unit = loss_unit or _completed(loss.unit, money.pop() if len(money) == 1 else "")
    return {**columns, Noun.LOSS: replace(loss, unit=unit)}


def _has(unit: str, *sorts: Sort) -> bool:
    return any(each.sort in sorts for each in tokenise(fold(unit)))


def _completed(own: str, general: str) -> str:
    currencies = [{t.name for t in tokenise(e) if t.sort is Sort.CURRENCY} for e in (own, general)]
    if all(currencies) and currencies[0] != currencies[1]:
        return own
    scale = own if _has(own, *MULTIPLIERS) else general
    money = own if currencies[0] else general
    words = [each.text for each in tokenise(scale) if each.sort in MULTIPLIERS]
    words += [each.text for each in tokenise(money) if each.sort not in MULTIPLIERS]
    return " ".join(words) if general else own
