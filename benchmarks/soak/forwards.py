"""Forwards, which must reach Operations and never run as the commands that they look like."""

import time

from benchmarks.soak.kind import Kind

ON_TELEGRAM, ON_SLACK = 241, "U241"


class Forwards(Kind):
    cast = dict.fromkeys((ON_TELEGRAM, ON_SLACK), "participant")
    seconds_between = 10

    async def put_in(self) -> None:
        text = f"/issue hospitals {self.traffic.item('forwards', 'OPS')}"
        self.traffic.maybe_redeliver(self.telegram.forward(ON_TELEGRAM, text, "Radio", time.time()))
        text = f"issue hospitals {self.traffic.item('forwards', 'OPS')}"
        await self.slack.forward(ON_SLACK, text, "Radio", time.time(), "https://example.com/post")
