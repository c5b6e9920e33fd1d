"""What happens when a message arrives, or cannot."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass

from domain.messages import Kind, compose
from domain.messaging import webhooks
from domain.messaging.deliveries import Delivery
from domain.messaging.fallback import Route
from domain.messaging.platforms import platform_name
from domain.people.members import Role
from domain.text import Text, _, dotted, labelled, typed
from handlers.core import audiences
from handlers.core.context import Turn
from handlers.messaging import sending
from storage.people import STOPPED


@dataclass(frozen=True)
class Undelivered:
    """Run when a copy of a card has been given up. `bounced` says that its whole chat failed."""

    react: Callable[[Turn, Delivery, bool], Awaitable[None]]


@dataclass(frozen=True)
class Delivered:
    """Run when a copy of a card has first arrived."""

    react: Callable[[Turn, Delivery], Awaitable[None]]


async def arrived(turn: Turn, delivery: Delivery) -> None:
    """Every message is tried, so a room or a person that is back is noticed at once."""
    chat = delivery.address.chat
    if chat.shared:
        await turn.store.rooms.set_broken(chat, False)
    elif await turn.store.people.set_unreachable(chat.platform, chat.id, False):
        await turn.roster_changed()
    for each in turn.procedures.all(Delivered) if delivery.post.card and not delivery.pages else ():
        await each.react(turn, delivery)


async def bounced(turn: Turn, delivery: Delivery, reason: str) -> None:
    """The chat takes no messages: blocked, deleted, archived, or the bot was removed."""
    await _give_up(turn, delivery, reason)
    address, chat = delivery.address, delivery.address.chat
    if chat.shared and address.room and await turn.store.rooms.set_broken(chat, True):
        await _room_is_broken(turn, delivery, address.room, reason)
    is_lost = not chat.shared and await turn.store.people.set_unreachable(
        chat.platform, chat.id, True
    )
    await _react(turn, delivery, bounced=True)
    if is_lost:
        name = await turn.store.people.name_of(address.person_id)
        news = _(
            "⚠️ {name} cannot be reached on {platform} ({reason}).",
            name=name,
            platform=platform_name(chat.platform),
            reason=reason,
        )
        await tell_admins(turn, news)
        await turn.roster_changed()


async def rejected(turn: Turn, delivery: Delivery, reason: str) -> None:
    """The platform refused this one message."""
    await _give_up(turn, delivery, reason)
    await _react(turn, delivery, bounced=False)
    if delivery.kind is not Kind.FAULT:
        news = _(
            "⚠️ {platform} refused a message about {ref} ({reason}).",
            platform=platform_name(delivery.address.chat.platform),
            ref=delivery.post.message.ref or "—",
            reason=reason,
        )
        await tell_admins(turn, news, await _addressee(turn, delivery))


async def struggling(turn: Turn, delivery: Delivery) -> None:
    """A provider of SMS, voice or e-mail gives no reason, so the address may be wrong."""
    platform = delivery.address.chat.platform
    if platform in set(Route):
        news = _(
            "⚠️ {platform} has not taken a page about {ref}. It is being tried again.",
            platform=platform_name(platform),
            ref=delivery.post.message.ref or "—",
        )
        await tell_admins(turn, news, await _addressee(turn, delivery))


async def _addressee(turn: Turn, delivery: Delivery) -> Text:
    address = delivery.address
    if address.chat.shared or address.person_id is None:
        return labelled(_("Addressed to"), turn.plan.name_of(address.room) if address.room else "—")
    number = address.chat.id if address.chat.platform in set(Route) else None
    name = await turn.store.people.name_of(address.person_id)
    return labelled(_("Addressed to"), dotted(name, number))


async def unsendable(turn: Turn, delivery_id: int, reason: str) -> None:
    """It could not be read or worded."""
    try:
        delivery = await turn.store.outbox.get(delivery_id)
    except ValueError:
        ref = await turn.store.outbox.set_aside(delivery_id, reason)
        await turn.record("undelivered", ref or "", None, f"unreadable: {reason}")
        await tell_admins(
            turn, _("⚠️ A stored message about {ref} is damaged, and was not sent.", ref=ref or "—")
        )
    else:
        await rejected(turn, delivery, reason)


async def locked_out(turn: Turn, platform: str, reason: str) -> None:
    await platform_has_stopped(turn, platform, _why_locked_out(platform, reason))


def _why_locked_out(platform: str, reason: str) -> Text:
    if platform == webhooks.PLATFORM:
        return _(
            "⚠️ A webhook's receiver refuses us ({reason}). Check its address and {name}.",
            reason=reason,
            name="OPSROOM_WEBHOOK_SECRET",
        )
    return _(
        "⚠️ {platform} refuses the bot's token ({reason}). Its messages wait until that is mended.",
        platform=platform_name(platform),
        reason=reason,
    )


async def platform_has_stopped(turn: Turn, platform: str, *why: Text) -> None:
    """Its people then count as unreachable, so that pages go to others at once."""
    stopped = await turn.store.people.stopped_platforms()
    await turn.store.settings.put(STOPPED, " ".join(sorted({*stopped, platform})))
    await tell_admins(turn, *why)
    if platform not in stopped:
        await turn.roster_changed()


async def platform_runs(turn: Turn, platform: str) -> None:
    stopped = await turn.store.people.stopped_platforms()
    if platform in stopped:
        await turn.store.settings.put(STOPPED, " ".join(sorted(stopped - {platform})))
        await turn.roster_changed()


async def tell_admins(turn: Turn, *lines: Text, also: int | None = None) -> None:
    people = turn.store.people
    admins = await people.present(await people.with_role(Role.ADMIN))
    managers = [] if await people.reachable(admins) else await audiences.managers(turn)
    recipients = admins + managers + await people.by_ids([also])
    await sending.send(turn, compose(Kind.FAULT, *lines), people=recipients)


async def _give_up(turn: Turn, delivery: Delivery, reason: str) -> None:
    await turn.store.outbox.record_failure(delivery, reason)
    address = delivery.address
    detail = f"{address.chat.platform} {address.chat.id}: {reason}"
    await turn.record("undelivered", delivery.post.message.ref or "", None, detail)
    is_reply = address.person_id is not None
    if address.room and not is_reply and not delivery.pages:
        # Under the same post, so that those who have it already do not get it again.
        addresses = await sending.addresses_of(
            turn, await audiences.stand_ins_for(turn, address.room)
        )
        await turn.store.outbox.add(delivery.post, addresses, turn.now)


async def _react(turn: Turn, delivery: Delivery, *, bounced: bool) -> None:
    for each in turn.procedures.all(Undelivered) if delivery.post.card else ():
        await each.react(turn, delivery, bounced)


async def _room_is_broken(turn: Turn, delivery: Delivery, room: str, reason: str) -> None:
    news = _(
        "⚠️ The bot cannot post in {room} on {platform} ({reason}).",
        room=turn.plan.name_of(room),
        platform=platform_name(delivery.address.chat.platform),
        reason=reason,
    )
    remedy = _(
        "Its people get its messages directly. Add the bot back, or send {command} in a new chat.",
        command=typed(f"bind {room}"),
    )
    await tell_admins(turn, news, remedy, also=delivery.address.person_id)
