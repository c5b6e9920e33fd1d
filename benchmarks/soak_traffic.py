"""The soak's people and the platforms' faults. Every input carries a text that no other has."""

import asyncio
import random
from collections import Counter
from itertools import count

from tests.support.standins.slack import SlackStandIn
from tests.support.standins.telegram import TelegramStandIn

# Each item escalates after a minute, and pages only once.
PLAN = """
profile = "county"
backups.every_hours = 1
[escalation]
after_minutes = 1
repeat_minutes = 1000
top_repeat_minutes = 1000
"""
ON_TELEGRAM, ON_SLACK = range(1, 21), [f"U{number}" for number in range(1, 11)]
ON_CALL = (100, "U100")
CAST = {
    **dict.fromkeys((*ON_TELEGRAM, *ON_SLACK), "participant"),
    **dict.fromkeys(ON_CALL, "oncall"),
    101: "participant hospitals logistics",
}
SECONDS_BETWEEN, SHARE_OF_FAULTS = 0.25, 0.12


class Traffic:
    def __init__(
        self, telegram: TelegramStandIn, slack: SlackStandIn, chance: random.Random
    ) -> None:
        self.telegram, self.slack, self.chance = telegram, slack, chance
        self.is_flowing = True
        self.texts: list[str] = []
        self.faults: Counter[str] = Counter()
        self._numbers = count(1)
        self._calls_at_last_failure = 0

    async def flow(self) -> None:
        inputs = [self._command, self._dialog, self._press, self._on_slack, self._on_slack]
        while self.is_flowing:
            await asyncio.sleep(self.chance.expovariate(1 / SECONDS_BETWEEN))
            for _input in range(20 if self.chance.random() < 0.01 else 1):
                self.texts.append(f"problem {next(self._numbers)}.")
                await self.chance.choice(inputs)(self.texts[-1])
            if self.chance.random() < SHARE_OF_FAULTS:
                await self._fault()

    async def _command(self, text: str) -> None:
        update = self.telegram.say(self.chance.choice(ON_TELEGRAM), f"/issue hospitals {text}")
        if self.chance.random() < 0.1:
            self.faults["redelivery"] += 1
            self.telegram.redeliver(update)

    async def _dialog(self, text: str) -> None:
        """A step that was lost, repeated or out of order would make another item, or none."""
        user = self.chance.choice(ON_TELEGRAM)
        for step in ("/issue", text, "logistics"):
            self.telegram.say(user, step)

    async def _press(self, text: str) -> None:
        shown = (each for each in reversed(self.telegram.messages) if int(each.chat) in ON_TELEGRAM)
        if posted := next(shown, None):
            self.telegram.press(posted.chat, posted, data=f"issue logistics {text}")
        else:
            await self._command(text)

    async def _on_slack(self, text: str) -> None:
        """Messages only: Slack drops a command or a press that is made while no socket is open."""
        envelope = await self.slack.say(self.chance.choice(ON_SLACK), f"issue hospitals {text}")
        if self.chance.random() < 0.1:
            self.faults["redelivery"] += 1
            await self.slack.redeliver(envelope)

    def _is_polled(self) -> bool:
        """Failures that queued up meanwhile would each cost the bot a longer wait, without end."""
        calls = self.telegram.calls
        is_polled = calls[self._calls_at_last_failure :].count("getUpdates") > 1
        self._calls_at_last_failure = len(calls) if is_polled else self._calls_at_last_failure
        return is_polled

    async def _fault(self) -> None:
        platform, method = self.chance.choice(
            [(self.telegram, "sendMessage"), (self.slack, "chat.postMessage")]
        )
        kind = self.chance.choice(["429", "5xx", "answer lost", "poll failed", "socket dropped"])
        if kind == "poll failed" and not self._is_polled():
            return
        self.faults[kind] += 1
        if kind == "429":
            platform.fail_next(method, status=429, retry_after=1)
        elif kind == "5xx":
            platform.fail_next(method, status=self.chance.choice([500, 502, 503]))
        elif kind == "answer lost":
            platform.drop_next(method)
        elif kind == "poll failed":
            self.telegram.drop_next("getUpdates")
        else:
            await self.slack.drop_socket(abrupt=self.chance.random() < 0.3)
