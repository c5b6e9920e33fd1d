"""How long after its deadline an escalation reaches the platform, in the real process.

The plan's four hours are cut to one minute. Nothing else differs from a live service.
"""

import asyncio
import os
import re
import statistics
import tempfile
from datetime import datetime
from pathlib import Path

from tests.program import finish, launch, opsroom
from tests.standins.telegram import TelegramStandIn

GROUP = -100
LONE, BURST = 10, 200


async def log_items(telegram: TelegramStandIn) -> None:
    for _number in range(LONE):
        telegram.say(1, "/issue hospitals On its own")
        await asyncio.sleep(4)
    await asyncio.sleep(10)
    for _number in range(BURST):
        telegram.say(1, "/issue hospitals One of a burst")


def arrivals(telegram: TelegramStandIn, chat: int) -> dict[str, float]:
    messages = (each for each in reversed(telegram.messages) if each.chat == str(chat))
    return {ref: each.at for each in messages for ref in re.findall(r"🔴 (HOS-\d+)", each.text)}


async def measure(telegram: TelegramStandIn) -> None:
    for user, role in ((1, "manager"), (2, "oncall")):
        telegram.add_user(user, role)
        code = (await opsroom("invite", "--role", role)).out.splitlines()[-1]
        telegram.say(user, f"/start {code}")
    telegram.add_group(GROUP, [1])
    telegram.say(1, f"/bind@{telegram.username} ops en", chat=GROUP)
    service = await launch("run", TELEGRAM_BOT_TOKEN=telegram.token, TELEGRAM_API_URL=telegram.url)
    await telegram.until(lambda: len(telegram.messages) >= 3)
    await log_items(telegram)
    await telegram.until(lambda: len(arrivals(telegram, GROUP)) == LONE + BURST, 180)
    service.terminate()
    await finish(service)

    items = (await opsroom("export", "items", "--json")).records
    due = {each["ref"]: datetime.fromisoformat(each["due_at"]).timestamp() for each in items}
    for name, chat in (("on-call person", 2), ("operations room", GROUP)):
        arrived = arrivals(telegram, chat)
        delays = [arrived[ref] - at for ref, at in due.items()]
        lone, burst = delays[:LONE], delays[LONE:]
        print(f"{name}: alone, median {statistics.median(lone):.3f} s, worst {max(lone):.3f} s;")
        print(f"  {BURST} at once, first {min(burst):.3f} s, last {max(burst):.1f} s")
    print(f"429 answers: {telegram.rate_limited}")


async def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(OPSROOM_DATA=folder, SLACK_BOT_TOKEN="", SLACK_APP_TOKEN="")
        os.chdir(folder)  # away from any .env with real tokens
        Path("plan.toml").write_text('profile = "county"\nescalation.after_minutes = 1')  # noqa: ASYNC240
        async with TelegramStandIn() as telegram:
            await measure(telegram)


if __name__ == "__main__":
    asyncio.run(main())
