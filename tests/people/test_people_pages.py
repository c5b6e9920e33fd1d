"""The table of people, their forms, and the sheet of invitations."""

import io

import openpyxl
import pytest

from tests.support.pages import Page

LIST = "Name,Mobile,Roles,Language\nDana Levi,0501234567,oncall,he\nمریم احمدی,09121234567,,fa"
NAMES = "//table//tbody//th"


@pytest.fixture
async def admin(web):
    admin = await web.join("Root", "admin")
    preview = await (await Page.at(admin, "/people")).press(
        "Preview", {"file": LIST.encode("utf-16")}
    )
    assert "New: 2" in preview.words()
    await preview.press("Import")
    return admin


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ("q=levi", "Dana Levi"),
        ("q=احمدي", "مریم احمدی"),
        ("q=1234567 on call", "Dana Levi"),
        ("state=waiting", "Dana Levi\nمریم احمدی"),
    ],
)
async def test_the_table_is_searched(admin, query, found):
    assert (await Page.at(admin, f"/people?{query}")).words(NAMES) == found


async def test_a_pasted_list_with_a_mistake_comes_back_whole(admin):
    pasted = "Name, Mobile, Roles, Desks\nEli, 0521234567, chief"
    page = await (await Page.at(admin, "/people")).press("Preview", {"pasted": pasted})
    assert "Line 2: “chief” is not a role" in page.problem
    assert "Eli, 0521234567" in page.words("//textarea")


async def test_a_list_is_written_with_the_commas_of_its_language(admin):
    pasted = "Name, Mobile, Roles, Desks\nعلی، ۰۹۱۲۷۶۵۴۳۲۱، آنکال\n佐藤、09012345678"
    page = await (await Page.at(admin, "/people")).press("Preview", {"pasted": pasted})
    assert "➕ 佐藤 · 09012345678" in page.words()
    assert "علی · ۰۹۱۲۷۶۵۴۳۲۱ · On call" in page.words()


async def test_a_file_that_does_not_show_its_encoding_is_asked_about(admin):
    content = "Name\nדנה".encode("cp1255")
    page = await (await Page.at(admin, "/people")).press("Preview", {"file": content})
    page = await (await page.press("windows-1255")).press("Import")
    assert "דנה" in page.words(NAMES)


async def test_each_invitation_is_in_its_readers_language_and_its_link_signs_them_in(web, admin):
    sheet = await (await Page.at(admin, "/people")).press("Invitations")
    cards = sheet.tree.xpath("//ul[@class='invitations']/li")
    assert [(each.get("lang"), len(each.xpath(".//svg"))) for each in cards] == [
        ("he", 1),
        ("fa", 1),
    ]
    assert "only on the server itself" in sheet.problem
    await (await web.client()).sign_in(cards[0].xpath(".//a/@href")[0])
    assert "In all: 3. Joined: 2." in (await Page.at(admin, "/people")).words()


async def test_the_exported_invitations_have_the_browsers_link(web, admin):
    await admin.says("/roster invite")
    [file] = [each["content"]["file"] for each in await admin.messages() if each["content"]["file"]]
    book = openpyxl.load_workbook(io.BytesIO((await admin.get(f"/chat/files/{file['id']}")).body))
    _heading, first, _second = book.active.values
    assert first[4] == f"{web.url}/signin/{first[5]}"


async def test_a_person_is_edited_and_told_of_a_new_role(web, admin):
    nurse = await web.join("Nurse", "participant")
    fields = {"roles": ["oncall"], "groups": ["blood"], "mobile": "052-1", "deputies": ["2", ""]}
    await (await Page.at(admin, "/people/P-4")).press("Save", fields)
    assert "On call · Blood" in await nurse.text()
    async with web.turn() as turn:
        person = await turn.store.people.get(4)
    assert (person.contact.mobile, person.deputy_ids) == ("052-1", [2])


@pytest.mark.parametrize(
    ("ref", "button", "fields", "cause"),
    [
        ("new", "Save", {"name": " "}, "The name is missing"),
        ("P-2", "Save", {"roles": []}, "at least one role"),
        ("P-2", "Save", {"email": "dana"}, "not one e-mail address"),
        ("P-1", "Save", {"roles": ["manager"]}, "only admin"),
        ("P-1", "Remove", {}, "only admin"),
    ],
)
async def test_a_persons_form_names_its_mistake(admin, ref, button, fields, cause):
    assert cause in (await (await Page.at(admin, f"/people/{ref}")).press(button, fields)).problem


async def test_an_admin_who_has_never_joined_cannot_be_left_as_the_only_one(admin):
    await (await Page.at(admin, "/people/P-2")).press("Save", {"roles": ["admin"]})
    assert "only admin" in (await (await Page.at(admin, "/people/P-1")).press("Remove")).problem


async def test_an_old_form_does_not_give_back_a_role_that_was_taken_away(admin):
    page = await Page.at(admin, "/people/P-2")
    await admin.says("/role P-2 participant")
    page = await page.press("Save", {"post": "Nurse"})
    assert "Something has changed" in page.problem
    assert page.values("//input[@name='roles'][@checked]") == ["participant"]


async def test_a_person_is_removed_after_a_question(admin):
    page = await (await (await Page.at(admin, "/people/P-2")).press("Remove")).press("Yes")
    assert "Dana" not in page.words(NAMES)


async def test_a_second_person_of_one_name_is_asked_about(admin):
    page = await (await Page.at(admin, "/people/new")).press("Save", {"name": "dana levi"})
    assert "P-2 has that name already" in page.words()
    assert "dana levi" in (await page.press("Save")).words(NAMES)
