"""The real process, on the real clock, against the stand-ins."""

import asyncio
import io
from pathlib import Path

import aiohttp
import openpyxl
import pytest

from tests.support.program import finish, launch, opsroom
from tests.support.rig import MANIFEST
from tests.support.standins.slack import SlackStandIn
from tests.support.standins.telegram import TelegramStandIn


@pytest.fixture
async def telegram():
    async with TelegramStandIn() as stand_in:
        stand_in.add_user(1, "Chief")
        yield stand_in


@pytest.fixture
async def slack():
    async with SlackStandIn(manifest=MANIFEST) as stand_in:
        stand_in.add_user("U1", "Chief")
        yield stand_in


@pytest.fixture
async def serve(telegram, slack):
    processes = []

    async def start(**changes):
        environment = {
            "TELEGRAM_BOT_TOKEN": telegram.token,
            "TELEGRAM_API_URL": telegram.url,
            "SLACK_BOT_TOKEN": slack.bot_token,
            "SLACK_APP_TOKEN": slack.app_token,
            "SLACK_API_URL": slack.url,
        }
        processes.append(await launch("run", **{**environment, **changes}))
        return processes[-1]

    yield start
    for process in processes:
        if process.returncode is None:
            process.kill()
            await finish(process)


async def invitation():
    return (await opsroom("invite", "--role", "manager", "--uses", "2")).out.splitlines()[-1]


@pytest.mark.slow
async def test_killed_during_a_burst_it_loses_no_input_and_applies_none_twice(
    serve, telegram, slack
):
    process = await serve()
    code = await invitation()  # while the service runs
    telegram.say(1, f"/start {code}")
    await slack.say("U1", code)
    await telegram.until(lambda: telegram.messages)
    await slack.until(lambda: slack.messages)

    texts = []
    for burst in range(3):
        for number in range(150):
            texts.append(f"telegram {burst} {number}")
            telegram.say(1, f"/issue hospitals {texts[-1]}")
        for number in range(30):
            texts.append(f"slack {burst} {number}")
            await slack.say("U1", f"issue blood {texts[-1]}")
        waiting = len(telegram.pending)
        await telegram.until(lambda waiting=waiting: len(telegram.pending) < waiting)
        process.kill()
        await finish(process)
        assert telegram.pending
        await slack.until(lambda: not slack.connected)
        process = await serve()
        await slack.until(lambda: slack.connected)

    await telegram.until(lambda: not telegram.pending, 60)
    await slack.until(lambda: not slack.unacknowledged, 60)
    items = (await opsroom("export", "items", "--json")).records
    assert sorted(item["text"] for item in items) == sorted(texts)
    assert len({item["ref"] for item in items}) == len(texts)


@pytest.mark.slow
async def test_files_are_read_and_written_in_another_process(serve, telegram):
    code = (await opsroom("invite", "--role", "admin")).out.splitlines()[-1]
    await serve(OPSROOM_PACING="off")
    telegram.say(1, f"/start {code}")
    await telegram.until(lambda: telegram.messages, 60)
    telegram.send_document(1, "roster.csv", "name,desks\n看護師,blood".encode())
    await telegram.until(lambda: any("New: 1" in each.text for each in telegram.messages), 60)
    telegram.press(1, telegram.messages[-1])
    await telegram.until(lambda: telegram.messages[-1].file, 60)
    name, content = telegram.messages[-1].file
    rows = list(openpyxl.load_workbook(io.BytesIO(content)).active.values)
    assert (name, rows[1][:2]) == ("invitations.xlsx", ("P-2", "看護師"))


@pytest.mark.sqlite_only
@pytest.mark.slow
async def test_a_second_instance_is_refused_and_the_first_stops_cleanly(serve, telegram, slack):
    telegram.fail_next("sendMessage", 502, f"Bad gateway for /bot{telegram.token}/")
    first = await serve()
    telegram.say(1, "hello")
    await telegram.until(lambda: telegram.messages)
    second = await finish(await serve())
    assert (second.code, second.err) == (2, "opsroom is already running on opsroom-data.\n")

    first.terminate()
    result = await finish(first)
    assert result.code == 0
    assert "opsroom invite --role admin" in result.out
    assert "will be tried again" in result.err
    assert "Traceback" not in result.err
    for token in (telegram.token, slack.bot_token, slack.app_token):
        assert token not in result.out + result.err


@pytest.mark.parametrize("name", ["TELEGRAM_BOT_TOKEN", "SLACK_BOT_TOKEN", "SLACK_APP_TOKEN"])
async def test_a_bad_token_gets_one_sentence_that_does_not_hold_it(serve, name):
    others = {"TELEGRAM_BOT_TOKEN": ""} if "SLACK" in name else {}
    others = others or {"SLACK_BOT_TOKEN": "", "SLACK_APP_TOKEN": ""}
    result = await finish(await serve(**others, **{name: "123:not-the-token"}))
    assert result.code == 2
    [sentence] = [each for each in result.err.splitlines() if not each.startswith("{")]  # logs
    assert f"refused {name}" in sentence
    assert "not-the-token" not in result.out + result.err


async def test_a_webhook_is_explained(serve, telegram):
    telegram.webhook = True
    result = await finish(await serve())
    assert result.code == 2
    assert "or a webhook" in result.err


async def test_a_platform_that_is_down_at_the_start_does_not_stop_the_other(serve, telegram, slack):
    telegram.fail_next("getMe", 502, times=1000)
    await serve()
    await slack.say("U1", "hello")
    await slack.until(lambda: slack.messages)
    assert "invitation only" in slack.messages[0].text


async def test_the_demo_fills_the_board_and_leaves_no_data_behind(tmp_path):
    demo = await launch("run", "--demo")
    try:
        await demo.stdout.readline()
        address = (await demo.stdout.readline()).decode().strip()
        async with aiohttp.ClientSession(cookie_jar=aiohttp.CookieJar(unsafe=True)) as session:
            board = await (await session.post(f"{address}/demo/P-1")).text()
    finally:
        demo.terminate()
    assert (await finish(demo)).code == 0
    for shown in ('data-level="E2"', "15,000", "Generator fuel", "North hospital", "CALL-1"):
        assert shown in board
    assert not (tmp_path / "opsroom-data").exists()


@pytest.mark.parametrize("token", ["123:revoked", ""])
@pytest.mark.slow
async def test_a_platform_that_has_worked_does_not_stop_the_service(serve, telegram, slack, token):
    process = await serve()
    admin = (await opsroom("invite", "--role", "admin")).out.splitlines()[-1]
    duty = (await opsroom("invite", "--role", "oncall")).out.splitlines()[-1]
    telegram.say(1, f"/start {duty}")
    await slack.say("U1", admin)
    await telegram.until(lambda: telegram.messages)
    await slack.until(lambda: slack.messages)
    process.terminate()
    await finish(process)
    await slack.until(lambda: not slack.connected)

    await serve(TELEGRAM_BOT_TOKEN=token)
    await slack.until(lambda: any("Telegram is not running" in e.text for e in slack.messages))
    await slack.until(lambda: slack.connected)
    await slack.say("U1", "oncall")
    await slack.until(lambda: "these are paged: Chief" in slack.messages[-1].text)
    assert "❌ On call" in (await opsroom("doctor")).out


async def test_a_proxy_is_taken_from_the_env_file_and_a_wrong_one_is_explained(serve):
    await asyncio.to_thread(Path(".env").write_text, "HTTPS_PROXY=ftp://user:secret@proxy\n")
    result = await finish(await serve())
    assert result.code == 2
    assert "HTTPS_PROXY is wrong" in result.err
    assert "secret" not in result.err
