"""“Needs you”: everything that waits for one person, the most pressing first."""

from domain.messages import Kind, Message, button, compose, strong
from domain.people.members import Person
from domain.tasks import Task
from domain.text import _, counted, dotted, spaced
from handlers.conversation import menu
from handlers.core.context import Call, Turn
from handlers.core.hooks import Command, Tasks
from handlers.core.intent import one_of
from handlers.roll_calls import unanswered
from locales.arguments import Arguments

AT_FIRST, MOST = 8, 40
NEEDS_YOU = _("Needs you")
NOTHING = _("✅ Nothing is waiting for you.")


async def tasks_of(turn: Turn, person: Person) -> list[Task]:
    found = [task for each in turn.procedures.all(Tasks) for task in await each.find(turn, person)]
    distinct: dict[str, Task] = {}
    for task in sorted(found, key=lambda each: (each.pressure, each.gravity, each.since)):
        distinct.setdefault(task.key, task)
    return list(distinct.values())


def as_message(tasks: list[Task], most: int = AT_FIRST) -> Message:
    if not tasks:
        return compose(Kind.REPLY, NOTHING)
    shown, left = list(enumerate(tasks[:most], start=1)), len(tasks) - most
    buttons = [e.button.but(label=spaced(n, dotted(e.button.label, e.ref))) for n, e in shown]
    if left > 0:
        buttons.append(button(_("More…"), "todo all" if most < MOST else "open"))
    return compose(
        Kind.REPLY,
        strong(dotted(NEEDS_YOU, len(tasks))),
        *(spaced(number, each.line) for number, each in shown),
        counted("…and {count} more item", "…and {count} more items", left) if left > 0 else None,
        buttons=buttons,
    )


async def with_menu(turn: Turn, person: Person) -> Message:
    """The first thing that somebody sees: what waits for them, or else what they can do."""
    tasks = await tasks_of(turn, person)
    message, offered = as_message(tasks), menu.buttons(turn, person)
    if tasks:
        return message.but(buttons=(*message.buttons, *offered[1:]))
    return compose(Kind.REPLY, NOTHING, _("What do you want to do?"), buttons=offered)


async def todo(call: Call, args: Arguments) -> None:
    if args and await unanswered.ask_again(call, args.rest):
        return
    most = MOST if args.peek() == "all" else AT_FIRST
    await call.reply(as_message(await tasks_of(call, call.person), most))


PARTS = (Command("todo", todo, NEEDS_YOU, private=True, on_menu=True, takes=one_of("all")),)
