"""Plain messages that nobody taps on, each of which must reach Operations by itself."""

from benchmarks.soak.kind import Kind

ON_TELEGRAM, ON_SLACK = (201, 202), "U201"


class PlainMessages(Kind):
    cast = dict.fromkeys((*ON_TELEGRAM, ON_SLACK), "participant")
    seconds_between = 4

    async def put_in(self) -> None:
        """Those of one minute become one item, which must hold each of them once."""
        user = self.chance.choice(ON_TELEGRAM)
        update = self.telegram.say(user, self.traffic.item("plain messages", "OPS"))
        self.traffic.maybe_redeliver(update)
        await self.slack.say(ON_SLACK, self.traffic.item("plain messages", "OPS"))
