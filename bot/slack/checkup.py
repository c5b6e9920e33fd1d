"""The doctor's questions to Slack. None of them opens a socket or posts a message."""

import aiohttp
from slack_sdk.errors import SlackApiError
from slack_sdk.web.async_client import AsyncWebClient

from bot.slack.channel import error_code
from bot.slack.listener import token_check
from bot.slack.manifest import FOR_JOINING, FOR_THREADS, NEEDED_SCOPES, SCOPES
from domain.people.members import Binding
from domain.status.findings import Finding
from domain.text import Refusal, Text, _, dotted, labelled, listed

NAME = "Slack"


async def findings(
    client: AsyncWebClient,
    app_token: str,
    rooms: list[tuple[Text, Binding]],
    joins_by_email: bool = False,
) -> list[Finding]:
    try:
        with token_check("SLACK_BOT_TOKEN"):
            identity = await client.auth_test()
        with token_check("SLACK_APP_TOKEN"):
            await client.apps_connections_open(app_token=app_token)
        headers = {name.lower(): value for name, value in identity.headers.items()}
        granted = headers.get("x-oauth-scopes", ",".join(SCOPES)).replace(" ", "").split(",")
        needed = (*NEEDED_SCOPES, *(FOR_JOINING if joins_by_email else ()))
        if missing := [each for each in needed if each not in granted]:
            remedy = _(
                "Paste in what {command} prints, and reinstall the app.",
                command="opsroom slack-manifest",
            )
            return [Finding(NAME, labelled(_("Missing scopes"), listed(missing)), remedy)]
        unheard = [each for each in FOR_THREADS if each not in granted]
        note = _("threads in rooms are not heard without {scopes}", scopes=listed(unheard))
        found = [Finding(dotted(NAME, identity.get("team"), note if unheard else None))]
        return found + [await _room(client, *each) for each in rooms]
    except Refusal as refusal:
        return [Finding(NAME, refusal.reasons[0])]
    except (SlackApiError, aiohttp.ClientError, TimeoutError) as error:
        problem = _("It did not answer ({why}).", why=type(error).__name__)
        return [Finding(NAME, problem, _("Check this machine's network and proxy."))]


async def _room(client: AsyncWebClient, name: Text, binding: Binding) -> Finding:
    try:
        channel = (await client.conversations_info(channel=binding.chat.id))["channel"]
        can_post = channel.get("is_member", True) and not channel.get("is_archived")
    except SlackApiError as error:
        if error_code(error) != "channel_not_found":
            raise
        can_post = False
    return Finding.of_room(dotted(NAME, name), binding.room, can_post)
