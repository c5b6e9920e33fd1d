"""A person's call for help. It pages first, and passes on whatever they send afterwards."""

from domain.events import Incoming, Location
from domain.forms import Draft, Filling, Form, Question
from domain.items import Item, State
from domain.messages import Kind, RemoteFile, compose, strong
from domain.people.members import OPS_ROOM, Person
from domain.text import Refusal, Text, _, dotted
from handlers.alarms import patrols, raising
from handlers.conversation import waiting_messages
from handlers.core.context import Call, Turn
from handlers.core.hooks import Command, Dialog, NoteTaker, Taker
from handlers.core.intent import any_words
from handlers.core.policy import alarm_rules
from handlers.forms import dialogs
from handlers.forms.fields import Words
from handlers.items import escalation, item_actions
from handlers.messaging import files, sending
from locales.arguments import Arguments


async def sos(call: Call, args: Arguments) -> None:
    """Somebody who is enrolled nowhere is not refused: the alarm goes with their name and phone."""
    person = call.person
    sites = [
        s
        for s in await call.store.sites.everything()
        if person.id in (*s.enrolled_ids, *s.manager_ids)
    ]
    site = sites[0] if len(sites) == 1 else None
    source = " ".join([person.name, *person.contact.phones[:1]])
    item = await raising.raise_alarm(call, site, source, person, args.rest)
    await call.reply(
        compose(Kind.ALARM_STATUS, strong(await reassurance(call, item)), ref=item.ref),
        privately=True,
    )
    if not await dialogs.resume(call, DETAILS, item.ref):
        await dialogs.start(call, DETAILS, item.ref)


async def reassurance(turn: Turn, item: Item) -> Text:
    if not await escalation.can_page(turn, item):
        return await item_actions.gone_up(turn, item)
    return _("🚨 Alarm {ref} is with the control room. Get to safety.", ref=item.ref)


async def open_alarm_of(call: Call) -> Item | None:
    own = [e for e in await call.store.sites.open_alarms() if call.person.id in e.caller_ids]
    return await call.store.items.get(own[-1].ref) if own else None


async def _take_message(call: Call, filling: Filling | None) -> bool:
    """Somebody in danger must not be asked what their message is for."""
    item = None if filling and call.event.may_be_an_answer else await open_alarm_of(call)
    if item is None:
        return False
    event = call.event
    text = waiting_messages.as_written(call, event) or str(event.location or "")
    if not (text or event.files):
        raise Refusal(files.UNREADABLE)
    await pass_on(call, item, text, event.location, event.files)
    await call.say(_("Your note is on {ref}.", ref=item.ref), ref=item.ref)
    return True


async def _details_form(turn: Turn, draft: Draft) -> Form:
    prompt = _("If you safely can: what is happening, and exactly where?")
    question = Question(
        dialogs.PLACE,
        _("Details"),
        prompt,
        Words(),
        optional=True,
        on_path=lambda answered: not answered.files,  # so that a photo goes at once
    )
    return Form(draft.subject, [question], reviewed=False, takes_attachments=True)


async def _add_details(call: Call, draft: Draft) -> None:
    text, item = draft.text_with_captions(dialogs.PLACE), await call.store.items.get(draft.subject)
    if item and (text or draft.files):
        await pass_on(call, item, text, draft.location, draft.files)
        await call.say(_("Your note is on {ref}.", ref=item.ref), ref=item.ref)


async def pass_on(
    call: Call, item: Item, text: str, location: Location | None, attached: tuple[RemoteFile, ...]
) -> None:
    alarm = await raising.load(call, item.ref)
    if location and str(location) not in text:  # a town's name does not lead a patrol to a door
        text = f"{text}\n{location}".strip()
    alarm = alarm.but(location=location or alarm.location, updates=alarm.updates + 1)
    await call.did("noted", item.ref, text)
    item = await raising.save(call, item.but(note=text or item.note), alarm)
    await patrols.refresh_orders(call, item, alarm)
    people = sending.without(await raising.responders(call, item), call.person)
    heading = dotted(item.ref, call.person.name)
    message = compose(
        Kind.ALARM_STATUS, heading, text or None, *map(files.describe, attached), ref=item.ref
    )
    await sending.send(call, message, people=people, rooms=[OPS_ROOM])
    await files.share(call, item.ref, call.person.name, attached, rooms=[OPS_ROOM], people=people)


async def _take_note(call: Call, ref: str, message: Incoming) -> bool:
    """From a caller, or from somebody who is acting on it. Only a caller's place is its place."""
    item, alarm = await call.store.items.get(ref), await call.store.sites.alarm(ref)
    if item is None or alarm is None or item.state is State.RESOLVED:
        return False
    is_caller = call.person.id in alarm.caller_ids
    if not (is_caller or await alarm_rules.HEAR_DETAILS.allows(call, call.person, item)):
        return False
    await pass_on(call, item, message.words, message.location if is_caller else None, message.files)
    return True


async def _forget(turn: Turn, draft: Draft, person: Person) -> bool:
    """A reminder could make the phone of somebody in hiding ring."""
    return True


DETAILS = Dialog("alarm-details", _details_form, _add_details, rescue=_forget)

PARTS = (
    Command("sos", sos, _("Raise a panic alarm"), private=True, takes=any_words),
    Taker(_take_message, order=40),
    NoteTaker(_take_note, order=10),
    DETAILS,
)
