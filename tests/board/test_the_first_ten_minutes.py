"""From the start of the real process to people invited and a month's rota, all in Chromium."""

import asyncio
import os
from datetime import UTC, datetime, timedelta
from pathlib import Path

import jdatetime
import pytest
from playwright.async_api import expect

from domain.plan.parsing import parse_plan
from domain.text import Language, Phrase
from locales.writer import Writer
from tests.board.test_in_a_browser import pytestmark
from tests.board.test_looks import LAPTOP, PHONE, faults, new_page
from tests.support.program import finish, launch

__all__ = ["new_page", "pytestmark"]

WORDS = {
    "en": ("Europe/London", "Water", "Name,Mobile,Roles", "Nurse", "D", "N"),
    "he": ("Asia/Jerusalem", "מים", "שם,נייד,תפקידים", "אחות", "ב", "ל"),
    "fa": ("Asia/Tehran", "آب", "نام,موبایل,نقش", "پرستار", "ص", "ش"),
    "ja": ("Asia/Tokyo", "給水", "氏名,携帯,役割", "看護師", "日", "夜"),
}


@pytest.fixture
async def first_link():
    process = await launch("run")
    while "/signin/" not in (line := (await process.stdout.readline()).decode()):
        assert line, (await finish(process)).err
    yield line.strip()
    process.terminate()
    assert "Traceback" not in (await finish(process)).err


class Manager:
    """Goes by what the pages say, and has each page that it reaches checked."""

    def __init__(self, page, language):
        self.page, self.language = page, language
        self.faults, self.taps = [], 0

    def _words(self, english):
        return Writer(Language(self.language), isolate=False).text(Phrase(template=english))

    async def tap(self, *labels, within="main"):
        for english in labels:
            controls = self.page.locator(f"{within} :is(a, button):visible")
            async with self.page.expect_navigation():
                await controls.filter(has_text=self._words(english)).first.click()
            self.taps += 1
            self.faults += await faults(self.page)
            if folder := os.environ.get("SCREENSHOTS"):
                path = f"{folder}/{self.language}-{self.taps:02}.png"
                await self.page.screenshot(path=path, full_page=True)

    async def fill(self, **fields):
        for name, value in fields.items():
            key = f"name:{self.language}" if name == "name" else name
            await self.page.fill(f"[name='{key}']", value)

    async def choose_file(self, text):
        file = {"name": "list.csv", "mimeType": "text/csv", "buffer": text.encode()}
        await self.page.set_input_files("[type=file]", file)

    async def go_to(self, english):
        await self.tap(english, within="#sections")


def ward_rota(language, names, day, night):
    days = [datetime.now(UTC).date() + timedelta(offset) for offset in range(-2, 32)]
    if language == "fa":
        days = [jdatetime.date.fromgregorian(date=each) for each in days]
    rows = [["", *(each.strftime("%Y/%m/%d") for each in days)]]
    for place, name in enumerate(names):
        marks = {place: day, (place + 1) % len(names): night}
        rows.append([name, *(marks.get(each % len(names), "") for each in range(len(days)))])
    return "\n".join(map(",".join, rows))


@pytest.mark.parametrize(
    ("language", "size", "theme"),
    [
        ("en", LAPTOP, "light"),
        ("he", LAPTOP, "dark"),
        ("fa", PHONE, "light"),
        ("ja", PHONE, "dark"),
    ],
)
async def test_a_county_is_set_up_in_the_browser(first_link, new_page, language, size, theme):
    zone, water, headings, nurse, day, night = WORDS[language]
    page = await new_page(size, theme)
    manager, names = Manager(page, language), [f"{nurse} {n}" for n in range(101, 131)]
    await page.goto(f"{first_link}?lang={language}")
    await page.fill("#name", "Manager")
    await page.click("button.primary")
    await manager.tap("Set up your organisation", within="body")

    await manager.tap("Name your organisation, and choose its time zone and languages")
    await manager.fill(name="Bam")
    await page.select_option("[name=timezone]", zone)
    await page.select_option("[name=profile]", "county")
    await page.locator("[name=languages]").first.select_option(language)
    await manager.tap("Preview the change", "Apply")

    await manager.tap("Keep the desks that you need, and add your own", "Add a desk")
    await manager.fill(name=water, prefix="wat")
    await manager.tap("Preview the change", "Apply")
    await manager.go_to("Forums and meetings")
    await manager.tap("Add a forum")
    await manager.fill(name=f"{water} 2", times="8:30")
    await manager.tap("Preview the change", "Apply")

    await manager.go_to("People")
    rows = (f"{name},0501234{name[-3:]},oncall" for name in names)
    await manager.choose_file("\n".join([headings, *rows]))
    await manager.tap("Preview the change", "Import", "Invitations for those who have not joined")
    await expect(page.locator(".invitations svg")).to_have_count(30)
    invitation = await page.locator(".invitations a").first.get_attribute("href")

    await manager.go_to("Rota")
    await page.click("#rota-import summary")
    await manager.choose_file(ward_rota(language, names[:6], day, night))
    await manager.tap("Preview the change", "Import")
    await expect(page.locator(".day").first.locator(".gap")).to_have_count(0)
    await manager.go_to("Rota")
    await page.locator(".shift").first.click()
    await page.select_option("#taker", label=names[0])
    await manager.tap("Save", within="#grid")

    phone = await new_page(PHONE, theme)
    await phone.goto(invitation)
    await phone.click("button.primary")
    await phone.locator(".log button").first.wait_for()
    for text in (f"/issue {water} Dry", "/escalate WAT-1"):
        await phone.fill("#text", text)
        await phone.click("#send")
    await expect(phone.locator("#pages")).to_be_visible()

    await manager.go_to("Settings")
    assert await page.locator("#steps [role=img]").all_inner_texts() == list("✅✅✅✅⬜✅")
    for section in ("Paging and shifts", "Procedures", "Health check", "Reports from institutions"):
        await manager.go_to(section)
    await manager.tap("Add a report form")
    assert manager.faults == []
    plan = parse_plan(await asyncio.to_thread(Path("opsroom-data/plan.toml").read_text))
    assert (plan.timezone.key, len(plan.gatherings), "WAT" in plan.prefixes) == (zone, 1, True)
