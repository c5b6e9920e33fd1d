"""Slack's Home tab, which shows “Needs you”. It is drawn when it is opened, and after a press."""

import logging

import aiohttp
from slack_sdk.errors import SlackApiError

from bot.delivery.pages import paginate
from bot.slack import blocks
from bot.slack.channel import SlackChannel
from domain.events import Sender
from domain.messages import Kind, Line, compose
from domain.text import _
from handlers.conversation import todo
from handlers.core.context import Workspace
from handlers.core.strangers import NEEDS_INVITATION, language_for
from locales.writer import Writer

log = logging.getLogger(__name__)

_WHERE_THE_REST_IS = _("The whole answer is under Messages.")


async def publish(
    workspace: Workspace, channel: SlackChannel, sender: Sender, answer: str | None = None
) -> None:
    """`answer` is to a press there. The whole of it is among their messages."""
    async with workspace.turn(reading=True) as turn:
        person = await turn.store.people.by_account(sender)
        language = person.language if person else language_for(turn, sender)
        message = compose(Kind.REFUSAL, NEEDS_INVITATION)
        if person:
            message = await todo.with_menu(turn, person)
            above: list[Line] = [answer, _WHERE_THE_REST_IS, ""] if answer else []
            as_of = _("As of {time}", time=turn.now)
            message = message.but(lines=(*above, *message.lines, "", as_of))
    writer = Writer(language, turn.plan.timezone, channel.layout.command_prefix, now=turn.now)
    pages = paginate(message, writer, channel.layout)
    shown = [block for page in pages for block in blocks.content(page)["blocks"]]
    try:
        await channel.client.views_publish(
            user_id=sender.id, view={"type": "home", "blocks": shown}
        )
    except (SlackApiError, aiohttp.ClientError, TimeoutError) as error:
        log.warning("Slack: could not draw a Home tab (%s)", type(error).__name__)
