"""Raising an alarm, from a person or from a unit, and what its page says."""

from datetime import timedelta

from domain.alarms import Alarm, Site
from domain.items import ALARM_PREFIX, OPERATIONS_DESK, Brief, Item, State, Urgency
from domain.messages import Kind, Link, Message, button, compose, strong
from domain.people.members import OPS_ROOM, Person
from domain.refusals import no_such
from domain.relations import About
from domain.text import Refusal, Text, _, counted, dotted, labelled, listed, spaced
from handlers.core import audiences, availability, places
from handlers.core.context import Turn
from handlers.core.policy import alarm_rules
from handlers.items import escalation, ladder
from handlers.messaging import sending

RINGS_AGAIN_AFTER = timedelta(minutes=1)


async def raise_alarm(
    turn: Turn, site: Site | None, source: str, person: Person | None = None, text: str = ""
) -> Item:
    """At a site, every press is one alarm. Elsewhere, each person's is their own."""
    about = About.SITE.of(site.name) if site else About.CALLER.of(person.id if person else source)
    if item := await turn.store.items.find_unresolved(about):
        return await _join(turn, item, source, person, text)
    ref = await turn.store.settings.next_ref(ALARM_PREFIX)
    caller_ids = (person.id,) if person else ()
    alarm = Alarm(ref=ref, site=site, source=source, caller_ids=caller_ids, rang_at=turn.now)
    await turn.store.sites.save_alarm(alarm)
    within = timedelta(minutes=turn.plan.alarms.escalation.after_minutes)
    item = await escalation.open_item(
        turn,
        ref,
        OPERATIONS_DESK,
        text,
        person,
        brief=brief(alarm),
        relations=[about],
        within=within,
    )
    return await escalation.send_up(turn, item, person, Urgency.ALARM)


async def open_at(turn: Turn, site: Site) -> Item | None:
    return await turn.store.items.find_unresolved(About.SITE.of(site.name))


async def _join(turn: Turn, item: Item, source: str, person: Person | None, text: str) -> Item:
    """A new caller means that it is spreading, so it pages again even if somebody has it."""
    alarm = await load(turn, item.ref)
    known = (alarm.source, *alarm.other_sources)
    is_new_source = person.id not in alarm.caller_ids if person else source not in known
    if is_new_source:
        alarm = alarm.but(other_sources=(*alarm.other_sources, source))
    if person and is_new_source:
        alarm = alarm.but(caller_ids=(*alarm.caller_ids, person.id))
    is_held = item.state is State.ACKNOWLEDGED
    is_insistent = is_held and abs(turn.now - alarm.rang_at) >= RINGS_AGAIN_AFTER
    is_news = bool(text) or is_new_source or is_insistent
    if is_news:
        alarm = alarm.but(rang_at=turn.now, updates=alarm.updates + 1)
    await turn.record("noted" if text else "pressed again", item.ref, person, text or source)
    item = await save(turn, item.but(note=text or item.note), alarm.but(presses=alarm.presses + 1))
    if not is_news:
        return item

    again = _("🚨 {ref}: pressed again by {source}", ref=item.ref, source=source)
    people = await responders(turn, item)
    pages_again = is_new_source and (is_held or text)  # otherwise it is ringing anyway
    if pages_again:
        item = await escalation.worsen(turn, item, person, again)
        paged = {item.handler_id, *(each.id for each in await ladder.reached(turn, item))}
        people = [each for each in people if each.id not in paged]
    elif not text:
        people = [each for each in people if is_held and each.id == item.handler_id]
    message = compose(
        Kind.ALARM_STATUS,
        again,
        item.brief.title if item.brief else None,
        text or None,
        ref=item.ref,
    )
    await sending.send(
        turn, message, people=people, rooms=[OPS_ROOM] if text and not pages_again else []
    )
    return item


async def responders(turn: Turn, item: Item) -> list[Person]:
    """Everyone who is acting on it, the patrol among them."""
    told = await turn.store.outbox.told_about([item.ref])
    people = await turn.store.people.by_ids({item.handler_id, *(e.person_id for e in told)})
    return await alarm_rules.HEAR_DETAILS.among(
        turn, await availability.not_hiding(turn, people), item
    )


async def load(turn: Turn, ref: str) -> Alarm:
    alarm = await turn.store.sites.alarm(ref)
    if alarm is None:
        raise no_such(ref, "open")
    return alarm


async def save(turn: Turn, item: Item, alarm: Alarm) -> Item:
    await turn.store.sites.save_alarm(alarm)
    near = places.name_of(turn, alarm.location) if alarm.location else None
    return await escalation.update(turn, item.but(brief=brief(alarm, near)))


async def patrol_of(turn: Turn, site: Site | None) -> list[Person]:
    own = await turn.store.people.by_ids(site.patrol_ids if site else ())
    return own or await audiences.audience(turn, ["patrol"])


def site_lines(site: Site) -> list[Text]:
    parts: list[tuple[str, object]] = [
        ("📍", site.address),
        ("📞", site.phone),
        ("🗺", site.location),
    ]
    return [spaced(symbol, str(value)) for symbol, value in parts if value]


def brief(alarm: Alarm, near: Text | None = None) -> Brief:
    site, ref = alarm.site, alarm.ref
    lines: list[Text] = site_lines(site) if site else [_("⚠️ Their site is not known. Phone them.")]
    lines += [labelled(_("Location"), dotted(near, str(alarm.location)))] if alarm.location else []
    presses = counted("pressed {count} time", "pressed {count} times", alarm.presses)
    sources = labelled(_("Source"), listed([alarm.source, *alarm.other_sources]))
    lines.append(dotted(sources, presses if alarm.presses > 1 else None))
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


async def still_open(turn: Turn, ref: str) -> Item:
    item = await turn.store.items.get(ref)
    if item is None or item.state is State.RESOLVED:
        raise Refusal(_("{ref} has ended.", ref=ref))
    return item


def notice(item: Item, heading: Text) -> Message:
    brief = item.brief
    lines = (brief.title, *brief.lines) if brief else ()
    link = Link(url=brief.link) if brief and brief.link else None
    return compose(
        Kind.ALARM_STATUS,
        strong(heading),
        *lines,
        link,
        item.note or item.text or None,
        ref=item.ref,
    )
