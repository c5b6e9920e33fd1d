"""The settings pages."""

import pytest

from domain.plan.values import table_of
from domain.text import Language
from handlers.plan.settings import LISTINGS
from tests.support.pages import Page

PREVIEW = "Preview the change"
MARKUP = "<b onclick='x'>{{7*7}}</b>"
RICH = """
name = { en = "North", fa = "شمال" }
timezone = "Asia/Tehran"
teams.divers = {}
forums.water = { times = ["8:30"], attendees = ["hospital-forum"], agenda = [[{ fa = "آب" }, 5]] }
bodies.north = { reports = ["water"], location = { latitude = 29.1, longitude = 58.4 } }
feeds.quakes = { url = "http://127.0.0.1:9/a", min_magnitude = 5.5, areas = ["Iran"] }
reports.water.fields = [
    { key = "tankers", name = "Tankers" },
    { key = "taste", type = "choice", options = [{ en = "Safe", he = "בטוח" }, "Unsafe"] },
]
"""


@pytest.fixture
async def admin(web):
    return await web.join("Root", "admin")


async def changed(client, address, fields, button=PREVIEW):
    preview = await (await Page.at(client, address)).press(button, fields)
    assert preview.status == 200, preview.problem
    return await preview.press("Apply")


async def plan_of(web):
    async with web.turn() as turn:
        return turn.plan


@pytest.mark.parametrize("language", Language)
async def test_saving_any_page_as_it_is_shown_changes_nothing(make_web, language):
    web = await make_web(RICH)
    admin, table = await web.join("Root", "admin", language), table_of(web.plan)
    entries = [f"{key}/{each}" for key in LISTINGS for each in table[key] if key != "teams"]
    for path in ("organisation", "procedures", "ladder", "teams/divers", *entries):
        page = await Page.at(admin, f"/settings/{path}")
        assert "done=nothing" in (await page.press("")).address, path


async def test_a_desk_is_previewed_then_added_and_takes_items_at_once(web, admin):
    page = await Page.at(admin, "/settings/desks/_new")
    preview = await page.press(PREVIEW, {"name:en": "Clean water", "prefix": "ｗａｔ"})
    assert "➕ Desks: Clean water · Letters of its references: WAT" in preview.words()
    assert "clean-water" not in (await plan_of(web)).desks
    assert "in force now" in (await preview.press("Apply")).words()
    await admin.says("/issue clean-water No pressure")
    assert "WAT-1" in await admin.text()


async def test_names_without_latin_letters_get_keys_of_their_own(web, admin):
    for name in ("آب", "سوخت", "برق"):
        await changed(admin, "/settings/teams/_new", {"name:fa": name})
    assert len((await plan_of(web)).source["teams"]) == 3


@pytest.mark.parametrize(
    ("address", "fields", "cause"),
    [
        ("desks/_new", {"name:en": "Water", "prefix": "آب"}, "references: use 2 to 6 capital"),
        ("desks/_new", {"name:en": "Water", "prefix": "HOS"}, "HOS is already in use"),
        ("desks/_new", {"name:en": "logistics", "prefix": "WAT"}, "already in use"),
        ("desks/_new", {"prefix": "WAT"}, "The name is missing"),
        ("forums/_new", {"name:en": "Water", "times": "8:30, 25:00"}, "Times: I could not read"),
        ("forums/_new", {"name:en": "Water", "link": ""}, "Times: it needs a value"),
        ("forums/hospital-forum", {"agenda": "Water"}, "no minutes after a comma"),
        ("ladder", {"escalation.after_minutes": "soon"}, "“soon” is not a number"),
        ("ladder", {"escalation.after_minutes": "0"}, "is paged: give a whole number"),
        ("bodies/_new", {"name:en": "North", "location.latitude": "29"}, "Longitude: it needs"),
        ("feeds/_new", {"name:en": "Quakes", "url": "example.org"}, "feed: give an address"),
    ],
)
async def test_a_mistake_is_named_by_its_label_and_what_was_typed_stays(
    admin, address, fields, cause
):
    page = await (await Page.at(admin, f"/settings/{address}")).press(PREVIEW, fields)
    assert (page.status, cause in page.problem) == (422, True), page.problem
    assert fields.items() <= dict(page.tree.forms[0].form_values()).items()


async def test_back_from_the_preview_keeps_what_was_typed(admin):
    page = await Page.at(admin, "/settings/forums/hospital-forum")
    page = await (await page.press(PREVIEW, {"times": "۸:۳۰"})).press("Back")
    assert page.values("//input[@name='times']") == ["۸:۳۰"]


async def test_an_approval_holds_only_for_the_preview_that_was_shown(web, admin):
    preview = await (await Page.at(admin, "/settings/desks/blood")).press("Remove")
    await admin.says("/issue blood No bags")
    again = await preview.press("Apply")
    assert "1 open item belongs to Blood" in again.words()
    assert "blood" in (await plan_of(web)).desks
    await again.press("Apply")
    await changed(admin, "/settings/desks", {}, button="Blood")
    assert "blood" in (await plan_of(web)).desks


async def test_two_admins_on_one_page_keep_each_others_change(web, admin):
    page = await Page.at(admin, "/settings/ladder")
    await changed(
        await web.join("Other", "admin"), page.address, {"escalation.repeat_minutes": "2"}
    )
    await (await page.press(PREVIEW, {"escalation.after_minutes": "۱۲۰"})).press("Apply")
    rules = (await plan_of(web)).escalation
    assert (rules.after_minutes, rules.repeat_minutes) == (120, 2)
    assert "The plan has been changed by: Other" in await admin.text()


async def test_a_change_is_listed_and_undone(web, admin):
    await changed(admin, "/settings/forums/hospital-forum", {"times": "0830"})
    overview = await Page.at(admin, "/settings")
    assert "Root ✏️ Hospital forum · Times: 08:30 (was" in overview.words("//*[@id='history']")
    await (await overview.press("Undo")).press("Apply")
    assert (await plan_of(web)).forums == web.plan.forums


async def test_a_removed_desk_of_ones_own_leaves_the_forum_that_lists_it(web, admin):
    await changed(admin, "/settings/desks/_new", {"name:en": "Water", "prefix": "WAT"})
    await changed(admin, "/settings/forums/hospital-forum", {"desks": ["blood", "water"]})
    await changed(admin, "/settings/desks/water", {}, button="Remove")
    assert (await plan_of(web)).forums["hospital-forum"].desks == ("blood",)


async def test_a_county_builds_a_report_form_which_is_asked_for_and_read(make_web):
    web = await make_web('profile = "county"')
    admin = await web.join("Root", "admin")
    form = {"name:en": "Water", "due": "12:00", "fields.0.name:en": "Tankers"}
    form |= {"fields.1.name:en": "Taste", "fields.1.type": "choice", "fields.1.place": "1"}
    form |= {"fields.1.options": "Safe | fa: سالم\nUnsafe | fa: ناسالم"}
    await changed(admin, "/settings/reports/_new", form)
    await changed(admin, "/settings/bodies/_new", {"name:en": "North", "reports": "water"})
    north = await web.join("Liaison", "liaison north", "fa")
    await web.wait(hours=2, minutes=1)
    assert "Water" in await north.text()
    await north.says("/report", "ناسالم", "4", "/send")

    await changed(admin, "/settings/reports/water", {"fields.0.options": "Unsafe\nSafe"})
    [report] = (await (await web.key("read")).get("/api/v1/picture")).json["reports"]
    assert (report["choices"], report["figures"]["tankers"]["value"]) == ({"taste": "Unsafe"}, 4)


async def test_the_ladder_shows_who_would_be_paged_now(web, admin):
    assert "so the admins would be paged" in (await Page.at(admin, "/settings/ladder")).words()
    duty, _chief = await web.join("Duty", "oncall"), await web.join("Chief", "manager")
    await duty.post("/signout")
    shown = (await Page.at(admin, "/settings/ladder")).words("//*[@id='standing']/li")
    assert shown.splitlines()[:2] == ["On call Duty (⚠️ Unreachable)", "Deputies Nobody"]


async def test_the_doctors_findings_come_with_their_remedies(admin):
    page = await Page.at(admin, "/settings/health")
    assert "❌ On call Nobody who can be reached has this role. /invite oncall" in page.words()


@pytest.mark.parametrize("headers", [{}, {"Origin": "http://elsewhere.example"}])
async def test_a_form_from_another_site_is_refused(admin, headers):
    fields = {"name:en": "X", "token": admin.csrf if headers else "guessed"}
    answer = await admin.request("POST", "/settings/teams/_new", data=fields, headers=headers)
    assert answer.status == 403


async def test_an_admin_who_is_demoted_cannot_apply_what_they_previewed(web, admin):
    preview = await (await Page.at(admin, "/settings/desks/blood")).press("Remove")
    await (await web.join("Other", "admin")).says("/role P-1 manager")
    assert (await preview.press("Apply")).status == 403


async def test_a_name_stays_text(admin):
    page = await changed(admin, "/settings/teams/_new", {"name:en": MARKUP})
    for each in (page, await Page.at(admin, "/settings"), await Page.at(admin, "/people/P-1")):
        assert (MARKUP in each.words(), each.tree.xpath("//b")) == (True, [])
