"""Reads the contacts that a phone or a mail program exports as vCard."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from domain.limits import TABLE_ROWS
from domain.text import Refusal, _
from locales.decoding import decode
from locales.grids import at_line
from locales.workbooks import is_workbook, too_large

_BEGIN = re.compile(r"^(?=BEGIN:VCARD)", re.IGNORECASE | re.MULTILINE)
# Only what we keep is parsed, so that a damaged photograph cannot stop an import.
_KEPT = re.compile(
    r"^(?:[\w-]+\.)?(?:VERSION|N|FN|ORG|TITLE|TEL|EMAIL|KIND|X-ADDRESSBOOKSERVER-KIND)[;:]"
    r".*(?:(?<==)\n.*|\n[ \t].*)*",
    re.IGNORECASE | re.MULTILINE,
)


@dataclass(frozen=True)
class Card:
    line: int
    name: str = ""
    first_name: str = ""
    surname: str = ""
    workplace: str = ""
    post: str = ""
    email: str = ""
    phones: tuple[tuple[str, str], ...] = ()  # each label, with its number


def cards_in(content: bytes, encoding: str | None) -> list[Card]:
    """None in a file of another kind."""
    if is_workbook(content) or b"begin:vcard" not in content[:200].replace(b"\0", b"").lower():
        return []
    pieces = _BEGIN.split(re.sub("\r\n?", "\n", decode(content, encoding)))
    if len(pieces) > TABLE_ROWS + 1:
        raise too_large()
    return list(_cards(pieces))


def _cards(pieces: list[str]) -> Iterator[Card]:
    line = 1 + pieces[0].count("\n")
    for piece in pieces[1:]:
        try:
            yield _card(line, piece)
        except Exception:  # the library raises nearly anything
            raise Refusal(at_line(line, _("This contact is damaged, or cut short."))) from None
        line += piece.count("\n")


def _card(line: int, text: str) -> Card:
    import vobject  # slow to load, and seldom needed

    if "\nEND:VCARD" not in text.upper():
        raise EOFError
    kept = "\n".join(["BEGIN:VCARD", *_KEPT.findall(text), "END:VCARD\n"])
    # The library would cut each of these at a comma that a phone has not escaped.
    kept = re.sub(r"(?im)^((?:FN|TITLE)[;:].*)", lambda m: re.sub(r"(?<!\\),", r"\\,", m[0]), kept)
    parts = vobject.readOne(kept, allowQP=True).contents

    def first(name: str) -> Any:
        return parts[name][0].value if name in parts else ""

    if "group" in (first("kind").lower(), first("x-addressbookserver-kind").lower()):
        return Card(line)
    return Card(
        line,
        name=first("fn"),
        first_name=_joined(getattr(first("n"), "given", "")),
        surname=_joined(getattr(first("n"), "family", "")),
        workplace=_joined(next(iter(first("org")), "")),
        post=first("title"),
        email=first("email"),
        phones=tuple((_label(e), e.value.removeprefix("tel:")) for e in parts.get("tel", ())),
    )


def _joined(value: str | list[str]) -> str:
    return value if isinstance(value, str) else " ".join(value)


def _label(phone: Any) -> str:
    return " ".join([*phone.params.get("TYPE", ()), *phone.singletonparams])
