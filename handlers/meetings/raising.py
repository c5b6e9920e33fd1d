"""`/raise`: a problem for the next meeting of a forum."""

from domain.forms import Answer, chosen
from domain.items import OPERATIONS_DESK
from domain.text import _
from handlers.core.context import Call
from handlers.core.hooks import Command
from handlers.forms import dialogs
from handlers.items import new_items
from handlers.meetings import forums
from locales.arguments import Arguments


async def raise_at_forum(call: Call, args: Arguments) -> None:
    """A member's problem for the next meeting. It is an item like any other."""
    running = call.plan.running_forums
    own = [key for key in running if key in call.person.groups]
    key = args.key({key: call.plan.name_of(key) for key in running}) or next(
        iter(own or running), ""
    )
    desks = [desk for desk in (running[key].desks if key else ()) if desk in call.plan.desks]
    known: dict[str, Answer] = {"desk": chosen(desks[0] if desks else OPERATIONS_DESK)}
    await dialogs.start(call, new_items.ISSUE, key, known | ({"text": args.rest} if args else {}))


PARTS = (
    Command("raise", raise_at_forum, _("Raise a problem for the forum"), any_room=True),
    new_items.LoggedFor(forums.note_problem),
)
