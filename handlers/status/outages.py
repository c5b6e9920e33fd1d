"""After an outage, unanswered pages are asked again: a platform keeps a tap only for a moment."""

from datetime import datetime, timedelta

from domain.messages import RINGING
from domain.messaging.platforms import platform_name
from domain.text import Refusal, Text, _, spaced
from handlers.core.context import Turn
from handlers.items import escalation
from handlers.messaging import outcomes, sending
from handlers.messaging.outcomes import tell_admins

JUST_ASKED = timedelta(seconds=30)
RIVAL_REMEMBERED_FOR = timedelta(minutes=10)


async def ask_again(turn: Turn) -> None:
    """Not where a copy is still on its way, or an overdue deadline has just done it."""
    outbox, recently = turn.store.outbox, turn.now - JUST_ASKED
    for item in await turn.store.items.paging():
        if not await outbox.being_told(item.ref, item.page_kind, recently):
            await turn.store.deadlines.set(escalation.ITEM_DUE, item.ref, turn.now)
    preface = _("The bot was cut off for a while. If you had answered, please answer again.")
    for call in await turn.store.roll_calls.chased_since(turn.now - timedelta(days=1)):
        if call.message.kind in RINGING:
            told = await outbox.being_told(call.subject, call.message.kind, recently)
            silent = [e for e in await turn.store.roll_calls.entries(call.subject) if not e.reply]
            people = await turn.store.people.by_ids({each.person_id for each in silent} - told)
            again = call.message.but(lines=(preface, *call.message.lines))
            await sending.send(turn, again, people=people, card=call.subject)


async def platform_is_down(turn: Turn, platform: str, since: datetime) -> None:
    name = platform_name(platform)
    news = _(
        "⚠️ {platform} has been failing since {time}. Its messages wait.", platform=name, time=since
    )
    await tell_admins(turn, news)


async def platform_is_back(turn: Turn, platform: str) -> None:
    await tell_admins(turn, _("✅ {platform} works again.", platform=platform_name(platform)))


async def storage_is_back(turn: Turn, since: datetime) -> None:
    news = _(
        "⚠️ Nothing could be stored from {time} until now. Check the disk and the database.",
        time=since,
    )
    await tell_admins(turn, news)


async def has_a_rival(turn: Turn, platform: str) -> None:
    """The admins hear once for as long as it goes on."""
    if not await rival_is_active(turn, platform):
        await tell_admins(turn, spaced("⚠️", rival_news(platform)))
    await turn.store.settings.put(f"rival on {platform}", turn.now.isoformat())


async def rival_is_active(turn: Turn, platform: str) -> bool:
    seen = await turn.store.settings.get(f"rival on {platform}")
    return seen is not None and abs(turn.now - datetime.fromisoformat(seen)) < RIVAL_REMEMBERED_FOR


def rival_news(platform: str) -> Text:
    return _(
        "Another program is taking some of the bot's messages on {platform}. "
        "Stop it, or replace the token.",
        platform=platform_name(platform),
    )


async def has_connected(turn: Turn, platform: str) -> None:
    await turn.store.settings.put(f"has worked {platform}", "yes")
    await outcomes.platform_runs(turn, platform)


async def has_worked(turn: Turn, platform: str) -> bool:
    is_noted = await turn.store.settings.get(f"has worked {platform}")
    return bool(is_noted) or await turn.store.people.has_any_on(platform)


async def cannot_start(turn: Turn, platform: str, refusal: Refusal) -> None:
    """On a first start the operator is watching, and the refusal ends it. Later nobody may be."""
    if not await has_worked(turn, platform):
        raise refusal
    news = _(
        "⚠️ {platform} is not running. Everything else goes on.", platform=platform_name(platform)
    )
    await outcomes.platform_has_stopped(turn, platform, news, *refusal.reasons)


async def has_no_token(turn: Turn, platform: str, name: str) -> None:
    if await turn.store.people.has_any_on(platform):
        await cannot_start(turn, platform, Refusal(_("{name} is missing.", name=name)))
