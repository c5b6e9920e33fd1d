"""Words a message for one reader, and cuts it into pages that fit a platform."""

import hashlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial

from domain.messages import Button, Kind, Line, Link, Message, Strong
from domain.messaging.worded import Key, Row, Style
from domain.text import _
from locales.writer import Writer

LABEL_LENGTH = 60
EXERCISE = _("🎓 EXERCISE: this is not real")


@dataclass(frozen=True)
class Layout:
    command_prefix: str
    page_size: int
    size_of: Callable[[str], int] = len  # as the platform counts
    isolates: bool = True
    can_be_silent: bool = True
    has_threads: bool = False  # and a post in a room rings only those whom it mentions


@dataclass(frozen=True)
class Page:
    kind: Kind
    ref: str | None
    rows: tuple[Row, ...]
    keys: tuple[Key, ...] = ()
    menu: tuple[tuple[str, str], ...] | None = None
    is_secret: bool = False
    is_silent: bool = False
    under: str | None = None  # the message in whose thread it goes
    mentions: tuple[str, ...] = ()  # accounts
    folded: tuple[Key, ...] = ()

    @cached_property
    def text(self) -> str:
        return "\n".join(row.text for row in self.rows)

    @cached_property
    def digest(self) -> str:
        shown = repr((self.text, [(key.label, key.command) for key in self.keys]))
        return hashlib.blake2s(shown.encode(), digest_size=8).hexdigest()


def paginate(message: Message, writer: Writer, layout: Layout) -> list[Page]:
    """The buttons go on the last page."""
    banner = [word(Strong(strong=EXERCISE), writer)] if message.is_exercise else []
    for row in banner:
        layout = replace(layout, page_size=layout.page_size - layout.size_of(row.text) - 1)
    rows = [piece for line in message.lines for piece in _cut(word(line, writer), layout)]
    groups = [group for group in map(_trimmed, _fill(rows, layout)) if group] or [[Row("…")]]
    plain = replace(writer, isolate=False)
    keys, folded = _keys(message.buttons, plain), _keys(message.folded, plain)
    menu = tuple((each.name, plain.text(each.summary)) for each in message.menu or ())
    page = partial(
        Page, message.kind, message.ref, is_secret=message.is_secret, is_silent=message.is_silent
    )
    *earlier, last = [(*banner, *group) for group in groups]
    return [*map(page, earlier), page(last, keys, menu or None, folded=folded)]


def _keys(buttons: tuple[Button, ...], writer: Writer) -> tuple[Key, ...]:
    return tuple(Key(_shortened(writer.text(e.label)), e.command, e.label) for e in buttons)


def word(line: Line, writer: Writer) -> Row:
    match line:
        case Strong():
            return Row(writer.line(line.strong), Style.STRONG)
        case Link():
            return Row(line.url, Style.LINK)
        case _:
            return Row(writer.line(line))


def _shortened(label: str) -> str:
    return label if len(label) <= LABEL_LENGTH else label[: LABEL_LENGTH - 1] + "…"


def _cut(row: Row, layout: Layout) -> Iterator[Row]:
    """Cuts a row that no page can hold, after a space or a line's end where there is one."""
    text = row.text
    start = size = last_gap = 0
    if layout.size_of(text) > layout.page_size:
        for index, character in enumerate(text):
            size += layout.size_of(character)
            if size > layout.page_size:
                end = last_gap if last_gap > (start + index) // 2 else index
                yield Row(text[start:end], row.style)
                start, size = end, layout.size_of(text[end : index + 1])
            if character.isspace():
                last_gap = index + 1
    yield Row(text[start:], row.style)


def _fill(rows: list[Row], layout: Layout) -> Iterator[list[Row]]:
    group: list[Row] = []
    size = 0
    for row in rows:
        length = layout.size_of(row.text)
        if group and size + length > layout.page_size:
            yield group
            group, size = [], 0
        group.append(row)
        size += length + 1
    yield group


def _trimmed(rows: list[Row]) -> list[Row]:
    filled = [index for index, row in enumerate(rows) if row.text.strip()]
    return rows[filled[0] : filled[-1] + 1] if filled else []
