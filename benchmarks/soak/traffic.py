"""The soak's people and the platforms' faults. Every input carries a text that no other has."""

import asyncio
import random
from collections import Counter
from contextlib import suppress
from itertools import count
from typing import Any

from tests.support.nodes import Node
from tests.support.standins.slack import SlackStandIn
from tests.support.standins.telegram import TelegramStandIn

SERVING = "Telegram: connected"
# What nobody sends goes on after a minute. Each item escalates after one, and pages only once.
PLAN = """
name = "Soak"
profile = "county"
messages.pass_on_minutes = 1
backups.every_hours = 1
[escalation]
after_minutes = 1
repeat_minutes = 1000
top_repeat_minutes = 1000
"""
ON_TELEGRAM, ON_SLACK = range(1, 21), [f"U{number}" for number in range(1, 11)]
ON_CALL, AT_OPERATIONS = (100, "U100"), 102
CAST = {
    **dict.fromkeys((*ON_TELEGRAM, *ON_SLACK), "participant"),
    **dict.fromkeys(ON_CALL, "oncall"),
    101: "participant hospitals logistics",
    AT_OPERATIONS: "participant operations",
}
SECONDS_BETWEEN, SHARE_OF_FAULTS = 0.25, 0.12


class Traffic:
    def __init__(
        self, telegram: TelegramStandIn, slack: SlackStandIn, chance: random.Random
    ) -> None:
        self.telegram, self.slack, self.chance = telegram, slack, chance
        self.nodes: list[Node] = []
        self.items: dict[str, tuple[str, str]] = {}  # by text: its kind, and the series it is for
        self.is_held = False
        self._stopped = asyncio.Event()
        self.faults: Counter[str] = Counter()
        self._numbers = count(1)
        self._calls_at_last_failure = 0

    @property
    def is_flowing(self) -> bool:
        return not self._stopped.is_set()

    def stop(self) -> None:
        self._stopped.set()

    async def pause(self, seconds: float) -> None:
        """Ends early when the traffic stops."""
        with suppress(TimeoutError):
            await asyncio.wait_for(self._stopped.wait(), seconds)

    async def wait_to_go_on(self, seconds: float) -> bool:
        """For longer while the traffic is held back. Says whether it still flows."""
        await self.pause(seconds)
        while self.is_held and self.is_flowing:
            await self.pause(0.5)
        return self.is_flowing

    def serving(self) -> int | None:
        """The id of the process that is connected, if one is."""
        alive = (each for each in self.nodes if each.process.returncode is None)
        return next((each.process.pid for each in alive if each.has_logged(SERVING)), None)

    def new_text(self, word: str = "problem") -> str:
        return f"{word} {next(self._numbers)}."

    def item(self, kind: str, series: str) -> str:
        """A new text, which the audit will look for in exactly one item of that series."""
        self.items[text := self.new_text()] = kind, series
        return text

    def maybe_redeliver(self, update: dict[str, Any]) -> None:
        if self.chance.random() < 0.1:
            self.faults["redelivery"] += 1
            self.telegram.redeliver(update)

    async def flow(self) -> None:
        inputs = [self._command, self._dialog, self._press, self._on_slack, self._on_slack]
        while await self.wait_to_go_on(self.chance.expovariate(1 / SECONDS_BETWEEN)):
            for _input in range(20 if self.chance.random() < 0.01 else 1):
                await self.chance.choice(inputs)()
            if self.chance.random() < SHARE_OF_FAULTS:
                await self._fault()

    async def _command(self) -> None:
        user, text = self.chance.choice(ON_TELEGRAM), self.item("commands", "HOS")
        self.maybe_redeliver(self.telegram.say(user, f"/issue hospitals {text}"))

    async def _dialog(self) -> None:
        """A step that was lost, repeated or out of order would make another item, or none."""
        user = self.chance.choice(ON_TELEGRAM)
        for step in ("/issue", self.item("dialogs", "LOG"), "logistics"):
            self.telegram.say(user, step)

    async def _press(self) -> None:
        shown = (each for each in reversed(self.telegram.messages) if int(each.chat) in ON_TELEGRAM)
        if posted := next(shown, None):
            text = self.item("presses", "LOG")
            self.telegram.press(posted.chat, posted, data=f"issue logistics {text}")
        else:
            await self._command()

    async def _on_slack(self) -> None:
        """Messages only: Slack drops a command or a press that is made while no socket is open."""
        text = self.item("commands on Slack", "HOS")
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
