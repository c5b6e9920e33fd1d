"""Taking back confirmed news that has proved false, from everyone who got it."""

from domain.incident.news import Verdict
from domain.incident.situation import Situation
from domain.messages import Kind, compose, strong
from domain.people.members import Permission
from domain.reports.papers import ReportKind
from domain.text import Text, _
from handlers.core import commands
from handlers.core.context import Call
from handlers.core.hooks import Command
from handlers.core.policy import incident_rules
from handlers.feed_alerts import notices
from handlers.incident import announcement, card, ending, lookup
from handlers.items import belonging
from handlers.messaging import sending
from handlers.roll_calls import roll_call
from locales.arguments import Arguments


async def retract(call: Call, args: Arguments) -> None:
    situation = await lookup.named(call, args, "retract")
    if situation is None:
        return
    incident = situation.incident
    await incident_rules.require_end(call, incident)
    if args.peek() == "yes":
        args.word()
        await _retract(call, situation, args.rest)
        return
    question = _(
        "Retract {title} as false? Everyone who got it is told, and it cannot be undone.",
        title=incident.title,
    )
    choice: dict[str, Text] = {f"retract {incident.ref} yes": _("Yes, it is false")}
    await call.say(
        question, ref=incident.ref, buttons=await commands.buttons_with(call, args.rest, choice)
    )


async def _retract(call: Call, situation: Situation, note: str) -> None:
    store, ref = call.store, situation.incident.ref
    await ending.stop_everything(call, situation.incident)
    news = await store.incidents.news_of(ref)
    refs = [ref, *(each.ref for each in news)]
    await store.outbox.withdraw_about(refs)
    told = await store.outbox.told_about(refs)
    for each in news:
        await store.incidents.save_news(each.but(verdict=Verdict.FALSE, judge_id=call.person.id))
    announced = announcement.subject_of(situation.incident)
    situation = await lookup.save(call, situation.incident.but(ended_at=call.now, retracted=True))
    await call.did("retracted", ref, note)
    await notices.follow(call, situation.incident)

    was_public = await store.reports.latest(ref, ReportKind.STATEMENT, approved=True)
    message = compose(
        Kind.RETRACTION,
        strong(_("❌ Retracted: the news was false.")),
        situation.incident.title,
        note or None,
        _("Stop what you were doing about it, and tell anyone you passed it to."),
        _("A public statement was approved, so it needs a public correction.")
        if was_public
        else None,
        _("Retracted by {name}, {time}", name=call.person.name, time=call.now),
        ref=ref,
    )
    await roll_call.supersede(call, announced, message)
    for each in news:
        await store.outbox.refresh(each.ref, message)
    await card.refresh(call, situation)
    await belonging.release_from(call, situation.incident)
    # Those on the list who were never reached may have been phoned, so they are asked too.
    listed_ids = [entry.person_id for entry in await store.roll_calls.entries(announced)]
    people = await store.people.by_ids([*(each.person_id for each in told), *listed_ids])
    receipts = announcement.with_receipts(situation.incident, message, _("Retraction"), call.person)
    rooms = dict.fromkeys(each.room for each in told if each.room)
    await roll_call.start(call, receipts, sending.without(people, call.person), rooms)
    await call.say(_("{ref} has been retracted.", ref=ref), ref=ref)


PARTS = (Command("retract", retract, _("Retract an incident as false"), Permission.MANAGE),)
