"""What an organisation has configured is switched on, unless it has said otherwise."""

from collections.abc import Iterator
from typing import Any

from domain.plan.sections import Feature

Table = dict[str, Any]

_LISTS = {"forums": Feature.FORUMS, "meetings": Feature.MEETINGS, "reports": Feature.REPORTS}
_SECTIONS = {"rota": Feature.ROTA, "callout": Feature.CALLOUT, "alarms": Feature.ALARMS}
_HEADQUARTERS = {
    ("stale_hours", "daily_report", "distribution"): Feature.PICTURE,
    ("initial_report",): Feature.REPORTS,
    ("open_problems",): Feature.OPEN_PROBLEMS,
    ("relocation", "alternate_site"): Feature.RELOCATION,
}


def configured(own: Table) -> Iterator[tuple[Feature, str]]:
    """Each procedure that the organisation's own keys are for, with the key."""
    for section, feature in _LISTS.items():
        yield from ((feature, f"{section}.{key}") for key in _entries(own, section))
    for key, body in _entries(own, "bodies").items():
        if body.get("reports"):
            yield Feature.REPORTS, f"bodies.{key}"
    yield from ((feature, key) for key, feature in _SECTIONS.items() if own.get(key))
    for key in _section(own, "headquarters"):
        for starts, feature in _HEADQUARTERS.items():
            if key.startswith(starts):
                yield feature, f"headquarters.{key}"


def implied(start: Table, own: Table) -> Table:
    """What to lay over a profile. A forum of one's own does not bring the shipped ones with it."""
    wanted = {feature for feature, _key in configured(own)}
    if Feature.REPORTS in wanted:
        wanted.add(Feature.PICTURE)  # where the reports are read
    off = {each for each in wanted if not start["procedures"][each]}
    off -= set(_section(own, "procedures"))
    layer: Table = {"procedures": {each.value: True for each in off}}
    for section in off & {Feature.FORUMS, Feature.MEETINGS}:
        others = start[section].keys() - _entries(own, section)
        layer[section.value] = {key: {"enabled": False} for key in others}
    return layer


def _section(own: Table, name: str) -> Table:
    """The plan has yet to be checked, so anything may stand there."""
    return own[name] if isinstance(own.get(name), dict) else {}


def _entries(own: Table, section: str) -> dict[str, Table]:
    tables = {key: each for key, each in _section(own, section).items() if isinstance(each, dict)}
    return {key: each for key, each in tables.items() if each.get("enabled", True)}
