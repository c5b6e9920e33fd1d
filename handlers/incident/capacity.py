"""The yearly renewal of the centre's data on infrastructure, population and capacity."""

from datetime import timedelta

from domain.messages import Kind, button, compose
from domain.people.members import Permission
from domain.text import Moment, _, labelled
from handlers.core import audiences
from handlers.core.context import Call, Turn
from handlers.core.hooks import Command, EveryDay, Timer
from handlers.messaging import sending
from locales.arguments import Arguments

RENEWAL = "capacity"
YEAR = timedelta(days=365)
REPEAT = timedelta(days=30)


async def start_clock(turn: Turn) -> None:
    if await turn.store.deadlines.get(RENEWAL, "") is None:
        await turn.store.deadlines.set(RENEWAL, "", turn.now + YEAR)


async def remind(turn: Turn, subject: str) -> None:
    message = compose(
        Kind.NOTICE,
        _(
            "It is time for the yearly renewal of the data on infrastructure, "
            "population and capacity."
        ),
        buttons=[button(_("It has been renewed"), "renewed")],
    )
    await sending.send(turn, message, people=await audiences.managers(turn))
    await turn.store.deadlines.set(RENEWAL, "", turn.now + REPEAT)


async def renewed(call: Call, args: Arguments) -> None:
    await call.store.deadlines.set(RENEWAL, "", call.now + YEAR)
    await call.did("renewed", RENEWAL)
    await call.say(labelled(_("Next renewal"), Moment(at=call.now + YEAR, style="date")))


PARTS = (
    Command("renewed", renewed, permission=Permission.MANAGE),
    Timer(RENEWAL, remind),
    EveryDay(start_clock),
)
