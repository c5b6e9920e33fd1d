"""How two plans differ, in plain words."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from typing import Any

from domain.plan import switching
from domain.plan.documents import Path
from domain.plan.names import FEATURE_NAMES, GROUP_NAMES, REPORT_NAMES, TERMS, as_text, term
from domain.plan.parsing import Table
from domain.plan.schema import Plan
from domain.plan.sections import Feature
from domain.plan.values import table_of, value_at
from domain.text import Number, Text, _, dotted, labelled, listed, spaced
from handlers.feed_alerts import own_areas
from handlers.plan import settings
from handlers.plan.settings import LISTINGS, Listing, Setting, Shape

RUN_BY = {
    "forums": Feature.FORUMS,
    "meetings": Feature.MEETINGS,
    "reports": Feature.REPORTS,
    "bodies": Feature.REPORTS,
}
_NOTHING: tuple[object, ...] = (None, "", [], {})


def between(old: Plan, new: Plan) -> list[Text]:
    before, after = _in_use(old), _in_use(new)
    lines: list[Text] = []
    for section in {**after, **before}:
        was, now = before.get(section), after.get(section)
        if section in LISTINGS:
            lines += _of_entries(LISTINGS[section], was or {}, now or {}, old, new)
        else:
            lines += (_change(*each, old, new) for each in _changed((section,), was, now))
    return lines


def idle(plan: Plan) -> list[Text]:
    """What has been configured, and yet does nothing."""
    table, off = table_of(plan), dict[Feature, list[Text]]()
    for feature, key in switching.configured(plan.source):
        if not plan.runs(feature):
            off.setdefault(feature, []).append(label_of(tuple(key.split(".")), table))
    lines: list[Text] = [
        _(
            "{procedure} is switched off, so these do nothing: {names}",
            procedure=FEATURE_NAMES[feature],
            names=listed(names),
        )
        for feature, names in off.items()
    ]
    sent = {key for body in plan.bodies.values() for key in body.reports}
    for key, form in plan.reports.items() if plan.runs(Feature.REPORTS) else ():
        if key not in REPORT_NAMES and key not in sent and not form.urgent:
            name = entry_name("reports", key, table["reports"][key])
            lines.append(_("No institution sends {name} yet.", name=name))
    return lines + own_areas.never_matched(plan)


def entry_name(section: str, key: str, entry: Table | None) -> Text:
    shipped = REPORT_NAMES if section == "reports" else GROUP_NAMES
    return as_text(entry["name"]) if entry and entry.get("name") else shipped.get(key, key)


def label_of(path: Path, table: Table) -> Text:
    setting = settings.at(path)
    if len(path) < 2 or path[0] not in LISTINGS:
        return setting.label if setting else ".".join(path)
    name = entry_name(path[0], path[1], value_at(table, path[:2]))
    return dotted(name, setting.label if setting else ".".join(path[2:]))


def _in_use(plan: Plan) -> Table:
    off: Table = {section: {} for section, feature in RUN_BY.items() if not plan.runs(feature)}
    return table_of(plan) | off


def _of_entries(listing: Listing, was: Table, now: Table, old: Plan, new: Plan) -> Iterator[Text]:
    section = listing.key
    added = [key for key in now if key not in was]
    shipped = [key for key in added if not value_at(new.source, (section, key))]
    for key in (each for each in added if each not in shipped):
        name = labelled(listing.title, entry_name(section, key, now[key]))
        yield spaced("➕", dotted(name, *_details(listing, now[key], new)))
    for mark, keys, table in (("➕", shipped, now), ("➖", [k for k in was if k not in now], was)):
        if names := [entry_name(section, key, table[key]) for key in keys]:
            yield spaced(mark, labelled(listing.title, listed(names)))
    for key in (each for each in now if each in was):
        yield from (_change(*e, old, new) for e in _changed((section, key), was[key], now[key]))


def in_brief(listing: Listing, entry: Table, plan: Plan) -> Text | None:
    """Its first setting after its name."""
    first = listing.settings[1:2]
    return next(_details(replace(listing, settings=first), entry, plan), None)


def _details(listing: Listing, entry: Table, plan: Plan) -> Iterator[Text]:
    for setting in listing.settings:
        value = value_at(entry, setting.path)
        if setting.shape is not Shape.NAME and value is not False and value not in _NOTHING:
            yield labelled(setting.label, shown(setting, value, plan))


def _changed(path: Path, was: Any, now: Any) -> Iterator[tuple[Path, Any, Any]]:
    if was == now:
        return
    if settings.at(path) is None and isinstance(was or now, dict):
        for key in {**(now or {}), **(was or {})}:
            yield from _changed((*path, key), (was or {}).get(key), (now or {}).get(key))
    else:
        yield path, was, now


def _change(path: Path, was: Any, now: Any, old: Plan, new: Plan) -> Text:
    setting = settings.at(path)
    change = _(
        "{label}: {new} (was {old})",
        label=label_of(path, table_of(old)),
        new=shown(setting, now, new),
        old=shown(setting, was, old),
    )
    return spaced("✏️", change)


def shown(setting: Setting | None, value: Any, plan: Plan) -> Text:
    shape, options = (setting.shape, setting.options(plan)) if setting else (None, {})
    match value:
        case bool():
            return _("On") if value else _("Off")
        case _ if value in _NOTHING:
            return "—"
        case list() if shape is Shape.AGENDA:
            return listed(spaced(term(topic), minutes) for topic, minutes in value)
        case list() if shape is Shape.QUESTIONS:
            return listed(map(_question, value))
        case list():
            return listed(shown(setting, each, plan) for each in value)
        case dict():
            return listed(labelled(key, shown(None, each, plan)) for key, each in value.items())
        case int() | float():
            return Number(number=Decimal(str(value)))
        case _:
            return options.get(str(value), str(value))


def question_name(field: Table) -> Text:
    key: str = field["key"]
    return as_text(field["name"]) if field.get("name") else TERMS.get(key, key)


def _question(field: Table) -> Text:
    options = [term(each) for each in field["options"]]
    answer = listed(options) if options else settings.FIELD_TYPES[field["type"]]
    return _("{label} ({detail})", label=question_name(field), detail=answer)
