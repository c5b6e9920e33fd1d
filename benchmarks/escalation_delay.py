"""How long after its deadline an escalation reaches the platform, in the real process.

The plan's four hours are cut to one minute. Nothing else differs from a live service.
"""

import asyncio
import re
import statistics
from datetime import datetime

from benchmarks.service import enrol, running, scratch_folder, stored
from tests.support.program import opsroom
from tests.support.standins.telegram import TelegramStandIn

PLAN = 'profile = "county"\nescalation.after_minutes = 1'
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
    async with stored(PLAN) as workspace, workspace.turn() as turn:
        await enrol(turn, telegram, 1, "manager")
        await enrol(turn, telegram, 2, "oncall")
    telegram.add_group(GROUP, [1])
    telegram.say(1, f"/bind@{telegram.username} ops en", chat=GROUP)
    async with running(telegram):
        await telegram.until(lambda: telegram.messages)
        await log_items(telegram)
        await telegram.until(lambda: len(arrivals(telegram, GROUP)) == LONE + BURST, 180)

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
    async with TelegramStandIn() as telegram:
        await measure(telegram)


if __name__ == "__main__":
    with scratch_folder(PLAN):
        asyncio.run(main())
