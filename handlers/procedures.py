"""Every command, dialog and timer, in the order in which the help lists them."""

from handlers import (
    assessment,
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
    rooms,
    roster,
)
from handlers.turn import Procedures

PROCEDURES = Procedures(
    [
        *news.PARTS,
        *confirmation.PARTS,
        *assessment.PARTS,
        *new_items.PARTS,
        *item_lists.PARTS,
        *items.PARTS,
        *escalation.PARTS,
        *forum_changes.PARTS,
        *forums.PARTS,
        *dialog_steps.PARTS,
        *dialogs.PARTS,
        *remarks.PARTS,
        *joining.PARTS,
        *invitations.PARTS,
        *people.PARTS,
        *rooms.PARTS,
        *roster.PARTS,
        *menu.PARTS,
    ]
)
