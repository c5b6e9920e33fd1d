"""Calls out 200 people on Slack in a process that has just started, and so knows no conversation.

The stand-in holds `conversations.open` to 50 a minute. A page is raised behind the call-out.
"""

import asyncio
import time

from benchmarks.service import enrol, running, scratch_folder, stored
from tests.support.rig import MANIFEST
from tests.support.standins.slack import SlackStandIn
from tests.support.standins.telegram import TelegramStandIn

PLAN = 'profile = "hospital"'
STAFF, OPERATOR, ON_CALL = [f"U{number}" for number in range(200)], "UOPERATOR", "UONCALL"


async def prepare(slack: SlackStandIn) -> None:
    async with stored(PLAN) as workspace, workspace.turn() as turn:
        departments = turn.plan.callout.order[:13]
        for number, user in enumerate(STAFF):
            await enrol(turn, slack, user, f"participant {departments[number % 13]}")
        await enrol(turn, slack, OPERATOR, "participant switchboard")
        await enrol(turn, slack, ON_CALL, "oncall neighbour-hospital")


async def measure(slack: SlackStandIn) -> None:
    def sent_to(*users: str) -> list[float]:
        return [each.at for each in slack.messages if each.chat in users]

    await slack.until(lambda: slack.connected)
    await slack.say(OPERATOR, "/callout Bus crash; 40")
    await slack.until(lambda: sent_to(OPERATOR))
    tapped_at = time.time()
    await slack.press(OPERATOR, slack.messages[-1])
    await slack.say(OPERATOR, "/issue operations No fuel")
    await slack.say(OPERATOR, "/escalate OPS-1 life")
    await slack.until(lambda: len(sent_to(*STAFF)) >= len(STAFF), 300)
    await slack.until(lambda: any("No fuel" in e.text for e in slack.messages if e.chat == ON_CALL))
    paged_at = next(e.at for e in slack.messages if e.chat == ON_CALL and "No fuel" in e.text)
    print(f"the last of {len(STAFF)} after {sent_to(*STAFF)[-1] - tapped_at:.1f} s;")
    print(f"the page behind them after {paged_at - tapped_at:.1f} s;")
    print(f"429 answers: {slack.rate_limited}")


async def main() -> None:
    async with TelegramStandIn() as telegram, SlackStandIn(manifest=MANIFEST) as slack:
        await prepare(slack)
        tokens = {"SLACK_BOT_TOKEN": slack.bot_token, "SLACK_APP_TOKEN": slack.app_token}
        async with running(telegram, SLACK_API_URL=slack.url, **tokens):
            await measure(slack)


if __name__ == "__main__":
    with scratch_folder(PLAN):
        asyncio.run(main())
