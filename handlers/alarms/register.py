"""The register of sites and units as a table: one row a unit, imported like the roster."""

import hashlib
import re
from dataclasses import dataclass

from domain.alarms import Site, Unit
from domain.events import Location
from domain.messages import Kind, Line, compose
from domain.people.members import Permission, Person
from domain.refusals import not_a_place
from domain.text import Refusal, Text, _, dotted, excerpt, labelled, spaced
from handlers.core.context import Call, Turn
from handlers.core.hooks import Command
from handlers.people.roster_file import unambiguous_names
from handlers.people.roster_matching import Directory
from handlers.registers import tables
from handlers.registers.importing import Approved, Register, Table, exported
from locales.arguments import Arguments
from locales.decoding import AmbiguousEncoding
from locales.folding import bare, fold
from storage.journal import as_rows as journal_rows
from storage.sites import as_rows as site_rows

COLUMNS = tables.Columns(
    {
        "name": (_("Site"), "site name|school|אתר|מוסד|محل|مدرسه|施設|施設名"),
        "address": (_("Address"), "כתובת|نشانی|آدرس|住所"),
        "phone": (_("Phone"), "telephone|טלפון|تلفن|電話|電話番号"),
        "latitude": (_("Latitude"), "lat"),
        "longitude": (_("Longitude"), "lon|lng|long"),
        "area": (_("Area"), "אזור|منطقه|地区"),
        "unit": (_("Unit"), "unit id|יחידה|دستگاه|端末"),
        "manager_ids": (_("Site manager"), "manager"),
        "patrol_ids": (_("Patrol"), ""),
        "officer_ids": (_("Security officer"), "officer"),
        "enrolled_ids": (_("Enrolled people"), "enrolled"),
    }
)
_PEOPLE = ("manager_ids", "patrol_ids", "officer_ids", "enrolled_ids")


@dataclass(frozen=True)
class Changes:
    sites: list[tuple[Site | None, Site]]
    units: list[tuple[Unit | None, Unit]]
    unchanged: int
    not_listed: int
    notes: list[Text]
    names: dict[int, str]

    @property
    def is_empty(self) -> bool:
        return not self.sites and not self.units

    @property
    def digest(self) -> str:
        units = [(after.id, after.site) for _before, after in self.units]
        return hashlib.blake2s(repr((self.sites, units)).encode(), digest_size=6).hexdigest()


def unit_id(text: str) -> str:
    """It travels in a button."""
    if not re.fullmatch(r"[a-z0-9][a-z0-9._-]{0,23}", fold(text)) or fold(text) == "new":
        raise Refusal(
            labelled(excerpt(text), _("use up to 24 small Latin letters, digits and hyphens"))
        )
    return fold(text).upper()


async def prepare(turn: Turn, content: bytes, encoding: str | None) -> Changes:
    rows, notes = COLUMNS.read(content, encoding, one_of={"name"})
    known = {bare(each.name): each for each in await turn.store.sites.everything()}
    known_units = {each.id: each for each in await turn.store.sites.units()}
    people = await turn.store.people.everyone()
    directory, problems = Directory(people), tables.Problems()
    sites: dict[str, Site] = {}
    units: dict[str, Unit] = {}
    for line, cells in rows:
        with problems.at(line):
            key = bare(cells["name"])
            # A site's further rows add units, and their blank cells change nothing.
            given = {name: text for name, text in cells.items() if text or key not in sites}
            sites[key] = _site(sites.get(key) or known.get(key), given, directory)
            if cells.get("unit"):
                if (number := unit_id(cells["unit"])) in units:
                    raise Refusal(_("{name} is in the file twice.", name=number))
                units[number] = (known_units.get(number) or Unit(id=number, site="")).but(
                    site=sites[key].name
                )
    problems.require_none()
    changed = [(known.get(key), site) for key, site in sites.items() if known.get(key) != site]
    moved = [
        (known_units.get(key), unit) for key, unit in units.items() if known_units.get(key) != unit
    ]
    names = {each.id: each.name for each in people}
    return Changes(
        changed, moved, len(sites) - len(changed), len(known.keys() - sites.keys()), notes, names
    )


def _site(before: Site | None, cells: dict[str, str], directory: Directory) -> Site:
    if not bare(cells.get("name", "")):
        raise Refusal(_("The name is missing."))
    site = before or Site(name=excerpt(cells["name"]))
    changes: dict[str, object] = {
        key: cells[key] for key in ("address", "phone", "area") if key in cells
    }
    tables.require_phone(_("Phone"), cells.get("phone", ""))
    for key in (key for key in _PEOPLE if key in cells):
        named = filter(None, (each.strip() for each in re.split("[,;،؛、]", cells[key])))
        changes[key] = tuple(
            directory.find(each, _("{name} is not on the roster.", name=each)) for each in named
        )
    if "latitude" in cells or "longitude" in cells:
        changes["location"] = _location(cells.get("latitude", ""), cells.get("longitude", ""))
    return site.but(**changes)


def _location(latitude: str, longitude: str) -> Location | None:
    if not latitude and not longitude:
        return None
    degrees = [re.sub("[,٫/]", ".", fold(each)) for each in (latitude, longitude)]
    if all(re.fullmatch(r"-?\d{1,3}(\.\d+)?", each) for each in degrees):
        north, east = map(float, degrees)
        if abs(north) <= 90 and abs(east) <= 180:
            return Location(latitude=north, longitude=east)
    raise not_a_place()


def preview(turn: Turn, found: Changes, most: int | None = None) -> list[Line]:
    lines: list[Line] = []
    for before, after in found.sites[:most]:
        old, new = (_cells(each or Site(name=""), found.names) for each in (before, after))
        differences = [
            labelled(COLUMNS.label(key), new[key] or "—")
            for key in new
            if key != "name" and new[key] != old[key]
        ]
        lines.append(spaced("✏️" if before else "➕", dotted(after.name, *differences)))
    lines += [
        spaced("✏️" if before else "➕", dotted(labelled(_("Unit"), after.id), after.site))
        for before, after in found.units[:most]
    ]
    new_sites = sum(before is None for before, _after in found.sites)
    summary = tables.summary(
        new_sites, len(found.sites) - new_sites, found.unchanged, found.not_listed
    )
    return [*lines, *found.notes, summary]


async def _approve(turn: Turn, found: Changes, actor: Person | None) -> Approved:
    sites = [site for _before, site in found.sites]
    units = [unit for _before, unit in found.units]
    entries = (turn.entry("imported", "sites", actor, each.name) for each in sites)
    return Approved(await turn.store.sites.batch(*site_rows(sites, units), journal_rows(entries)))


def _cells(site: Site, names: dict[int, str]) -> dict[str, str]:
    place = site.location
    return {
        **{key: getattr(site, key) for key in ("name", "address", "phone", "area")},
        "latitude": str(place.latitude) if place else "",
        "longitude": str(place.longitude) if place else "",
        **{
            key: ", ".join(names[each] for each in getattr(site, key) if each in names)
            for key in _PEOPLE
        },
    }


async def table(turn: Turn) -> Table:
    names = unambiguous_names(await turn.store.people.everyone())
    units: dict[str, list[str]] = {}
    for each in await turn.store.sites.units():
        units.setdefault(each.site, []).append(each.id)
    rows = []
    for site in await turn.store.sites.everything():
        for unit in units.get(site.name, [""]):
            cells = {**_cells(site, names), "unit": unit}
            rows.append([cells[key] for key in COLUMNS.keys])
    return lambda writer: [[writer.text(COLUMNS.label(key)) for key in COLUMNS.keys], *rows]


def recognises(content: bytes, encoding: str | None = None) -> bool:
    """Whether a file that an admin has sent is this register, and not the roster."""
    try:
        rows, _notes = COLUMNS.read(content, encoding, one_of={"name"})
    except AmbiguousEncoding as doubt:
        return any(recognises(content, each) for each in doubt.candidates)
    except Refusal:
        return False
    return any(cells.keys() & {"unit", "latitude", "enrolled_ids"} for _line, cells in rows[:1])


async def sites_command(call: Call, args: Arguments) -> None:
    match args.word():
        case "read":
            await REGISTER.read_again(call, args)
        case "apply":
            await REGISTER.put_in_place(call, await REGISTER.take_approval(call, args))
            await call.say(IMPORTED)
        case _:
            hint = _("To change the register, edit this file and send it back to me.")
            file = await exported(call, "sites.xlsx", table)
            await call.reply(compose(Kind.ATTACHMENT, hint, file=file))


IMPORTED = _("The register has been imported. A new unit works once it has been given its key.")
REGISTER = Register(
    "sites",
    prepare,
    preview,
    _approve,
    _("The register has changed since that preview. Import the file again."),
    recognises,
)

PARTS = (
    REGISTER,
    Command(
        "sites",
        sites_command,
        _("Export or import the sites with panic buttons"),
        Permission.ADMINISTER,
        private=True,
    ),
)
