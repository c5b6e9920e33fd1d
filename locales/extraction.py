"""Keeps the catalogs in step with the source: `make catalogs` runs this module."""

import ast
from collections.abc import Iterator
from pathlib import Path
from string import Formatter

from babel.messages.catalog import Catalog, Message
from babel.messages.pofile import write_po

from domain.text import Language
from locales.catalogs import read_catalog

ROOT = Path(__file__).parent.parent
TRANSLATED = [language for language in Language if language is not Language.ENGLISH]
_SOURCES = ("board", "domain", "locales", "storage", "handlers", "feeds", "scheduler", "bot")


def source_messages() -> Catalog:
    template = Catalog()
    paths = [path for folder in _SOURCES for path in sorted((ROOT / folder).rglob("*.py"))]
    for path in [*paths, ROOT / "main.py"]:
        for message_id in _marked(ast.parse(path.read_text(encoding="utf-8"))):
            template.add(message_id, locations=[(path.relative_to(ROOT).as_posix(), 1)])
    return template


def _marked(module: ast.Module) -> Iterator[str | tuple[str, str]]:
    """Read from the syntax tree, since Babel's scanner can pass over a call inside another."""
    calls = [node for node in ast.walk(module) if isinstance(node, ast.Call)]
    for call in sorted(calls, key=lambda each: (each.lineno, each.col_offset)):
        match ast.unparse(call.func):
            case "_":
                yield ast.literal_eval(call.args[0])
            case "counted":
                yield ast.literal_eval(call.args[0]), ast.literal_eval(call.args[1])


def problems(catalog: Catalog, template: Catalog) -> Iterator[str]:
    """Missing, fuzzy and unused entries, and placeholders that do not match the source."""
    for wanted in filter(lambda each: each.id, template):
        entry = catalog.get(wanted.id)
        if entry is None or entry.id != wanted.id or not all(_forms(entry.string)):
            yield f"missing: {wanted.id!r}"
        elif entry.fuzzy:
            yield f"fuzzy: {wanted.id!r}"
        elif entry.pluralizable and len(_forms(entry.string)) != catalog.num_plurals:
            yield f"wrong number of plural forms: {wanted.id!r}"
        elif not _placeholders_match(entry):
            yield f"placeholders differ: {wanted.id!r}"
    yield from (f"unused: {each.id!r}" for each in catalog if each.id and each.id not in template)


def _forms(strings: str | tuple[str, ...] | list[str] | None) -> list[str]:
    return [strings or ""] if strings is None or isinstance(strings, str) else list(strings)


def _placeholders_match(entry: Message) -> bool:
    wanted = _placeholders(_forms(entry.id)[-1])
    try:
        *few, many = map(_placeholders, _forms(entry.string))
    except ValueError:
        return False
    # A form for exactly one or two may spell its number out, as Hebrew's שעתיים does.
    return many == wanted and all(form in (wanted, wanted - {"count"}) for form in few)


def _placeholders(text: str) -> set[str]:
    fields = Formatter().parse(text)
    return {f"{name}{spec}{how or ''}" for _text, name, spec, how in fields if name is not None}


def update_catalogs() -> None:
    template = source_messages()
    for language in TRANSLATED:
        catalog = read_catalog(language)
        catalog.update(template, no_fuzzy_matching=True, update_creation_date=False)
        catalog.last_translator = "opsroom (model-written)"
        catalog.language_team = catalog.msgid_bugs_address = "opsroom"
        catalog.revision_date = catalog.creation_date
        with (ROOT / "locales" / language / "messages.po").open("wb") as target:
            write_po(target, catalog, width=0, ignore_obsolete=True, include_lineno=False)
        print(f"{language}: {len(list(problems(catalog, template)))} entries need work")


if __name__ == "__main__":
    update_catalogs()
