"""A plain message outside a dialog. It may be a report, so it is kept and offered for logging."""

from domain.forms import Filling
from domain.messages import Button, button, strong
from domain.text import Refusal, _, excerpt, typed
from handlers.conversation import menu
from handlers.core import commands
from handlers.core.context import Call
from handlers.core.hooks import Command, Taker
from handlers.forms import dialog_answers, dialogs
from handlers.incident import news
from handlers.items import new_items
from handlers.messaging import files
from locales.arguments import Arguments


async def offer(call: Call, forgotten: Filling | None) -> bool:
    event = call.event
    text = event.text.strip()
    if not (text or event.files or event.location):
        raise Refusal(files.UNREADABLE)
    number = await call.keep(event)
    offers = [button(_("Report this as news"), f"use {number} news")]
    if text and not event.files:
        offers.insert(0, button(_("Log this as a problem"), f"use {number} issue"))
    offers = [*await _suggestion(call), *offers]
    if forgotten:
        label = _("It is my answer in: {title}", title=forgotten.form.title)
        offers.append(button(label, f"use {number} answer {forgotten.draft.id}"))
    call.holds_floor = True
    await call.say(
        strong(_("Nobody has seen this yet. What should I do with it?")),
        excerpt(text) or None,
        buttons=[*offers, *menu.buttons(call, call.person)],
    )
    return True


async def _suggestion(call: Call) -> list[Button]:
    """For "reslove HOS-1", which has no slash to show that it is a command."""
    args = Arguments(call.event.text)
    meant, rest = commands.near_miss(call, args.word()), args.rest
    ref = args.ref(*call.plan.prefixes)
    if not meant or not ref:
        return []
    return await commands.buttons_with(call, rest, {meant: typed(f"{meant} {ref}")})


async def use(call: Call, args: Arguments) -> None:
    remark = await call.take_kept(args.number())
    text = remark.text.strip()
    match args.word():
        case "issue":
            await new_items.begin(call, text)
        case "run":
            await commands.run(call, args.word(), f"{args.rest} {text}")
        case "answer":
            call.event = remark
            draft = await dialogs.own_draft(call, args.number())
            await dialog_answers.take_message(call, await dialogs.filling_of(call, draft))
        case _:
            draft = await dialogs.start(call, news.NEWS, known={"details": text} if text else {})
            await dialogs.save(call, draft.but(location=remark.location, files=remark.files))


PARTS = (Command("use", use, private=True), Taker(offer, order=90))
