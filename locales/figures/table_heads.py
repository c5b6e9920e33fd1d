"""Makes one header of all that stands over a table's figures: a title, groups, units, hashtags."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from locales.figures import headers
from locales.figures.tokens import MULTIPLIERS, Noun, Sort, tokenise
from locales.folding import bare, fold
from locales.tables import Row, Table, under_groups

_HASHTAG = re.compile(r"#[a-z]\w*(?:\s*\+\s*\w+)*", re.IGNORECASE)
_KOBO_COLUMNS = {"_id", "_uuid", "_index", "_submission_time"}
_NOT_OF_PEOPLE = re.compile(
    r"livestock|cattle|animal|crop|hous|build|school|住家|家屋|دام|בעלי חיים"
)
_SAYS_ITS_UNIT = re.compile(
    r"\(([^()]*)\)|(?:\bin |\bunits?\b|単位|واحد|\bبه |יחידות|"
    r"\bב(?=מיליו|מיליאר|אלפי|דולר|שקל))([^()]*)"
)
_FOOTNOTE = re.compile(
    r"\W*(?:notes?\b|units?\b|all |figures|values|注|単位|واحد|ارقام|مبالغ|הערה)"
)


@dataclass(frozen=True)
class Head:
    """Of one column."""

    name: str  # as the file gives it
    meant: str  # the words to read it by
    group: str = ""  # the header that it shares with its neighbours
    part: str = ""  # its own words under that

    def is_called(self, name: str) -> bool:
        return bare(name) in {bare(self.name), bare(self.meant), bare(self.part)} - {""}


@dataclass(frozen=True)
class Flat:
    heads: list[Head]
    rows: list[Row]


def is_a_hashtag(cell: str) -> bool:
    return bool(_HASHTAG.fullmatch(cell))


def last_of_path(header: str, is_from_kobo: bool = False) -> str:
    """KoboToolbox puts a question's groups before it: "impact/deaths". Not so "Dead/missing"."""
    *groups, own = header.split("/")
    is_a_path = is_from_kobo or not any(headers.read_header(each).noun for each in groups)
    return own if groups and is_a_path and not _NOT_OF_PEOPLE.search(fold(header)) else header


def flattened(table: Table) -> Flat:
    top, rows = Row(table.line, table.headers), list(table.rows)
    above = table.above[-1] if table.above else Row(0, [])
    if _are_hashtags(top):
        return Flat(_tagged(above, top), rows)
    if rows and _are_hashtags(rows[0]):
        return Flat(_tagged(top, rows[0]), rows[1:])

    is_from_kobo = bool(_KOBO_COLUMNS & set(top.cells))
    # A question with several answers has a column for each, with 1 for yes.
    ticks = {each for each in top.cells if each.rpartition("/")[0] in filter(None, top.cells)}
    heads = [Head(e, "" if e in ticks else last_of_path(e, is_from_kobo)) for e in top.cells]
    if rows and _are_parts(top, rows[0]):
        heads = _grouped(top, rows.pop(0))
    elif sum(map(bool, above.cells)) > 1 and _are_parts(above, top):
        heads = _grouped(above, top)
    if rows and _are_units(heads, rows[0]):
        units = rows.pop(0)
        heads = [_with_unit(each, units.cell(at)) for at, each in enumerate(heads)]
    return Flat(heads, [_fitted(each, len(heads)) for each in rows])


def _fitted(row: Row, width: int) -> Row:
    """A row that seemed too long may fit under the header's second row."""
    return row if row.problem is None or any(row.cells[width:]) else replace(row, problem=None)


def _are_hashtags(row: Row) -> bool:
    cells = [each for each in row.cells if each]
    return all(map(is_a_hashtag, cells)) and not all(map(_means_number_of, cells))


def _means_number_of(cell: str) -> bool:
    """As in "#dead", which is no HXL."""
    return "+" not in cell and cell != "#affected" and bool(headers.read_header(cell).noun)


def _tagged(names: Row, tags: Row) -> list[Head]:
    """A hashtag says what a column is, unless it says nothing that we know. Units stay."""
    heads = []
    for at in range(max(len(names.cells), len(tags.cells))):
        name, tag = names.cell(at), tags.cell(at)
        said = headers.from_hashtag(tag)
        if not headers.read_header(said).noun and not headers.figures_mentioned(said):
            heads.append(Head(name or tag, name, part=tag))
            continue
        unit = headers.read_header(name).unit
        total = "total " if headers.is_a_total(name) else ""
        heads.append(
            Head(name or tag, f"{total}{said} ({unit})" if unit else total + said, part=tag)
        )
    return heads


def _has_a_figure(row: Row) -> bool:
    return any(
        re.match(r"\W*\d[\d.,]*\W*$", fold(e)) for e in row.cells if not headers.is_only_a_unit(e)
    )


def _are_parts(upper: Row, lower: Row) -> bool:
    """Whether one header of the upper row stands over several of the lower."""
    if _has_a_figure(lower):
        return False
    return any(
        lower.cell(at - 1)
        and lower.cell(at)
        and upper.cell(at - 1)
        and upper.cell(at) in ("", upper.cell(at - 1))
        for at in range(1, len(lower.cells))
    )


def _grouped(upper: Row, lower: Row) -> list[Head]:
    heads = []
    for group, part in under_groups(upper, lower):
        name = " ".join(filter(None, (group, part)))
        heads.append(Head(name, _meaning(group, part) if group and part else name, group, part))
    return heads


def _meaning(group: str, part: str) -> str:
    """ "Casualties" over "Dead" is the dead. "Houses" over "Affected" is not the affected."""
    if headers.is_a_total(part) and not headers.read_header(part).noun:
        return f"{group} ({unit})" if (unit := headers.read_header(part).unit) else group
    is_of_things = _NOT_OF_PEOPLE.search(fold(group)) or "%" in group
    if headers.read_header(part).noun and not is_of_things:
        is_money = headers.read_header(part).noun is Noun.LOSS
        unit = headers.read_header(group).unit
        has_money = any(each.sort is Sort.CURRENCY for each in tokenise(unit))
        return f"{part} ({unit})" if unit and is_money >= has_money else part
    return f"{group} {part}"


def _are_units(heads: Sequence[Head], row: Row) -> bool:
    """A first row of data such as "hundreds" or "a thousand" is no row of units."""
    under = [row.cell(at) for at, e in enumerate(heads) if headers.read_header(e.meant).noun]
    cells = [each for each in under if bare(each) or headers.is_only_a_unit(each)]
    if not cells or not all(map(headers.is_only_a_unit, cells)) or _has_a_figure(row):
        return False
    is_named = re.match(r"units?$|単位|واحد|יחיד", fold(row.cell(0)))
    return bool(is_named) or not all(map(_could_be_a_number, cells))


def _could_be_a_number(cell: str) -> bool:
    """Such as אלף, 千人 or 千円, where nothing else marks its row."""
    tokens = tokenise(fold(cell))
    is_bracketed = "(" in fold(cell)
    return (
        not is_bracketed
        and bool(tokens)
        and tokens[0].sort is Sort.MULTIPLIER
        and not any(each.sort is Sort.CURRENCY for each in tokens)
    )


def _with_unit(head: Head, unit: str) -> Head:
    return replace(head, meant=f"{head.meant} ({unit})") if headers.is_only_a_unit(unit) else head


@dataclass(frozen=True)
class Announced:
    """A unit that a title or a footnote gives."""

    words: str  # as they stand there
    unit: str
    is_of_money: bool


def units_announced(table: Table) -> Iterator[Announced]:
    notes = (e for e in table.rows[-5:] if sum(map(bool, e.cells)) == 1)
    cells = [each for row in table.above for each in row.cells if each]
    cells += [each for row in notes for each in row.cells if _FOOTNOTE.match(fold(each))]
    for cell in cells:
        folded = fold(cell[:300])
        said = [a or b for a, b in _SAYS_ITS_UNIT.findall(folded)]
        said = said or ([folded] if headers.is_only_a_unit(cell) else [])
        for piece in (each for words in said for each in re.split(r"[;、・]|,(?!\d)| and ", words)):
            yield from _announced(piece.strip(" :"))


def _announced(piece: str) -> Iterator[Announced]:
    if re.search(r"(?<![\d,'])(?!1,?000\b|0{3}|(?:19|20)\d\d\b)\d+(?:\.\d+)? ?[a-z万億]", piece):
        return  # a sum, as in "events above 5 million dollars"
    tokens = tokenise(headers.read_header(f"({piece})").unit)
    is_of_money = any(e.sort is Sort.CURRENCY or e.name == Noun.OTHER_CURRENCY for e in tokens)
    unit = [each.text for each in tokens if each.name != Noun.OTHER_UNIT]
    is_scaled = any(
        each.sort in MULTIPLIERS and len(each.text) + each.is_japanese > 1 for each in tokens
    )
    if is_of_money or is_scaled:
        is_a_loss = Noun.LOSS in headers.figures_mentioned(piece)
        yield Announced(piece, " ".join(unit), is_of_money or is_a_loss)
