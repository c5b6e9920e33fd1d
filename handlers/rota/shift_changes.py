"""Follows the rota through time: starts each handover, and warns of gaps before they come."""

from datetime import timedelta

from domain.messages import Kind, button, compose, strong
from domain.people.members import Person
from domain.plan.sections import Feature
from domain.rota import Rota
from domain.text import _
from handlers.core import audiences, on_call
from handlers.core.context import Demoted, RosterWatch, Turn
from handlers.core.hooks import Timer
from handlers.core.policy import headquarters_rules
from handlers.items import holders
from handlers.messaging import sending
from handlers.rota import going_off, handover
from handlers.rota.wording import stretch

CHANGE = "shift-change"


async def follow(turn: Turn, _subject: str = "") -> None:
    """Compares who is on with who last was, so neither downtime nor an override can skip one."""
    next_changes = []
    await turn.store.rotas.begin_those_due(turn.now)
    rotas = await on_call.rotas(turn)
    for post in await on_call.posts_last_held(turn):  # its rota has been cleared, or has run out
        if all(each.post != post for each in rotas):
            await _hand_over(turn, await on_call.rota_of(turn, post))
    for rota in rotas:
        await _hand_over(turn, rota)
        await _warn_of_gaps(turn, rota)
        next_changes.append(rota.duties(turn.now, turn.now)[0].end)
    if next_changes:
        await turn.store.deadlines.set(CHANGE, "", min(next_changes))


async def _hand_over(turn: Turn, rota: Rota) -> None:
    last_id, was_empty = await on_call.last_on(turn, rota.post)
    outgoing_id = None if was_empty else last_id
    incoming = next(iter(await on_call.holder(turn, rota.post)), None)
    if outgoing_id == (incoming.id if incoming else None):
        return
    await on_call.note_on(turn, rota.post, incoming)
    is_briefed = incoming and last_id != incoming.id and turn.plan.runs(Feature.HANDOVER)
    told = [outgoing_id, incoming.id if incoming and not (is_briefed and last_id) else None]
    await going_off.announce(turn, rota.post, await turn.store.people.by_ids(told))
    if outgoing_id:
        takers = [incoming] if incoming else await on_call.for_the_room(turn)
        await going_off.offer(turn, rota.post, outgoing_id, takers, with_items=not is_briefed)
    if incoming and last_id and is_briefed:
        await handover.begin(turn, rota.post, last_id, incoming)
    await holders.follow_people(turn)


async def _warn_of_gaps(turn: Turn, rota: Rota) -> None:
    """Looks one shift further than the plan asks, since it looks only when a shift changes."""
    if rota.staffed_from is None:
        return
    horizon = rota.shifts.at(turn.now).end + timedelta(hours=turn.plan.rota.warn_hours)
    gaps = {each.start.isoformat(): each for each in await on_call.gaps(turn, rota, horizon)}
    setting = f"gaps {rota.post}"
    warned = (await turn.store.settings.get(setting) or "").split()
    await turn.store.settings.put(setting, " ".join(gaps))
    if new := [duty for key, duty in gaps.items() if key not in warned]:
        message = compose(
            Kind.ROTA,
            strong(
                _(
                    "⚠️ Nobody who can be reached is on call for {post}:",
                    post=turn.plan.name_of(rota.post),
                )
            ),
            *map(stretch, new),
            _("Pages still go out: to the operations room's on-call staff, then up the ladder."),
            buttons=[button(_("Rota"), f"rota {rota.post}")],
        )
        await sending.send(turn, message, people=await audiences.managers(turn))


async def _follow_demotion(turn: Turn, before: Person, after: Person) -> None:
    """Their shifts become gaps, which the managers are then warned of."""
    for rota in await on_call.rotas(turn):
        staff = await headquarters_rules.STAFF_OF_POST.among(turn, [before, after], rota.post)
        if staff == [before] and await turn.store.rotas.vacate(rota.post, after.id):
            await going_off.tell_the_dropped(turn, rota.post, [after])


PARTS = (
    Timer(CHANGE, follow, follows_calendar=True),
    RosterWatch(follow),
    Demoted(_follow_demotion),
)
