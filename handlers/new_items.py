"""Logging a new item: by command, by dialog, or from a plain message."""

from domain.forms import Answer, Draft, Form, Question, chosen
from domain.items import OPERATIONS_DESK, URGENCY_NAMES, Urgency
from domain.messages import button, strong
from domain.text import _
from handlers import dialogs, escalation, item_cards
from handlers.fields import Choice, Words
from handlers.items import desk_names
from handlers.turn import Call, Command, Dialog, Turn
from locales.arguments import Arguments


async def issue(call: Call, args: Arguments) -> None:
    prefixes = {desk.prefix.lower(): key for key, desk in call.plan.desks.items()}
    desk = args.key(desk_names(call))
    if desk is None and args.peek() in prefixes:
        desk = prefixes[args.word()]
    await begin(call, args.rest, desk)


async def begin(call: Call, text: str, desk: str | None = None) -> None:
    known: dict[str, Answer] = {}
    if desk:
        known["desk"] = chosen(desk)
    if text:
        known["text"] = text
    if known or not await dialogs.resume(call, ISSUE):
        await dialogs.start(call, ISSUE, known=known)


async def _form(turn: Turn, draft: Draft) -> Form:
    person = await turn.store.people.get(draft.person_id)
    own = person.groups if person else frozenset()
    desks = dict(sorted(desk_names(turn).items(), key=lambda desk: desk[0] not in own))
    questions = [
        Question("text", _("Problem"), _("What is the problem?"), Words(), required=True),
        Question("desk", _("Desk"), _("Which desk should deal with it?"), Choice(desks)),
    ]
    # No review: the receipt repeats it, and a problem should not wait for one more tap.
    return Form(_("New item"), questions, reviewed=False)


async def _log(call: Call, draft: Draft) -> None:
    desk = draft.choice("desk", str)
    if desk is None or desk not in call.plan.desks:
        desk = OPERATIONS_DESK
    ref = await call.store.settings.next_ref(call.plan.desks[desk].prefix)
    text = draft.get("text", str) or ""
    item = await escalation.open_item(call, ref, desk, text, call.person, rooms=[desk])
    categories = {key: name for key, name in URGENCY_NAMES.items() if key is not Urgency.SENT_UP}
    await call.say(
        strong(_("Logged as {ref} for {desk}.", ref=ref, desk=call.plan.name_of(desk))),
        item.gist,
        item_cards.goes_up(item),
        "",
        _("If it cannot wait, tap the reason and it goes up now:"),
        ref=ref,
        buttons=[button(name, f"escalate {ref} {key}") for key, name in categories.items()],
    )


ISSUE = Dialog("issue", _form, _log)

PARTS = (Command("issue", issue, _("Log a problem or request"), on_menu=True), ISSUE)
