"""Announcing confirmed news, with the commander's approval, and making sure of its receipt."""

from dataclasses import replace

from domain.incident import level_tasks
from domain.incident.news import SOURCE_NAMES
from domain.incident.records import Incident
from domain.incident.situation import Situation
from domain.items import Brief
from domain.messages import Kind, Message, button, compose, strong
from domain.people.members import Permission, Person
from domain.relations import Purpose, Topic
from domain.reports.papers import Paper, ReportKind, Section
from domain.roll_calls import RollCall
from domain.text import Refusal, Text, _, counted, labelled, listed
from handlers.checklists import checklist
from handlers.core import audiences
from handlers.core.context import Call, Turn
from handlers.core.hooks import Command
from handlers.core.policy import incident_rules
from handlers.feed_alerts import notices
from handlers.incident import lookup, open_decisions, progress, reports, wording
from handlers.incident import news as news_handler
from handlers.incident.open_decisions import Need
from handlers.messaging import sending
from handlers.reports import approval
from handlers.roll_calls import receipts, roll_call
from locales.arguments import Arguments


def _topic(incident: Incident) -> Topic:
    """A retraction has a roll call of its own, which takes over from the announcement's."""
    return (Purpose.RETRACTION if incident.retracted else Purpose.ANNOUNCEMENT).of(incident.ref)


def subject_of(incident: Incident) -> str:
    return _topic(incident).subject


def with_receipts(incident: Incident, message: Message, heading: Text, sender: Person) -> RollCall:
    heading = labelled(heading, incident.title)
    return receipts.asking_for_receipt(_topic(incident), message, heading, sender)


async def _recipients(turn: Turn, incident: Incident) -> list[Person]:
    people = await audiences.audience(
        turn, turn.plan.incidents.announced_to(incident.report.hazard)
    )
    return [each for each in people if each.id != incident.commander_id]


async def ask_for_approval(turn: Turn, situation: Situation) -> None:
    incident, ref = situation.incident, situation.incident.ref
    people = await _recipients(turn, incident)
    if not people:
        return
    lists = listed(map(turn.plan.name_of, turn.plan.incidents.announced_to(incident.report.hazard)))
    brief = Brief(
        title=counted(
            "{ref}: announce it to {count} person?",
            "{ref}: announce it to {count} people?",
            len(people),
            ref=ref,
        ),
        lines=(incident.report.title, labelled(_("Sent to"), lists)),
        buttons=(
            button(_("Announce"), f"announce {ref} yes"),
            button(_("Do not announce"), f"announce {ref} no"),
        ),
    )
    await open_decisions.ask(
        turn, incident, Need.ANNOUNCEMENT, brief, await lookup.in_command(turn, incident)
    )


async def announce(call: Call, args: Arguments) -> None:
    situation = await lookup.named(call, args, "announce")
    if situation is None:
        return
    incident = situation.incident
    if made := await call.store.roll_calls.get(subject_of(incident)):
        await call.reply(await roll_call.tally(call, made), privately=True)
        return
    await incident_rules.COMMAND.require(call, incident)
    answer = args.word()
    if answer == "no":
        await open_decisions.settle(call, incident, Need.ANNOUNCEMENT, call.person)
        await call.did("not announced", incident.ref, args.rest)
        await call.say(
            _("{ref} was not announced. You can still announce it later.", ref=incident.ref)
        )
    elif call.event.pressed and answer != "yes":  # from the card, where it does not say "send"
        approve = button(_("Announce"), f"announce {incident.ref} yes")
        await call.say(*await _facts(call, situation), ref=incident.ref, buttons=[approve])
    else:
        await _announce(call, situation)


async def _facts(turn: Turn, situation: Situation) -> list[Text]:
    incident = situation.incident
    news = await turn.store.incidents.news(incident.news_ref)
    lines: list[Text] = [incident.title, *news_handler.describe(incident.report.but(source=None))]
    if news and news.confirmed_by:
        lines.append(labelled(_("Confirmed with"), SOURCE_NAMES[news.confirmed_by]))
    if situation.level is not None:
        lines += await wording.level_lines(turn, situation)
    return lines + ([incident.report.details] if incident.report.details else [])


async def _announce(call: Call, situation: Situation) -> None:
    incident = situation.incident
    people = sending.without(await _recipients(call, incident), call.person)
    if not people:
        raise Refusal(_("The plan lists nobody to announce this hazard to."))
    await call.did("announced", incident.ref)
    await notices.issue(call, incident)
    await open_decisions.settle(call, incident, Need.ANNOUNCEMENT, call.person)
    await checklist.tick(call, incident.ref, level_tasks.ALERT_ISSUED, call.person)
    title, *facts = await _facts(call, situation)
    heading, sign_off = _("📣 Confirmed news"), approval.signed(call)
    message = compose(Kind.ANNOUNCEMENT, strong(heading), title, *facts, sign_off, ref=incident.ref)
    await roll_call.start(
        call, with_receipts(incident, message, _("Announcement"), call.person), people
    )

    # The formal written notice, for official correspondence.
    notice = Paper(
        title=heading, subtitle=title, sections=(Section(lines=facts),), sign_off=sign_off
    )
    lists = map(call.plan.name_of, call.plan.incidents.announced_to(incident.report.hazard))
    file = approval.printed(call, f"{incident.ref}-notice", notice, incident.ref, to=list(lists))
    caption = _("The written notice, for the file")
    await approval.send_file(call, replace(file, caption=caption), people=[call.person])
    await reports.offer_statement(
        call, situation, await reports.draft(call, situation, ReportKind.STATEMENT)
    )
    await progress.follow(call, situation)


async def announce_again(turn: Turn, situation: Situation, heading: Text) -> list[Person]:
    """Returns who was told. What was never announced waits for the commander, as before."""
    incident = situation.incident
    made = await turn.store.roll_calls.get(subject_of(incident))
    if made is None:
        await ask_for_approval(turn, situation)
        return []
    lines = (strong(heading), *await _facts(turn, situation))
    people = await _recipients(turn, incident)
    again = made.but(message=made.message.but(lines=lines), chased=True)
    await roll_call.start(turn, again, people)
    return people


PARTS = (
    Command("announce", announce, _("Announce an incident, or see who has it"), Permission.MANAGE),
)
