"""Who watches the bot: its health, metrics, heartbeat, log and doctor, and a full disk."""

import asyncio
import json
import logging
from datetime import timedelta
from pathlib import Path

import aiohttp
import pytest
from aiohttp import web as http
from aiohttp.test_utils import TestServer
from prometheus_client.parser import text_string_to_metric_families

from bot.service.logs import Discreet
from bot.service.monitor import LAST_ALIVE, Monitor
from domain.status.vitals import Duty
from handlers.status import health
from storage.sql import StorageFailure
from tests.support.program import opsroom


async def stuck(web):
    async with (await web.client()).session.get("/healthz") as response:
        answer = await response.json()
    assert response.status == (503 if answer["stuck"] else 200)
    return answer["stuck"]


async def test_health_fails_when_the_sweep_or_a_platform_is_stuck(web):
    await (await web.join("Chief", "admin")).say("/issue hospitals No fuel")
    assert await stuck(web) == []
    web.core.workspace.vitals.pulse("telegram", Duty.RECEIVING).fail(web.clock.now)
    web.clock.now += timedelta(hours=4, minutes=1)
    assert await stuck(web) == ["sweep", "telegram"]


async def test_health_fails_when_the_outbox_has_not_moved_for_a_minute(rig):
    async def stuck_parts():
        async with rig.core.workspace.turn() as turn:
            return (await health.check(turn, rig.core.workspace.vitals)).stuck

    chief = await rig.join("telegram", "Chief", "manager")
    rig.telegram.fail_next("sendMessage", 429, retry_after=120)
    await chief.command("help")
    await rig.wait(minutes=1)
    assert await stuck_parts() == ["outbox:telegram"]
    await rig.wait(minutes=1)
    assert await stuck_parts() == []


async def test_metrics_are_open_to_this_machine_and_need_a_key_through_a_proxy(web):
    await (await web.join("Chief", "admin")).says("/issue hospitals No fuel", "/escalate HOS-1")
    client, proxied = await web.client(), {"X-Forwarded-For": "192.0.2.1"}
    families = text_string_to_metric_families((await client.get("/metrics")).text)
    values = {(s.name, *s.labels.values()): s.value for each in families for s in each.samples}
    assert (values[("opsroom_items_paging",)], values[("opsroom_healthy",)]) == (1, 1)
    assert values["opsroom_events_total", "received", "browser"] == 2
    assert (await client.get("/metrics", headers=proxied)).status == 401
    assert (await (await web.key("metrics")).get("/metrics", headers=proxied)).status == 200


@pytest.fixture
async def monitor(rig):
    async def count(_request):
        monitor.beats += 1
        return http.Response()

    app = http.Application()
    app.router.add_get("/ping", count)
    async with TestServer(app) as server, aiohttp.ClientSession() as session:
        monitor = Monitor(rig.core.workspace, session, str(server.make_url("/ping")))
        monitor.beats = 0
        yield monitor


async def test_an_outage_stops_the_heartbeat_and_afterwards_pages_are_asked_again(rig, monitor):
    root = await rig.join("slack", "Root", "admin")
    duty = await rig.join("telegram", "Duty", "oncall")
    for command in ("issue hospitals No fuel", "escalate HOS-1", "callout Fire", "send"):
        await root.command(command)
    await monitor.look()
    pulse = rig.core.workspace.vitals.pulse("telegram", Duty.RECEIVING)
    pulse.fail(rig.clock.now)
    for _look in range(3):
        await rig.wait(seconds=30)
        await monitor.look()
    assert (monitor.beats, len(duty.having("HOS-1"))) == (1, 1)

    pulse.beat(rig.clock.now)
    await monitor.look()
    await rig.settle()
    assert (monitor.beats, len(duty.having("HOS-1"))) == (2, 2)
    assert len(duty.having("please answer again")) == 1
    assert len(root.having("has been failing")) == len(root.having("works again")) == 1


async def test_the_return_of_a_route_that_only_sends_pages_nobody_again(rig, monitor):
    duty = await rig.join("telegram", "Duty", "oncall")
    for command in ("issue hospitals No fuel", "escalate HOS-1"):
        await duty.command(command)
    before = len(duty.having("HOS-1"))
    pulse = rig.core.workspace.vitals.pulse("webhook", Duty.SENDING)
    pulse.fail(rig.clock.now)
    for _look in range(3):
        await rig.wait(seconds=30)
        await monitor.look()
    pulse.beat(rig.clock.now)
    await monitor.look()
    await rig.settle()
    assert len(duty.having("HOS-1")) == before


async def test_a_route_is_not_said_to_work_only_because_its_queue_has_emptied(rig, monitor):
    root = await rig.join("telegram", "Root", "admin")
    pulse = rig.core.workspace.vitals.pulse("sms", Duty.SENDING)
    pulse.fail(rig.clock.now)
    for change, all_clears in (
        (lambda: None, 0),
        (pulse.rest, 0),
        (lambda: pulse.beat(rig.clock.now), 1),
    ):
        await rig.wait(minutes=1)
        change()
        await monitor.look()
        await rig.settle()
        assert len(root.having("SMS works again")) == all_clears
    assert len(root.having("SMS has been failing")) == 1


async def test_after_its_own_downtime_an_overdue_page_goes_only_once(rig, monitor):
    duty = await rig.join("telegram", "Duty", "oncall")
    await (await rig.join("telegram", "Teacher", "participant")).command("sos")
    await monitor.look()
    rig.clock.now += timedelta(minutes=10)
    await rig.wait(seconds=1)
    await monitor.look()
    await rig.settle()
    assert len(duty.having("needs you now")) == 2


@pytest.mark.sqlite_only
async def test_a_full_disk_confirms_nothing_that_it_did_not_store(rig):
    chief = await rig.join("telegram", "Chief", "manager")
    pages = await rig.read(lambda store: store.sql.value("PRAGMA page_count"))
    await rig.read(lambda store: store.sql.run(f"PRAGMA max_page_count = {pages + 6}"))
    texts = [f"{number} {'x' * 3000}" for number in range(10)]
    for text in texts:
        rig.telegram.say(chief.id, f"/issue hospitals {text}")
    for _attempt in range(2):
        with pytest.raises(StorageFailure):
            await rig.receive()
    assert (len(rig.telegram.pending), await rig.items()) == (10, [])

    await rig.read(lambda store: store.sql.run("PRAGMA max_page_count = 1000000"))
    await rig.receive()
    assert [each.text for each in await rig.items()] == texts


@pytest.mark.sqlite_only
async def test_admins_hear_of_a_disk_that_failed_and_no_platform_is_blamed(rig, monitor):
    root = await rig.join("telegram", "Root", "admin")
    await rig.read(lambda store: store.sql.run("PRAGMA query_only = ON"))
    rig.core.workspace.vitals.pulse("telegram", Duty.RECEIVING).fail(rig.clock.now)
    await monitor.look()
    rig.clock.now += timedelta(minutes=5)
    async with rig.core.workspace.turn(reading=True) as turn:
        await turn.store.sql.run("PRAGMA query_only = OFF")
    for _look in range(2):
        await monitor.look()
    await rig.settle()
    assert (len(root.having("Nothing could be stored")), root.having("has been failing")) == (1, [])


def logged(name, message, error=None):
    failure = error and (type(error), error, error.__traceback__)
    record = logging.makeLogRecord({"name": name, "msg": message, "exc_info": failure})
    return Discreet(["12:secret"], as_json=True).format(record)


def test_the_log_is_json_and_holds_no_secret_and_nobodys_words():
    try:
        raise ValueError("the patient in bed 4")
    except ValueError as error:
        line = logged("bot.delivery.courier", "/bot12%3Asecret/x failed", error)
    assert json.loads(line)["error"] == "ValueError"
    assert ("12%3A" in line, "patient" in line) == (False, False)
    assert "patient" not in logged("slack_sdk.web", "sending: the patient in bed 4")


async def doctor(rig, tmp_path):
    result = await opsroom(
        *("doctor", "--json"),
        OPSROOM_DATA=str(tmp_path),
        OPSROOM_DATABASE_URL=rig.database if isinstance(rig.database, str) else "",
        TELEGRAM_BOT_TOKEN=rig.telegram.token,
        TELEGRAM_API_URL=rig.telegram.url,
        SLACK_BOT_TOKEN=rig.slack.bot_token,
        SLACK_APP_TOKEN=rig.slack.app_token,
        SLACK_API_URL=rig.slack.url,
    )
    return result.code, {each["subject"]: each for each in result.records if not each["ok"]}


async def test_the_doctor_finds_each_trouble_and_gives_its_remedy(rig, tmp_path):
    root = await rig.join("telegram", "Root", "admin oncall")
    chief = await rig.join("slack", "Chief", "manager")
    group, channel = await rig.room(root, "ops en"), await rig.room(chief, "blood en")
    await asyncio.to_thread((tmp_path / "plan.toml").write_text, "backups.every_hours = 0")
    assert await doctor(rig, tmp_path) == (0, {})

    await root.command("rota set ops Root -")
    rig.telegram.kick(group.id)
    rig.slack.kick(channel.id)
    rig.slack.deactivate(chief.id)
    await root.command("issue hospitals No fuel")
    await asyncio.to_thread((tmp_path / "plan.toml").unlink)
    code, found = await doctor(rig, tmp_path)
    rooms = {"Telegram · Operations room", "Slack · Blood"}
    found.pop("Watchdog", None)  # the doctor reads the real clock, and the rig has its own
    assert (code, set(found)) == (1, {*rooms, "People", "Rota · Operations room", "Backups"})
    assert all(each["remedy"] for each in found.values())
    assert found["People"]["problem"].split()[1] == found["People"]["remedy"].split()[-1]


async def test_the_doctor_finds_a_stopped_service_and_what_would_keep_it_from_starting(
    rig, tmp_path, monkeypatch
):
    await rig.read(lambda store: store.settings.put(LAST_ALIVE, "2020-01-01T00:00:00+00:00"))
    monkeypatch.setenv("OPSROOM_SMS_URL", "nonsense")
    _code, found = await doctor(rig, tmp_path)
    assert "nobody is being paged" in found["opsroom"]["problem"]
    assert "OPSROOM_SMS_URL" in found[".env"]["problem"]


async def test_the_doctor_names_a_bad_token_and_a_missing_scope(rig, tmp_path):
    rig.slack.revoke_scope("im:history")
    rig.telegram.fail_next("getMe", 401)
    _code, found = await doctor(rig, tmp_path)
    assert "refused TELEGRAM_BOT_TOKEN" in found["Telegram"]["problem"]
    assert "im:history" in found["Slack"]["problem"]


@pytest.mark.sqlite_only
def test_the_doctor_in_a_wrong_folder_says_so_and_makes_no_database(cli):
    result = cli("doctor")
    assert (result.code, "OPSROOM_DATA" in result.out) == (1, True)
    assert not Path("opsroom-data/opsroom.db").exists()
