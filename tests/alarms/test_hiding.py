"""Whoever has raised an alarm may be hiding: their phone is silent, and nothing waits for them."""

import pytest

from tests.alarms.test_alarms import CAST, COUNTY


@pytest.fixture
async def city(make_world):
    return await make_world(CAST, COUNTY)


async def test_nothing_rings_the_caller_from_the_press_to_the_close(city):
    mail = await city.play("""
        teacher: /sos
        operator: /ack ALM-1
        operator: /note ALM-1 Police are coming
        chief: /role teacher +liaison
        operator: /alarm ALM-1 patrol
        patrol taps False alarm
        patrol taps Skip
    """)
    assert "Police are coming" in mail.to("teacher").text
    assert "is closed" in mail.to("teacher").text
    assert not mail.to("teacher").ringing
    assert (await city.play("chief: /role teacher -liaison")).to("teacher").ringing


async def test_an_alarm_does_not_page_its_own_caller_or_wait_for_them(city):
    mail = await city.play("operator: /sos")
    assert mail.kind("alarm").recipients == ["#ops", "director"]
    assert "others will take this" in (await city.play("operator: /ack ALM-1")).text
    await city.play("operator: /alarm ALM-1 steps")
    assert (await city.item("ALM-1")).state == "escalated"


async def test_other_pages_pass_over_somebody_who_is_hiding(world):
    mail = await world.play("duty: /sos\nfield: /issue hospitals No fuel\nfield: /escalate HOS-1")
    assert mail.kind("escalation").recipients == ["#ops", "chief"]


async def test_telegram_is_asked_for_silence_and_slack_gets_only_answers(rig):
    duty = await rig.join("telegram", "Duty", "oncall")
    callers = [await rig.join(each, each, "participant") for each in ("telegram", "slack")]
    before = [len(each.messages) for each in callers]
    for caller in callers:
        await caller.command("sos")
    await duty.command("ack all")
    on_telegram, on_slack = callers
    assert on_telegram.having("Duty has acknowledged")
    assert all(each.is_silent for each in on_telegram.messages[before[0] :])
    assert on_slack.having("is with the control room")
    assert not on_slack.having("Duty has acknowledged")
