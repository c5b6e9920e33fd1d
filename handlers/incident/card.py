"""The incident's card: where it stands, and what can be done next."""

from domain.events import Incoming
from domain.incident import cadence, level_report
from domain.incident.situation import Situation
from domain.messages import Button, Kind, Line, Message, button, compose, strong
from domain.people.members import Person
from domain.reports.papers import Section
from domain.text import Text, _, dotted, labelled, listed
from handlers.core import places
from handlers.core.context import Call, Turn
from handlers.core.hooks import Briefer, Command, NoteTaker, Scope
from handlers.core.policy import command_rules, incident_rules
from handlers.incident import lookup, on_the_map, wording
from handlers.messaging import files
from locales.arguments import Arguments


async def card(turn: Turn, situation: Situation, *, ages: bool = False) -> Message:
    incident = situation.incident
    name = await turn.store.people.name_of(incident.commander_id)
    news = [each.ref for each in await turn.store.incidents.news_of(incident.ref)]
    where = on_the_map.location_of(situation)
    lines: list[Line] = [
        strong(incident.title),
        *await wording.level_lines(turn, situation),
        "",
        *(level_report.figures(situation.result) or [_("No figures yet.")]),
        *wording.lifelines(situation),
        *await wording.sources(turn, situation, ages=ages),
        "",
        labelled(_("Commander"), dotted(name, turn.plan.name_of(incident.tier))),
        labelled(_("News"), listed(news)),
        *([labelled(_("Location"), places.with_figures(turn, where))] if where else []),
        _whats_next(turn, situation),
    ]
    if incident.retracted:
        lines = [strong(incident.title), _("❌ Retracted: the news was false.")]
    more = [] if incident.retracted else [button(_("More…"), f"incident {incident.ref}")]
    return compose(Kind.INCIDENT, *lines, ref=incident.ref, buttons=more)


def _whats_next(turn: Turn, situation: Situation) -> Text:
    incident = situation.incident
    if incident.ended_at:
        return labelled(_("Ended"), incident.ended_at)
    return labelled(_("Next assessment"), cadence.next_round(incident.happened_at, turn.now))


async def refresh(turn: Turn, situation: Situation) -> None:
    await turn.store.outbox.refresh(situation.incident.ref, await card(turn, situation))


async def show(call: Call, args: Arguments) -> None:
    if situation := await lookup.named(call, args, "incident", even_if_ended=True):
        if args.word() == on_the_map.AT:
            situation = await on_the_map.place(call, situation, args)
            await refresh(call, situation)
        message = await card(call, situation, ages=True)
        offered = await actions(call, situation, call.person)
        offered += await on_the_map.suggestions(call, situation, call.person)
        await call.reply(message.but(buttons=tuple(offered)))


async def actions(turn: Turn, situation: Situation, person: Person) -> list[Button]:
    incident = situation.incident
    in_command = await incident_rules.COMMAND.allows(turn, person, incident)
    offers: list[tuple[bool, Text, str]] = [
        (not incident.retracted, _("Checklists"), "checklist"),
        (True, _("Reports"), "reports"),
    ]
    if incident.ended_at:
        offers.append((True, _("After-action report"), "review"))
    else:
        offers += [
            (True, _("Assess"), "assess"),
            (True, _("Add an action"), "action"),
            (True, _("Add a need"), "need"),
            (
                await incident_rules.BE_COMMANDER.allows(turn, person),
                _("Declare a level"),
                "declare",
            ),
            (True, "SITREP", "sitrep"),
            (True, _("Announcement"), "announce"),
            (in_command, _("Correct the total"), "total"),
            (in_command and len(situation.places) > 1, _("A place is counted twice"), "drop"),
            (True, _("Pass or take command"), "command"),
            (in_command, _("End the incident"), "end"),
        ]
    return [
        button(label, f"{name} {incident.ref}")
        for is_on, label, name in offers
        if is_on and command_rules.may_use(turn, person, name)
    ]


async def _briefing(turn: Turn, scope: Scope) -> Section:
    lines: list[Text] = []
    for incident in await turn.store.incidents.ongoing():
        situation = await lookup.of(turn, incident)
        level = (await wording.level_lines(turn, situation))[0]
        lines += [dotted(incident.title, level), wording.brief_figures(situation.result.facts)]
    return Section(title=_("Incidents"), lines=tuple(lines))


async def _take_note(call: Call, ref: str, message: Incoming) -> bool:
    incident = await call.store.incidents.get(ref)
    if incident and not incident.ended_at:
        await files.relay(call, ref, message, await lookup.in_command(call, incident))
    return bool(incident and not incident.ended_at)


PARTS = (
    NoteTaker(_take_note),
    Briefer(_briefing, order=10),
    Command("incident", show, _("Show an incident"), on_menu=True, any_room=True),
)
