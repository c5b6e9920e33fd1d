"""Follows the rota through time: starts each handover, and warns of gaps before they come."""

from datetime import timedelta

from domain.messages import Kind, button, compose, strong
from domain.plan.sections import Feature
from domain.rota import Duty, Rota
from domain.text import Text, _
from handlers.core import audiences, on_call
from handlers.core.context import RosterWatch, Turn
from handlers.core.hooks import Timer
from handlers.messaging import sending
from handlers.rota import handover

CHANGE = "shift-change"


def stretch(duty: Duty) -> Text:
    return _("{start} until {end}", start=duty.start, end=duty.end)


async def follow(turn: Turn, _subject: str = "") -> None:
    """Compares who is on with who last was, so neither downtime nor an override can skip one."""
    next_changes = []
    for rota in await on_call.rotas(turn):
        await _hand_over(turn, rota)
        await _warn_of_gaps(turn, rota)
        next_changes.append(rota.duties(turn.now, turn.now)[0].end)
    if next_changes:
        await turn.store.deadlines.set(CHANGE, "", min(next_changes))


async def _hand_over(turn: Turn, rota: Rota) -> None:
    setting = f"on duty {rota.post}"
    last_id = int(await turn.store.settings.get(setting) or 0)
    for person in await on_call.holder(turn, rota.post):
        if person.id == last_id:
            continue
        await turn.store.settings.put(setting, str(person.id))
        await turn.record("on duty", rota.post, person)
        if last_id and turn.plan.runs(Feature.HANDOVER):
            await handover.begin(turn, rota.post, last_id, person)
        else:
            duty = rota.duties(turn.now, turn.now)[0]
            news = _(
                "{name} is on call for {post}: {when}",
                name=person.name,
                post=turn.plan.name_of(rota.post),
                when=stretch(duty),
            )
            await sending.send(turn, compose(Kind.ROTA, news), people=[person])


async def _warn_of_gaps(turn: Turn, rota: Rota) -> None:
    """Looks one shift further than the plan asks, since it looks only when a shift changes."""
    if rota.rotation is None:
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


PARTS = (Timer(CHANGE, follow), RosterWatch(follow))
