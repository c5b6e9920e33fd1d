"""Who has answered what, and whom to phone."""

from domain.messages import Line, Message, compose, strong
from domain.people.members import Person
from domain.roll_calls import Entry, RollCall
from domain.text import Text, _, dotted, listed, spaced
from handlers.core import audiences, availability
from handlers.core.context import Turn
from handlers.messaging import sending

PLEASE_PHONE = strong(_("⚠️ Some have still not confirmed. Please phone them."))


async def ask_to_phone(turn: Turn, call: RollCall, why: Line, people: list[Person]) -> None:
    if call.phoner_ids and (lines := await phone_list(turn, people)):
        phoners = await availability.can_be_rung(
            turn, await turn.store.people.by_ids(call.phoner_ids)
        )
        message = compose(call.tally_kind, why, call.heading, *lines, ref=call.message.ref)
        await sending.send(turn, message, people=phoners or await audiences.managers(turn))


async def phone_list(turn: Turn, people: list[Person]) -> list[Text]:
    people = await availability.not_hiding(turn, people)
    ids = {each for person in people for each in person.deputy_ids}
    deputies = {each.id: each for each in await turn.store.people.by_ids(ids)}
    return [line for each in people for line in _phones(each, deputies) or [each.name]]


async def tally(turn: Turn, call: RollCall) -> Message:
    """A line for each reply, then the silent, and apart from them those we cannot reach."""
    entries = {each.person_id: each for each in await turn.store.roll_calls.entries(call.subject)}
    people = await turn.store.people.by_ids(entries)
    silent = [person for person in people if entries[person.id].reply is None]
    reachable = {person.id for person in await turn.store.people.reachable(silent)}
    deputy_ids = {each for person in silent for each in person.deputy_ids}
    deputies = {each.id: each for each in await turn.store.people.by_ids(deputy_ids)}
    lines: list[Text] = []
    for key, label in call.replies.items():
        names = [
            await _replier(turn, p, entries[p.id]) for p in people if entries[p.id].reply == key
        ]
        lines += [_counted(label, names)] if names else []
    for label, is_reachable in ((_("No answer yet"), True), (_("Unreachable"), False)):
        group = [person for person in silent if (person.id in reachable) == is_reachable]
        lines += [_counted(label, [person.name for person in group])] if group else []
        for person in await availability.not_hiding(turn, group) if call.chased else []:
            lines += _phones(person, deputies)
    return compose(call.tally_kind, strong(call.heading), *lines, ref=call.message.ref)


def _counted(label: Text, names: list[Text]) -> Text:
    return _("{label} ({count}): {names}", label=label, count=len(names), names=listed(names))


async def _replier(turn: Turn, person: Person, entry: Entry) -> Text:
    if entry.replied_by == person.id:
        return person.name
    deputy = await turn.store.people.name_of(entry.replied_by)
    return _("{deputy} for {name}", deputy=deputy, name=person.name)


def _phones(person: Person, others: dict[int, Person]) -> list[Text]:
    deputies = [others[each] for each in person.deputy_ids if each in others]
    numbers: list[Text] = [listed(person.contact.phones)] if person.contact.phones else []
    numbers += [
        _("deputy {name} {phone}", name=each.name, phone=each.contact.phones[0])
        for each in deputies
        if each.contact.phones
    ]
    return [spaced("📞", dotted(person.name, *numbers))] if numbers else []
