"""The roll call mechanism: who was asked, who has answered what, and who is silent."""

from collections.abc import Iterable, Mapping

from domain.people import Person
from domain.roll_calls import Entry
from domain.text import Text, _, listed
from handlers.turn import Turn


async def ask(turn: Turn, subject: str, people: Iterable[Person]) -> None:
    for person in people:
        if await turn.store.roll_calls.entry(subject, person.id) is None:
            entry = Entry(subject=subject, person_id=person.id, asked_at=turn.now)
            await turn.store.roll_calls.save(entry)


async def record_reply(turn: Turn, subject: str, person: Person, reply: str) -> bool:
    """Says whether the reply is new or changed."""
    entry = await turn.store.roll_calls.entry(subject, person.id)
    entry = entry or Entry(subject=subject, person_id=person.id, asked_at=turn.now)
    if entry.reply == reply:
        return False
    await turn.store.roll_calls.save(entry.but(reply=reply, replied_at=turn.now))
    await turn.record("replied", subject, person, reply)
    return True


async def tally(turn: Turn, subject: str, replies: Mapping[str, Text]) -> list[Text]:
    """A line for each reply, then the silent, and apart from them those we cannot reach."""
    entries = await turn.store.roll_calls.entries(subject)
    answers = {entry.person_id: entry.reply for entry in entries}
    people = await turn.store.people.by_ids(answers)
    silent = [person for person in people if answers[person.id] is None]
    reachable = await turn.store.people.reachable(silent)
    groups = [
        *((label, [p for p in people if answers[p.id] == key]) for key, label in replies.items()),
        (_("No answer yet"), reachable),
        (_("Unreachable"), [person for person in silent if person not in reachable]),
    ]
    return [
        _("{label} ({count}): {names}", label=label, count=len(group), names=_names(group))
        for label, group in groups
        if group
    ]


def _names(people: list[Person]) -> Text:
    return listed(person.name for person in people)
