"""A plain message outside a dialog. It may be a report, so it is kept and offered for logging."""

from domain.forms import Draft
from domain.messages import button, strong
from domain.text import Refusal, _, excerpt
from handlers import dialogs, menu, new_items, news
from handlers.turn import Call, Command
from locales.arguments import Arguments


async def offer(call: Call, forgotten: Draft | None) -> None:
    event = call.event
    text = event.text.strip()
    if not (text or event.files or event.location):
        raise Refusal(_("I can only read text, photos and locations."))
    number = await call.store.settings.next_number("remarks")
    await call.store.inputs.keep_remark(number, call.person.id, event, call.now)
    offers = [button(_("Report this as news"), f"use {number} news")]
    if text and not event.files:
        offers.insert(0, button(_("Log this as a problem"), f"use {number} issue"))
    if forgotten:
        title = (await dialogs.form_of(call, forgotten)).title
        label = _("It is my answer in: {title}", title=title)
        offers.append(button(label, f"use {number} answer {forgotten.id}"))
    call.holds_floor = True
    await call.say(
        strong(_("Nobody has seen this yet. What should I do with it?")),
        excerpt(text) or None,
        buttons=[*offers, *menu.buttons(call, call.person)],
    )


async def use(call: Call, args: Arguments) -> None:
    remark = await call.store.inputs.take_remark(args.number() or 0, call.person.id)
    if remark is None:
        raise Refusal(_("That message has already been used."))
    text = remark.text.strip()
    match args.word():
        case "issue":
            await new_items.begin(call, text)
        case "answer":
            call.event = remark
            await dialogs.take_message(call, await dialogs.own_draft(call, args.number()))
        case _:
            draft = await dialogs.start(call, news.NEWS, known={"details": text} if text else {})
            await dialogs.save(call, draft.but(location=remark.location, files=remark.files))


PARTS = (Command("use", use, private=True),)
