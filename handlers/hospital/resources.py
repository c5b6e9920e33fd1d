"""Free beds, requests for hands, and volunteers."""

from domain.figures import UNKNOWN
from domain.forms import Answer, Draft, Form, Question, chosen
from domain.hospital.callouts import BedCount, Callout, Volunteer
from domain.items import Brief
from domain.messages import button, strong
from domain.people.members import OPS_ROOM, Permission
from domain.refusals import not_a_choice, say_which
from domain.relations import About
from domain.text import Refusal, Text, _, clock_time, dotted, excerpt, labelled, typed
from handlers.core.context import Call, Turn
from handlers.core.hooks import Command, Dialog
from handlers.forms import dialogs
from handlers.forms.fields import Choice, Count, Words
from handlers.hospital import current
from locales.arguments import Arguments
from locales.figures.tokens import Noun
from locales.folding import bare

_BEDS = Count(Noun.ANYTHING)


def _units(turn: Turn) -> dict[str, Text]:
    return {key: current.place(turn, key) for key in turn.plan.callout.units}


async def beds(call: Call, args: Arguments) -> None:
    """`/beds icu 4`, and for a neighbour `/beds icu 3 North hospital`."""
    callout = await current.named(call, args)
    if not args:
        await _show_beds(call, callout)
        return
    unit = args.key(_units(call))
    if unit is None:
        raise not_a_choice(args.rest, _units(call))
    known: dict[str, Answer] = {"unit": chosen(unit)}
    if args:
        whole = args.rest
        known["free"] = args.leading(_BEDS.read)
        if args and not bare(args.peek())[:1].isalpha():  # "4 6" names no hospital
            known["free"], args = _BEDS.read(whole), Arguments("")
        known["hospital"] = args.rest or UNKNOWN
    await dialogs.start(call, BEDS, callout.ref, known)


async def _beds_form(turn: Turn, draft: Draft) -> Form:
    neighbour = _("For a neighbour's beds, type its name. For our own, tap Skip.")
    questions = [
        Question("unit", _("Place"), _("Where?"), Choice(_units(turn)), required=True),
        Question("free", _("Free beds"), _("How many beds are free?"), _BEDS),
        Question("hospital", _("Hospitals"), neighbour, Words(), optional=True),
    ]
    return Form(_("Free beds"), questions, reviewed=False)


async def _count_beds(call: Call, draft: Draft) -> None:
    callout = await current.required(call, draft.subject)
    if "free" not in draft.answers:  # sent early; it must not wipe out the last count
        raise Refusal(_("How many beds are free?"), _("This one needs an answer."))
    hospital = excerpt(draft.get("hospital", str) or "", 40)
    count = BedCount(
        unit=draft.choice("unit", str) or "",
        hospital=hospital,
        free=draft.answers["free"],
        at=call.now,
    )
    others = [e for e in callout.beds if (e.unit, bare(e.hospital)) != (count.unit, bare(hospital))]
    callout = callout.but(beds=(*others, count))
    await call.store.callouts.save(callout)
    await _show_beds(call, callout)


async def _show_beds(call: Call, callout: Callout) -> None:
    counted_here = {each.unit for each in callout.beds if not each.hospital}
    lines: list[Text] = [
        labelled(
            dotted(each.hospital, current.place(call, each.unit)),
            dotted(_BEDS.show(each.free), clock_time(each.at)),
        )
        for each in sorted(callout.beds, key=lambda each: each.hospital)
    ]
    unknown = [
        labelled(name, _("Unknown"))
        for key, name in _units(call).items()
        if key not in counted_here
    ]
    buttons = [button(name, f"beds {callout.ref} {key}") for key, name in _units(call).items()]
    await call.say(strong(_("Free beds")), *unknown, *lines, buttons=buttons)


async def request(call: Call, args: Arguments) -> None:
    callout = await current.for_staff(call, args)
    await dialogs.start(call, REQUEST, callout.ref, {"text": args.rest} if args else {})


async def _request_form(turn: Turn, draft: Draft) -> Form:
    prompt = _("Which staff or volunteers do you need, how many, and where?")
    return Form(
        _("Request for staff"),
        [Question("text", _("Details"), prompt, Words(), required=True)],
        reviewed=False,
    )


async def _request(call: Call, draft: Draft) -> None:
    callout = await current.required(call, draft.subject)
    ids = [each.person_id for card in ("volunteers", "nursing") for each in callout.holders(card)]
    people = await call.store.people.by_ids(ids) + await current.control_centre(call, callout)
    item = await current.open_request(
        call,
        callout,
        [About.CALLOUT.of(callout.ref), About.NEED.of("staff")],
        Brief(title=_("Request for staff")),
        people,
        rooms=[OPS_ROOM],
        author=call.person,
        text=draft.get("text", str) or "",
    )
    await call.say(_("Sent to the control centre as {ref}.", ref=item.ref))


async def volunteer(call: Call, args: Arguments) -> None:
    """`/volunteer in NAME` gives a badge number, and `/volunteer out 7` takes it back."""
    callout = await current.for_staff(call, args)
    action, present = args.word(), callout.volunteers
    if action == "in" and args:
        new = Volunteer(badge=len(present) + 1, name=excerpt(args.rest), signed_in=call.now)
        present = (*present, new)
    elif action == "out" and (badge := args.number() or 0) in range(1, len(present) + 1):
        gone = present[badge - 1].but(signed_out=present[badge - 1].signed_out or call.now)
        present = (*present[: badge - 1], gone, *present[badge:])
    elif action:
        raise say_which("volunteer out 7")
    await call.store.callouts.save(callout.but(volunteers=present))
    inside = [each for each in present if each.signed_out is None]
    await call.say(
        strong(labelled(_("Volunteers"), len(inside))),
        *map(volunteer_line, inside),
        labelled(_("To sign one in"), typed("volunteer in …")),
        buttons=[
            button(_("Sign out {number}", number=e.badge), f"volunteer {callout.ref} out {e.badge}")
            for e in inside[-40:]
        ],
    )


def volunteer_line(each: Volunteer) -> Text:
    return dotted(_("Badge {number}", number=each.badge), each.name, clock_time(each.signed_in))


BEDS = Dialog("beds", _beds_form, _count_beds)
REQUEST = Dialog("request", _request_form, _request)

PARTS = (
    Command("beds", beds, _("Count free beds"), listed_for=Permission.WATCH),
    Command("request", request, _("Ask for staff or volunteers")),
    Command("volunteer", volunteer, _("Sign volunteers in and out"), listed_for=Permission.WATCH),
    BEDS,
    REQUEST,
)
