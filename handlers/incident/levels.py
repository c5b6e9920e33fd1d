"""The calculated level: posting it, and proposing it to whoever may declare it."""

from domain.incident import level_report
from domain.incident.levels import Level
from domain.incident.situation import Situation
from domain.items import Brief, State
from domain.messages import Kind, Line, button, compose, strong
from domain.people.members import OPS_ROOM, Person
from domain.text import Text, _, labelled
from handlers.core import audiences
from handlers.core.context import Turn
from handlers.core.hooks import Timer
from handlers.core.policy import incident_rules
from handlers.incident import lookup, open_decisions, timers, wording
from handlers.incident.open_decisions import Need
from handlers.items import escalation
from handlers.messaging import sending


async def post_result(
    turn: Turn, situation: Situation, *details: Line, everywhere: bool, also: Person | None = None
) -> None:
    """A new level goes `everywhere`; new figures at the same level, to those who work on them."""
    incident, result = situation.incident, situation.result
    first, *rest = await wording.level_lines(turn, situation)
    sources = await wording.sources(turn, situation, ages=True)
    message = compose(
        Kind.CLASSIFICATION,
        incident.title,
        strong(first),
        *(strong(line) if line == wording.pending(situation) else line for line in rest),
        *level_report.explain(
            result, age=turn.now - incident.happened_at, tiers_at=situation.level
        ),
        *(("", *wording.lifelines(situation), *sources, *details) if sources else details),
        ref=incident.ref,
    )
    people = await lookup.in_command(turn, incident) + ([also] if also else [])
    if everywhere:
        await sending.send(
            turn,
            message,
            rooms=await sending.every_room(turn),
            people=people + await audiences.managers(turn),
        )
    else:
        await sending.send(turn, message, rooms=[OPS_ROOM], people=people)


async def follow(turn: Turn, situation: Situation) -> None:
    """Keeps the item that waits for a declaration in step with the figures."""
    incident = situation.incident
    item = await open_decisions.find(turn, incident, Need.LEVEL)
    if situation.awaits_declaration:
        brief = _brief(situation, _("{ref}: declare the level", ref=incident.ref))
        is_new = item is None or item.brief is None or item.brief.buttons != brief.buttons
        people = await _deciders(turn, situation)
        await open_decisions.ask(turn, incident, Need.LEVEL, brief, people, again=is_new)
        if is_new:  # that card has the level too, and the decision with it
            await turn.store.outbox.silence(
                incident.ref, Kind.CLASSIFICATION, [e.id for e in people]
            )
    elif item and item.brief and item.brief.title != _six_hours(situation):
        await open_decisions.settle(turn, incident, Need.LEVEL, None)


async def on_six_hours(turn: Turn, ref: str) -> None:
    """Until now the figures were estimates, so even a declared level is to be confirmed."""
    situation = await lookup.load(turn, ref)
    incident = situation.incident
    was_waiting = await open_decisions.find(turn, incident, Need.LEVEL)
    brief, people = _brief(situation, _six_hours(situation)), await _deciders(turn, situation)
    item = await open_decisions.ask(turn, incident, Need.LEVEL, brief, people, again=True)
    if was_waiting and item.state is not State.ESCALATED:
        await escalation.send_up(turn, item, None)


def _six_hours(situation: Situation) -> Text:
    return _("{ref}: six hours have passed, so settle the level now", ref=situation.incident.ref)


def _on_the_table(situation: Situation) -> Level | None:
    return situation.proposed if situation.awaits_declaration else situation.level


async def _deciders(turn: Turn, situation: Situation) -> list[Person]:
    return await incident_rules.declarers(turn, situation.at_stake)


def _brief(situation: Situation, title: Text) -> Brief:
    incident, level = situation.incident, _on_the_table(situation)
    declared = incident.declaration.level if incident.declaration else None
    lines: list[Text] = [incident.report.title]
    if declared is not None:
        lines.append(labelled(_("Declared so far"), level_report.level_name(declared)))
    lines.append(labelled(_("Proposed"), wording.proposal(situation)))
    lines += [incident.special] if incident.special else level_report.reasons(situation.result)
    lines += [wording.brief_figures(situation.result.facts), *wording.lifelines(situation)]
    buttons = [button(_("Another level…"), f"declare {incident.ref}")]
    if level is not None:
        label = _("Declare {level}", level=level.name)
        buttons.insert(0, button(label, f"declare {incident.ref} {level.name}"))
    return Brief(title=title, lines=tuple(lines), buttons=tuple(buttons))


PARTS = (Timer(timers.LEVEL_DUE, on_six_hours),)
