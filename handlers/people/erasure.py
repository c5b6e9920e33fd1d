"""The plan's retention, and erasing a person's contact details."""

from datetime import timedelta
from functools import partial

from domain.limits import FILE_SECONDS
from domain.messages import button
from domain.people.members import Permission, Person
from domain.people.phones import dialled
from domain.refusals import no_such, say_which
from domain.text import Refusal, Text, _, typed
from handlers.core import errands, trusted_time
from handlers.core.context import Call, Turn
from handlers.core.hooks import Command, EveryDay, Timer
from locales.arguments import Arguments, number_of
from locales.folding import searchable
from storage.erasure import Traces

FORGET, PURGE, OLD_MESSAGES = "retention", "purge", "old-messages"
REMEMBERED_FOR = timedelta(days=3)  # well past any redelivery, and short of Telegram's quiet week
BETWEEN_BATCHES = timedelta(seconds=0.05)
SHORTEST_DETAIL = 7  # characters; an extension's three digits could be anybody's figure


async def _begin(turn: Turn) -> None:
    if turn.plan.retention.days:
        await turn.store.deadlines.set(FORGET, "", turn.now)


async def _forget_some(turn: Turn, _subject: str) -> None:
    days, now = turn.plan.retention.days, await trusted_time.now(turn)
    if days and await turn.store.forgetting.some_before(now - timedelta(days=days)):
        await turn.store.deadlines.set(FORGET, "", turn.now + BETWEEN_BATCHES)


async def _forget_some_messages(turn: Turn, first_id: str) -> None:
    cutoff = await trusted_time.now(turn) - REMEMBERED_FOR
    if next_id := await turn.store.outbox.forget_some_before(cutoff, int(first_id)):
        await turn.store.deadlines.set(OLD_MESSAGES, str(next_id), turn.now + BETWEEN_BATCHES)


async def _removed_person(turn: Turn, ref: str) -> Person:
    """Removal comes first, since it asks who is to be paged in their place."""
    if await turn.store.people.get(number_of(ref)):
        command = typed(f"remove {ref}")
        raise Refusal(_("Remove them first: {command}", command=command))
    person = await turn.store.people.removed(number_of(ref))
    if person is None:
        raise no_such(ref, "people")
    return person


async def traces_of(turn: Turn, ref: str) -> Traces:
    person = await _removed_person(turn, ref)
    code, phones = turn.plan.fallback.country_code, person.contact.phones
    given = [*phones, *(dialled(each, code) or "" for each in phones), person.contact.email]
    details = {form for each in given for form in (each, searchable(each))}
    quoted = sorted((e for e in details if len(e) >= SHORTEST_DETAIL), key=len, reverse=True)
    return await turn.store.forgetting.traces_of(person.id, quoted)


async def erase(turn: Turn, ref: str, traces: Traces, actor: Person | None) -> Text:
    person = await _removed_person(turn, ref)
    await turn.store.forgetting.erase(traces)
    await turn.store.deadlines.set(PURGE, "", turn.now)
    await turn.record("erased", person.ref, actor)
    return _("The contact details of {name} have been erased.", name=person.name)


async def _purge_the_index(turn: Turn, subject: str) -> None:
    if await turn.store.search_index.purge_some(is_begun=bool(subject)):
        await turn.store.deadlines.set(PURGE, "begun", turn.now + BETWEEN_BATCHES)


async def erase_command(call: Call, args: Arguments) -> None:
    ref = args.ref("P")
    if ref is None:
        raise say_which("erase P-2")
    person = await _removed_person(call, ref)
    if args.word() == "yes":
        find = partial(traces_of, ref=ref)
        traces = await errands.in_background(
            call, ref, lambda worker: worker.read(find, FILE_SECONDS)
        )
        await call.say(await erase(call, ref, traces, call.person))
        return
    question = _(
        "Erase the contact details and private chats of {name} for good?", name=person.name
    )
    await call.say(question, buttons=[button(_("Yes"), f"erase {ref} yes")])


PARTS = (
    Command(
        "erase",
        erase_command,
        _("Erase a removed person's details"),
        Permission.ADMINISTER,
        private=True,
    ),
    EveryDay(_begin),
    Timer(FORGET, _forget_some),
    Timer(OLD_MESSAGES, _forget_some_messages),
    Timer(PURGE, _purge_the_index),
)
