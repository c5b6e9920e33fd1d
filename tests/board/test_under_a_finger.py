"""Working the board and the chat in Chromium, while they change."""

from playwright.async_api import expect

from tests.board.test_in_a_browser import live, new_phone, pytestmark
from tests.support.web import INCIDENT

__all__ = ["live", "new_phone", "pytestmark"]


async def middle_of(button):
    await expect(button).to_be_enabled()
    box = await button.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


async def states(web):
    async with web.turn() as turn:
        return {each.ref: each.state for each in await turn.store.items.everything()}


async def test_a_second_tap_does_not_acknowledge_the_page_that_moves_up(live, new_phone):
    phone, field = await new_phone(), await live.join("Field", "liaison")
    await phone.sign_in(await live.invitation("oncall"), "Duty")
    await field.says(
        "/issue hospitals A", "/issue hospitals B", "/escalate HOS-1", "/escalate HOS-2"
    )
    page = phone.page
    await page.goto(live.url)
    first = page.locator("#needs button").first
    spot = await middle_of(first)

    await page.touchscreen.tap(*spot)
    await page.touchscreen.tap(*spot)
    await page.wait_for_selector('#needs li:first-child [data-command="ack HOS-2"]')
    await page.touchscreen.tap(*spot)
    await page.touchscreen.tap(60, spot[1])  # on the link beside it

    await expect(page.locator("#answer")).to_contain_text("You have acknowledged")
    await expect(first).to_be_enabled()
    assert await states(live) == {"HOS-1": "acknowledged", "HOS-2": "escalated"}


async def test_an_arriving_page_does_not_take_the_place_of_a_button(live, new_phone):
    phone, field = await new_phone(), await live.join("Field", "liaison")
    await phone.sign_in(await live.invitation("oncall"), "Duty")
    await field.says("/issue hospitals A", "/issue hospitals B", "/escalate HOS-1")
    page = phone.page
    resolve = page.locator('[data-command="resolve HOS-1"]')
    await resolve.scroll_into_view_if_needed()
    await page.locator("#text").tap()
    await expect(page.locator("#pages")).to_be_visible()
    spot = await middle_of(resolve)

    await field.says("/escalate HOS-2")
    await expect(page.locator("#newer")).to_be_visible()
    await page.touchscreen.tap(*spot)

    await expect(phone.log).to_contain_text("is resolved")
    assert await states(live) == {"HOS-1": "resolved", "HOS-2": "escalated"}


async def test_a_long_answer_is_shown_from_its_first_line_and_commands_complete(live, new_phone):
    phone = await new_phone()
    await phone.sign_in(await live.invitation("liaison"), "Field")
    await phone.page.fill("#text", "/is")
    await phone.page.press("#text", "Tab")
    await expect(phone.page.locator("#text")).to_have_value("/issue ")

    await phone.say("/issue hospitals No fuel")

    await expect(phone.log.get_by_text("Logged as")).to_be_in_viewport(ratio=1)
    await expect(phone.log.get_by_role("button", name="Life in danger")).to_be_in_viewport(ratio=1)


async def test_a_wide_screen_lists_the_rooms_with_counts_that_outlast_a_reload(live, new_phone):
    phone, chief = await new_phone(), await live.join("Chief", "manager")
    await chief.say("/bind hospitals", "#hospitals")
    await phone.page.set_viewport_size({"width": 1280, "height": 720})
    await phone.sign_in(await live.invitation("oncall"), "Duty")
    room = phone.page.locator("#rooms button", has_text="Hospitals")

    await chief.says("/issue hospitals A", "/issue hospitals B")
    await expect(room.locator(".count")).to_have_text("2")
    await phone.page.reload()
    await expect(room.locator(".count")).to_have_text("2")
    await room.click()

    await expect(room.locator(".count")).to_be_hidden()
    await expect(phone.log).to_contain_text("HOS-2")


async def test_news_is_confirmed_a_level_declared_and_a_report_approved_there(live, new_phone):
    phone, field = await new_phone(), await live.join("Field", "liaison")
    await phone.page.set_viewport_size({"width": 1280, "height": 900})
    await phone.sign_in(await live.invitation("manager"), "Chief")
    await field.says(*INCIDENT[:-1])
    page = phone.page
    await page.goto(live.url)

    async def tap(where, name):
        await page.locator(where).get_by_role("button", name=name).first.click()

    await tap("#needs", "Confirm")
    await tap("#answer", "University's centre")
    await expect(page.locator("#answer")).to_contain_text("as INC-1")
    await field.says("/assess dead 40", "/send", "/send", "/issue hospitals No fuel")
    await tap("#needs", "Declare E1")
    await tap("#needs", "Read the draft")
    await tap("#answer", "Approve and send")
    await expect(page.locator("#answer")).to_contain_text("Approved by")
    await page.goto(f"{live.url}/items/HOS-1")
    await tap("main", "Add a note")
    await expect(page.locator("#answer")).to_contain_text("What should the note say?")
    await page.fill("#answer input", "A tanker is coming")
    await page.press("#answer input", "Enter")

    await expect(page.locator("main .notes")).to_contain_text("A tanker is coming")
    async with live.turn() as turn:
        assert (await turn.store.incidents.get("INC-1")).declaration.level.name == "E1"
