"""How long the board takes to load with 1,000 open items, over HTTP and in Chromium."""

import asyncio
import shutil
import statistics
import time

import aiohttp
from playwright.async_api import async_playwright

from benchmarks.service import running, scratch_folder, stored
from handlers.items import new_items
from handlers.people import access_keys
from tests.support.standins.telegram import TelegramStandIn

PLAN, ITEMS, LOADS = "", 1000, 21


async def over_http(link: str, path: str) -> list[float]:
    times = []
    async with aiohttp.ClientSession(cookie_jar=aiohttp.CookieJar(unsafe=True)) as session:
        async with session.get(link, allow_redirects=False) as response:
            address = response.url.with_path(path)
        for _load in range(LOADS):
            started = time.perf_counter()
            async with session.get(address, raise_for_status=True) as response:
                await response.read()
            times.append(1000 * (time.perf_counter() - started))
    return times


async def in_chromium(link: str, chromium: str) -> list[float]:
    times = []
    async with async_playwright() as playwright:
        page = await (await playwright.chromium.launch(executable_path=chromium)).new_page()
        await page.goto(link)
        for _load in range(LOADS):
            await page.wait_for_timeout(300)
            await page.reload()
            times.append(await page.evaluate("performance.getEntries()[0].loadEventStart"))
    return times


def report(name: str, times: list[float]) -> None:
    print(f"{name}: median {statistics.median(times):.0f} ms, worst {max(times):.0f} ms")


async def main() -> None:
    async with stored(PLAN) as workspace, TelegramStandIn() as telegram:
        async with workspace.turn() as turn:
            for number in range(ITEMS):
                await new_items.log(turn, "hospitals", f"Ward {number} is short of oxygen", None)
        async with running(telegram):
            async with workspace.turn() as turn:
                link = (await access_keys.wall_link(turn, "", None))[-1].url
            report("the board, over HTTP", await over_http(link, "/"))
            report("the list of all items, over HTTP", await over_http(link, "/items"))
            if chromium := shutil.which("chromium"):
                report("the board, to Chromium's load event", await in_chromium(link, chromium))


if __name__ == "__main__":
    with scratch_folder(PLAN):
        asyncio.run(main())
