"""The month's grid."""

import pytest

from tests.support.pages import Page

SHIFTS = "//input[@name='shift']"
WARD = "January 2027\nName,1,2\nDana,D,N\nYossi,N,"


@pytest.fixture
async def people(web):
    roles = {"Chief": "manager", "Dana Levi": "oncall", "Yossi Cohen": "oncall"}
    return [await web.join(name, role) for name, role in roles.items()]


def first_shifts(page, count):
    return page.words("//*[@class='shift']").splitlines()[:count]


async def test_tapped_shifts_go_to_one_person_who_gets_one_message(people):
    chief, dana, _yossi = people
    page, before = await Page.at(chief, "/rota"), len(await dana.messages())
    page = await page.press("Save", {"shift": page.values(SHIFTS)[1:4:2], "person": "P-2"}, nth=1)
    assert first_shifts(page, 3) == ["07:30 Nobody", "19:30 Dana Levi", "07:30 Nobody"]
    assert len(await dana.messages()) == before + 1
    assert "You are now on:\nSun 20 Dec, 19:30 until Mon 21 Dec, 07:30\nMon" in await dana.text()


async def test_a_shift_that_has_changed_hands_since_it_was_shown_is_not_given_away(people):
    chief, dana, _yossi = people
    page = await Page.at(chief, "/rota")
    await dana.says("/cover")
    page = await page.press("Save", {"shift": page.values(SHIFTS)[:2], "person": "P-3"}, nth=1)
    assert "Something has changed" in page.problem
    assert "Yossi" not in str(first_shifts(page, 2))


async def test_a_rotation_fills_the_month_from_the_shift_that_is_chosen(people):
    page = await Page.at(people[0], "/rota?month=2027-01-01")
    page = await page.press("Save", {"turns": ["P-2", "P-3", "-"]})
    assert first_shifts(page, 4) == [
        *("07:30 Dana Levi", "19:30 Yossi Cohen", "07:30 Nobody", "19:30 Dana Levi")
    ]
    assert len(page.values(SHIFTS)) == 62
    assert "Dana" not in str(first_shifts(await Page.at(people[0], "/rota"), 24))


async def test_a_wards_file_is_previewed_with_its_gaps_and_then_followed(web, people):
    chief, _dana, yossi = people
    preview = await (await Page.at(chief, "/rota")).press("Preview", {"file": WARD.encode()})
    assert "Shifts changed: 3" in preview.words()
    assert "Nobody would be on: 2 Jan 2027, 07:30 until" in preview.words()
    page = await preview.press("Import")
    assert first_shifts(page, 2) == ["07:30 Dana Levi", "19:30 Yossi Cohen"]

    web.clock.now = web.clock.now.replace(year=2027, month=1, day=1, hour=20)
    await web.wait(seconds=1)
    assert "Yossi Cohen is on call for Operations room" in await yossi.text()
    assert "Nobody who can be reached is on call" in await chief.text()


async def imported(chief):
    await (await (await Page.at(chief, "/rota")).press("Preview", {"file": WARD.encode()})).press(
        "Import"
    )


async def test_a_rotation_in_chat_replaces_an_imported_month_only_when_that_is_confirmed(people):
    chief = people[0]
    await chief.says("/rota set ops Dana")
    await imported(chief)
    await chief.says("/rota set ops Chief from 1 Jan")
    assert "replaces the shifts that were given singly" in await chief.text()
    page = await Page.at(chief, "/rota?month=2027-01-01")
    assert first_shifts(page, 1) == ["07:30 Dana Levi"]
    await chief.says("Yes, it is right")
    assert first_shifts(await Page.at(chief, page.address), 1) == ["07:30 Chief"]


async def test_those_on_a_planned_month_can_swap(web, people):
    chief, _dana, _yossi = people
    nurse, page = (
        await web.join("Nurse", "participant blood"),
        await Page.at(chief, "/rota?post=blood"),
    )
    await page.press("Save", {"shift": page.values(SHIFTS)[2:3], "person": "P-4"}, nth=1)
    await nurse.says("/cover blood")
    assert "Nurse is on call for Blood" in await nurse.text()


async def test_a_persian_reader_gets_a_jalali_month_and_only_a_manager_can_change_it(web, people):
    page = await Page.at(await web.join("Nurse", "oncall", "fa"), "/rota?month=2027-01-01")
    assert (page.words("//h2"), page.words("//legend").splitlines()[0]) == ("دی ۱۴۰۵", "۱ سه‌شنبه")
    assert (len(first_shifts(page, 99)), page.values(SHIFTS)) == (60, [])
