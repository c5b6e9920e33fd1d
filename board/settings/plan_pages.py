"""The plan's sections as forms. Each change is previewed, and applied as it was shown."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from aiohttp import web

from board import rendering
from board.settings import inputs, lists, standing, words
from board.settings.visits import Form, Visit, acting, in_one_turn, showing
from board.site import site_of
from domain.plan import documents
from domain.plan.documents import Edit
from domain.plan.parsing import Mistake, Table, parse_plan
from domain.plan.schema import Plan
from domain.plan.values import table_of
from domain.text import Refusal, Text, _, labelled
from handlers.core.policy.people_rules import CHANGE_SETTINGS
from handlers.plan import changing, differences, entries, settings
from handlers.plan.changing import Proposal
from handlers.plan.settings import LISTINGS, Listing, Setting
from locales.arguments import Arguments
from locales.writer import Writer

NEW = "_new"


@dataclass(frozen=True)
class Page:
    settings: Sequence[Setting] = ()
    listings: Sequence[str] = ()


@dataclass(frozen=True)
class Listed:
    listing: Listing
    entries: list[tuple[str, Text, Text | None]]  # each key with its name and its details
    removed: list[tuple[str, Text]]
    is_off: bool


PAGES = {
    "organisation": Page(settings.ORGANISATION),
    "procedures": Page(settings.PROCEDURES),
    "desks": Page(listings=("desks", "teams")),
    "forums": Page(listings=("forums", "meetings")),
    "ladder": Page(settings.LADDER),
    "reports": Page(listings=("reports", "bodies")),
    "feeds": Page(listings=("feeds",)),
}


def _writer(visit: Visit) -> Writer:
    writer = rendering.writer_for(site_of(visit.request), visit.visitor.language)
    return replace(writer, isolate=False)


async def _as_shown(visit: Visit) -> tuple[int, Table]:
    """The plan from which the form was filled in."""
    number = Arguments(visit.form.one("revision")).number() or 0
    revision = await visit.turn.store.plans.get(number) or await changing.in_force(visit.turn)
    return revision.id, table_of(parse_plan(revision.text))


def _form_values(visit: Visit, own: Sequence[Setting], table: Table) -> dict[str, object]:
    is_typed = "revision" in visit.form
    form = visit.form if is_typed else inputs.filled(own, table, _writer(visit))
    options = {each.key: _options(each, form, visit.turn.plan) for each in own}
    return {"settings": own, "form": form, "options": options, "rows": lists.rows_to_show}


def _options(setting: Setting, form: Form, plan: Plan) -> settings.Options:
    """With whatever else the file has put there, which must not be lost by saving the page."""
    offered = setting.options(plan)
    others = (each for each in form.all(setting.key) if offered and each not in offered)
    return {**offered, **{each: plan.name_of(each) for each in others}}


def _page_of(visit: Visit) -> tuple[str, Page]:
    key = visit.request.match_info["page"]
    if key not in PAGES:
        raise web.HTTPNotFound
    return key, PAGES[key]


async def _show_page(visit: Visit) -> web.Response:
    (key, page), (revision, table) = _page_of(visit), await _as_shown(visit)
    return visit.page(
        "section",
        words.PAGES[key],
        revision=revision,
        listings=[_listed(visit, LISTINGS[each]) for each in page.listings],
        panel=await standing.panel(visit.turn, key),
        **_form_values(visit, page.settings, table),
    )


def _listed(visit: Visit, listing: Listing) -> Listed:
    plan, section = visit.turn.plan, listing.key
    is_off = section in differences.RUN_BY and not plan.runs(differences.RUN_BY[section])
    own = plan.source.get(section, {})
    shown = [
        (key, differences.entry_name(section, key, each), differences.in_brief(listing, each, plan))
        for key, each in sorted(table_of(plan)[section].items(), key=lambda e: e[0] not in own)
        if key in own or not is_off
    ]
    gone = entries.removed(plan, section).items()
    removed = [(key, differences.entry_name(section, key, each)) for key, each in gone]
    return Listed(listing, shown, removed, is_off)


async def _change_page(visit: Visit) -> web.Response:
    (key, page), (_revision, table) = _page_of(visit), await _as_shown(visit)
    edits = inputs.edits(page.settings, table, visit.form, _writer(visit))
    section, _space, entry = visit.form.one("restore").partition(" ")
    if section in page.listings and entry in entries.removed(visit.turn.plan, section):
        edits = entries.restoration(section, entry)
    if key == "organisation" and "timezone" not in visit.turn.plan.source:
        edits.append(Edit(path=("timezone",), value=visit.form.one("timezone") or None))
    return await _propose(
        visit, edits, "/settings" if key == "organisation" else visit.request.path
    )


def _entry_of(visit: Visit, table: Table) -> tuple[Listing, str, Table]:
    section, key = visit.request.match_info["listing"], visit.request.match_info["key"]
    if section not in LISTINGS or (key != NEW and key not in table[section]):
        raise web.HTTPNotFound
    return LISTINGS[section], key, entries.defaults(section) if key == NEW else table[section][key]


def _home_of(listing: Listing) -> str:
    return next(f"/settings/{key}" for key, each in PAGES.items() if listing.key in each.listings)


async def _show_entry(visit: Visit) -> web.Response:
    revision, table = await _as_shown(visit)
    listing, key, entry = _entry_of(visit, table)
    name = None if key == NEW else differences.entry_name(listing.key, key, entry)
    return visit.page(
        "entry",
        labelled(listing.title, name) if name else listing.add,
        revision=revision,
        name=name,
        key=key,
        here=_home_of(listing),
        **_form_values(visit, listing.settings, entry),
    )


async def _change_entry(visit: Visit) -> web.Response:
    plan, writer = visit.turn.plan, _writer(visit)
    listing, key, entry = _entry_of(visit, (await _as_shown(visit))[1])
    if key != NEW and visit.form.one("remove"):
        return await _propose(visit, entries.removal(plan, listing.key, key), _home_of(listing))
    is_new = key == NEW
    if is_new:
        name = lists.read_name(settings.NAME.key, visit.form, writer)
        if name is None:
            raise Refusal(_("The name is missing."))
        entries.require_new_name(plan, listing.key, name)
        key = entries.new_key(plan, name)
    edits = inputs.edits(listing.settings, entry, visit.form, writer, (listing.key, key))
    if is_new:
        edits = [Edit(path=(listing.key, key), value={each.path[2]: each.value for each in edits})]
    return await _propose(visit, edits, _home_of(listing))


async def _propose(visit: Visit, edits: list[Edit], then: str) -> web.Response:
    text = documents.edited((await changing.in_force(visit.turn)).text, edits)
    if not edits:
        return visit.done(then, "nothing")
    try:
        proposal = await changing.propose(visit.turn, text)
    except Mistake as mistake:
        setting = settings.at(mistake.path)
        raise (Refusal(labelled(setting.label, mistake.remedy)) if setting else mistake) from None
    return await confirm(visit, proposal, then)


async def confirm(
    visit: Visit, proposal: Proposal, then: str, undoes: int | None = None
) -> web.Response:
    lines = proposal.lines
    if lines and not visit.has_approved(proposal.terms):
        return visit.preview(_("What would change"), lines, proposal.terms, _("Apply"))
    await changing.apply(visit.turn, proposal, visit.person, undoes=undoes)
    return visit.done(then, "applied")


routes = [
    web.get("/settings/{page}", showing(CHANGE_SETTINGS, _show_page)),
    web.post("/settings/{page}", acting(CHANGE_SETTINGS, in_one_turn(_change_page), _show_page)),
    web.get("/settings/{listing}/{key}", showing(CHANGE_SETTINGS, _show_entry)),
    web.post(
        "/settings/{listing}/{key}",
        acting(CHANGE_SETTINGS, in_one_turn(_change_entry), _show_entry),
    ),
]
