"""Each promise is broken behind the mechanisms' back, and the watchdog must say so."""

import pytest

from domain.text import Language, _
from handlers.items import item_cards
from handlers.status import checkup
from locales.writer import Writer
from tests.support.world import CAST, plain

PAGING = "field: /issue hospitals No fuel\nfield: /escalate HOS-1\n"
A_MINUTE = "wait 1m\nfield: /help"  # a drill sweeps only when something happens


@pytest.fixture
async def world(make_world):
    return await make_world(f"{CAST}person root admin en")


@pytest.mark.parametrize(
    ("damage", "told"),
    [
        ("DELETE FROM deadlines WHERE kind = 'item'", "no clock is running: HOS-1"),
        ("UPDATE deadlines SET due_at = '2027-12-20T00:00:00+00:00'", "no clock is running: HOS-1"),
        ("DELETE FROM accounts WHERE user_id = 'duty'", "Held by somebody who is gone: HOS-1"),
    ],
)
async def test_the_admins_hear_once_of_a_breach_and_once_of_its_end(world, damage, told):
    await world.play(PAGING + "duty: /ack HOS-1")
    await world.read(lambda store: store.sql.run(damage))
    [warning] = (await world.play(f"{A_MINUTE}\n{A_MINUTE}")).kind("fault")
    assert warning.to == "root"
    assert told in plain(warning.page.text)
    mail = await world.play(f"chief: /resolve HOS-1\n{A_MINUTE}")
    assert "looked after again" in mail.kind("fault").text


async def test_a_deadline_that_keeps_raising_is_told(world, monkeypatch):
    await world.play("field: /issue hospitals No fuel")
    world.expects_failures = True
    monkeypatch.setattr(item_cards, "card", None)
    faults = (await world.play("wait 5h")).kind("fault")
    assert faults.times == ["13:02"]
    assert "Timed work keeps failing: item HOS-1" in faults.text


async def test_an_alarm_whose_pages_replace_each_other_without_leaving_is_a_breach(world):
    await world.play("root: /unbind ops\nchats fail\nroot: /issue blood Low\nfield: /sos\nwait 4m")
    told = (await world.play("chats work\nwait 2m")).kind("fault").to("root").text
    assert "Urgent messages have not left: ALM-1" in told


async def test_a_fault_turns_healthz_red_and_shows_on_the_board_and_in_the_metrics(web):
    chief = await web.join("Chief", "manager")
    await chief.says("/issue hospitals No fuel")
    async with web.turn() as turn:
        await turn.store.deadlines.clear("item", "HOS-1")
    await web.wait(minutes=1)
    await web.core.settle()
    assert (await chief.get("/healthz")).json["stuck"] == ["promise:clock"]
    assert "no clock is running" in (await chief.get("/")).text
    assert 'opsroom_breaches{promise="clock"} 1.0' in (await chief.get("/metrics")).text


async def test_a_gap_in_staffing_is_shown_and_leaves_healthz_green(web):
    field = await web.join("Field", "liaison")
    await field.says("/issue hospitals No fuel")
    await web.wait(minutes=1)
    await web.core.settle()
    assert (await field.get("/healthz")).status == 200
    assert 'opsroom_breaches{promise="reach"} 1.0' in (await field.get("/metrics")).text
    async with web.turn() as turn:
        [finding] = [e for e in await checkup.findings(turn, []) if e.subject == _("Watchdog")]
    assert "nobody can be paged" in Writer(Language.ENGLISH).text(finding.problem)
