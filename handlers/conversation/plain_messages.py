"""A plain message outside a dialog is a report. It is offered the likeliest next steps."""

from domain.events import Incoming
from domain.forms import Filling
from domain.items import OPERATIONS_DESK
from domain.messages import Kind, button, compose, strong
from domain.text import Refusal, Text, _, clock_time, excerpt, listed, typed
from handlers.conversation import menu, waiting_messages
from handlers.core import commands
from handlers.core.context import Call
from handlers.core.hooks import Command, Interceptor, Taker
from handlers.core.intent import read_intent
from handlers.core.policy import command_rules, sight
from handlers.forms import dialog_answers, dialogs
from handlers.incident import news
from handlers.items import item_notes, new_items
from handlers.messaging import files
from locales.arguments import Arguments
from locales.figures.tokens import Noun
from locales.hazard_words import hazards_in
from locales.reports import figures as reports
from locales.words import is_a_sentence, is_greeting, is_pleasantry

MOST_BUTTONS = 3
_CASUALTIES = {Noun.DEATHS, Noun.INJURED, Noun.IMMEDIATE, Noun.WALKING}


async def offer(call: Call, forgotten: Filling | None) -> bool:
    event = call.event
    if event.is_empty:
        raise Refusal(files.UNREADABLE)
    sight.keep_private(call)
    if not (event.files or event.location or event.forward) and is_pleasantry(event.text):
        await _answer_kindly(call, forgotten)
    elif not await _follows_its_album(call):
        await hold(call, event, forgotten)
    return True


async def _take_unknown_command(call: Call) -> bool:
    """ "/fire in ward 3, two trapped" is no command, and is a report all the same."""
    event = call.event
    if event.pressed or event.chat.shared or not (is_a_sentence(event.text) or event.files):
        return False
    intent = read_intent(call, event)
    if intent is None or intent.name in call.procedures.by_key(Command):
        return False
    if not (is_a_sentence(intent.args) or event.files):
        return False
    await call.reply(compose(Kind.REFUSAL, commands.no_such(intent.name)))
    await hold(call, event)
    return True


async def _answer_kindly(call: Call, filling: Filling | None) -> None:
    if is_greeting(call.event.text) and filling is None:
        await menu.show_menu(call)
    else:
        await call.reply(
            compose(Kind.REPLY, _("👍 There is nothing to log in that.")).but(is_silent=True)
        )


async def _follows_its_album(call: Call) -> bool:
    """Only one of its files has the caption, which may have been a command or a reply."""
    event = call.event
    ref = await call.store.inputs.came_of(event.album_identity) if event.album else None
    item = await call.store.items.get(ref) if ref and not event.text else None
    if item:
        await item_notes.share_files(call, item, call.person, event.files)
    return item is not None


async def hold(call: Call, message: Incoming, forgotten: Filling | None = None) -> None:
    sight.keep_private(call)
    call.holds_floor = True
    *earlier, _this = await waiting_messages.add(call, message)
    if not (message.album and any(each.message.album == message.album for each in earlier)):
        await show_steps(call, forgotten)


async def show_steps(call: Call, forgotten: Filling | None = None) -> None:
    """For all that this person has waiting."""
    sight.keep_private(call)
    call.holds_floor, call.about = True, None
    waiting = await waiting_messages.of(call, call.person.id)
    first, whole = waiting[0], waiting_messages.as_one([each.message for each in waiting])
    steps = await _likely_steps(call, whole, forgotten)
    await call.say(
        strong(_("Nobody has seen this yet. What should I do with it?")),
        excerpt(whole.text) or None,
        listed(map(files.describe, whole.files[:5])) if whole.files else None,
        _(
            "If you tap nothing, it goes to {desk} as it is, at {time}.",
            desk=call.plan.name_of(OPERATIONS_DESK),
            time=clock_time(first.due_at),
        ),
        buttons=[
            button(label, f"use {first.number} {step}") for label, step in steps[:MOST_BUTTONS]
        ],
    )


async def _likely_steps(
    call: Call, message: Incoming, forgotten: Filling | None
) -> list[tuple[Text, str]]:
    steps: list[tuple[Text, str]] = []
    if not message.forward:
        steps += _meant_command(call, message)
    has_casualties = bool(_CASUALTIES & reports.read_figures(message.text).named)
    is_news = message.forward or has_casualties or hazards_in(message.text)
    incidents = await call.store.incidents.ongoing()
    if (
        has_casualties
        and incidents
        and not message.forward
        and command_rules.may_run(call, "assess")
    ):
        steps.append((_("Send as figures of an incident"), "figures"))
    usual: list[tuple[Text, str]] = [
        (_("Log this as a problem"), "issue"),
        (_("Report this as news"), "news"),
    ]
    steps += reversed(usual) if is_news else usual
    if forgotten:
        label = _("It is my answer in: {title}", title=forgotten.form.title)
        steps.insert(MOST_BUTTONS - 1, (label, f"answer {forgotten.draft.id}"))
    return [*steps, (_("It cannot wait: page now"), "page")]


def _meant_command(call: Call, message: Incoming) -> list[tuple[Text, str]]:
    """For one that is edited or misspelt. Without a slash, a reference must show that it is one."""
    intent = read_intent(call, message)
    if intent:
        is_known = intent.name in call.procedures.by_key(Command)
        meant = intent.name if is_known else commands.near_miss(call, intent.name)
        shown: str | None = excerpt(intent.args, 24) if call.event.edited or not is_known else None
    else:
        args = Arguments(message.text)
        meant, shown = commands.near_miss(call, args.word()), args.ref(*call.plan.prefixes)
    return [(typed(f"{meant} {shown}"), f"meant {meant}")] if meant and shown else []


async def use(call: Call, args: Arguments) -> None:
    number, step = args.number() or 0, args.word()
    waiting = [each.number for each in await waiting_messages.of(call, call.person.id)]
    messages = await waiting_messages.take(
        call, call.person.id, waiting if number in waiting else [number]
    )
    if not messages:
        raise Refusal(_("That message has already been used."))
    message = waiting_messages.as_one(messages)
    logged_as = await call.store.inputs.came_of(waiting_messages.offer_trace(number).identity)
    item = await call.store.items.get(logged_as or "")
    if step == "run":
        await commands.run(call, args.word(), f"{args.rest} {message.text}")
    elif step == "page":
        item = item or await waiting_messages.log(call, message, call.person)
        await commands.run(call, "escalate", item.ref)
    elif step == "issue" and item:
        await commands.run(call, "show", item.ref)
    else:
        call.origin = message
        await _begin(call, message, step, args)
    if call.replies and (ref := call.replies[-1].ref):
        await call.store.inputs.note_acted_on(message.traces, ref, call.now)


async def _begin(call: Call, message: Incoming, step: str, args: Arguments) -> None:
    text = message.text
    match step:
        case "issue":
            await dialogs.start(call, new_items.ISSUE, known={"text": text} if text else {})
        case "meant":
            typed_words = Arguments(text)
            typed_words.word()
            await commands.run(call, args.word(), typed_words.rest)
        case "figures":
            await _as_figures(call, message, args)
        case "answer":
            call.event = message
            draft = await dialogs.own_draft(call, args.number())
            await dialog_answers.take_message(call, await dialogs.filling_of(call, draft))
        case _:
            await news.begin(call, text)


async def _as_figures(call: Call, message: Incoming, args: Arguments) -> None:
    """While it is asked which incident, the message goes on waiting."""
    incidents = await call.store.incidents.ongoing()
    ref = args.ref("INC") or (incidents[0].ref if len(incidents) == 1 else None)
    if ref is None and incidents:
        [*_earlier, again] = await waiting_messages.add(call, message)
        buttons = [
            button(each.title, f"use {again.number} figures {each.ref}") for each in incidents[:20]
        ]
        await call.say(_("Which incident?"), buttons=buttons)
        return
    await commands.run(call, "assess", f"{ref or ''} {message.text}")
    if draft := await call.store.drafts.top(call.person.id):
        if draft.origin != message:  # one that was under way has been resumed
            draft = draft.but(origin=message, files=(*draft.files, *message.files))
        is_kept = draft.answers.get("remarks") == message.text
        await dialogs.save(
            call, draft if is_kept else draft.but(captions=(*draft.captions, message.text))
        )


PARTS = (
    Command("use", use, private=True),
    Interceptor(_take_unknown_command, order=90),
    Taker(offer, order=90),
)
