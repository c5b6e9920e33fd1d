"""Plain messages wait a few minutes for a tap, and then go to Operations as they were written."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from domain.events import Incoming, Trace
from domain.forms import Draft
from domain.items import OPERATIONS_DESK, Item
from domain.people.members import Person
from domain.text import Moment, dotted, spaced
from handlers.core.context import Call, Turn
from handlers.core.hooks import Timer
from handlers.forms import dialogs
from handlers.items import new_items
from handlers.messaging import sending
from locales.writer import Writer

PASS_ON = "plain-message"
SOONEST = timedelta(seconds=10)  # for those that arrive late, so that several still become one


@dataclass(frozen=True)
class Waiting:
    number: int
    message: Incoming
    due_at: datetime


async def of(turn: Turn, person_id: int) -> list[Waiting]:
    """Oldest first."""
    found = []
    for subject, due_at in (await turn.store.deadlines.of_kind(PASS_ON)).items():
        owner, number = map(int, subject.split())
        if owner == person_id and (message := await turn.store.inputs.remark(number)):
            found.append(Waiting(number, message, due_at))
    return sorted(found, key=lambda each: each.number)


async def add(call: Call, message: Incoming) -> list[Waiting]:
    """Further messages join the first, and never put it off."""
    earlier = await of(call, call.person.id)
    patience = timedelta(minutes=call.plan.messages.pass_on_minutes)
    due_at = earlier[0].due_at if earlier else max(call.said_at + patience, call.now + SOONEST)
    message = message.but(text=as_written(call, message), sent_at=call.said_at, document=None)
    number = await call.keep(message)
    await call.store.deadlines.set(PASS_ON, f"{call.person.id} {number}", due_at)
    return [*earlier, Waiting(number, message, due_at)]


async def replace(call: Call, waiting: Waiting, message: Incoming) -> None:
    await call.take_kept(waiting.number)
    edited = waiting.message.but(text=message.text.strip(), files=message.files)
    await call.store.inputs.keep_remark(waiting.number, call.person.id, edited, call.now)


def as_written(call: Call, message: Incoming) -> str:
    """A forward's origin becomes part of its text, so that it goes wherever the words do."""
    if (forward := message.forward) is None:
        return message.text.strip()
    writer = Writer(call.person.language, call.plan.timezone, isolate=False)
    date = Moment(at=forward.at).with_year() if forward.at else None
    source = writer.text(spaced("↪️", dotted(forward.origin or None, date)))
    return "\n".join(filter(None, (message.text.strip(), source, forward.link)))


def as_one(messages: Sequence[Incoming]) -> Incoming:
    return messages[0].but(
        text="\n".join(filter(None, (each.text for each in messages))),
        files=tuple(file for each in messages for file in each.files),
        location=next((each.location for each in reversed(messages) if each.location), None),
        made_of=tuple(trace for each in messages for trace in each.traces),
    )


async def take(turn: Turn, person_id: int, numbers: Iterable[int]) -> list[Incoming]:
    taken = []
    for number in sorted(set(numbers)):
        await turn.store.deadlines.clear(PASS_ON, f"{person_id} {number}")
        taken.append(await turn.store.inputs.take_remark(number, person_id))
    return [each for each in taken if each]


async def log(turn: Turn, message: Incoming, author: Person) -> Item:
    sent = new_items.Sent(message.text, message.files, message.location, message.sent_at)
    return await new_items.log_as_sent(turn, OPERATIONS_DESK, sent, author)


def offer_trace(number: int) -> Trace:
    return Trace(identity=f"offer {number}")


async def _pass_on(turn: Turn, subject: str) -> None:
    """They stay under their first number, since its buttons may yet be tapped."""
    person_id, number = map(int, subject.split())
    numbers = [number, *(each.number for each in await of(turn, person_id))]
    messages = await take(turn, person_id, numbers)
    author = await turn.store.people.get(person_id) or await turn.store.people.removed(person_id)
    if not messages or author is None:
        return
    item = await log(turn, as_one(messages), author)
    await turn.store.inputs.keep_remark(min(numbers), person_id, as_one(messages), turn.now)
    known_as = [offer_trace(min(numbers)), *as_one(messages).traces]
    await turn.store.inputs.note_acted_on(known_as, item.ref, turn.now)
    await sending.send(turn, await new_items.receipt(turn, item), people=[author])


async def _keep_the_words(turn: Turn, draft: Draft, ending: dialogs.Ending) -> None:
    """Cancelling takes back the tap, and not the message."""
    author = await turn.store.people.get(draft.person_id)
    if draft.origin and author and ending is dialogs.Ending.CANCELLED:
        item = await log(turn, draft.origin, author)
        await sending.send(turn, await new_items.receipt(turn, item), people=[author])


PARTS = (Timer(PASS_ON, _pass_on), dialogs.DraftClosed(_keep_the_words))
