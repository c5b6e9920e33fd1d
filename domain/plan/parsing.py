"""Turns the text of a plan into a Plan, or into a sentence that says what is wrong with it."""

import difflib
import re
import tomllib
from functools import cache, reduce
from importlib.resources import files
from typing import Any, get_args

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from domain.feed_alerts.sources import AlertSource, Near
from domain.plan import switching
from domain.plan.schema import Plan, Profile
from domain.plan.sections import Body, Desk, Forum, Group, ReportField, ReportForm, Webhook
from domain.text import Phrase, Refusal, Text, _, listed
from domain.value import Value

Table = dict[str, Any]

_PATTERNS: dict[str, Text] = {
    "prefix": _("use 2 to 6 capital Latin letters"),
    "link": _("give an address that starts with {start}", start="https://"),
    "url": _("give an address that starts with {start}", start="https://"),
    "sender": _("use no spaces or commas, as in {example}", example="eoc@example.org"),
    "country_code": _("give the digits after the plus, such as {example}", example='"972"'),
    "key": _("use up to 24 small Latin letters, digits and hyphens"),
    "[key]": _("use up to 24 small Latin letters, digits and hyphens"),
}


def parse_plan(text: str = "") -> Plan:
    return build_plan(read_toml(text))


def amended(plan: Plan, text: str) -> Plan:
    return build_plan(_overlay(plan.source, read_toml(text)))


class Mistake(Refusal):
    """It keeps its key and its remedy apart, for a page that has a label for that key."""

    def __init__(self, path: tuple[str, ...], remedy: Text) -> None:
        key = ".".join(path)
        super().__init__(_("{key} is wrong: {remedy}", key=key, remedy=remedy) if key else remedy)
        self.path, self.remedy = path, remedy


def layered(own: Table) -> Table:
    """The shipped default, then the profile, then the organisation's own keys."""
    profile = own.get("profile")
    named = _shipped(f"profiles/{profile}.toml") if profile in get_args(Profile) else {}
    start = _overlay(_default(), named)
    return reduce(_overlay, (start, switching.implied(start, own), own))


def build_plan(own: Table) -> Plan:
    try:
        return Plan.model_validate({**layered(own), "source": own})
    except ValidationError as error:
        # A misspelt key also makes the right one missing; the misspelling is the cause.
        first = min(
            error.errors(), key=lambda each: each["type"] not in ("extra_forbidden", "enum")
        )
        raise _mistake(first) from None


def read_toml(text: str) -> Table:
    try:
        return tomllib.loads(text.replace("\u00a0", " "))  # as pasted from a page
    except tomllib.TOMLDecodeError as error:
        raise Refusal(_syntax_problem(text, error)) from None


def starter_plan(plan: Plan) -> str:
    languages = ", ".join(f'"{language}"' for language in plan.languages)
    template = files("domain.plan").joinpath("starter_plan.toml").read_text(encoding="utf-8")
    template = template.replace("$profile", plan.profile).replace("$timezone", plan.timezone.key)
    return template.replace('"$languages"', languages)


@cache
def _shipped(name: str) -> Table:
    return tomllib.loads(files("domain.plan").joinpath(name).read_text(encoding="utf-8"))


def _default() -> Table:
    parts = ("default_plan.toml", "default_headquarters.toml", "default_hospital.toml")
    return reduce(_overlay, map(_shipped, parts))


def _overlay(base: Table, top: Table) -> Table:
    merged = dict(base)
    for key, value in top.items():
        both_tables = isinstance(value, dict) and isinstance(base.get(key), dict)
        merged[key] = _overlay(base[key], value) if both_tables else value
    return merged


def _syntax_problem(text: str, error: tomllib.TOMLDecodeError) -> Text:
    lines = text.splitlines()
    found = re.search(r"line (\d+)", str(error))
    number = min(int(found[1]), len(lines)) if found else len(lines)
    return _(
        "line {number} ({line}) is not valid TOML; put text in straight quotes and give a key once",
        number=number,
        line=lines[number - 1].strip()[:80],
    )


def _mistake(error: ErrorDetails) -> Mistake:
    path = [str(part) for part in error["loc"] if isinstance(part, str)]
    keys = tuple(part for part in path if "[" not in part and part != "str")
    return Mistake(keys, _remedy(error, path))


def _remedy(error: ErrorDetails, path: list[str]) -> Text:
    context = error.get("ctx", {})
    match error["type"]:
        case "value_error" if isinstance(reason := context["error"].args[0], Phrase):
            return reason
        case "extra_forbidden":
            return _unknown_key(path)
        case "missing" | "too_short" | "too_long":
            return _("it needs a value, or a list of the right length")
        case "enum" | "literal_error":
            options = re.findall("'([^']+)'", context["expected"])
            return _("choose from {options}", options=listed(options))
        case "string_pattern_mismatch":
            return _PATTERNS[path[-1]]
        case _ if path == ["timezone"]:
            return _("give a time zone's name, such as {example}", example='"Asia/Tehran"')
        case "less_than_equal" | "less_than":
            return _("give a number up to {most}", most=int(context.get("le") or context["lt"]))
        case "greater_than_equal" if context["ge"] < 0:
            return _("give a number from {least}", least=int(context["ge"]))
        case _ if path[0] == "rates" and len(path) > 1:
            return _expected_type("decimal")
        case other:
            return _expected_type(other)


def _expected_type(problem: str) -> Text:
    if problem.startswith("bool"):
        return _("choose from {options}", options=listed(["true", "false"]))
    if problem.startswith(("tuple", "list")):
        return _("give a list in square brackets")
    if problem.startswith(("dict", "model")):
        return _("it is a section, so write its name in square brackets with its keys below")
    if problem.startswith("string"):
        return _("give text in quotes")
    if problem.startswith(("decimal", "float")):
        return _("give a number above zero")
    return _("give a whole number above zero")


def _unknown_key(path: list[str]) -> Text:
    known = _keys_at(path[:-1])
    if close := difflib.get_close_matches(path[-1], known, n=1):
        return _("there is no such key; did you mean {key}?", key=close[0])
    return _("there is no such key; choose from {options}", options=listed(known))


def _keys_at(path: list[str]) -> list[str]:
    entries: dict[str, type[Value]] = {"desks": Desk, "teams": Group, "bodies": Body}
    entries |= {"forums": Forum, "meetings": Forum, "reports": ReportForm, "webhooks": Webhook}
    entries |= {"feeds": AlertSource}
    if path[-1:] == ["fields"]:
        return list(ReportField.model_fields)
    if path[-1:] == ["near"]:
        return list(Near.model_fields)
    if len(path) == 2 and path[0] in entries:
        return list(entries[path[0]].model_fields)
    table = _default()
    for key in path:
        table = table.get(key, {})
    return list(table)
