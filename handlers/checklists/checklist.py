"""The checklist mechanism: a card of steps, and assigning and ticking one of them."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass

from domain.checklists import Checklist, Mark, Status, Step
from domain.messages import Button, Kind, Message, button, compose, strong
from domain.people.members import Permission, Person
from domain.text import Moment, Text, _, dotted, labelled, listed, spaced, typed
from handlers.core import availability
from handlers.core.context import Call, Turn
from handlers.core.naming import named_person
from handlers.core.policy import checklist_rules
from handlers.messaging import sending
from locales.arguments import Arguments

MOST_PEOPLE_OFFERED = 20
NEXT_STEPS = 5
WHOLE = "all"
_SYMBOLS = {Status.OPEN: "⬜", Status.DONE: "✅", Status.NOT_APPLICABLE: "➖"}
_ACTIONS: dict[str, Text] = {
    Status.DONE: _("Done"),
    Status.NOT_APPLICABLE: _("Not applicable"),
    Status.OPEN: _("Undo"),
    "assign": _("Assign"),
}


@dataclass(frozen=True)
class Owner:
    """What a checklist belongs to. Its steps are reached by `/COMMAND SUBJECT NUMBER`."""

    subject: str
    title: Text
    refresh: Callable[[Turn], Awaitable[None]]  # brings its cards up to date
    command: str = "step"
    holder_id: int | None = None  # one person works through it, so a single tap ticks a step

    def command_for(self, mark: Mark, action: str) -> str:
        return f"{self.command} {mark.subject} {mark.number} {action}"


async def card(turn: Turn, owner: Owner, checklist: Checklist, *, whole: bool = False) -> Message:
    """Of a list that several people share, only what comes next. A holder must read all theirs."""
    steps = await marked(turn, owner, checklist)
    left = [(step, mark) for step, mark in steps if mark.status is Status.OPEN]
    progress = _("{done} of {total} settled", done=len(steps) - len(left), total=len(steps))
    hint, action = _("Tap a step to tick or assign it."), ""
    if owner.holder_id:
        hint, action = _("Tap a step when it is done."), Status.DONE.value
    shown = steps if whole or owner.holder_id else left[:NEXT_STEPS]
    buttons = [
        button(spaced(step.number, step.text), owner.command_for(mark, action).strip())
        for step, mark in left
    ]
    drawn = buttons if whole else buttons[:NEXT_STEPS]
    everything = button(_("All the steps"), f"{owner.command} {owner.subject} {WHOLE}")
    message = compose(
        Kind.CHECKLIST,
        strong(spaced("📋", dotted(owner.title, checklist.title))),
        dotted(progress, hint if left else None),
        *[await line(turn, step, mark) for step, mark in shown],
        ref=owner.subject,
        buttons=drawn if shown == steps else [*drawn, everything],
    )
    return message.but(folded=tuple(buttons[len(drawn) :]))


async def marked(turn: Turn, owner: Owner, checklist: Checklist) -> list[tuple[Step, Mark]]:
    marks = await turn.store.checklists.marks(owner.subject)
    return [
        (step, marks.get(step.number) or Mark(subject=owner.subject, number=step.number))
        for step in checklist.steps
    ]


async def line(turn: Turn, step: Step, mark: Mark) -> Text:
    who = mark.owner_id if mark.status is Status.OPEN else mark.marked_by
    name = await turn.store.people.name_of(who) if who else None
    deputies = await _deputies(turn, mark) if mark.status is Status.OPEN else []
    deputy = labelled(_("Deputies"), listed(each.name for each in deputies)) if deputies else None
    at = Moment(at=mark.marked_at) if mark.marked_at and mark.status is not Status.OPEN else None
    return dotted(spaced(_SYMBOLS[mark.status], step.number, step.text), name, deputy, at)


async def _deputies(turn: Turn, mark: Mark) -> list[Person]:
    person = await turn.store.people.get(mark.owner_id) if mark.owner_id else None
    return await turn.store.people.by_ids(person.deputy_ids[:1]) if person else []


async def tick(turn: Turn, subject: str, number: int, person: Person | None) -> None:
    """For a step that the bot has seen done."""
    mark = await turn.store.checklists.mark(subject, number)
    if mark.status is Status.OPEN:
        await _mark(turn, mark, Status.DONE, person)


async def _mark(turn: Turn, mark: Mark, status: Status, person: Person | None) -> Mark:
    mark = mark.but(status=status, marked_by=person.id if person else None, marked_at=turn.now)
    await turn.store.checklists.save(mark)
    await turn.record("marked", mark.subject, person, f"{mark.number} {status}")
    return mark


async def work_on(call: Call, owner: Owner, step: Step, args: Arguments) -> None:
    mark = await call.store.checklists.mark(owner.subject, step.number)
    listed_step = checklist_rules.OnList(mark, owner.holder_id)
    await checklist_rules.TICK.require(call, listed_step)
    may_assign = await checklist_rules.ASSIGN.allows(call, call.person, listed_step)
    action = Arguments(args.rest).key(_ACTIONS) or ("assign" if args else None)
    if action == "assign":
        await checklist_rules.ASSIGN.require(call, listed_step)
        args.key({"assign": _ACTIONS["assign"]})
        if not args:
            await _offer_people(call, owner, step, mark)
            return
        mark = await _assign(
            call, owner, step, mark, await named_person(call, args, owner.command_for(mark, "P-2"))
        )
    elif action:
        mark = await _mark(call, mark, Status(action), call.person)
    await owner.refresh(call)
    buttons = _buttons(owner, mark, may_assign)
    await call.say(
        owner.title, await line(call, step, mark), ref=call.about or owner.subject, buttons=buttons
    )


def _buttons(owner: Owner, mark: Mark, may_assign: bool) -> list[Button]:
    actions: list[str] = [Status.OPEN]
    if mark.status is Status.OPEN:
        actions = [Status.DONE, Status.NOT_APPLICABLE, *(["assign"] if may_assign else [])]
    return [button(_ACTIONS[action], owner.command_for(mark, action)) for action in actions]


async def _offer_people(call: Call, owner: Owner, step: Step, mark: Mark) -> None:
    people = await call.store.people.everyone()
    people.sort(key=lambda person: not person.may(Permission.WATCH))
    buttons = [
        button(each.name, owner.command_for(mark, each.ref))
        for each in people[:MOST_PEOPLE_OFFERED]
    ]
    others = labelled(_("Anyone else"), typed(owner.command_for(mark, "P-2")))
    await call.say(step.text, _("Who should do it?"), others, ref=mark.subject, buttons=buttons)


async def _assign(call: Call, owner: Owner, step: Step, mark: Mark, person: Person) -> Mark:
    await availability.require_present(call, person)
    mark = mark.but(owner_id=person.id, status=Status.OPEN)
    await call.store.checklists.save(mark)
    await call.did("assigned", mark.subject, f"{mark.number} {person.ref}")
    await hand_out(call, owner, step, mark)
    return mark


async def hand_out(
    call: Call, owner: Owner, step: Step, mark: Mark, *, with_deputy: bool = False
) -> None:
    people = await call.store.people.by_ids([mark.owner_id])
    people += await _deputies(call, mark) if with_deputy else []
    message = compose(
        Kind.CHECKLIST,
        strong(_("{name} has given you a task:", name=call.person.name)),
        await line(call, step, mark) if with_deputy else step.text,
        owner.title,
        ref=mark.subject,
        buttons=_buttons(owner, mark, may_assign=False),
    )
    await sending.send(call, message, people=sending.without(people, call.person))
