"""Who commands: asked for, accepted or declined, or taken by a higher tier."""

from datetime import timedelta

from domain.incident.records import Incident
from domain.incident.situation import Situation
from domain.items import Brief, State
from domain.messages import Button, Kind, button, compose, strong
from domain.people.members import OPS_ROOM, Permission, Person, Role, Tier
from domain.text import Refusal, Text, _, dotted, labelled, listed
from handlers.core import audiences
from handlers.core.context import Call, RosterWatch, Turn
from handlers.core.hooks import Command
from handlers.core.naming import named_person
from handlers.core.policy import incident_rules
from handlers.incident import announcement, card, lookup, open_decisions, tasks, wording
from handlers.incident.open_decisions import Need
from handlers.items import escalation, item_cards
from handlers.messaging import sending
from handlers.roll_calls import roll_call
from locales.arguments import Arguments

_TAKE = _("Take command")


async def command(call: Call, args: Arguments) -> None:
    situation = await lookup.named(call, args, "command")
    if situation is None:
        return
    if not args:
        await _offer(call, situation.incident)
    elif args.peek() in _STEPS:
        await _STEPS[args.word()](call, situation, args.rest)
    else:
        person = await named_person(call, args, f"command {situation.incident.ref} P-2")
        await _request(call, situation, [person], args.rest)


async def _offer(call: Call, incident: Incident) -> None:
    ref = incident.ref
    buttons: list[Button] = []
    if await incident_rules.COMMAND.allows(call, call.person, incident):
        if await _next_tier(call, incident):
            buttons.append(button(_("Ask the tier above to take it"), f"command {ref} up"))
        others = [
            p
            for p in await call.store.people.with_role(Role.MANAGER)
            if p.id != incident.commander_id
        ]
        buttons += [
            button(_("Ask {name}", name=p.name), f"command {ref} {p.ref}") for p in others[:20]
        ]
    if await incident_rules.TAKE_COMMAND.allows(call, call.person, incident):
        buttons.append(button(_TAKE, f"command {ref} take"))
    rule = incident_rules.PASSING_COMMAND
    await call.say(
        incident.title, await _who_commands(call, incident), rule, ref=ref, buttons=buttons
    )


async def offer_to_a_higher_tier(call: Call, incident: Incident) -> None:
    """To whoever has just declared, since ending it now takes their authority."""
    may_take = await incident_rules.TAKE_COMMAND.allows(call, call.person, incident)
    if may_take and await incident_rules.outranks(call, call.person, incident):
        offer = compose(
            Kind.INCIDENT,
            _("A lower tier still commands {ref}. You can take command.", ref=incident.ref),
            await _who_commands(call, incident),
            ref=incident.ref,
            buttons=[button(_TAKE, f"command {incident.ref} take")],
        )
        await sending.send(call, offer, people=[call.person])


async def _who_commands(turn: Turn, incident: Incident) -> Text:
    name = await turn.store.people.name_of(incident.commander_id)
    return labelled(_("Commander"), dotted(name, turn.plan.name_of(incident.tier)))


async def _next_tier(turn: Turn, incident: Incident) -> list[Person]:
    for tier in (each for each in Tier if each.rank > incident.tier.rank):
        members = await turn.store.people.in_group(tier)
        if managers := await incident_rules.BE_COMMANDER.among(turn, members, None):
            return managers
    return []


async def _pass_up(call: Call, situation: Situation, note: str) -> None:
    people = await _next_tier(call, situation.incident)
    if not people:
        raise Refusal(_("No manager belongs to a higher tier. Ask a manager by name instead."))
    await _request(call, situation, people, note)


async def _request(call: Call, situation: Situation, people: list[Person], note: str) -> None:
    incident, ref = situation.incident, situation.incident.ref
    await incident_rules.COMMAND.require(call, incident)
    able = await incident_rules.BE_COMMANDER.among(call, people, None)
    if able != people or any(each.id == incident.commander_id for each in people):
        raise Refusal(_("Command can only pass to another manager."))
    await lookup.save(call, incident.but(asked_to_command=tuple(each.id for each in people)))
    await call.did("command requested", ref, note)
    level = (await wording.level_lines(call, situation))[0]
    brief = Brief(
        title=_("{ref}: {name} asks you to take command", ref=ref, name=call.person.name),
        lines=(
            incident.report.title,
            level,
            wording.brief_figures(situation.result.facts),
            *filter(None, [note]),
        ),
        buttons=(
            button(_TAKE, f"command {ref} accept"),
            button(_("Decline"), f"command {ref} decline"),
        ),
    )
    await open_decisions.ask(call, incident, Need.COMMAND, brief, people, again=True)
    names = listed(each.name for each in people)
    await call.say(
        _("Asked: {names}. You stay in command until it is accepted.", names=names), ref=ref
    )


async def _accept(call: Call, situation: Situation, note: str) -> None:
    await incident_rules.ANSWER_FOR_COMMAND.require(call, situation.incident)
    await _assume(call, situation.incident, note)


async def _decline(call: Call, situation: Situation, note: str) -> None:
    incident = situation.incident
    await incident_rules.ANSWER_FOR_COMMAND.require(call, incident)
    await lookup.save(call, incident.but(asked_to_command=()))
    await call.did("command declined", incident.ref, note)
    await open_decisions.settle(call, incident, Need.COMMAND, call.person)
    news = _("{name} has declined command of {ref}.", name=call.person.name, ref=incident.ref)
    message = compose(
        Kind.INCIDENT,
        strong(news),
        note or None,
        await _who_commands(call, incident),
        ref=incident.ref,
    )
    await sending.send(
        call, message, people=[call.person, *await lookup.in_command(call, incident)]
    )


async def _take(call: Call, situation: Situation, note: str) -> None:
    await incident_rules.TAKE_COMMAND.require(call, situation.incident)
    await _assume(call, situation.incident, note)


async def _assume(call: Call, before: Incident, note: str) -> None:
    incident = before.but(
        commander_id=call.person.id, tier=Tier.of(call.person.groups), asked_to_command=()
    )
    situation = await lookup.save(call, incident)
    await call.did("command taken", incident.ref, note)
    await open_decisions.settle(call, incident, Need.COMMAND, call.person)
    news = _("{name} now commands {title}.", name=call.person.name, title=incident.title)
    message = compose(Kind.INCIDENT, strong(news), note or None, ref=incident.ref)
    previous = await call.store.people.by_ids([before.commander_id])
    await sending.send(call, message, rooms=[OPS_ROOM], people=[*previous, call.person])
    await card.refresh(call, situation)
    await _brief_commander(call, situation)


async def _brief_commander(call: Call, situation: Situation) -> None:
    """The card, the checklists, and whatever was waiting for the one before."""
    incident = situation.incident
    await sending.send(
        call, await card.card(call, situation), people=[call.person], card=incident.ref
    )
    await roll_call.add_watcher(call, announcement.subject_of(incident), call.person)
    await tasks.send_all(call, situation, [call.person])
    for need in Need:
        if item := await open_decisions.find(call, incident, need):
            waits = await item_cards.card(call, item, Kind.DECISION)
            await sending.send(call, waits, people=[call.person], card=item.ref)


async def find_the_leaderless(turn: Turn) -> None:
    for incident in await turn.store.incidents.ongoing():
        title = _("{ref} has no commander", ref=incident.ref)
        asked = await open_decisions.find(turn, incident, Need.COMMAND)
        is_known = bool(asked and asked.brief and asked.brief.title == title)
        if await incident_rules.has_commander(turn, incident):
            if is_known:  # they are back
                await open_decisions.settle(turn, incident, Need.COMMAND, None)
        elif not is_known:
            take = button(_TAKE, f"command {incident.ref} take")
            brief = Brief(title=title, lines=(incident.report.title,), buttons=(take,))
            item = await open_decisions.ask(
                turn, incident, Need.COMMAND, brief, await audiences.managers(turn), again=True
            )
            if item.state is not State.ESCALATED:
                wait = timedelta(minutes=turn.plan.incidents.news_minutes)
                await escalation.restart_clock(turn, item, wait)


_STEPS = {"up": _pass_up, "accept": _accept, "decline": _decline, "take": _take}

PARTS = (
    Command("command", command, _("Pass or take command"), Permission.MANAGE),
    RosterWatch(find_the_leaderless),
)
