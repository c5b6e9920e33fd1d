"""The bot without its listeners, and a way to run it on a simulated clock."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from datetime import datetime, timedelta

from bot.browser.channel import BrowserChannel
from bot.delivery.courier import Courier
from bot.inbox import Inbox
from domain.clock import SimulatedClock
from handlers.core.context import Workspace


@dataclass(frozen=True)
class Core:
    workspace: Workspace
    inbox: Inbox
    couriers: list[Courier]
    sweep: Callable[[], Awaitable[datetime]]  # fires what is due and says when to come again
    browser: BrowserChannel | None

    async def settle(self) -> datetime:
        """Does all that can be done at this moment, and says when there will be more."""
        await self.inbox.downloads.finish()
        await self.inbox.errands.finish()
        while True:
            resumes = [await courier.drain() for courier in self.couriers]
            # After delivery, since a bounce can bring a deadline forward.
            next_due = await self.sweep()
            if not any(courier.has_news for courier in self.couriers):
                return min([next_due, *filter(None, resumes)])

    async def pass_time(self, clock: SimulatedClock, duration: timedelta) -> None:
        """Stops at each moment at which something is due, as the running service would."""
        end = clock.now + duration
        while (moment := await self.settle()) <= end:
            clock.now = max(moment, clock.now)
        clock.now = end
