"""A manager's changes to a rota, from chat, from the month's grid or from a file."""

from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta

from domain.messages import Kind, Line, button, compose, strong
from domain.people.members import Person
from domain.rota import Duty, Rota, Rotation, joined
from domain.text import Text, _
from handlers.core import on_call
from handlers.core.context import Turn
from handlers.messaging import sending
from handlers.rota import going_off, shift_changes
from handlers.rota.wording import stretches


async def rotate(
    turn: Turn, post: str, ids: Sequence[int | None], actor: Person, start: datetime | None = None
) -> None:
    """From the shift under way, or from the later one that begins at `start`.

    It takes the place of the planned shifts from then on. Covers and swaps stand.
    """
    store, before = turn.store.rotas, await on_call.rota_of(turn, post)
    is_later = start is not None and start > turn.now
    rotation = Rotation(post=post, person_ids=tuple(ids), since=start if is_later else turn.now)
    await (store.save_coming if is_later else store.save_rotation)(rotation)
    for each in before.overrides:
        if each.is_planned and each.ends_at > rotation.since:
            await store.drop_override(each)
    detail = " ".join(f"P-{each}" if each else "-" for each in ids)
    await turn.record("rota set", post, actor, f"{detail} {start.isoformat()}" if start else detail)

    name = turn.plan.name_of(post)
    lines = [_("{name} has put you on the rota for {post}.", name=actor.name, post=name)]
    begins = [_("The new rotation begins: {time}", time=rotation.since)] if is_later else []
    await _send(turn, post, [*lines, *begins], set(ids) - {actor.id})
    dropped = before.staff_ids - {*ids, actor.id}
    staying = (await on_call.rota_of(turn, post)).staff_ids
    await going_off.tell_the_dropped(turn, post, await turn.store.people.by_ids(dropped - staying))
    if is_later:
        leaving = _(
            "From {time} you are not on the rota for {post}.", time=rotation.since, post=name
        )
        await _send(turn, post, [leaving], dropped & staying)
    await shift_changes.follow(turn)


async def replaced_from(turn: Turn, post: str, start: datetime) -> list[int]:
    """The planned shifts that a rotation from then would take the place of."""
    overrides = await turn.store.rotas.overrides(post, start)
    return [each.id for each in overrides if each.is_planned]


def would_replace(start: datetime) -> Text:
    return _("From {time}, the rotation replaces the shifts that were given singly.", time=start)


async def assign(turn: Turn, post: str, duties: Sequence[Duty], actor: Person | None) -> None:
    """Gives out single shifts. Everyone whose duties change gets one message."""
    before = await on_call.rota_of(turn, post)
    for duty in duties:
        for each in before.overrides:
            if duty.start <= each.starts_at and each.ends_at <= duty.end:
                await turn.store.rotas.drop_override(each)  # it could never show again
        await on_call.override(turn, duty, actor, is_planned=True)
    if duties:
        until = max(each.end for each in duties)
        heading = _("Your shifts for {post} have changed.", post=turn.plan.name_of(post))
        await tell_of_changes(turn, before, until, strong(heading), actor)
        await shift_changes.follow(turn)


async def tell_of_changes(
    turn: Turn, before: Rota, until: datetime, heading: Line, actor: Person | None
) -> None:
    after = await on_call.rota_of(turn, before.post)
    lost, gained = (
        _differing(before, after, turn.now, until),
        _differing(after, before, turn.now, until),
    )
    for person_id in {each.person_id for each in (*lost, *gained)} - {actor.id if actor else None}:
        lines = [heading]
        for label, duties in ((_("You are now on:"), gained), (_("You are no longer on:"), lost)):
            if own := [each for each in duties if each.person_id == person_id]:
                lines += [label, *stretches(own)]
        await _send(turn, before.post, lines, [person_id])


def _differing(rota: Rota, other: Rota, start: datetime, end: datetime) -> list[Duty]:
    """The stretches of one rota that somebody else holds in the other."""
    return joined(
        Duty(rota.post, own.person_id, max(own.start, each.start, start), min(own.end, each.end))
        for own in rota.duties(start, end)
        for each in other.duties(max(own.start, start), own.end - timedelta.resolution)
        if each.person_id != own.person_id
    )


async def _send(turn: Turn, post: str, lines: Sequence[Line], ids: Iterable[int | None]) -> None:
    message = compose(Kind.ROTA, *lines, buttons=[button(_("Rota"), f"rota {post}")])
    await sending.send(turn, message, people=await turn.store.people.by_ids(ids))
