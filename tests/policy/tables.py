"""Reads the tables of docs/authority.md."""

import re
from pathlib import Path

_PAGE = (Path(__file__).parents[2] / "docs" / "authority.md").read_text(encoding="utf-8")


def _rows(heading):
    section = _PAGE.partition(f"## {heading}\n")[2].partition("\n## ")[0]
    lines = [line for line in section.splitlines() if line.startswith("|")][2:]
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines]


def _one_to_a_row(rows):
    return [(each, *rest) for first, *rest in rows for each in re.findall("`(.*?)`", first)]


def named(cell, groups):
    found = set()
    for word in cell.replace("`", "").split(", "):
        if word.startswith("not "):
            found.remove(word.removeprefix("not "))
        else:
            found |= groups.get(word, {word})
    return found


PLAYERS = {name: standing for name, standing, _scene in _rows("The players")}
COMMANDS = _one_to_a_row(_rows("Commands"))
ROUTES = _one_to_a_row(_rows("The board and the API"))
