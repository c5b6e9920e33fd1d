"""A decision is an item with an owner and its own due time, and a roll call for its receipt."""

from domain.forms import Answer, Chosen, Draft, Form, Question
from domain.items import OPERATIONS_DESK, Brief, Item, State
from domain.messages import Kind, button, compose, strong
from domain.people.members import OPS_ROOM, Permission, Person
from domain.relations import About, Purpose
from domain.reports.papers import Section
from domain.text import Moment, Refusal, Text, _, dotted, excerpt, labelled, spaced
from handlers.core import on_call
from handlers.core.context import Call, Turn
from handlers.core.hooks import Briefer, Command, Dialog, Scope
from handlers.core.naming import desk_names
from handlers.core.policy import sight
from handlers.forms import dialogs
from handlers.forms.fields import Choice, Choices, Later, Words
from handlers.items import escalation, item_cards
from handlers.messaging import sending
from handlers.roll_calls import receipts, roll_call
from locales.arguments import Arguments, number_of
from locales.times import Setting, Tense

PREFIX = "DEC"
ALL_DESKS = "all"
MOST_OFFERED, MOST_LISTED = 12, 30


async def decide(call: Call, args: Arguments) -> None:
    if args or not await dialogs.resume(call, DECISION):
        await dialogs.start(call, DECISION, known={"text": args.rest} if args else {})


async def _form(turn: Turn, draft: Draft) -> Form:
    desks = _desks(turn, draft)
    people = await turn.store.people.everyone()
    people.sort(key=lambda each: (not each.groups & set(desks), not each.may(Permission.WATCH)))
    names = [(each.ref.lower(), each.name) for each in people]
    owners = Choice(dict(names[:MOST_OFFERED]), unlisted=dict(names[MOST_OFFERED:]))

    def in_future(answer: Answer, _draft: Draft) -> None:
        if isinstance(answer, Moment) and answer.at <= turn.now:
            raise Refusal(_("That time has passed: {time}", time=answer))

    several = _("Tap one, or type several with commas.")
    questions = [
        Question("text", _("Decision"), _("What has been decided?"), Words(), required=True),
        Question(
            "desks",
            _("Desks"),
            _("Which desks must know?"),
            Choices({ALL_DESKS: _("All desks"), **desk_names(turn)}),
            several,
            required=True,
        ),
        Question(
            "owner",
            _("Owner"),
            _("Who is to carry it out?"),
            owners,
            _("Tap, or type a name."),
            required=True,
        ),
        Question(
            "due",
            _("Due"),
            _("By when?"),
            Later(Setting(turn.said_at, turn.plan.timezone, Tense.FUTURE)),
            check=in_future,
            required=True,
        ),
    ]
    return Form(dotted(_("Decision"), draft.subject), questions)


def _desks(turn: Turn, draft: Draft) -> list[str]:
    keys = (draft.get("desks", Chosen) or Chosen(keys=())).keys
    return [key for key in turn.plan.desks if key in keys or ALL_DESKS in keys]


async def _submit(call: Call, draft: Draft) -> None:
    owner = await call.store.people.get(number_of(draft.choice("owner", str) or "p-0"))
    due, desks, text = draft.get("due", Moment), _desks(call, draft), draft.get("text", str) or ""
    if owner is None or due is None or due.at <= call.now:
        raise Refusal(_("Its owner has been removed, or its time has passed. Correct it first."))
    ref = await call.store.settings.next_ref(PREFIX)
    terms = (labelled(_("Owner"), owner.name), labelled(_("Due"), due))
    await escalation.open_item(
        call,
        ref,
        desks[0] if len(desks) == 1 else OPERATIONS_DESK,
        text,
        call.person,
        brief=Brief(title=_("Decision"), lines=terms),
        relations=[About.DECIDED_FOR.of(desk) for desk in desks],
        owner=owner,
        within=due.at - call.said_at,
        people=[owner],
    )
    issued = dotted(call.person.name, Moment(at=call.now))
    message = compose(
        Kind.DIRECTIVE, strong(labelled(_("Decision"), ref)), text, *terms, issued, ref=ref
    )
    people = sending.without([owner, *await _answering_for(call, desks)], call.person)
    asked = receipts.asking_for_receipt(
        Purpose.DECISION.of(ref), message, labelled(_("Decision"), ref), call.person
    )
    rooms = [room for room in await sending.every_room(call) if room in (OPS_ROOM, *desks)]
    await roll_call.start(call, asked, people, rooms)
    if lesson := await call.store.returns.lesson(draft.subject):
        await call.store.returns.save_lesson(lesson.but(work_ref=ref))
    await call.say(
        _("{ref} is issued. If it is not done in time, it goes to the operations room.", ref=ref),
        ref=ref,
    )


async def _answering_for(turn: Turn, desks: list[str]) -> list[Person]:
    """For each desk, whoever is on call; failing that its managers, and failing those everyone."""
    people: list[Person] = []
    for desk in desks:
        members = await turn.store.people.in_group(desk)
        managers = [each for each in members if each.may(Permission.MANAGE)]
        people += await on_call.holder(turn, desk) or managers or members
    return people


async def _line(turn: Turn, item: Item) -> Text:
    owner = await turn.store.people.name_of(item.owner_id)
    due = _("due {time}", time=item.due_at) if item.state is not State.RESOLVED else None
    late = spaced("⚠️", _("overdue")) if due and item.due_at < turn.now else None
    return dotted(
        spaced(item_cards.SYMBOLS[item.state], item.ref), excerpt(item.text), owner, due, late
    )


async def list_decisions(call: Call, args: Arguments) -> None:
    if asked := await call.store.roll_calls.get(
        Purpose.DECISION.of(args.ref(PREFIX) or "").subject
    ):
        await call.reply(await roll_call.tally(call, asked))
        return
    seen = await call.store.items.decisions(sight.of_reply(call))
    pending = [each for each in seen if each.state is not State.RESOLVED]
    lines = [await _line(call, each) for each in pending[:MOST_LISTED]] or [_("No open items.")]
    buttons = [button(each.ref, f"show {each.ref}") for each in pending[:MOST_OFFERED]]
    await call.say(
        strong(_("Decisions")),
        *lines,
        *item_cards.and_more(len(pending) - MOST_LISTED),
        buttons=buttons,
    )


async def _briefing(turn: Turn, scope: Scope) -> Section | None:
    """What is still to be carried out, and what has been since the last meeting."""
    current = [
        each
        for each in await turn.store.items.decisions(sight.of_briefing(turn.plan, scope))
        if each.state is not State.RESOLVED or (each.handled_at and each.handled_at >= scope.since)
    ]
    lines = [await _line(turn, each) for each in current[:MOST_OFFERED]]
    return Section(
        title=_("Decisions"), lines=(*lines, *item_cards.and_more(len(current) - MOST_OFFERED))
    )


DECISION = Dialog("decide", _form, _submit, Permission.MANAGE)

PARTS = (
    Command("decide", decide, _("Issue a decision"), Permission.MANAGE),
    Command("decisions", list_decisions, _("List the open decisions"), Permission.WATCH),
    Briefer(_briefing, order=50),
    DECISION,
)
