"""Every page under an hour's surge, at each size, in both directions and themes."""

import pytest
from axe_playwright_python.async_playwright import Axe
from playwright.async_api import async_playwright, expect

from tests.board.test_in_a_browser import CHROMIUM, pytestmark
from tests.support import surge

__all__ = ["pytestmark"]


PHONE, LAPTOP, WALL = (360, 700), (1366, 768), (1920, 1080)
LOOKS = [("en", "light"), ("ja", "dark"), ("fa", "light"), ("he", "dark")]
PAGES = ("/", "/items?state=any", "/items/LOG-1", "/incidents/INC-1", "/chat")


@pytest.fixture
async def busy(tmp_path):
    web = await surge.played(tmp_path)
    await web.start()
    web.deliver_by_itself()
    yield web
    await web.stop()


@pytest.fixture
async def new_page():
    problems = []

    async def make(size, theme):
        viewport = dict(zip(("width", "height"), size, strict=True))
        page = await browser.new_page(viewport=viewport, color_scheme=theme)
        page.on("pageerror", problems.append)
        page.on("console", lambda line: "Policy" in line.text and problems.append(line.text))
        return page

    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(executable_path=CHROMIUM)
        yield make
        await browser.close()
    assert problems == []


async def faults(page):
    found = (await Axe().run(page)).response["violations"]
    is_wide = await page.evaluate("document.documentElement.scrollWidth > innerWidth")
    named = [(each["id"], each["nodes"][0]["target"]) for each in found]
    return [(page.url, each) for each in named + (["too wide"] if is_wide else [])]


@pytest.mark.parametrize("size", [PHONE, LAPTOP])
@pytest.mark.parametrize(("language", "theme"), LOOKS)
async def test_each_page_fits_and_is_accessible(busy, new_page, size, language, theme):
    page = await new_page(size, theme)
    await page.goto(f"{busy.url}/signin?lang={language}")
    found = await faults(page)
    await page.goto(f"{await surge.link_for(busy, 'chief', language)}?lang={language}")
    found += await faults(page)
    await page.click("button.primary")
    for path in PAGES:
        await page.goto(busy.url + path)
        await expect(page.locator("#pages")).to_be_visible()
        found += await faults(page)
    assert found == []


@pytest.mark.parametrize(("language", "theme"), LOOKS)
async def test_the_wall_fits_one_screen_and_counts_what_it_leaves_out(
    busy, new_page, language, theme
):
    page = await new_page(WALL, theme)
    await page.goto(f"{await surge.wall_link(busy)}?lang={language}")
    await page.wait_for_selector(".unfitted", state="attached")

    shown = page.locator("#items tbody tr:visible, #paging li:visible")
    left_out = int(await page.locator("#items .left-out span").inner_text())
    assert await shown.count() + left_out == int(await page.locator("#items .count").inner_text())
    assert await page.locator("#items [data-urgency=life]:visible").count() == 6
    for each in (shown.last, page.locator("#items .left-out"), page.locator(".incident").nth(2)):
        await expect(each).to_be_in_viewport(ratio=0.99)
    assert await page.evaluate("document.documentElement.scrollHeight") == WALL[1]
    assert await faults(page) == []


async def test_print_gives_clock_times_and_no_countdown(busy, new_page):
    page = await new_page(LAPTOP, "dark")
    await page.goto(await surge.wall_link(busy))
    await page.emulate_media(media="print")

    text = await page.locator("main").inner_text()

    assert "12:42" in text
    assert not any(each in text for each in ("minutes left", " ago", "Paging for"))
