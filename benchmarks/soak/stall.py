"""What the soak prints when it gives up waiting, so that one such run is enough to see why."""

import asyncio
import signal
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress

from tests.support.nodes import Node
from tests.support.standins.slack import SlackStandIn
from tests.support.standins.telegram import TelegramStandIn

LAST_LINES, LAST_CALLS = 40, 15
DUMPS_ITS_STACK = {"PYTHONFAULTHANDLER": "1"}  # a node's environment, for SIGABRT


@asynccontextmanager
async def explained(
    wanted: str, seconds: float, nodes: list[Node], telegram: TelegramStandIn, slack: SlackStandIn
) -> AsyncIterator[None]:
    """A time limit that ends the soak with an account of the nodes and the stand-ins."""
    try:
        async with asyncio.timeout(seconds):
            yield
    except TimeoutError:
        lines = [
            f"gave up after {seconds} s of waiting for {wanted}",
            f"Telegram: {len(telegram.pending)} updates pending",
            *_platform(telegram),
            f"Slack: connected: {slack.connected}; {len(slack.unacknowledged)} unacknowledged",
            *_platform(slack),
        ]
        for node in nodes:
            lines += await _node(node)
        raise AssertionError("\n".join(lines)) from None


def _platform(platform: TelegramStandIn | SlackStandIn) -> list[str]:
    return [
        f"  faults still queued: {platform.queued_faults}",
        f"  last calls: {platform.calls[-LAST_CALLS:]}",
        f"  last violations: {platform.violations[-LAST_CALLS:]}",
    ]


async def _node(node: Node) -> list[str]:
    code, logged = node.process.returncode, len(node.lines)
    state = "running, and now aborted for its stack" if code is None else f"exited with {code}"
    with suppress(ProcessLookupError):  # a node that is stuck logs nothing by itself
        node.process.send_signal(signal.SIGABRT)
        await asyncio.sleep(1)
    last = node.lines[max(logged - LAST_LINES, 0) :]
    return [f"node {node.process.pid}: {state}", *(f"  {each.rstrip()}" for each in last)]
