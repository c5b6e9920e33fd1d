"""The alert state. C or D asks every body for its initial report, set against its standards."""

from datetime import timedelta

from domain.messages import Kind, button, compose, strong
from domain.people.members import OPS_ROOM, Permission
from domain.plan.schema import INITIAL_REPORT
from domain.refusals import not_a_choice
from domain.reports.papers import Section
from domain.reports.submissions import Return
from domain.text import Moment, Text, _, counted, dotted, labelled
from handlers.core import audiences
from handlers.core.context import Call, Turn
from handlers.core.hooks import Command
from handlers.messaging import sending
from handlers.reports import report_forms, report_rounds
from locales.arguments import Arguments

STATE = "alert state"
STATES, HIGH = "ABCD", "CD"
MERGED_DUE = "initial-report-merged"
MERGED_DRAFTED_AFTER = timedelta(hours=11)  # it must go within twelve


async def alert(call: Call, args: Arguments) -> None:
    before, state = await call.store.settings.get(STATE) or "A", args.word().upper()
    if state and state not in list(STATES):
        raise not_a_choice(state, STATES)
    if state in ("", before):
        buttons = [button(each, f"alert {each}") for each in STATES if each != before]
        hint = _("C or D asks every institution for its initial report.")
        await call.say(labelled(_("Alert state"), before), hint, buttons=buttons)
        return
    await call.store.settings.put(STATE, state)
    await call.did("alert", "", state)
    news = compose(
        Kind.NOTICE,
        strong(labelled(_("Alert state"), state)),
        dotted(call.person.name, Moment(at=call.now)),
    )
    bodies = await audiences.audience(call, call.plan.bodies)
    await sending.send(
        call,
        news,
        rooms=await sending.every_room(call),
        people=[call.person, *await audiences.managers(call), *bodies],
    )
    form = call.plan.reports.get(INITIAL_REPORT)
    if form and state in HIGH and state > before:
        due_at = call.now + timedelta(minutes=form.ask_minutes)
        asked = await report_rounds.ask(call, INITIAL_REPORT, due_at, everyone=before in HIGH)
        await call.store.deadlines.set(MERGED_DUE, "", call.now + MERGED_DRAFTED_AFTER)
        await call.say(asked_for(asked))


def asked_for(count: int) -> Text:
    return counted(
        "{count} institution has been asked.", "{count} institutions have been asked.", count
    )


def shortfalls(turn: Turn, given: Return) -> list[Text]:
    """A figure that was not given has not been shown to meet its standard."""
    labels = {each.key: each.label for each in report_forms.questions(turn, INITIAL_REPORT)}
    lines: list[Text] = []
    for key, standard in turn.plan.bodies[given.body].standards.items():
        figure = given.figure(key)
        if figure is None or figure.least < standard:
            shown = figure.text if figure else _("Unknown")
            lines.append(
                _(
                    "⚠️ {label}: {figure}, against a standard of {standard}",
                    label=labels[key],
                    figure=shown,
                    standard=standard,
                )
            )
    return lines


async def compare(turn: Turn, given: Return) -> None:
    if short := shortfalls(turn, given):
        heading = strong(report_rounds.title(turn, given.form, given.body))
        author = await turn.store.people.by_ids([given.author_id])
        await sending.send(
            turn, compose(Kind.RETURN, heading, *short), rooms=[OPS_ROOM], people=author
        )


async def merged(turn: Turn) -> list[Section]:
    standings = await report_rounds.standings(turn, INITIAL_REPORT)
    given = [each.last for each in standings if each.last and not each.is_owed]
    short = [
        (turn.plan.name_of(each.body), line) for each in given for line in shortfalls(turn, each)
    ]
    silent = [turn.plan.name_of(each.body) for each in standings if each.last not in given]
    return [
        Section(
            title=_("Below standard"),
            rows=tuple(short),
            lines=() if short else (_("None reported."),),
        ),
        Section(title=_("Not reported yet"), lines=tuple(silent) or (_("None reported."),)),
        *(
            Section(
                title=turn.plan.name_of(each.body),
                rows=tuple(report_forms.rows(turn, INITIAL_REPORT, each.answers)),
                in_chat=False,
            )
            for each in given
        ),
    ]


PARTS = (Command("alert", alert, _("Set the alert state, A to D"), Permission.MANAGE),)
