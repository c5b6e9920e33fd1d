"""A failure is passing unless the platform itself says that it is permanent."""

import asyncio

import pytest
from telegram.error import Conflict

from bot.network import scrubbed
from handlers.status import checkup, health

URGENT = ("issue hospitals No fuel", "escalate HOS-1 life")


async def stored(rig):
    rows = await rig.read(lambda store: store.sql.all("SELECT * FROM journal"))
    return repr(rows + await rig.read(lambda store: store.sql.all("SELECT * FROM outbox")))


async def stuck(rig):
    async with rig.core.workspace.turn() as turn:
        return (await health.check(turn, rig.core.workspace.vitals)).stuck


@pytest.mark.parametrize("status", [400, 401, 403, 404])
async def test_a_relays_page_is_not_telegrams_word(rig, status):
    admin, duty = (
        await rig.join("slack", "Admin", "admin"),
        await rig.join("telegram", "D", "oncall"),
    )
    rig.telegram.relay_status = status
    for command in URGENT:
        await admin.command(command)
    await rig.wait(seconds=10)
    assert "telegram" in await stuck(rig)
    rig.telegram.relay_status = None
    await rig.wait(minutes=1)
    assert duty.having("No fuel")
    assert not admin.having("⚠️")
    assert rig.telegram.token not in await stored(rig)


@pytest.mark.parametrize("error", ["team_added_to_org", "message_limit_exceeded", "a_new_error"])
async def test_slacks_passing_and_unknown_errors_keep_the_page(rig, error):
    admin, duty = (
        await rig.join("telegram", "Admin", "admin"),
        await rig.join("slack", "D", "oncall"),
    )
    rig.slack.fail_next("chat.postMessage", error, times=7)
    for command in URGENT:
        await admin.command(command)
    await rig.wait(seconds=20)
    assert "slack" in await stuck(rig)
    await rig.wait(minutes=4)
    assert duty.having("No fuel")
    assert not admin.having("refused")


async def test_a_send_whose_answer_is_always_lost_ends_and_the_admins_hear(rig):
    admin, field = (
        await rig.join("slack", "Admin", "admin"),
        await rig.join("telegram", "F", "liaison"),
    )
    for _each in range(50):
        rig.telegram.drop_next("sendMessage")
    await field.command("open")
    for _each in range(30):
        await rig.poller.poll()
        await rig.wait(seconds=25)
    assert 2 < len(field.having("No open items")) < 12
    assert "Addressed to: F" in admin.having("no answer")[0].text


def test_a_reason_holds_no_token_and_no_address():
    reason = "denied /bot12345:AAE-abcdefghij_k/send, xoxb-1-2-abc at https://relay.example/x"
    assert scrubbed(reason) == "denied /bot…/send, … at …"


async def test_telegrams_own_404_is_no_bad_token(rig):
    admin, field = (
        await rig.join("slack", "Admin", "admin"),
        await rig.join("telegram", "F", "liaison"),
    )
    rig.telegram.fail_next("sendMessage", 404)
    await field.command("open")
    assert field.having("No open items")
    assert not admin.having("token")


async def test_an_update_that_the_sdk_cannot_parse_keeps_its_words_and_blocks_nothing(rig):
    field = await rig.join("telegram", "Field", "liaison")
    odd = rig.telegram.say(field.id, "/issue hospitals First")
    odd["message"]["photo"] = [{"of": "a later version"}]
    rig.telegram.say(field.id, "/start")["message"]["chat"] = 7
    await field.say("/issue hospitals Second")
    assert [each.text for each in await rig.items()] == ["First", "Second"]


async def test_a_second_poller_is_reported_once_and_one_conflict_is_not(rig):
    admin = await rig.join("slack", "Admin", "admin")
    for conflicts, warnings in ((1, 0), (6, 1)):
        rig.telegram.fail_next("getUpdates", 409, times=conflicts)
        for _each in range(conflicts):
            with pytest.raises(Conflict):
                await rig.poller.poll()
        await rig.settle()
        assert len(admin.having("Another program is taking")) == warnings
    async with rig.core.workspace.turn() as turn:
        assert any(
            each.problem
            for each in await checkup.findings(turn, [])
            if "Telegram" in str(each.subject)
        )


async def test_a_closed_topic_breaks_its_room_once(rig):
    admin = await rig.join("telegram", "Admin", "admin")
    room = await rig.room(admin, "hospitals")
    rig.telegram.close_topics(room.id, None)
    for text in ("First", "Second"):
        await admin.command(f"issue hospitals {text}")
    await admin.command("rooms")
    assert len(admin.having("TOPIC_CLOSED") + admin.having("Topic_closed")) == 1
    assert "Unreachable" in admin.last


@pytest.mark.parametrize("restarts", [False, True])
async def test_a_slow_download_holds_up_nobody_and_is_not_lost(rig, restarts):
    chief = await rig.join("telegram", "Chief", "admin")
    rig.telegram.downloads_may_end.clear()
    rig.telegram.send_document(chief.id, "roster.csv", b"Name,Role\nNurse,liaison\n")
    rig.telegram.say(chief.id, "/issue hospitals No fuel")
    await rig.receive()
    assert len(await rig.items()) == 1
    if restarts:
        running = asyncio.create_task(rig.core.inbox.downloads.run())
        await rig.items()
        running.cancel()
        await asyncio.wait([running])
        await rig.stop()
        await rig.start()
        await rig.core.inbox.downloads.resume()
    rig.telegram.downloads_may_end.set()
    await rig.settle()
    assert len(chief.having("Nurse")) == 1


async def test_a_page_is_not_given_up_while_nothing_at_all_is_confirmed(rig):
    admin, duty = (
        await rig.join("slack", "Admin", "admin"),
        await rig.join("telegram", "D", "oncall"),
    )
    for _each in range(14):
        rig.telegram.drop_next("sendMessage")
    for command in URGENT:
        await admin.command(command)
    for _each in range(10):
        await rig.poller.poll()
        await rig.wait(seconds=25)
    assert duty.having("No fuel")
    assert not admin.having("no answer")
