"""New shift times keep the holder and the order. A post that leaves the plan frees its people."""

from datetime import timedelta

from domain.messages import Kind, button, compose, strong
from domain.plan.schema import Plan
from domain.plan.sections import Feature
from domain.retiming import Retiming
from domain.rota import Rota, Shifts, joined
from domain.text import Text, _, labelled, listed
from handlers.core import on_call
from handlers.core.context import Turn
from handlers.core.hooks import PlanWatch
from handlers.messaging import sending
from handlers.rota import going_off
from handlers.rota.wording import stretch

TOLD_WITHIN = timedelta(days=62)


def _shifts(plan: Plan) -> Shifts:
    return Shifts(sorted(set(plan.rota.shifts)), plan.timezone)


def _stays(rota: Rota, plan: Plan) -> bool:
    return plan.runs(Feature.ROTA) and rota.post in on_call.posts(plan)


async def _foresee(turn: Turn, new: Plan) -> list[Text]:
    lines: list[Text] = []
    for rota in await on_call.rotas(turn):
        post, change = turn.plan.name_of(rota.post), Retiming(rota, _shifts(new), turn.now)
        if not _stays(rota, new):
            lines.append(_("The rota for {post} stops, and its people are told.", post=post))
        elif _shifts(new) != _shifts(turn.plan):
            lines.append(_("At {post}, whoever is on stays on, and the order is kept.", post=post))
            if not change.has_as_many_shifts and any(e.ends_at > turn.now for e in rota.overrides):
                lines.append(
                    _("At {post}, shifts that were given singly keep their hours.", post=post)
                )
    return lines


async def _leave(turn: Turn, new: Plan) -> None:
    store = turn.store.rotas
    await store.begin_those_due(turn.now)
    for rota in await on_call.rotas(turn):
        if not _stays(rota, new):
            ids = {each.person_id for each in rota.duties(turn.now, turn.now + TOLD_WITHIN)}
            await going_off.tell_the_dropped(turn, rota.post, await turn.store.people.by_ids(ids))
        if _shifts(new) == _shifts(turn.plan):
            continue
        change = Retiming(rota, _shifts(new), turn.now)
        if change.rota.rotation:
            await store.save_rotation(change.rota.rotation)
        if change.rota.coming:
            await store.save_coming(change.rota.coming)
        for each in change.rota.overrides:
            await store.save_override(each)
        if bridge := change.bridge:
            await on_call.override(turn, bridge, None)


async def _follow(turn: Turn, old: Plan) -> None:
    if _shifts(old) == _shifts(turn.plan):
        return
    times = listed(f"{each:%H:%M}" for each in _shifts(turn.plan).times)
    for rota in await on_call.rotas(turn):
        duties = joined(rota.duties(turn.now, turn.now + TOLD_WITHIN))
        next_of = {each.person_id: each for each in reversed(duties)}
        post = turn.plan.name_of(rota.post)
        for person in await turn.store.people.by_ids(next_of):
            duty = next_of[person.id]
            message = compose(
                Kind.ROTA,
                strong(_("The shifts for {post} now start at: {times}", post=post, times=times)),
                labelled(
                    _("Your next duty") if duty.start > turn.now else _("You are on"), stretch(duty)
                ),
                buttons=[button(_("Rota"), f"rota {rota.post}")],
            )
            await sending.send(turn, message, people=[person])


PARTS = (PlanWatch(_foresee, leave=_leave, follow=_follow),)
