"""Moving the headquarters to its alternate site."""

from datetime import timedelta

from domain.checklists import Checklist, Mark, Step, numbered
from domain.forms import Draft, Form, Question
from domain.messages import Kind, Message, Summary, compose, strong
from domain.people.members import OPS_ROOM, Permission, Person
from domain.refusals import say_which
from domain.relations import Purpose
from domain.tasks import Task
from domain.text import Moment, Text, _, dotted, labelled
from handlers.checklists import assignees, checklist
from handlers.core import audiences, on_call
from handlers.core.context import Call, RosterWatch, Turn
from handlers.core.hooks import Command, Dialog, Duties, Tasks
from handlers.core.policy import headquarters_rules
from handlers.forms import dialogs
from handlers.forms.fields import Choice, Words
from handlers.messaging import sending
from handlers.roll_calls import receipts, roll_call
from locales.arguments import Arguments, number_of

ORDERED = "relocations"  # a setting: how many there have been
COMING_SHIFTS = timedelta(hours=24)
REASONS: dict[str, Text] = {
    "strike": _("A strike nearby"),
    "warning": _("A concrete warning"),
    "damage": _("Damage to the site"),
    "communications": _("Communications have collapsed"),
    "access": _("Access is blocked"),
}
_STEPS = (
    Step(1, _("List the classified material twice, with one list on the box, and move it")),
    Step(2, _("Move the files and logs")),
    Step(3, _("Move the wall boards")),
    Step(4, _("Move the computers and the server")),
    Step(5, _("Move the communications equipment")),
    Step(6, _("Move the provisions")),
    Step(7, _("Assign the vehicles")),
)


async def _ordered(turn: Turn) -> int:
    return int(await turn.store.settings.get(ORDERED) or 0)


async def relocate(call: Call, args: Arguments) -> None:
    await headquarters_rules.RELOCATE.require(call)
    site = call.plan.headquarters.alternate_site
    if not await dialogs.resume(call, ORDER):
        known = {"site": site, "details": args.rest}
        await dialogs.start(call, ORDER, known={key: text for key, text in known.items() if text})


async def _form(turn: Turn, draft: Draft) -> Form:
    questions = [
        Question(
            "reason",
            _("Reason"),
            _("Why must the headquarters move?"),
            Choice(REASONS),
            required=True,
        ),
        Question("site", _("Place"), _("Where to?"), Words(), required=True),
        Question("details", _("Details"), _("What else do you know?"), Words(), optional=True),
    ]
    return Form(_("Ordering a relocation"), questions)


async def _submit(call: Call, draft: Draft) -> None:
    await headquarters_rules.RELOCATE.require(call)
    number = await _ordered(call) + 1
    await call.store.settings.put(ORDERED, str(number))
    ref, reason, site = (
        f"MOVE-{number}",
        draft.choice("reason", str) or "",
        draft.get("site", str) or "",
    )
    await call.did("relocation", ref, f"{reason} {site}")
    message = compose(
        Kind.RELOCATION,
        strong(_("🚨 The headquarters is moving to: {site}", site=site)),
        labelled(_("Reason"), REASONS[reason]),
        draft.get("details", str),
        dotted(ref, call.person.name, Moment(at=call.now)),
        ref=ref,
    )
    asked = receipts.asking_for_receipt(
        Purpose.RELOCATION.of(ref), message, _title(ref), call.person
    )
    await roll_call.start(
        call,
        asked,
        sending.without(await _everyone_concerned(call), call.person),
        await sending.every_room(call),
    )
    await sending.send(
        call, await _card(call, ref), rooms=[OPS_ROOM], people=[call.person], card=_card_key(ref)
    )
    for step in _STEPS:
        mark = await call.store.checklists.mark(ref, step.number)
        await checklist.hand_out(call, _owner(ref), step, mark, with_deputy=True)
        # The same people stand ready for the next move.
        await call.store.checklists.save(
            Mark(subject=f"MOVE-{number + 1}", number=step.number, owner_id=mark.owner_id)
        )


async def _everyone_concerned(turn: Turn) -> list[Person]:
    duties = [
        d
        for rota in await on_call.rotas(turn)
        for d in rota.duties(turn.now, turn.now + COMING_SHIFTS)
    ]
    shifts = await turn.store.people.by_ids(each.person_id for each in duties)
    return shifts + await audiences.audience(turn, turn.plan.headquarters.relocation_to)


def _title(ref: str) -> Text:
    return labelled(_("Relocation"), ref)


def _card_key(ref: str) -> str:
    return f"{ref} list"


def _owner(ref: str) -> checklist.Owner:
    async def refresh(turn: Turn) -> None:
        await turn.store.outbox.refresh(_card_key(ref), await _card(turn, ref))

    return checklist.Owner(ref, _title(ref), refresh, command="moving")


async def _card(turn: Turn, ref: str, *, whole: bool = False) -> Message:
    is_ordered = number_of(ref) <= await _ordered(turn)
    title = _("Moving checklist") if is_ordered else _("Moving checklist, for assigning beforehand")
    return await checklist.card(turn, _owner(ref), Checklist("moving", title, _STEPS), whole=whole)


async def moving(call: Call, args: Arguments) -> None:
    """The last move's checklist, or the next one's; and `/moving MOVE-1 3 done` for a step."""
    ordered = await _ordered(call)
    ref = args.ref("MOVE") or f"MOVE-{ordered or 1}"
    number = args.number()
    step = numbered(_STEPS, number)
    if number_of(ref) not in range(1, ordered + 2) or (number and step is None):
        raise say_which(f"moving MOVE-{ordered or 1} 3 done")
    if step:
        await checklist.work_on(call, _owner(ref), step, args)
        return
    await headquarters_rules.SEE_THE_MOVE.require(call)
    if args.peek() == checklist.WHOLE:
        await call.reply(await _card(call, ref, whole=True))
    else:
        await sending.send(call, await _card(call, ref), people=[call.person], card=_card_key(ref))


async def _follow_people(turn: Turn) -> None:
    """In the last move, and in the next one, whose steps are assigned beforehand."""
    ordered, managers = await _ordered(turn), await audiences.managers(turn)
    for number in (ordered, ordered + 1):
        await assignees.free_the_abandoned(turn, _owner(f"MOVE-{number}"), _STEPS, managers)


async def _held(turn: Turn, holder_id: int, taker: Person) -> list[Summary]:
    owner = _owner(f"MOVE-{await _ordered(turn)}")
    return await assignees.held(turn, owner, _STEPS, holder_id, taker)


async def _tasks(turn: Turn, person: Person) -> list[Task]:
    return await assignees.tasks_of(turn, _owner(f"MOVE-{await _ordered(turn)}"), _STEPS, person)


ORDER = Dialog("relocate", _form, _submit)

PARTS = (
    Command("relocate", relocate, _("Order a relocation"), listed_for=Permission.MANAGE),
    Command(
        "moving", moving, _("The moving checklist"), private=True, listed_for=Permission.MANAGE
    ),
    ORDER,
    RosterWatch(_follow_people),
    Duties(_held),
    Tasks(_tasks),
)
