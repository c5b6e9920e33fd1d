"""Every procedure's parts, in the order in which the help lists them."""

from types import ModuleType

from domain.plan.schema import Plan
from domain.plan.sections import Feature
from handlers import (
    confirmation,
    forgetting,
    forum_changes,
    forums,
    invitations,
    joining,
    menu,
    news,
    passes,
    people,
    remarks,
    rooms,
    roster,
)
from handlers.alarms import closing, faults, register, response, sos, trials, unit_commands
from handlers.alerts import intake
from handlers.core.hooks import Dialog, Part, Procedures
from handlers.forms import dialog_steps, dialogs
from handlers.hospital import (
    calling,
    cards,
    live_card,
    paging,
    replies,
    resources,
    stand_down,
    triage,
)
from handlers.hq import (
    alert,
    bulletins,
    cover,
    decisions,
    handover,
    lessons,
    open_problems,
    picture,
    relocation,
    report_rounds,
    report_taking,
    rota,
    search,
    shift_changes,
)
from handlers.incident import (
    after_action,
    announcement,
    assessment,
    capacity,
    card,
    command,
    contributions,
    declaration,
    ending,
    levels,
    reporting,
    reports,
    retraction,
    rounds,
    tasks,
    totals,
)
from handlers.items import escalation, item_actions, item_lists, new_items
from handlers.messaging import fallback
from handlers.roll_calls import receipts, roll_call

_FIRST = (
    *(news, confirmation, new_items, item_lists, item_actions, escalation),
    *(card, assessment, announcement, declaration, levels, totals, command, rounds, tasks),
    *(contributions, reporting, reports, ending, retraction, after_action, capacity),
)
_LAST = (
    *(joining, invitations, passes, people, forgetting, rooms, roster),
    *(roll_call, receipts, dialog_steps, dialogs, remarks, menu, intake, fallback),
)


def _parts_of(*modules: ModuleType) -> tuple[Part, ...]:
    return tuple(part for module in modules for part in module.PARTS)


_MEETINGS = (*forum_changes.PARTS, *forums.PARTS)
_SWITCHED: dict[Feature, tuple[Part, ...]] = {
    Feature.FORUMS: (*_MEETINGS, new_items.RAISE),
    Feature.MEETINGS: _MEETINGS,
    Feature.ROTA: (*rota.PARTS, *cover.PARTS, *shift_changes.PARTS),
    Feature.HANDOVER: handover.PARTS,
    Feature.REPORTS: (
        *report_taking.PARTS,
        *report_rounds.PARTS,
        *alert.PARTS,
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
        calling, replies, live_card, cards, triage, resources, stand_down, paging
    ),
    Feature.ALARMS: _parts_of(sos, response, closing, unit_commands, register, faults, trials),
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
