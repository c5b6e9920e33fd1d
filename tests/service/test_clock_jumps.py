"""The system clock is set back, or leaps ahead."""

from datetime import timedelta

import pytest

from tests.support.world import CAST, incident

PAGING = "field: /issue hospitals No fuel\nfield: /escalate HOS-1\n"


@pytest.mark.parametrize("restart", ["", "down 1s"])
async def test_paging_goes_on_when_the_clock_is_set_back(world, restart):
    mail = await world.play(f"{PAGING}jump -2h\n{restart}\nwait 5m")
    assert mail.kind("escalation").to("duty").times == ["09:00", "07:05"]
    assert "gone back by 2 hours" in mail.kind("fault").to("chief").text


async def test_a_wait_keeps_its_length_and_a_meeting_its_time(world):
    await world.play("field: /issue hospitals No fuel\nwait 3h\njump -2h\nduty: /ack HOS-1")
    mail = await world.play("wait 7h")
    assert mail.kind("escalation").to("duty").times[0] == "11:00"
    assert mail.kind("forum_reminder").to("#hospital-forum").times == ["16:45"]


@pytest.mark.slow
async def test_everything_goes_on_after_a_sweep_a_year_ahead(make_world):
    world = await make_world(f"{CAST}person night oncall en\nchief: /rota set ops duty night")
    await world.play(f"{incident()}{PAGING}jump +365d\njump -365d")
    mail = await world.play("wait 10m\nchief: /resolve HOS-1\nwait 1d23h50m")
    assert mail.kind("escalation").about("HOS-1").to("duty").times[0] == "09:05"
    assert mail.kind("assessment_request").times[0] == "15:00"
    assert mail.kind("handover").to("night").times[0] == "19:30"
    assert len(mail.kind("forum_reminder").to("#hospital-forum")) == 4


async def test_a_test_window_does_not_open_again(make_world):
    world = await make_world(f"{CAST}site North school; unit=U-1")
    await world.play("duty: /unit U-1 test\nunit U-1 calls\nwait 2h\njump -2h")
    assert (await world.play("unit U-1 calls")).kind("alarm")


async def test_retention_waits_two_days_after_a_leap(make_world):
    world = await make_world(plan="retention.days = 30")
    await world.play("field: /issue hospitals No fuel\nfield: /resolve HOS-1")
    await world.play("jump +365d\nwait 1d\njump -365d\nwait 3d")
    assert await world.item("HOS-1")
    await world.play("down 365d\nwait 1d")
    assert await world.item("HOS-1")
    await world.play("wait 2d")
    assert await world.item("HOS-1") is None


async def test_a_leap_ends_no_session(web):
    duty = await web.join("Duty", "oncall")
    for days in (365, -365):
        web.clock.now += timedelta(days=days)
        assert (await duty.get("/items")).status == 200
        await web.wait(hours=24)
