"""The Slack stand-in refuses what Slack refuses, as seen through the real SDK."""

import asyncio
import re
from types import SimpleNamespace

import aiohttp
import pytest
from slack_bolt.adapter.socket_mode.aiohttp import AsyncSocketModeHandler
from slack_bolt.async_app import AsyncApp
from slack_sdk.errors import SlackApiError
from slack_sdk.web.async_client import AsyncWebClient

from tests.support.standins.slack import SlackStandIn
from tests.support.standins.slack_rules import check_manifest

SCOPES = ["chat:write", "commands", "im:history"]


def manifest(name="Ops", command="/ops", scopes=SCOPES, read_only=False, **settings):
    return {
        "display_information": {"name": name},
        "features": {
            "app_home": {"messages_tab_enabled": True, "messages_tab_read_only_enabled": read_only},
            "bot_user": {"display_name": "ops"},
            "slash_commands": [{"command": command, "description": "Operations"}],
        },
        "oauth_config": {"scopes": {"bot": scopes}},
        "settings": {
            "event_subscriptions": {"bot_events": ["message.im"]},
            "interactivity": {"is_enabled": True},
            "socket_mode_enabled": True,
            **settings,
        },
    }


def section(text, kind="plain_text"):
    return {"type": "section", "text": {"type": kind, "text": text}}


def header(text):
    return section(text) | {"type": "header"}


def button(label="Yes", value="yes", action_id="answer"):
    return section(label) | {"type": "button", "value": value, "action_id": action_id}


def actions(*buttons):
    return {"type": "actions", "elements": list(buttons)}


async def refusal(call):
    with pytest.raises(SlackApiError) as caught:
        await call
    return caught.value.response


@pytest.fixture(autouse=True)
def plain_environment(monkeypatch):
    for name in ("HTTP_PROXY", "HTTPS_PROXY", "ALL_PROXY", "SLACK_CLIENT_ID"):
        monkeypatch.delenv(name, raising=False)
        monkeypatch.delenv(name.lower(), raising=False)


@pytest.fixture
def clock():
    return SimpleNamespace(now=1_800_000_000.0)


@pytest.fixture
async def slack(request, clock):
    options = getattr(request, "param", {})
    async with SlackStandIn(now=lambda: clock.now, **options) as stand_in:
        stand_in.add_user("U1", "Dana", locale="he-IL")
        stand_in.add_channel("C1", ["U1"])
        yield stand_in


@pytest.fixture
def client(slack):
    return AsyncWebClient(slack.bot_token, base_url=slack.url, retry_handlers=[])


@pytest.fixture
async def bot(slack, client):
    """A Bolt app, not yet connected, that records what it hears and fails when told to."""
    app = AsyncApp(client=client, process_before_response=True)
    bot = SimpleNamespace(heard=[], failing=False, failed=asyncio.Event())

    async def listen(ack, body):
        await ack("Noted" if "command" in body else "")
        if bot.failing:
            bot.failed.set()
            raise RuntimeError("the listener failed")
        bot.heard.append(body)

    app.event(re.compile("message|app_mention"))(listen)
    app.command(re.compile(".*"))(listen)
    app.action("answer")(listen)
    handler = AsyncSocketModeHandler(app, slack.app_token)

    async def connect():
        await handler.connect_async()
        await slack.until(lambda: slack.connected)

    bot.connect = connect
    yield bot
    await handler.close_async()


@pytest.mark.parametrize(
    ("build", "limit", "error"),
    [
        (lambda n: [section("x")] * n, 50, "invalid_blocks"),
        (lambda n: [section("x" * n)], 3_000, "invalid_blocks"),
        (lambda n: [header("x" * n)], 150, "invalid_blocks"),
        (lambda n: [actions(button(label="x" * n))], 75, "invalid_blocks"),
        (lambda n: [actions(button(value="x" * n))], 2_000, "invalid_blocks"),
        (lambda n: [actions(*(button(action_id=str(i)) for i in range(n)))], 25, "invalid_blocks"),
        (lambda n: [actions(*[button()] * n)], 1, "invalid_blocks"),
        (lambda n: [section("x" * 3_000)] * 3 + [section("x" * n)], 2_999, "msg_blocks_too_long"),
    ],
)
async def test_blocks_pass_at_the_limit_and_fail_past_it(slack, client, build, limit, error):
    await client.chat_postMessage(channel="C1", text="x", blocks=build(limit))
    too_much = client.chat_postMessage(channel="C1", text="x", blocks=build(limit + 1))
    assert (await refusal(too_much))["error"] == error
    assert len(slack.messages) == len(slack.violations) == 1


async def test_empty_sections_and_long_fallbacks_are_refused(client):
    empty = client.chat_postMessage(channel="C1", text="x", blocks=[section("")])
    assert (await refusal(empty))["error"] == "invalid_blocks"
    long = client.chat_postMessage(channel="C1", text="x" * 4_000)
    assert (await refusal(long))["error"] == "msg_too_long"


@pytest.mark.parametrize("text", ["<!channel>", "<!here>", "<@U1>", "a & b", "1 < 2", "2 > 1"])
async def test_unescaped_text_is_flagged(slack, client, text):
    await client.chat_postMessage(channel="C1", text=text)
    await client.chat_postMessage(channel="C1", text="x", blocks=[section(text, "mrkdwn")])
    assert len(slack.violations) == 2


async def test_messages_are_kept_as_displayed(slack, client):
    blocks = [section("*a* &amp;lt;"), section("*b* &lt; <https://a.example|c>", "mrkdwn")]
    await client.chat_postMessage(channel="U1", text="x", blocks=[*blocks, actions(button())])
    [posted] = slack.messages
    assert (posted.chat, posted.text) == ("U1", "*a* &lt;\nb < c")
    assert posted.buttons == [("Yes", "yes")]
    assert not slack.violations


@pytest.mark.parametrize(
    ("mishap", "target", "error"),
    [
        ("kick", "C1", "not_in_channel"),
        ("archive", "C1", "is_archived"),
        ("delete_channel", "C1", "channel_not_found"),
        ("deactivate", "U1", "user_disabled"),
    ],
)
async def test_unreachable_chats_are_not_the_bots_fault(slack, client, mishap, target, error):
    getattr(slack, mishap)(target)
    assert (await refusal(client.chat_postMessage(channel=target, text="x")))["error"] == error
    assert not slack.violations


async def test_an_update_needs_the_real_channel_and_a_living_message(slack, client):
    sent = await client.chat_postMessage(channel="U1", text="old")
    update = {"channel": sent["channel"], "ts": sent["ts"], "text": "new"}
    await client.chat_update(**update)
    assert (slack.messages[0].text, slack.messages[0].edits) == ("new", 1)
    by_user_id = client.chat_update(**update | {"channel": "U1"})
    assert (await refusal(by_user_id))["error"] == "channel_not_found"
    slack.delete_message(slack.messages[0])
    assert (await refusal(client.chat_update(**update)))["error"] == "message_not_found"
    assert len(slack.violations) == 1


async def test_each_channel_takes_a_burst_then_one_a_second(slack, client, clock):
    for allowed in (3, 1):
        for _ in range(allowed):
            await client.chat_postMessage(channel="C1", text="x")
        response = await refusal(client.chat_postMessage(channel="C1", text="x"))
        assert (response.status_code, response.headers["Retry-After"]) == (429, "1")
        await client.chat_postMessage(channel="U1", text="x")
        clock.now += 1
    assert slack.rate_limited == 2


async def test_each_token_opens_only_its_own_methods(slack, client):
    assert (await refusal(client.auth_test(token=slack.app_token)))["error"] == "invalid_auth"
    opening = client.apps_connections_open(app_token=slack.bot_token)
    assert (await refusal(opening))["error"] == "invalid_auth"


async def test_the_locale_comes_only_when_asked_for(client):
    assert "locale" not in (await client.users_info(user="U1"))["user"]
    assert (await client.users_info(user="U1", include_locale=True))["user"]["locale"] == "he-IL"


async def test_a_failed_post_is_not_made_but_a_dropped_one_is(slack, client):
    slack.fail_next("chat.postMessage", status=503)
    slack.fail_next("chat.postMessage", retry_after=30)
    for status in (503, 429):
        response = await refusal(client.chat_postMessage(channel="C1", text="failed"))
        assert response.status_code == status
    slack.drop_next("chat.postMessage")
    with pytest.raises(aiohttp.ClientConnectionError):
        await client.chat_postMessage(channel="C1", text="dropped")
    assert [posted.text for posted in slack.messages] == ["dropped"]
    assert not slack.violations


async def test_files_go_both_ways(slack, client):
    direct = (await client.conversations_open(users="U1"))["channel"]["id"]
    await client.files_upload_v2(channel=direct, filename="out.csv", content=b"a,b")
    assert slack.messages[0].file == ("out.csv", b"a,b")

    envelope = await slack.send_file("U1", "in.csv", b"c,d", "text/csv")
    url = envelope["payload"]["event"]["files"][0]["url_private_download"]
    async with aiohttp.ClientSession() as session:
        signed = await session.get(url, headers={"Authorization": f"Bearer {slack.bot_token}"})
        assert await signed.read() == b"c,d"
        assert "Sign in" in await (await session.get(url)).text()


async def test_bolt_hears_what_people_do(slack, client, bot):
    await bot.connect()
    await client.chat_postMessage(channel="U1", text="x", blocks=[actions(button())])
    said = await slack.say("U1", "a<b https://a.example/?x&y, d@a.example")
    await slack.acked(said)
    await slack.acked(await slack.redeliver(said))
    await slack.acked(await slack.edit("U1", said, "c"))
    await slack.acked(await slack.mention("U1", "C1", "help"))
    await slack.acked(await slack.command("U1", "status"))
    await slack.acked(await slack.press("U1", slack.messages[0], names=False))
    await slack.until(lambda: not slack.unacknowledged)

    message, repeat, edit, mention, command, press = bot.heard
    links = "<https://a.example/?x&amp;y>, <mailto:d@a.example|d@a.example>"
    assert message["event"]["text"] == f"a&lt;b {links}"
    assert repeat["event_id"] == message["event_id"]
    assert edit["event"]["message"]["text"] == "c"
    assert mention["event"]["text"] == f"<@{slack.bot_user}> help"
    assert (command["text"], slack.ephemeral[0].text) == ("status", "Noted")
    assert press["actions"][0]["value"] == "yes"
    assert "name" not in press["user"]


async def test_events_outlast_an_outage_but_commands_do_not(slack, bot):
    said = await slack.say("U1", "hello")
    command = await slack.command("U1", "status")
    await bot.connect()
    await slack.acked(said)
    with pytest.raises(AssertionError, match="lost"):
        await slack.acked(command)


@pytest.mark.parametrize("interruption", ["drop_socket", "request_reconnect"])
async def test_an_event_whose_listener_raised_comes_again(slack, bot, interruption):
    await bot.connect()
    bot.failing = True
    said = await slack.say("U1", "hello")
    await bot.failed.wait()
    bot.failing = False
    await slack.acked(await slack.say("U1", "later"))
    assert slack.unacknowledged == [said]

    await getattr(slack, interruption)()
    await slack.acked(said)
    assert slack.connections == 2
    assert bot.heard[-1]["event_id"] == said["payload"]["event_id"]


@pytest.mark.parametrize("slack", [{"manifest": manifest()}], indirect=True)
async def test_the_manifest_is_enforced(slack, client, bot):
    await bot.connect()
    assert (await refusal(client.users_info(user="U1")))["error"] == "missing_scope"
    await slack.mention("U1", "C1", "not subscribed")
    await slack.command("U1", "not declared", name="/other")
    await slack.acked(await slack.command("U1", "declared"))
    assert [body["text"] for body in bot.heard] == ["declared"]


@pytest.mark.parametrize(
    ("flaw", "complaint"),
    [
        ({"name": "x" * 36}, "1 to 35"),
        ({"command": "/status"}, "reserved"),
        ({"scopes": ["commands"]}, "im:history"),
        ({"read_only": True}, "read_only"),
        ({"socket_mode_enabled": False}, "socket_mode_enabled"),
        ({"interactivity": {}}, "is_enabled is required"),
        ({"socket_mode": True}, "not a known key"),
    ],
)
def test_a_flawed_manifest_is_reported(flaw, complaint):
    [problem] = check_manifest(manifest(**flaw))
    assert complaint in problem
