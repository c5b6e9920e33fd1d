"""Every command, dialog and timer, in the order in which the help lists them."""

from handlers import (
    confirmation,
    dialog_steps,
    dialogs,
    escalation,
    forum_changes,
    forums,
    invitations,
    item_lists,
    items,
    joining,
    menu,
    new_items,
    news,
    people,
    remarks,
    roll_call,
    rooms,
    roster,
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
from handlers.turn import Procedures

_NEWS = (news, confirmation)
_INCIDENTS = (
    *(card, assessment, announcement, declaration, levels, totals, command, rounds, tasks),
    *(contributions, reporting, reports, ending, retraction, after_action, capacity),
)
_ITEMS = (new_items, item_lists, items, escalation)
_FORUMS = (forum_changes, forums, roll_call)
_TALKING = (dialog_steps, dialogs, remarks, menu)
_PEOPLE = (joining, invitations, people, rooms, roster)

PROCEDURES = Procedures(
    part
    for module in (*_NEWS, *_ITEMS, *_INCIDENTS, *_FORUMS, *_PEOPLE, *_TALKING)
    for part in module.PARTS
)
