"""Pages 1,000 people through the stand-in that enforces Telegram's rates, in the real process.

Three alarms are raised in the middle of it.
"""

import asyncio
import time

from benchmarks.service import enrol, running, scratch_folder, stored
from domain.hospital.callouts import calling_order
from handlers.hospital import current
from tests.support.standins.telegram import TelegramStandIn

PLAN = 'profile = "hospital"'
STAFF, OPERATOR, GUARD, CALLERS = range(1, 1001), 2001, 2002, range(2003, 2006)


async def prepare(telegram: TelegramStandIn) -> list[str]:
    """Returns the chats in the order in which they should be paged."""
    async with stored(PLAN) as workspace, workspace.turn() as turn:
        departments = turn.plan.callout.order[:13]
        for user in STAFF:  # first, so that each one's id is their chat's
            await enrol(turn, telegram, user, f"participant {departments[user % 13]}")
        order = calling_order(await current.departments(turn), 100)
        await enrol(turn, telegram, OPERATOR, "participant switchboard")
        for user in (GUARD, *CALLERS):  # as neighbours, they are not called out
            team = "control-room" if user == GUARD else ""
            await enrol(turn, telegram, user, f"participant neighbour-hospital {team}")
    return [str(person.id) for person in order]


async def alarm_delay(telegram: TelegramStandIn, caller: int) -> float:
    def pages() -> list[float]:
        guards = (each for each in telegram.messages if each.chat == str(GUARD))
        return [each.at for each in guards if f"User {caller}" in each.text]

    raised_at = time.time()
    telegram.say(caller, "/sos Intruder")
    await telegram.until(pages)
    return pages()[0] - raised_at


async def measure(telegram: TelegramStandIn, order: list[str]) -> None:
    telegram.say(OPERATOR, "/callout Bus crash; 40")
    await telegram.until(lambda: telegram.messages)
    tapped_at = time.time()
    telegram.press(OPERATOR, telegram.messages[-1])
    delays = []
    for caller in CALLERS:
        await asyncio.sleep(8)
        delays.append(await alarm_delay(telegram, caller))
    await telegram.until(lambda: sum(int(e.chat) in STAFF for e in telegram.messages) >= 1000, 60)

    pages = [each for each in telegram.messages if int(each.chat) in STAFF]
    displaced = max(abs(order.index(each.chat) - place) for place, each in enumerate(pages))
    print(f"first page {pages[0].at - tapped_at:.2f} s after the tap,")
    print(f"the last of {len(pages)} after {pages[-1].at - tapped_at:.2f} s;")
    print(f"furthest from its place in the order: {displaced}")
    print("alarms, from the message to the page:", *(f"{each:.3f} s" for each in delays))
    print(f"429 answers: {telegram.rate_limited}")


async def main() -> None:
    async with TelegramStandIn() as telegram:
        order = await prepare(telegram)
        async with running(telegram):
            await measure(telegram, order)


if __name__ == "__main__":
    with scratch_folder(PLAN):
        asyncio.run(main())
