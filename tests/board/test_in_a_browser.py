"""The pages in a real Chromium, at a phone's width."""

import asyncio
import json
import os
import shutil

import pytest
from playwright.async_api import async_playwright, expect

from domain.text import Language, Phrase
from locales.writer import Writer
from tests.support import postgres
from tests.support.program import finish, launch

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
PHONE = {"viewport": {"width": 360, "height": 700}, "is_mobile": True, "has_touch": True}
MICROPHONE = ["--use-fake-device-for-media-stream", "--use-fake-ui-for-media-stream"]
MARKUP = "\"'><img src=x onerror=alert(1)><b>{{7*7}}</b>"

pytestmark = [
    pytest.mark.browser,
    pytest.mark.skipif(CHROMIUM is None, reason="there is no chromium on PATH"),
]


class Phone:
    def __init__(self, page, language):
        self.page, self.writer = page, Writer(Language(language), isolate=False)
        self.log = page.locator("main section:visible .log")
        # An earlier question has buttons of the same names, which a hasty tap would hit.
        self.latest_replies = self.log.locator(".message:not(.own):not(:has(~ .own))")

    async def sign_in(self, link, name):
        await self.page.goto(link)
        await self.page.fill("#name", name)
        await self.page.click("button.primary")
        await self.log.locator("button").first.wait_for()

    async def _answered(self, action):
        own = self.log.locator(".own")
        before = await own.count()
        await action
        await own.nth(before).wait_for(state="attached")
        await self.latest_replies.first.wait_for(state="attached")

    async def say(self, *texts):
        for text in texts:
            await self.page.fill("#text", text)
            await self._answered(self.page.click("#send"))

    async def tap(self, *labels):
        for english in labels:
            label = self.writer.text(Phrase(template=english))
            button = self.latest_replies.get_by_role("button", name=label, exact=True).last
            await self._answered(button.click())

    async def fits(self):
        return await self.page.evaluate("document.documentElement.scrollWidth <= 360")


@pytest.fixture
async def new_phone():
    """Fails the test on any script error, or anything that the content policy refuses."""
    problems = []

    async def make(language="en"):
        page = await (await browser.new_context(**PHONE, locale=language)).new_page()
        page.set_default_timeout(15_000)
        page.on("pageerror", problems.append)
        page.on("dialog", problems.append)
        page.on("console", lambda line: "Policy" in line.text and problems.append(line.text))
        return Phone(page, language)

    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(executable_path=CHROMIUM, args=MICROPHONE)
        yield make
        await browser.close()
    assert problems == []


@pytest.fixture
async def live(web):
    web.deliver_by_itself()
    return web


@pytest.mark.parametrize(
    ("language", "direction", "deaths"),
    [("he", "rtl", "מאה ועשרים"), ("fa", "rtl", "۱۲۰"), ("ja", "ltr", "百二十人")],
)
async def test_from_news_to_a_level_on_the_board_and_a_page(
    live, new_phone, language, direction, deaths
):
    phone = await new_phone(language)
    await phone.sign_in(await live.invitation("admin liaison"), "Chief")
    await expect(phone.page.locator("html")).to_have_attribute("dir", direction)
    board = await phone.page.context.new_page()
    await board.goto(live.url)
    await phone.page.bring_to_front()

    await phone.tap("Report news of a hazard", "Flood", "It has happened")
    await phone.say("Bam")
    await phone.tap("Review and send", "✅ Send", "Confirm", "University's centre (EOC)")
    await phone.tap("Start the assessment")
    await phone.say(deaths)
    await phone.tap("Review and send", "✅ Send")
    await expect(board.locator(".level")).to_have_text("E2")
    assert await phone.fits()
    assert await Phone(board, language).fits()

    await phone.say("/issue hospitals No fuel", "/escalate HOS-1")
    await expect(phone.page.locator("#pages")).to_be_visible()
    await board.bring_to_front()
    await board.locator("#ack-HOS-1").press("Enter")
    await expect(phone.page.locator("#pages")).to_be_hidden()


async def test_what_is_typed_offline_goes_once_and_in_order_when_the_link_returns(live, new_phone):
    phone = await new_phone()
    await phone.sign_in(await live.invitation("admin"), "Chief")
    page, lost = phone.page, []

    async def lose_the_answer(route):
        lost.append(await route.fetch())
        await route.abort()

    await page.context.set_offline(True)
    for text in ("/issue hospitals First", "/issue hospitals Second"):
        await page.fill("#text", text)
        await page.press("#text", "Enter")
    await expect(page.locator("#cut-off")).to_be_visible()
    await expect(page.locator(".queue .message")).to_have_count(2)
    await page.route("**/chat/send*", lose_the_answer, times=1)
    await page.context.set_offline(False)
    await expect(phone.log).to_contain_text("HOS-1")
    await page.reload()
    await expect(phone.log).to_contain_text("HOS-2")
    await expect(page.locator(".queue .message")).to_have_count(0)
    async with live.turn() as turn:
        assert [each.text for each in await turn.store.items.everything()] == ["First", "Second"]
    assert len(lost) == 1


async def test_markup_in_every_field_stays_text(live, new_phone):
    phone = await new_phone()
    await phone.sign_in(await live.invitation("admin"), MARKUP)
    page = phone.page
    await phone.say(f"/news {MARKUP}", "Flood", "It has happened", MARKUP)
    file = {"name": f"{MARKUP}.txt", "mimeType": "text/html", "buffer": MARKUP.encode()}
    await page.set_input_files("#file", file)
    await expect(phone.log.locator("a")).to_have_count(1)
    await phone.say("/send", "/send", "/confirm NEWS-1 eoc", f"/action {MARKUP}")
    await phone.say(f"/issue blood {MARKUP}", f"/callout {MARKUP}", "/send", f"/sos {MARKUP}")
    await page.select_option("#chats", "#ops")
    await page.fill("#text", MARKUP)
    await page.click("#send")
    await expect(phone.log).to_contain_text(MARKUP)
    for path in ("/chat", "/", "/items", "/incidents/INC-1"):
        await page.goto(live.url + path)
        await expect(page.locator("main")).to_contain_text(MARKUP)
        assert await page.locator("body img, body b").count() == 0
        assert await phone.fits()


async def test_a_first_run_prints_a_link_and_the_board_says_when_the_service_has_gone(new_phone):
    service, phone = await launch("run"), await new_phone()
    try:
        async with asyncio.timeout(30):
            while "/signin/" not in (line := (await service.stdout.readline()).decode()):
                assert line
        await phone.sign_in(line.strip(), "First admin")
        await phone.page.get_by_role("link", name="Board").click()
        await expect(phone.page.locator("#incidents")).to_contain_text("No incident is open")
    finally:
        service.terminate()
        result = await finish(service)
    await expect(phone.page.locator("#cut-off")).to_be_visible()
    logged = [json.loads(each)["message"] for each in result.err.splitlines()]
    expected = ["This node is active"] if postgres.SERVER in os.environ else []
    assert (result.code, logged) == (0, [*expected, "Revision 1 of the plan is in force"])


async def test_a_reply_is_about_the_card_that_it_answers(live, new_phone):
    phone = await new_phone()
    await phone.sign_in(await live.invitation("admin"), "Chief")
    await phone.say("/issue hospitals No fuel", "/issue hospitals No water")
    await phone.log.locator(".message", has_text="HOS-1").first.locator(".reply").click()
    await expect(phone.page.locator("#quoted")).to_contain_text("HOS-1")
    assert await phone.fits()
    await phone.say("I have it")
    await expect(phone.page.locator("#replying")).to_be_hidden()
    async with live.turn() as turn:
        assert [e.state for e in await turn.store.items.everything()] == ["acknowledged", "open"]


async def test_a_voice_note_outlasts_an_outage_and_plays_in_the_control_room(live, new_phone):
    caller, operator = await new_phone("he"), await new_phone()
    await operator.sign_in(await live.invitation("admin oncall"), "Operator")
    await caller.sign_in(await live.invitation("liaison"), "Caller")
    await caller.say("/sos")
    await caller.page.route("**/chat/files?*", lambda route: route.abort())
    await caller.page.click("#speak")
    await caller.page.click("#send-voice", delay=600)  # held down while there is sound to record
    await expect(caller.page.locator(".queue .message")).to_contain_text("voice.")
    await caller.page.reload()
    await caller.page.unroute("**/chat/files?*")
    heard = operator.log.locator(".message:has(audio)").first
    await expect(heard).to_contain_text("Voice note", timeout=15_000)
    await heard.locator("audio").evaluate("player => player.play()")  # fails if it cannot
    await expect(caller.page.locator(".queue .message")).to_have_count(0)
    assert await caller.fits()
