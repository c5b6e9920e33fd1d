"""Many messages of one kind, waiting for one chat, go as one."""

from domain.messages import Button, Kind, Message, button, compose, strong
from domain.messaging.deliveries import Delivery
from domain.text import _, counted, typed
from storage.outbox import Outbox

FEWEST = 4
MOST = 20


async def gather(outbox: Outbox, delivery: Delivery) -> tuple[list[Delivery], Message]:
    """The deliveries that travel with this one, and what they say together."""
    bundle_id = delivery.bundle_id
    if bundle_id is None and delivery.post.message.summary and not delivery.pages:
        alike = await outbox.like(delivery, MOST)
        if len(alike) >= FEWEST:
            bundle_id = await outbox.tie(alike)
    if bundle_id is None:
        return [delivery], delivery.post.message
    members = await outbox.bundle(bundle_id)
    return members, _bundled(bundle_id, members)


async def as_shown(outbox: Outbox, delivery: Delivery) -> Message:
    if delivery.bundle_id is None:
        return delivery.post.message
    return _bundled(delivery.bundle_id, await outbox.bundle(delivery.bundle_id) or [delivery])


def _bundled(bundle_id: int, members: list[Delivery]) -> Message:
    messages = [each.post.message for each in members]
    summaries = [each.summary for each in messages if each.summary]
    buttons: list[Button] = [each.button for each in summaries if each.button]
    heading = counted("{count} new item", "{count} new items", len(members))
    if members[0].kind is Kind.ESCALATION:
        heading = counted(
            "{count} item has gone to the operations room",
            "{count} items have gone to the operations room",
            len(members),
        )
        if any(each.command.startswith("ack ") for each in buttons):
            buttons.insert(0, button(_("Acknowledge all of these"), f"ack all {bundle_id}"))
    return compose(
        members[0].kind,
        strong(heading),
        *(each.line for each in summaries),
        _("For the full text of one: {example}", example=typed(f"show {messages[0].ref}")),
        buttons=buttons,
    )
