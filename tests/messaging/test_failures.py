"""A failure is passing unless the platform itself says that it is permanent."""

import pytest

from bot.network import scrubbed
from handlers.status import health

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
