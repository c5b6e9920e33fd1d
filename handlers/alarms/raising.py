"""Raising an alarm, from a person or from a unit. It pages first, and asks afterwards."""

from datetime import timedelta

from domain.forms import Draft, Form, Question
from domain.items import ALARM_PREFIX, OPERATIONS_DESK, Brief, Item, Urgency
from domain.messages import Kind, button, compose, strong
from domain.people import OPS_ROOM, Person
from domain.refusals import no_such
from domain.sites import Alarm, Site
from domain.text import Text, _, counted, dotted, labelled, spaced
from handlers import dialogs, escalation, items, news, post
from handlers.fields import Words
from handlers.turn import Call, Command, Dialog, Turn
from locales.arguments import Arguments

RINGS_AGAIN_AFTER = timedelta(minutes=1)


async def sos(call: Call, args: Arguments) -> None:
    """Somebody who is enrolled nowhere is not refused: the alarm goes with their name and phone."""
    person = call.person
    sites = [
        s
        for s in await call.store.sites.everything()
        if person.id in (*s.enrolled_ids, *s.manager_ids)
    ]
    source = " ".join([person.name, *person.contact.phones[:1]])
    item = await raise_alarm(call, sites[0] if len(sites) == 1 else None, source, person, args.rest)
    await call.reply(
        compose(Kind.ALARM_STATUS, strong(await _reassurance(call, item)), ref=item.ref),
        privately=True,
    )
    if not args and not await dialogs.resume(call, DETAILS, item.ref):
        await dialogs.start(call, DETAILS, item.ref)


async def _reassurance(turn: Turn, item: Item) -> Text:
    if not await escalation.can_page(turn, item):
        return await items.gone_up(turn, item)
    return _("🚨 Alarm {ref} is with the control room. Get to safety.", ref=item.ref)


async def raise_alarm(
    turn: Turn, site: Site | None, source: str, person: Person | None = None, text: str = ""
) -> Item:
    about = f"alarm at {site.name}" if site else f"alarm from {source}"
    if item := await turn.store.items.unresolved_about(about):
        return await _join(turn, item, source, person, text)
    ref = await turn.store.settings.next_ref(ALARM_PREFIX)
    alarm = Alarm(
        ref=ref, site=site, source=source, raised_by=person.id if person else None, rang_at=turn.now
    )
    await turn.store.sites.save_alarm(alarm)
    within = timedelta(minutes=turn.plan.alarms.escalation.after_minutes)
    item = await escalation.open_item(
        turn, ref, OPERATIONS_DESK, text, person, brief=brief(alarm), about=about, within=within
    )
    return await escalation.send_up(turn, item, person, Urgency.ALARM)


async def open_at(turn: Turn, site: Site) -> Item | None:
    return await turn.store.items.unresolved_about(f"alarm at {site.name}")


async def _join(turn: Turn, item: Item, source: str, person: Person | None, text: str) -> Item:
    alarm = await load(turn, item.ref)
    rings = item.handler_id and (text or turn.now - alarm.rang_at >= RINGS_AGAIN_AFTER)
    alarm = alarm.but(presses=alarm.presses + 1, rang_at=turn.now if rings else alarm.rang_at)
    await turn.record("noted" if text else "pressed again", item.ref, person, text or source)
    item = await save(turn, item.but(note=text or item.note), alarm)
    if rings:
        again = _("🚨 {ref}: pressed again by {source}", ref=item.ref, source=source)
        people = await turn.store.people.by_ids([item.handler_id])
        await post.send(
            turn,
            compose(Kind.ALARM_STATUS, again, item.gist, text or None, ref=item.ref),
            people=people,
        )
    return item


async def load(turn: Turn, ref: str) -> Alarm:
    alarm = await turn.store.sites.alarm(ref)
    if alarm is None:
        raise no_such(ref, "open")
    return alarm


async def save(turn: Turn, item: Item, alarm: Alarm) -> Item:
    await turn.store.sites.save_alarm(alarm)
    return await escalation.update(turn, item.but(brief=brief(alarm)))


async def patrol_of(turn: Turn, site: Site | None) -> list[Person]:
    own = await turn.store.people.by_ids(site.patrol_ids if site else ())
    return own or await post.audience(turn, ["patrol"])


def site_lines(site: Site) -> list[Text]:
    parts: list[tuple[str, object]] = [
        ("📍", site.address),
        ("📞", site.phone),
        ("🗺", site.location),
    ]
    return [spaced(symbol, str(value)) for symbol, value in parts if value]


def brief(alarm: Alarm) -> Brief:
    site, ref = alarm.site, alarm.ref
    lines: list[Text] = site_lines(site) if site else [_("⚠️ Their site is not known. Phone them.")]
    lines += [labelled(_("Location"), str(alarm.location))] if alarm.location else []
    presses = counted("pressed {count} time", "pressed {count} times", alarm.presses)
    lines.append(
        dotted(labelled(_("Source"), alarm.source), presses if alarm.presses > 1 else None)
    )
    place = alarm.location or (site.location if site else None)
    return Brief(
        title=site.name if site else alarm.source,
        lines=tuple(lines),
        link=place.map_link if place else None,
        buttons=(
            button(_("Send the patrol"), f"alarm {ref} patrol"),
            button(_("Operator's steps"), f"alarm {ref} steps"),
            button(_("Close it"), f"alarm {ref} close"),
        ),
    )


async def _details_form(turn: Turn, draft: Draft) -> Form:
    prompt = _("If you safely can: what is happening, and exactly where?")
    question = Question(dialogs.PLACE, _("Details"), prompt, Words(), optional=True)
    return Form(draft.subject, [question], reviewed=False, takes_attachments=True)


async def _add_details(call: Call, draft: Draft) -> None:
    text, item = draft.text_with_captions(dialogs.PLACE), await call.store.items.get(draft.subject)
    if item is None or not (text or draft.files):
        return
    alarm = await load(call, item.ref)
    await call.did("noted", item.ref, text)
    item = await save(
        call, item.but(note=text), alarm.but(location=draft.location or alarm.location)
    )
    message = compose(
        Kind.ALARM_STATUS, dotted(item.ref, call.person.name), text or None, ref=item.ref
    )
    told = await call.store.outbox.told_about([item.ref])
    people = await call.store.people.by_ids(each.person_id for each in told)
    await post.send(call, message, people=post.without(people, call.person), rooms=[OPS_ROOM])
    await news.share_files(call, item.ref, draft.files)
    await call.say(_("Your note is on {ref}.", ref=item.ref), ref=item.ref)


async def _forget(turn: Turn, draft: Draft, person: Person) -> bool:
    """A reminder could make the phone of somebody in hiding ring."""
    return not draft.files


DETAILS = Dialog("alarm-details", _details_form, _add_details, rescue=_forget)

PARTS = (Command("sos", sos, _("Raise a panic alarm"), private=True), DETAILS)
