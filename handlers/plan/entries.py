"""Adding a desk, a forum or any other entry to the plan, and taking one out."""

import re
import unicodedata
from collections.abc import Collection
from typing import get_args

from domain.people.members import OPS_ROOM, Role
from domain.plan.documents import Edit
from domain.plan.names import REPORT_NAMES, TERMS, as_text
from domain.plan.parsing import Table, layered
from domain.plan.schema import Plan
from domain.plan.sections import Name
from domain.plan.values import plain, table_of, value_at
from domain.terms import digest
from domain.text import Language, Refusal, _
from handlers.plan import differences
from handlers.plan.settings import LISTINGS, Shape
from locales.folding import spellings

LONGEST_STEM = 20


def defaults(section: str) -> Table:
    """Of a new entry, from the schema."""
    _key, model = get_args(Plan.model_fields[section].annotation)
    fields = model.model_fields.items()
    table: Table = plain({key: each.default for key, each in fields if not each.is_required()})
    return table


def removed(plan: Plan, section: str) -> Table:
    entries: Table = layered(plan.source)[section]
    return {key: each for key, each in entries.items() if key not in getattr(plan, section)}


def key_for(name: Name, taken: Collection[str]) -> str:
    """For commands and the file. A name with no Latin letters gets one that says nothing."""
    words = name if isinstance(name, str) else name.get(Language.ENGLISH, "")
    latin = re.findall("[a-z0-9]+", unicodedata.normalize("NFKD", words).casefold())
    stem = "-".join(latin).lstrip("0123456789-")[:LONGEST_STEM].rstrip("-")
    stem = stem if len(stem) > 2 else f"k{digest(name)[:5]}"
    keys = (stem, *(f"{stem}-{number}" for number in range(2, len(taken) + 3)))
    return next(each for each in keys if each not in taken)


def new_key(plan: Plan, name: Name) -> str:
    """Never that of a removed entry, whose people and reports it would inherit."""
    table = layered(plan.source)
    used = {key for section in LISTINGS for key in table[section]}
    return key_for(name, {*used, *Role, OPS_ROOM, *TERMS, *REPORT_NAMES, "posted"})


def require_new_name(plan: Plan, section: str, name: Name) -> None:
    """Commands and buttons could not tell the two apart."""
    for key, entry in table_of(plan)[section].items():
        if spellings(as_text(name)) & spellings(differences.entry_name(section, key, entry)):
            raise Refusal(_("{name} is already in use; choose another", name=as_text(name)))


def removal(plan: Plan, section: str, key: str) -> list[Edit]:
    """It is switched off, so that it can come back. Other entries stop naming it."""
    edits = [Edit(path=(section, key, "enabled"), value=False)]
    for listing in LISTINGS.values():
        lists = [each.key for each in listing.settings if each.shape is Shape.SEVERAL]
        # A form and a group may share a key.
        lists = [each for each in lists if (each == "reports") == (section == "reports")]
        for path in (
            (listing.key, e, name) for e in plan.source.get(listing.key, ()) for name in lists
        ):
            if section != "feeds" and key in (named := value_at(plan.source, path) or []):
                edits.append(Edit(path=path, value=[each for each in named if each != key]))
    return edits


def restoration(section: str, key: str) -> list[Edit]:
    return [Edit(path=(section, key, "enabled"), value=True)]
