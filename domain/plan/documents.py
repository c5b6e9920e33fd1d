"""Changes the text of a plan key by key, and leaves its comments and its order alone."""

import contextlib
import copy
import re
from collections.abc import Iterable, Iterator, MutableMapping
from dataclasses import dataclass
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import InlineTable

from domain.plan.parsing import Table, read_toml
from domain.text import Refusal
from domain.value import Value

Path = tuple[str, ...]

_STAMP = "# Revision {}. Leave this line: it shows opsroom what you have changed since.\n"
_STAMPED = re.compile(r"^# Revision (\d{1,9})\. Leave this line.*\n?", re.MULTILINE)
_COMMENT = re.compile(r"""^(?:[^#"'\n]|"(?:[^"\\\n]|\\.)*"|'[^'\n]*')*(#.*)""", re.MULTILINE)


class Edit(Value):
    path: Path
    value: Any = None  # None takes the key out, so that it has its default again


@dataclass(frozen=True)
class Merged:
    text: str
    clashes: tuple[Path, ...] = ()  # the keys that both sides have changed, each in its own way


def edited(text: str, edits: Iterable[Edit]) -> str:
    edits, wanted = list(edits), read_toml(text)
    if not edits:
        return text
    for each in edits:
        _put(wanted, each.path, copy.deepcopy(each.value))
    # tomlkit mislays a key in some mixtures of dotted keys and sections, so its work is checked.
    with contextlib.suppress(TOMLKitError, Refusal, ValueError):
        document = tomlkit.parse(text.replace("\u00a0", " "))
        for each in edits:
            _put(document, each.path, _as_item(each.value))
        result = tomlkit.dumps(document)
        if read_toml(result) == wanted:
            return _with_comments_of(text, result)
    return _with_comments_of(text, as_toml(wanted))


def with_table(text: str, table: Table) -> str:
    """The text, changed so that it says what the table says."""
    own = read_toml(text)
    return edited(text, (edit for edit, _clashes in _changes(own, own, table, ())))


def changed_keys(old: Table, new: Table) -> list[Path]:
    return [edit.path for edit, _clashes in _changes(old, old, new, ())]


def as_toml(table: Table) -> str:
    return tomlkit.dumps(table)


def merged(base: str, own: str, other: str) -> Merged:
    """`own`, with what `other` has changed since `base`. Where they clash, `own` stands."""
    changes = list(_changes(read_toml(base), read_toml(own), read_toml(other), ()))
    return Merged(
        edited(own, (edit for edit, clashes in changes if not clashes)),
        tuple(edit.path for edit, clashes in changes if clashes),
    )


def _changes(base: Table, own: Table, other: Table, path: Path) -> Iterator[tuple[Edit, bool]]:
    for key in {**other, **base}:
        was, ours, theirs = base.get(key), own.get(key), other.get(key)
        if theirs in (was, ours):
            continue
        are_sections = all(isinstance(each, dict | None) for each in (was, ours, theirs))
        if are_sections and ours is not None and (theirs is not None or ours != was):
            yield from _changes(was or {}, ours, theirs or {}, (*path, key))
        else:
            yield Edit(path=(*path, key), value=theirs), ours != was


def _put(table: MutableMapping[str, Any], path: Path, value: object) -> None:
    key, *below = path
    if not below and value is None:
        table.pop(key, None)
    elif not below:
        table[key] = value
    elif isinstance(table.get(key), MutableMapping):
        _put(table[key], tuple(below), value)
    elif value is not None:
        for name in reversed(below):
            value = {name: value}
        table[key] = _as_item(value, inline=True) if isinstance(table, InlineTable) else value


def _as_item(value: object, *, inline: bool = False) -> object:
    """Names and questions stay on one line each, as a person would write them."""
    if isinstance(value, dict) and (inline or all(len(key) == 2 for key in value)):
        table = tomlkit.inline_table()
        table.update({key: _as_item(each, inline=True) for key, each in value.items()})
        return table
    if isinstance(value, dict):
        return {key: _as_item(each) for key, each in value.items()}
    if isinstance(value, list):
        array = tomlkit.array()
        array.extend(_as_item(each, inline=True) for each in value)
        return array.multiline(not inline and any(isinstance(each, dict) for each in value))
    return value


def _with_comments_of(old: str, new: str) -> str:
    """A comment whose key has gone moves to the top."""
    lost = [each for each in _COMMENT.findall(old) if each.strip() not in new]
    return "".join(f"{each}\n" for each in lost) + new


def stamp_of(text: str) -> int | None:
    found = _STAMPED.search(text)
    return int(found[1]) if found else None


def unstamped(text: str) -> str:
    return _STAMPED.sub("", text)


def stamped(text: str, revision: int) -> str:
    return _STAMP.format(revision) + text
