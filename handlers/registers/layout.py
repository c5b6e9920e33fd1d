"""Undoes what makes a list easy on the eye: a header of two rows, and merged cells."""

import re
from dataclasses import replace
from itertools import pairwise

from locales.grids import unmerged
from locales.tables import IsHeader, Row, Table, under_groups
from locales.workbooks.sheet import Merge

_DITTO = {"〃", "同上", "″", '"', "״", '-"-', "ditto", "Ditto", 'כנ"ל', "כנ״ל", "ایضا", "ایضاً"}


def with_one_header(table: Table, is_known: IsHeader) -> Table:
    """Of "Phone" over "Mobile" and "Work", whichever of the two rows was taken for the header."""
    header = Row(table.line, table.headers)
    if table.rows and _is_the_lower(header, table.rows[0], is_known):
        lower, *rows = table.rows
        return replace(table, headers=_joined(header, lower, is_known), rows=rows, line=lower.line)
    upper = table.above[-1] if table.above else Row(0, [])
    if sum(map(bool, upper.cells)) > 1 and any(
        is_known(each) and not header.cell(at) for at, each in enumerate(upper.cells)
    ):
        return replace(table, headers=_joined(upper, header, is_known))
    return table


def _is_the_lower(upper: Row, lower: Row, is_known: IsHeader) -> bool:
    parts = [at for at, each in enumerate(lower.cells) if each]
    joined = _joined(upper, lower, is_known)
    known = [at for at in parts if is_known(joined[at])]
    has_a_number = any(re.search(r"\d\d", each) for each in lower.cells)
    fills_a_gap = any(not upper.cell(at) for at in parts)
    return fills_a_gap and not has_a_number and 2 * len(known) >= len(parts)


def _joined(upper: Row, lower: Row, is_known: IsHeader) -> list[str]:
    headers = []
    for group, part in under_groups(upper, lower):
        ways = (f"{group} {part}", f"{part} {group}") if part else ()
        headers.append(next(filter(is_known, ways), part or group).strip())
    return headers


def filled_down(table: Table) -> Table:
    """A cell that is merged over several rows holds for each, as does one over ditto marks."""
    dittos = [
        Merge(range(above.line, row.line + 1), range(at, at + 1))
        for above, row in pairwise(table.rows)
        for at, cell in enumerate(row.cells)
        if cell in _DITTO
    ]
    down = [replace(each, columns=each.columns[:1]) for each in table.merges if len(each.lines) > 1]
    rows = unmerged(table.rows, [*down, *dittos]) if down or dittos else table.rows
    return replace(table, rows=rows, merges=[*table.merges, *dittos])
