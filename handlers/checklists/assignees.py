"""Steps follow their people: one whose owner is gone is freed, and can be offered to another."""

from collections.abc import Iterable

from domain.checklists import Mark, Status, Step
from domain.messages import Kind, Summary, button, compose, strong
from domain.people.members import Person
from domain.tasks import Pressure, Task
from domain.text import _, dotted, spaced
from handlers.checklists.checklist import Owner
from handlers.core import availability
from handlers.core.context import Turn
from handlers.messaging import sending


async def _open_steps(turn: Turn, owner: Owner, steps: Iterable[Step]) -> list[tuple[Step, Mark]]:
    marks = await turn.store.checklists.marks(owner.subject)
    marked = [(step, marks[step.number]) for step in steps if step.number in marks]
    return [(step, mark) for step, mark in marked if mark.status is Status.OPEN and mark.owner_id]


async def free_the_abandoned(
    turn: Turn, owner: Owner, steps: Iterable[Step], in_charge: list[Person]
) -> None:
    assigned = await _open_steps(turn, owner, steps)
    gone = await availability.gone_since_assigned(turn, {m.owner_id or 0 for _step, m in assigned})
    for step, mark in (each for each in assigned if each[1].owner_id in gone):
        await turn.store.checklists.save(mark.but(owner_id=None))
        await turn.record("step released", mark.subject, None, str(mark.number))
        name = await turn.store.people.name_of(mark.owner_id)
        message = compose(
            Kind.CHECKLIST,
            strong(_("⚠️ {name} no longer has this task:", name=name)),
            step.text,
            owner.title,
            ref=mark.subject,
            buttons=[button(_("Assign"), owner.command_for(mark, "assign"))],
        )
        await sending.send(turn, message, people=in_charge)
    if gone:
        await owner.refresh(turn)


async def held(
    turn: Turn, owner: Owner, steps: Iterable[Step], holder_id: int, taker: Person
) -> list[Summary]:
    return [
        Summary(
            line=dotted(owner.subject, step.number, step.text),
            button=button(dotted(owner.subject, step.number), owner.command_for(mark, taker.ref)),
        )
        for step, mark in await _open_steps(turn, owner, steps)
        if mark.owner_id == holder_id
    ]


async def tasks_of(turn: Turn, owner: Owner, steps: Iterable[Step], person: Person) -> list[Task]:
    found = []
    for step, mark in await _open_steps(turn, owner, steps):
        if mark.owner_id == person.id:
            done = button(_("Done"), owner.command_for(mark, Status.DONE))
            line = dotted(spaced("⬜", owner.subject), step.text)
            found.append(Task(done.command, Pressure.OWN, turn.now, line, done, owner.subject))
    return found
