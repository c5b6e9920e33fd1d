"""Taking a cover back, so that whoever had the time has it again."""

from datetime import timedelta

from domain.messages import Button, button, strong
from domain.rota import Duty, Override
from domain.text import Refusal, _, dotted
from handlers.core import on_call
from handlers.core.context import Call
from handlers.core.policy import headquarters_rules
from handlers.rota import planning, shift_changes
from handlers.rota.wording import holder_name, stretch, who_is_on
from locales.arguments import Arguments

MOST_OFFERED = 20


def button_for(cover: Override) -> Button:
    return button(_("Cancel this cover"), f"cover {cover.post} cancel {cover.id}")


def _as_duty(cover: Override) -> Duty:
    return Duty(cover.post, cover.person_id, cover.starts_at, cover.ends_at)


async def cancel(call: Call, post: str, args: Arguments) -> None:
    number, may_cancel = args.number(), headquarters_rules.CANCEL_A_COVER
    covers = [e for e in await call.store.rotas.overrides(post, call.now) if not e.is_planned]
    if number is None:
        covers = [each for each in covers if await may_cancel.allows(call, call.person, each)]
    else:
        covers = [each for each in covers if each.id == number]
    if not covers:
        raise Refusal(_("There is no such cover to cancel. It may be over, or cancelled already."))
    if len(covers) > 1:
        await _ask_which(call, covers[:MOST_OFFERED])
        return
    await may_cancel.require(call, covers[0])
    await _take_back(call, covers[0])


async def _ask_which(call: Call, covers: list[Override]) -> None:
    buttons = [
        button_for(each).but(label=dotted(await holder_name(call, duty), stretch(duty)))
        for each, duty in zip(covers, map(_as_duty, covers), strict=True)
    ]
    await call.say(_("Which cover is to be cancelled?"), buttons=buttons)


async def _take_back(call: Call, cover: Override) -> None:
    """What has been served of it stays in the rota."""
    store, before = call.store.rotas, await on_call.rota_of(call, cover.post)
    if call.now - cover.starts_at >= timedelta(minutes=1):
        await store.save_override(cover.but(ends_at=call.now))
    else:
        await store.drop_override(cover)
    await call.did(
        "cover cancelled", cover.post, f"P-{cover.person_id} {cover.starts_at.isoformat()}"
    )
    post = call.plan.name_of(cover.post)
    heading = strong(
        _("{name} has cancelled a cover for {post}.", name=call.person.name, post=post)
    )
    await planning.tell_of_changes(call, before, cover.ends_at, heading, call.person)
    start = max(cover.starts_at, call.now)
    holder = (await on_call.rota_of(call, cover.post)).holder(start)
    news = await who_is_on(call, Duty(cover.post, holder, start, cover.ends_at))
    await call.say(_("The cover is cancelled."), news)
    await shift_changes.follow(call)
