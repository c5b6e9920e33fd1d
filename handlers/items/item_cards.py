"""How an item looks: its card, and its line in a list."""

from domain.items import URGENCY_NAMES, Item, State
from domain.messages import Button, Kind, Line, Link, Message, Summary, button, compose, strong
from domain.people.members import Person
from domain.text import Moment, Text, _, counted, dotted, labelled, spaced, span
from handlers.core.context import Turn

SYMBOLS = {
    State.OPEN: "🔵",
    State.ESCALATED: "🔴",
    State.ACKNOWLEDGED: "👀",
    State.RESOLVED: "✅",
}


async def card(turn: Turn, item: Item, kind: Kind = Kind.ITEM, *extra: Line) -> Message:
    """Holds no countdown, so it needs an edit only when the item changes."""
    reporter = await turn.store.people.name_of(item.reporter_id) if item.reporter_id else None
    status = await _status(turn, item)
    buttons = buttons_of(item)
    brief = item.brief
    incident = None if item.awaits_decision else item.incident_ref  # a decision's title names it
    return compose(
        kind,
        strong(spaced(SYMBOLS[item.state], _headline(item))),
        *((strong(brief.title), *brief.lines) if brief else ()),
        Link(url=brief.link) if brief and brief.link else None,
        item.text or None,
        "",
        dotted(turn.plan.name_of(item.desk), incident, reporter, Moment(at=item.logged_at)),
        *status,
        labelled(_("Note"), item.note) if item.note else None,
        *extra,
        ref=item.ref,
        buttons=buttons,
        summary=_summary(item, status, buttons) if _can_bundle(item) else None,
    )


def _can_bundle(item: Item) -> bool:
    """A bundle would hide an alarm's address, and that an exercise is one."""
    return not item.is_alarm and not item.is_exercise


async def refresh(turn: Turn, item: Item) -> None:
    await turn.store.outbox.refresh(item.ref, await card(turn, item))


def line(turn: Turn, item: Item) -> Text:
    return dotted(spaced(SYMBOLS[item.state], item.ref), item.gist, span(turn.now - item.logged_at))


def most_pressing(items: list[Item]) -> list[Item]:
    return sorted(
        items,
        key=lambda item: (item.state is not State.ESCALATED, not item.urgency, item.logged_at),
    )


def lines(turn: Turn, items: list[Item], most: int) -> list[Text]:
    shown = [line(turn, item) for item in most_pressing(items)[:most]]
    return shown + and_more(len(items) - most)


def and_more(count: int) -> list[Text]:
    return (
        [counted("…and {count} more item", "…and {count} more items", count)] if count > 0 else []
    )


def _headline(item: Item) -> Text:
    if item.state is not State.ESCALATED or item.escalated_at is None:
        return dotted(item.ref, URGENCY_NAMES[item.urgency] if item.urgency else None)
    if item.urgency:
        return _("{ref} needs you now: {reason}", ref=item.ref, reason=URGENCY_NAMES[item.urgency])
    waited = item.escalated_at - item.logged_at
    return _("{ref} is unresolved after {duration}", ref=item.ref, duration=waited)


async def _status(turn: Turn, item: Item) -> list[Text]:
    status: list[Text] = []
    if item.handled_at:
        name, at = await turn.store.people.name_of(item.handler_id), item.handled_at
        if item.state is State.RESOLVED:
            return [_("Resolved by {name}, {time}", name=name, time=at)]
        if item.state is State.ESCALATED:
            status.append(
                _("{name} took it earlier ({time}), but it is still open.", name=name, time=at)
            )
        else:
            status.append(_("Acknowledged by {name}, {time}", name=name, time=at))
    if item.state is State.ESCALATED:
        status.append(_("Paging continues until somebody acknowledges."))
    elif item.escalated_at is None:
        status.append(goes_up(item))
    return status


def goes_up(item: Item) -> Text:
    if item.escalated_at:
        return _("Unless resolved, it pages again: {time}", time=item.due_at)
    return _("Unless resolved, it goes to the operations room: {time}", time=item.due_at)


def nobody_paged(item: Item) -> Text:
    return _("⚠️ {ref} has gone up, but nobody can be paged. Phone for help.", ref=item.ref)


def settling_buttons(item: Item) -> list[Button]:
    if item.brief is None or not item.awaits_decision:
        return [button(_("Resolve"), f"resolve {item.ref}")]
    waive = [button(_("Not needed"), f"resolve {item.ref}")] if item.brief.can_be_waived else []
    return [*item.brief.buttons, *waive]


def holding_buttons(item: Item, reader: Person) -> list[Button]:
    ref = item.ref
    if item.state is not State.ACKNOWLEDGED:
        return []
    if item.handler_id != reader.id:
        return [button(_("Take it over"), f"ack {ref} take")]
    return [
        button(_("Set a time"), f"ack {ref} time"),
        button(_("Give it back"), f"ack {ref} undo"),
    ]


def buttons_of(item: Item) -> list[Button]:
    ref = item.ref
    if item.state is State.RESOLVED:
        return [] if item.awaits_decision else [button(_("Reopen"), f"reopen {ref}")]
    acknowledge = button(_("Acknowledge"), f"ack {ref}")
    settle = settling_buttons(item)
    more = button(_("More…"), f"show {ref}")
    if item.state is State.ESCALATED or (item.state is State.OPEN and not item.awaits_decision):
        return [acknowledge, *settle, more]
    return [*settle, more]


def _summary(item: Item, status: list[Text], buttons: list[Button]) -> Summary:
    handled = item.state in (State.ACKNOWLEDGED, State.RESOLVED)
    reason = URGENCY_NAMES[item.urgency] if item.urgency else None
    start = spaced(SYMBOLS[item.state], item.ref)
    summary = dotted(start, reason, item.gist, status[0] if handled else None)
    if item.state is State.RESOLVED:
        return Summary(line=summary)
    first = buttons[0]
    return Summary(line=summary, button=first.but(label=dotted(first.label, item.ref)))
