"""Every procedure's parts, in the order in which the help lists them."""

from types import ModuleType

from domain.plan.schema import Plan
from domain.plan.sections import Feature
from handlers.alarms import (
    closing,
    faults,
    live_location,
    patrols,
    register,
    response,
    sos,
    trials,
    unit_commands,
    units,
)
from handlers.conversation import (
    attachments,
    card_replies,
    edits,
    help_pages,
    menu,
    plain_messages,
    todo,
    unfinished,
    waiting_messages,
)
from handlers.core.hooks import Dialog, Part, Procedures
from handlers.feed_alerts import intake
from handlers.forms import dialog_steps, dialogs, silence, typed_answers
from handlers.forms import replanning as open_dialogs
from handlers.headquarters import (
    alert_state,
    bulletins,
    decisions,
    lessons,
    open_problems,
    picture,
    relocation,
    search,
)
from handlers.hospital import (
    calling,
    cards,
    current,
    live_card,
    no_shows,
    paging,
    relieving,
    replies,
    resources,
    stand_down,
    triage,
    vacancies,
)
from handlers.incident import (
    after_action,
    announcement,
    assessment,
    capacity,
    card,
    command,
    confirmation,
    contributions,
    declaration,
    ending,
    levels,
    news,
    reporting,
    reports,
    retraction,
    rounds,
    tasks,
    totals,
    waiting_for,
)
from handlers.incident import replanning as open_incidents
from handlers.items import (
    acknowledging,
    escalation,
    holders,
    item_actions,
    item_lists,
    item_notes,
    item_tasks,
    moving,
    new_items,
)
from handlers.meetings import forum_changes, forums, raising
from handlers.meetings import replanning as meeting_times
from handlers.messaging import fallback, typed_buttons
from handlers.people import (
    access_keys,
    browsers,
    demotion,
    erasure,
    invitations,
    joining,
    members,
    rooms,
    roster,
)
from handlers.people import replanning as memberships
from handlers.registers import importing
from handlers.reports import report_rounds, report_taking
from handlers.roll_calls import receipts, roll_call, unanswered
from handlers.rota import cover, handover, rotations, shift_changes
from handlers.rota import replanning as shift_times
from handlers.status import ringing

_FIRST = (
    *(todo, item_tasks, waiting_for, unanswered),
    *(news, confirmation, new_items, item_lists, acknowledging, item_actions, escalation, holders),
    *(card, assessment, announcement, declaration, levels, totals, command, rounds, tasks),
    *(contributions, reporting, reports, ending, retraction, after_action, capacity),
)
_LAST = (
    *(joining, invitations, access_keys, members, erasure, rooms, roster, browsers, ringing),
    *(roll_call, receipts, dialog_steps, dialogs, silence, plain_messages, menu, intake, fallback),
    *(help_pages, typed_buttons, typed_answers, importing, attachments),
    *(unfinished, waiting_messages, edits, card_replies, item_notes, demotion),
    *(open_dialogs, moving, memberships, open_incidents),
)


def _parts_of(*modules: ModuleType) -> tuple[Part, ...]:
    return tuple(part for module in modules for part in module.PARTS)


_MEETINGS = (*forum_changes.PARTS, *forums.PARTS, *meeting_times.PARTS)
_SWITCHED: dict[Feature, tuple[Part, ...]] = {
    Feature.FORUMS: (*_MEETINGS, *raising.PARTS),
    Feature.MEETINGS: _MEETINGS,
    Feature.ROTA: _parts_of(rotations, cover, shift_changes, shift_times),
    Feature.HANDOVER: handover.PARTS,
    Feature.REPORTS: (
        *report_taking.PARTS,
        *report_rounds.PARTS,
        *alert_state.PARTS,
        *bulletins.INITIAL_PARTS,
        bulletins.RELEASE,
    ),
    Feature.PICTURE: (*picture.PARTS, *bulletins.PARTS, bulletins.RELEASE),
    Feature.OPEN_PROBLEMS: open_problems.PARTS,
    Feature.SEARCH: search.PARTS,
    Feature.DECISIONS: decisions.PARTS,
    Feature.LESSONS: lessons.PARTS,
    Feature.RELOCATION: relocation.PARTS,
    Feature.CALLOUT: _parts_of(
        calling,
        replies,
        live_card,
        cards,
        triage,
        resources,
        stand_down,
        paging,
        vacancies,
        relieving,
        no_shows,
        current,
    ),
    Feature.ALARMS: _parts_of(
        *(sos, live_location, response, patrols, closing),
        *(unit_commands, register, faults, trials, units),
    ),
}


def procedures_for(plan: Plan) -> Procedures:
    """A procedure that is off keeps its dialogs, so that one left open can still be cancelled."""
    switched = [
        part
        for feature, parts in _SWITCHED.items()
        for part in parts
        if plan.runs(feature) or isinstance(part, Dialog)
    ]
    return Procedures([*_parts_of(*_FIRST), *switched, *_parts_of(*_LAST)])
