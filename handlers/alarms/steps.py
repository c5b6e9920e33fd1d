"""The operator's checklist for an alarm."""

from domain.checklists import Checklist, Step
from domain.items import Item
from domain.messages import Kind, Message, button
from domain.people.members import Person
from domain.text import _, dotted
from handlers.checklists import checklist
from handlers.core.context import Call, Turn

PATROL_SENT, OTHERS_TOLD, SUMMARY_SENT = 2, 6, 9
STEPS = (
    Step(1, _("Call the site on the number in the alarm")),
    Step(PATROL_SENT, _("Send the patrol")),
    Step(3, _("Open the site's cameras")),
    Step(4, _("Gather the details, and classify the event")),
    Step(5, _("Call the police, the fire service or an ambulance as needed")),
    Step(
        OTHERS_TOLD, _("As needed, tell the security officer, the city's service line and managers")
    ),
    Step(7, _("Open nearby cameras, and link the recordings to the event")),
    Step(8, _("Give the picture to the incident manager, who says who else is told")),
    Step(SUMMARY_SENT, _("Close it, which sends the summary to management")),
)


def card_key(item: Item) -> str:
    return f"{item.ref} steps"


def owner(item: Item, operator: Person) -> checklist.Owner:
    async def refresh(turn: Turn) -> None:
        await turn.store.outbox.refresh(card_key(item), await card(turn, item, operator))

    return checklist.Owner(item.ref, dotted(item.ref, item.gist), refresh, "alarm", operator.id)


async def card(turn: Turn, item: Item, operator: Person) -> Message:
    listed = await checklist.card(
        turn, owner(item, operator), Checklist("alarm", _("Operator's steps"), STEPS)
    )
    tell = button(_("Tell security and managers"), f"alarm {item.ref} tell")
    return listed.but(kind=Kind.ALARM_STATUS, buttons=(*listed.buttons, tell))


async def tick(call: Call, item: Item, number: int) -> None:
    await checklist.tick(call, item.ref, number, call.person)
    await owner(item, call.person).refresh(call)
