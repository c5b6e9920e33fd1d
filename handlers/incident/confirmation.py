"""Ruling on news: confirmed from a source that counts, false, or a duplicate."""

from domain.figures import UNKNOWN
from domain.forms import Answer, Draft, Form, Question, chosen
from domain.incident.news import SOURCE_NAMES, News, Source, Verdict
from domain.incident.records import Incident
from domain.messages import Kind, button, compose, strong
from domain.people.members import Permission
from domain.refusals import no_such
from domain.text import Refusal, Text, _, dotted, typed
from handlers.core import commands
from handlers.core.context import Call, Turn
from handlers.core.hooks import Command, Dialog
from handlers.forms import dialogs
from handlers.forms.fields import Choice, yes_or_no
from handlers.incident import lookup, opening, worsening
from handlers.incident import news as news_handler
from handlers.items import escalation
from handlers.messaging import sending
from locales.arguments import Arguments
from locales.words import Word

_STAYS_UNCONFIRMED = _("The news stays unconfirmed until another source confirms it.")


async def _pending_news(call: Call, args: Arguments, command: str) -> News | None:
    """The news that the command names. Where it names none, offers a choice."""
    if ref := args.ref():
        return await _pending(call, ref, even_if_false=command == "confirm")
    waiting = await call.store.incidents.unconfirmed_news()
    if not waiting:
        raise Refusal(_("No news is waiting for confirmation."))
    buttons = [button(dotted(n.ref, n.report.title), f"{command} {n.ref}") for n in waiting[-20:]]
    await call.say(_("Which news?"), buttons=buttons)
    return None


async def _pending(turn: Turn, ref: str, *, even_if_false: bool) -> News:
    news = await turn.store.incidents.news(ref)
    if news is None:
        raise no_such(ref, "confirm")
    is_dismissed = news.verdict in (Verdict.FALSE, Verdict.WITHDRAWN) and not news.incident_ref
    if news.verdict and not (even_if_false and is_dismissed):
        raise Refusal(await verdict_text(turn, news))
    return news


async def verdict_text(turn: Turn, news: News) -> Text:
    if news.verdict is Verdict.WITHDRAWN:
        return news_handler.withdrawn(news)
    name = await turn.store.people.name_of(news.judge_id)
    if news.verdict is Verdict.FALSE:
        return _("{name} found {ref} to be false.", name=name, ref=news.ref)
    incident = news.incident_ref or ""
    if news.confirmed_by is None:
        return _("{name} added {ref} to {incident}.", name=name, ref=news.ref, incident=incident)
    return _(
        "{name} confirmed {ref} as {incident}. Source: {source}",
        name=name,
        ref=news.ref,
        incident=incident,
        source=SOURCE_NAMES[news.confirmed_by],
    )


async def confirm(call: Call, args: Arguments) -> None:
    news = await _pending_news(call, args, "confirm")
    if news is None:
        return
    known: dict[str, Answer] = {}
    if args:
        known["source"] = _SOURCES.read(args.rest)
        _check_source(known["source"])
    if known or not await dialogs.resume(call, CONFIRMATION, news.ref):
        await dialogs.start(call, CONFIRMATION, news.ref, known)


_SOURCES = Choice(
    {source: name for source, name in SOURCE_NAMES.items() if source.can_confirm},
    unlisted={source: name for source, name in SOURCE_NAMES.items() if not source.can_confirm},
)


def _check_source(answer: Answer) -> None:
    if answer in (chosen(Source.MEDIA), chosen(Source.SOCIAL)):
        raise Refusal(_("Mass media, news sites and social media cannot confirm news."))


async def _form(turn: Turn, draft: Draft) -> Form:
    questions = [
        Question(
            "source",
            _("Source"),
            _("Who confirmed it to you?"),
            _SOURCES,
            hint=_("The best source is first. Media and social media do not count."),
            check=lambda answer, _draft: _check_source(answer),
        ),
        Question(
            "own-area",
            _("In the unit's own area"),
            _("Is the hazard in that health unit or in its own area?"),
            yes_or_no(),
            applies=lambda draft: draft.choice("source", Source) is Source.HEALTH_UNIT,
        ),
    ]
    return Form(_("Confirming {ref}", ref=draft.subject), questions, reviewed=False)


async def _submit(call: Call, draft: Draft) -> None:
    try:
        source = _confirming_source(draft)
    except Refusal as refusal:
        # Not raised, which would reopen a dialog that can no longer succeed.
        await call.reply(compose(Kind.REFUSAL, *refusal.reasons, ref=draft.subject))
        return
    news = await _pending(call, draft.subject, even_if_false=True)
    incident = await opening.create(call, news)
    news = news.but(verdict=Verdict.CONFIRMED, confirmed_by=source, incident_ref=incident.ref)
    await _rule(call, news)
    await opening.set_going(call, incident)


def _confirming_source(draft: Draft) -> Source:
    source = draft.choice("source", Source)
    if source is None:
        raise Refusal(_("News cannot be confirmed without a source."), _STAYS_UNCONFIRMED)
    if draft.answers.get("own-area") in (chosen(Word.NO), UNKNOWN):
        reason = _("A health unit can only confirm a hazard in its own area.")
        raise Refusal(reason, _STAYS_UNCONFIRMED)
    return source


async def mark_false(call: Call, args: Arguments) -> None:
    ref = Arguments(args.rest).ref("INC", "NEWS") or ""
    named = await call.store.incidents.news(ref)
    if ref.startswith("INC") or (named and named.verdict is Verdict.CONFIRMED):
        await commands.run(call, "retract", args.rest)
        return
    news = await _pending_news(call, args, "false")
    if news is None:
        return
    if call.event.pressed and args.word() != "yes":
        # It sits beside Confirm, and a slip of the thumb would bury real news.
        question = _("Close {ref} as false?", ref=news.ref)
        sure = button(_("Yes, it is false"), f"false {news.ref} yes")
        await call.say(question, news.report.title, ref=news.ref, buttons=[sure])
        return
    await _rule(call, news.but(verdict=Verdict.FALSE), args.rest)


async def mark_duplicate(call: Call, args: Arguments) -> None:
    news = await _pending_news(call, args, "duplicate")
    if news is None:
        return
    incidents = await call.store.incidents.ongoing()
    if not incidents:
        raise Refusal(_("No incident is open."))
    ref = args.ref()
    if ref not in {incident.ref for incident in incidents}:
        buttons = [button(i.title, f"duplicate {news.ref} {i.ref}") for i in incidents[:20]]
        question = _("Which incident is {ref} about?", ref=news.ref)
        await call.say(question, ref=news.ref, buttons=buttons)
        return
    await _rule(call, news.but(verdict=Verdict.DUPLICATE, incident_ref=ref))
    situation = await lookup.load(call, news.ref)
    warning = _if_stronger(situation.incident, news)
    situation = await opening.join(call, situation, news)
    heading = _("More news of {title}", title=situation.incident.title)
    told = (news.report.title, *news_handler.describe(news.report), news.report.details or None)
    message = compose(Kind.NEWS, strong(heading), *told, *warning, ref=situation.incident.ref)
    if warning:
        await call.say(*warning, ref=situation.incident.ref)
    commanders = await lookup.in_command(call, situation.incident)
    await sending.send(call, message, people=sending.without(commanders, call.person))


def _if_stronger(incident: Incident, news: News) -> list[Text]:
    """A manager has ruled that it is the same quake, so the incident takes the higher figure."""
    magnitude = worsening.higher_magnitude(incident, news)
    if magnitude is None:
        return []
    raised = _(
        "⚠️ {ref} now has the higher magnitude, {magnitude}. If that is wrong: {command}",
        ref=incident.ref,
        magnitude=magnitude,
        command=typed(f"assess {incident.ref} magnitude {incident.report.magnitude or '…'}"),
    )
    return [raised]


async def _rule(call: Call, news: News, note: str = "") -> None:
    news = news.but(judge_id=call.person.id, judged_at=call.now)
    await call.store.incidents.save_news(news)
    await dialogs.close_about(call, news.ref)
    await call.did(str(news.verdict), news.ref, news.confirmed_by or news.incident_ref or note)
    verdict = await verdict_text(call, news)
    if item := await call.store.items.get(news.ref):
        settled = item.but(brief=news_handler.brief(news, verdict))
        await escalation.resolve(call, settled, call.person, note)
    # False news is taken back from all who saw it, by a new message, since an edit does not ring.
    told = await call.store.outbox.told_about([news.ref]) if news.verdict is Verdict.FALSE else []
    people = await call.store.people.by_ids([news.reporter_id, *(each.person_id for each in told)])
    kind = Kind.RETRACTION if told else Kind.NOTICE
    message = compose(kind, verdict, news.report.title, note or None, ref=news.ref)
    rooms = sorted({each.room for each in told if each.room})
    await sending.send(call, message, people=sending.without(people, call.person), rooms=rooms)
    await call.say(verdict, ref=news.ref)


CONFIRMATION = Dialog("confirm", _form, _submit, Permission.MANAGE)

PARTS = (
    Command("confirm", confirm, _("Confirm news"), Permission.MANAGE),
    Command("false", mark_false, _("Close news as false"), Permission.MANAGE),
    Command("duplicate", mark_duplicate, _("Add news to an open incident"), Permission.MANAGE),
    CONFIRMATION,
)
