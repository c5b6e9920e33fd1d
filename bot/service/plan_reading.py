"""A plan's file, with the file's name before whatever is wrong in it."""

from pathlib import Path

from domain.plan.parsing import parse_plan
from domain.plan.schema import Plan
from domain.text import Refusal, _, labelled, spaced
from locales.decoding import AmbiguousEncoding, read_text


def read_plan(path: Path) -> tuple[str, Plan]:
    try:
        text = read_text(path)
        return text, parse_plan(text)
    except AmbiguousEncoding as doubt:
        advice = _("Save it as UTF-8.")
        raise Refusal(labelled(str(path), spaced(doubt.reasons[0], advice))) from None
    except Refusal as refusal:
        raise Refusal(labelled(str(path), refusal.reasons[0])) from None
