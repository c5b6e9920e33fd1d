"""Triage counts. It takes a category and a band number, and nowhere any text, so no name."""

from domain.hospital.callouts import Arrival, Callout
from domain.messages import Button, Kind, button, compose, strong
from domain.people.members import Permission
from domain.text import Refusal, Text, _, dotted, labelled, listed, typed
from handlers.core.context import Call
from handlers.core.hooks import Command
from handlers.hospital import current, live_card
from locales.arguments import Arguments


async def triage(call: Call, args: Arguments) -> None:
    """`/triage immediate` takes the next band; with a number it uses or re-sorts that one."""
    callout = await current.for_staff(call, args)
    names = {key: name for key, (name, _place) in live_card.categories(callout).items()}
    if args.peek() == "undo":
        args.word()
        await _undo(call, callout, args.number())
    elif args.peek() == "list":
        await _list(call, callout)
    elif args:
        category, band = args.key(names), args.number()
        if category is None or args or band == 0:
            rule = _("Give a category and, if you like, a band number. Never a patient's name.")
            raise Refusal(rule, typed("triage immediate 17"), listed(names))
        await _sort(call, callout, category, band)
    else:
        await _show(call, callout, _("Tap a category for each arrival."))


async def _sort(call: Call, callout: Callout, category: str, band: int | None) -> None:
    before = callout.patients.get(band or 0)
    arrival = Arrival(
        number=await call.store.settings.next_number("triage"),
        band=band or max(callout.patients, default=0) + 1,
        category=category,
        by_id=call.person.id,
    )
    callout = await _save(call, callout, (*callout.arrivals, arrival))
    await call.did("triaged", callout.ref, f"{arrival.band} {category}")
    categories = live_card.categories(callout)
    name, place = categories[category]
    was = _("was {figure}", figure=categories[before.category][0]) if before else None
    heading = dotted(_band(arrival), name, current.place(call, place), was)
    label = _("Undo band {number}", number=str(arrival.band))
    await _show(
        call, callout, heading, button(label, f"triage {callout.ref} undo {arrival.number}")
    )


def _band(arrival: Arrival) -> Text:
    return _("Band {number}", number=str(arrival.band))


async def _undo(call: Call, callout: Callout, number: int | None) -> None:
    own = [
        each
        for each in callout.arrivals
        if each.by_id == call.person.id and number in (None, each.number)
    ]
    if not own:
        raise Refusal(_("There is nothing of yours to undo."))
    callout = await _save(
        call, callout, tuple(each for each in callout.arrivals if each != own[-1])
    )
    await call.did("triage undone", callout.ref, str(own[-1].band))
    await _show(call, callout, labelled(_("Undone"), _band(own[-1])))


async def _save(call: Call, callout: Callout, arrivals: tuple[Arrival, ...]) -> Callout:
    callout = callout.but(arrivals=arrivals)
    await call.store.callouts.save(callout)
    await live_card.refresh_soon(call, callout)
    return callout


async def _show(call: Call, callout: Callout, heading: Text, *more: Button) -> None:
    pad = [
        button(name, f"triage {callout.ref} {key}")
        for key, (name, _place) in live_card.categories(callout).items()
    ]
    buttons = [*pad, *more, button(_("Band numbers"), f"triage {callout.ref} list")]
    await call.reply(
        compose(
            Kind.TRIAGE, strong(heading), *live_card.triage_counts(call, callout), buttons=buttons
        )
    )


async def _list(call: Call, callout: Callout) -> None:
    lines: list[Text] = []
    for key, (name, place) in live_card.categories(callout).items():
        bands = [
            str(band) for band, each in sorted(callout.patients.items()) if each.category == key
        ]
        lines.append(labelled(dotted(name, current.place(call, place)), listed(bands or ["—"])))
    await call.say(strong(_("Band numbers")), *lines)


PARTS = (
    Command("triage", triage, _("Count arrivals by triage category"), listed_for=Permission.WATCH),
)
