"""Between a setting's value and the fields of a form, in both directions."""

import re
from collections.abc import Callable, Sequence
from typing import Any

from board.settings import lists
from board.settings.visits import Form
from domain.plan.documents import Edit, Path
from domain.plan.parsing import Table
from domain.plan.values import value_at
from domain.text import Refusal, _, excerpt, labelled, spaced
from handlers.plan.settings import Setting, Shape
from locales.folding import fold
from locales.writer import Writer

_TIME = re.compile(r"(\d\d?)(?:[:.時]?(\d\d)分?|時)?")


def filled(settings: Sequence[Setting], table: Table, writer: Writer) -> Form:
    form = Form()
    for each in settings:
        form |= _fields(each, value_at(table, each.path), writer)
    return form


def edits(
    settings: Sequence[Setting], table: Table, form: Form, writer: Writer, within: Path = ()
) -> list[Edit]:
    """Only of what was changed on the page, so that another admin's change meanwhile stands."""
    shown, found = filled(settings, table, writer), []
    values = {each.path: _read(each, form, table, writer) for each in settings}
    for each in settings:
        if values[each.path] == _read(each, shown, table, writer):
            continue
        path, value = each.path, values[each.path]
        if within and len(path) > 1:  # a point is given whole, or not at all
            parts = {key[1]: e for key, e in values.items() if key[0] == path[0] and e is not None}
            path, value = path[:1], parts or None
        found.append(Edit(path=(*within, *path), value=value))
    return found


def _fields(setting: Setting, value: Any, writer: Writer) -> dict[str, list[str]]:
    key = setting.key
    match setting.shape:
        case Shape.NAME:
            return lists.name_fields(key, value, writer)
        case Shape.QUESTIONS:
            return lists.question_fields(key, value or [], writer)
        case Shape.AGENDA:
            return {key: [lists.agenda_text(value or [], writer)]}
        case Shape.SWITCH:
            return {key: ["on"] if value else []}
        case Shape.TIMES | Shape.WORDS:
            return {key: [(", " if setting.shape is Shape.TIMES else "\n").join(value or ())]}
        case Shape.SEVERAL | Shape.ORDER:
            return {key: list(value or ())}
        case _:
            return {key: ["" if value is None else str(value)]}


def _read(setting: Setting, form: Form, table: Table, writer: Writer) -> Any:
    try:
        return _value(setting, form, value_at(table, setting.path), writer)
    except Refusal as refusal:
        raise Refusal(labelled(setting.label, spaced(*refusal.reasons))) from None


def _value(setting: Setting, form: Form, was: Any, writer: Writer) -> Any:
    key, text = setting.key, form.one(setting.key)
    match setting.shape:
        case Shape.NAME:
            return lists.read_name(key, form, writer)
        case Shape.QUESTIONS:
            return lists.read_questions(key, form, was or [], writer)
        case Shape.AGENDA:
            return lists.read_agenda(text, was or [], writer)
        case Shape.ORDER:
            return list(dict.fromkeys(form.all(key)))
        case Shape.SEVERAL:  # the boxes come in the page's order, which is no change
            ticked = form.all(key)
            return list(dict.fromkeys([*(each for each in was or () if each in ticked), *ticked]))
        case shape:
            return _FROM_TEXT[shape](text)


def _number(text: str) -> int | float | None:
    if not text:
        return None
    folded = fold(text).replace("٫", ".")
    if not re.fullmatch(r"-?\d{1,9}(\.\d{1,20})?", folded):
        raise Refusal(_("“{text}” is not a number.", text=excerpt(text)))
    return float(folded) if "." in folded else int(folded)


def _times(text: str) -> list[str]:
    return sorted({_time(each) for each in re.findall(r"[^\s,،、;؛]+", fold(text))})


def _time(text: str) -> str:
    found = _TIME.fullmatch(text)
    hours, minutes = (int(found[1]), int(found[2] or 0)) if found else (99, 0)
    if minutes > 59 or (hours, minutes) > (24, 0):
        raise Refusal(_("I could not read “{text}” as a time.", text=excerpt(text)))
    return f"{hours % 24:02}:{minutes:02}"


_FROM_TEXT: dict[Shape, Callable[[str], object]] = {
    Shape.TEXT: str,
    Shape.CODE: lambda text: fold(text).upper().lstrip("+"),
    Shape.NUMBER: _number,
    Shape.SWITCH: bool,
    Shape.TIMES: _times,
    Shape.WORDS: lists.lines_of,
    Shape.ONE: lambda text: text or None,
}
