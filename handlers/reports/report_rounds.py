"""Asking the institutions for a report ahead of time, chasing the late ones, and raising them."""

from datetime import datetime, timedelta

from domain.items import OPERATIONS_DESK, Brief
from domain.messages import Kind, Line, button, compose, strong
from domain.people.members import OPS_ROOM, Permission, Person
from domain.plan.names import GROUP_NAMES
from domain.plan.schema import DEBRIEF, Plan
from domain.relations import About, Purpose, Relation, Topic
from domain.reports.papers import Section
from domain.reports.submissions import Return, Round, Standing
from domain.roll_calls import RollCall
from domain.schedule import Routine
from domain.text import Moment, Text, _, clock_time, counted, dotted, labelled, listed, spaced
from handlers.core.context import Call, Turn
from handlers.core.hooks import Briefer, Command, Daily, Scope, Timer
from handlers.core.policy import headquarters_rules
from handlers.items import decision_items
from handlers.reports import report_forms
from handlers.reports.report_forms import form_name
from handlers.roll_calls import roll_call
from locales.arguments import Arguments

LATE = "reports-late"
PAUSED = "paused reports"
SENT_JUST_BEFORE = timedelta(minutes=30)  # a report that came this long before the ask answers it
CHASE_STEPS = 3  # asked again, first deputy, second deputy
CHASING_DESK = "information"


async def standings(turn: Turn, form: str) -> list[Standing]:
    """Of the bodies that owe this form. A shipped body that has no people is not in use."""
    latest, asked = await turn.store.returns.latest(form), await turn.store.returns.round(form)
    oldest = turn.now - timedelta(hours=turn.plan.headquarters.stale_hours)
    is_daily = form in turn.plan.reports and len(turn.plan.reports[form].due) == 1
    oldest -= timedelta(hours=12 if is_daily else 0)
    found = []
    for key in turn.plan.bodies:
        if not turn.plan.may_send(key, form):
            continue
        if key in GROUP_NAMES and key not in latest and not await turn.store.people.in_group(key):
            continue
        last = latest.get(key)
        is_owed = asked is not None and (last is None or last.at < asked.counts_from)
        is_late = is_owed and asked is not None and asked.due_at <= turn.now
        found.append(
            Standing(form, key, last, is_owed, is_stale=last is None or is_late or last.at < oldest)
        )
    return found


def _routines(plan: Plan) -> list[Routine]:
    forms = plan.reports.items()
    return [Routine(key, form.due, timedelta(minutes=form.ask_minutes)) for key, form in forms]


async def _ask_as_planned(turn: Turn, form: str, due_at: datetime) -> None:
    if not await turn.store.settings.get(PAUSED):
        await ask(turn, form, due_at)


async def ask(turn: Turn, form: str, due_at: datetime, *, everyone: bool = False) -> int:
    """Returns how many bodies were asked. After downtime they still get time to answer."""
    chase = timedelta(minutes=turn.plan.roll_calls.chase_minutes)
    due_at = max(due_at, turn.now + chase)
    counts_from = turn.now if everyone else turn.now - SENT_JUST_BEFORE
    await turn.store.returns.save_round(Round(form=form, counts_from=counts_from, due_at=due_at))
    owing = [each for each in await standings(turn, form) if each.is_owed or everyone]
    for each in owing:
        people = await turn.store.people.in_group(each.body)
        await roll_call.start(turn, _request(turn, each, due_at), people, first_chase_at=due_at)
    if owing:
        await turn.store.deadlines.set(LATE, form, due_at + chase * CHASE_STEPS)
    return len(owing)


def _topic(form: str, body: str) -> Topic:
    return Purpose.REPORT.of(f"{form} {body}")


def title(turn: Turn, form: str, body: str) -> Text:
    return dotted(form_name(turn.plan, form), turn.plan.name_of(body))


def _request(turn: Turn, standing: Standing, due_at: datetime) -> RollCall:
    form, body, last = standing.form, standing.body, standing.last
    lines: list[Line] = [strong(title(turn, form, body)), labelled(_("Due"), due_at)]
    buttons = [button(_("Fill it in"), f"report {form} {body}")]
    if last and form != DEBRIEF:
        lines += [
            "",
            labelled(_("Last report"), last.at),
            *report_forms.lines(turn, form, last.answers),
        ]
        buttons = [
            button(_("No change"), f"report same {last.id}"),
            buttons[0].but(label=_("Update the figures")),
        ]
    return RollCall(
        subject=_topic(form, body).subject,
        topic=_topic(form, body),
        message=compose(Kind.REPORT_REQUEST, *lines, buttons=buttons),
        replies={},
        heading=title(turn, form, body),
        tally_kind=Kind.REPORT_REQUEST,
        watcher_ids=(),
        chased=True,
        reminder=_("⏰ This report is late."),
    )


async def note_return(turn: Turn, given: Return, author: Person | None) -> None:
    """One person's answer settles it for the whole body."""
    subject = _topic(given.form, given.body).subject
    name = author.name if author else None
    sent = dotted(title(turn, given.form, given.body), name, Moment(at=given.at))
    await roll_call.close(
        turn, subject, compose(Kind.REPORT_REQUEST, labelled(_("✅ Received"), sent))
    )
    if await decision_items.find(turn, _about_the_late(given.form)):
        await _list_the_late(turn, given.form, author, again=False)


def _about_the_late(form: str) -> list[Relation]:
    return [About.LATE_REPORTS.of(form)]


async def raise_the_late(turn: Turn, form: str) -> None:
    await _list_the_late(turn, form, None, again=True)


async def _list_the_late(turn: Turn, form: str, last_author: Person | None, *, again: bool) -> None:
    late = [each for each in await standings(turn, form) if each.is_owed]
    if not late or form not in turn.plan.reports:
        await decision_items.settle(turn, _about_the_late(form), last_author)
        return
    name = form_name(turn.plan, form)
    brief = Brief(
        title=counted(
            "{report}: {count} is late", "{report}: {count} are late", len(late), report=name
        ),
        lines=tuple([await _with_phones(turn, each.body) for each in late]),
    )
    desk = CHASING_DESK if CHASING_DESK in turn.plan.desks else OPERATIONS_DESK
    await decision_items.ask(
        turn, _about_the_late(form), brief, desk=desk, rooms=[desk, OPS_ROOM], again=again
    )


async def _with_phones(turn: Turn, body: str) -> Text:
    people = (await turn.store.people.in_group(body))[:2]
    contacts: list[Text] = [spaced(each.name, *each.contact.phones[:1]) for each in people]
    return dotted(turn.plan.name_of(body), *(contacts or [_("nobody to ask")]))


async def outstanding(turn: Turn, *, late_only: bool) -> list[Text]:
    lines: list[Text] = []
    for form in turn.plan.reports:
        asked = await turn.store.returns.round(form)
        if asked is None or (late_only and asked.due_at > turn.now):
            continue
        if owing := [
            turn.plan.name_of(each.body) for each in await standings(turn, form) if each.is_owed
        ]:
            label = dotted(
                form_name(turn.plan, form), _("due {time}", time=clock_time(asked.due_at))
            )
            lines.append(
                _("{label} ({count}): {names}", label=label, count=len(owing), names=listed(owing))
            )
    return lines


async def missing(call: Call, args: Arguments) -> None:
    """`/missing`, and for a manager `/missing pause` and `/missing resume`."""
    if (word := args.word()) in ("pause", "resume"):
        await headquarters_rules.PAUSE_REPORTS.require(call)
        await call.store.settings.put(PAUSED, "yes" if word == "pause" else "")
        await call.did(f"reports {word}d", "")
    is_paused = await call.store.settings.get(PAUSED)
    lines = await outstanding(call, late_only=False) or [
        _("Every report that was asked for is in.")
    ]
    switch = (
        button(_("Resume"), "missing resume") if is_paused else button(_("Pause"), "missing pause")
    )
    await call.say(
        strong(_("Not reported yet")),
        *lines,
        _("⏸ The periodic reports are paused.") if is_paused else None,
        buttons=[switch]
        if await headquarters_rules.PAUSE_REPORTS.allows(call, call.person)
        else [],
    )


async def _briefing(turn: Turn, scope: Scope) -> Section | None:
    lines = await outstanding(turn, late_only=False) if scope.is_general else []
    return Section(title=_("Not reported yet"), lines=tuple(lines))


PARTS = (
    Command("missing", missing, _("Who has not reported"), Permission.WATCH),
    Daily("reports-ask", _routines, _ask_as_planned),
    Timer(LATE, raise_the_late),
    Briefer(_briefing, order=30),
)
