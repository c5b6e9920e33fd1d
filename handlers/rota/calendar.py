"""The rota and the meetings, for a calendar app."""

from datetime import UTC, datetime, time, timedelta

from domain.messages import Document, Kind, compose
from domain.plan.sections import Forum
from domain.schedule import Meeting, slot_name
from domain.text import _, dotted
from handlers.core import on_call
from handlers.core.context import Call, Turn
from handlers.meetings import forums
from locales.calendars import Entry, as_icalendar
from locales.writer import Writer

SHIFTS_AHEAD = timedelta(days=31)


async def send(call: Call) -> None:
    content = await export(call, Writer(call.person.language, call.plan.timezone, isolate=False))
    caption = _(
        "The rota and the meetings. It does not update itself, so fetch it again after changes."
    )
    file = Document(name="opsroom.ics", content=content)
    await call.reply(compose(Kind.ATTACHMENT, caption, file=file), privately=True)


async def export(turn: Turn, writer: Writer) -> bytes:
    entries = await _shifts(turn)
    coming = await turn.store.meetings.after(turn.now - timedelta(days=1))
    for key, forum in turn.plan.gatherings.items():
        changed = [each for each in coming if each.forum == key and each.changed]
        if not await turn.store.settings.get(forums.pause_setting(key)):
            entries += [_routine(turn, key, forum, at, changed) for at in forum.times]
        entries += [
            Entry(each.ref, turn.plan.name_of(key), each.starts_at, forum.length, link=forum.link)
            for each in changed
            if await forums.is_on(turn, each)
        ]
    return as_icalendar(entries, writer, turn.now)


async def _shifts(turn: Turn) -> list[Entry]:
    entries = []
    for rota in await on_call.rotas(turn):
        duties = rota.duties(turn.now, turn.now + SHIFTS_AHEAD)
        people = await turn.store.people.by_ids({each.person_id for each in duties})
        names = {person.id: person.name for person in people}
        for duty in duties:
            title = dotted(
                _("On call"),
                turn.plan.name_of(duty.post),
                names.get(duty.person_id or 0) or _("Nobody"),
            )
            uid = f"shift-{duty.post}-{duty.start:%Y%m%dT%H%M}"
            entries.append(Entry(uid, title, duty.start, duty.end - duty.start))
    return entries


def _routine(turn: Turn, key: str, forum: Forum, at: time, changed: list[Meeting]) -> Entry:
    zone = turn.plan.timezone
    first = datetime.combine(turn.now.astimezone(zone).date(), at, zone)
    slots = {each.slot for each in changed}
    days = (first + timedelta(days=offset) for offset in range(8))
    skipped = tuple(each for each in days if slot_name(each.date(), at) in slots)
    return Entry(
        f"{key}-{at:%H%M}",
        turn.plan.name_of(key),
        first.astimezone(UTC),
        forum.length,
        daily=True,
        except_at=skipped,
        link=forum.link,
    )
