"""Responsibility follows the person."""

import pytest

from tests.alarms.test_alarms import CAST as CITY
from tests.alarms.test_alarms import COUNTY
from tests.support.world import CAST, assessment, incident

PAGING = "field: /issue hospitals No fuel\nfield: /escalate HOS-1 life\n"


@pytest.fixture
async def room(make_world):
    others = "person relief oncall en\nperson nurse participant en hospitals\n"
    return await make_world(CAST + others + "person second manager en")


@pytest.mark.parametrize(
    "leaving", ["chief: /remove duty yes", "chief: /role duty participant", "duty: /sos"]
)
async def test_what_somebody_held_pages_again_when_they_are_gone(room, leaving):
    await room.play(PAGING + "duty: /ack HOS-1")
    pages = (await room.play(leaving)).kind("escalation")
    assert pages.recipients == ["#ops", "relief"]
    assert "duty is no longer dealing with HOS-1" in pages.text
    await room.play("duty: /ack HOS-1")
    assert (await room.item("HOS-1")).state == "escalated"


@pytest.mark.parametrize("leaving", ["/remove operator yes", "/role operator -control-room"])
async def test_an_alarm_pages_again_when_its_operator_is_gone(make_world, leaving):
    city = await make_world(CITY + "person relief participant en control-room", COUNTY)
    await city.play("unit U-1 calls\noperator: /ack ALM-1")
    assert (await city.play(f"chief: {leaving}")).kind("alarm").recipients == ["#ops", "relief"]
    mail = await city.play(
        "operator: /show ALM-1\nrelief: /alarm ALM-1 close\nteacher: /sos A knife"
    )
    assert "Palm St" not in mail.to("operator").text
    assert "knife" not in mail.to("operator").text


async def test_losing_another_group_leaves_an_item_with_its_holder(room):
    await room.play("chief: /role duty +blood\n" + PAGING + "duty: /ack HOS-1")
    assert not (await room.play("chief: /role duty -blood")).kind("escalation")


async def test_a_holder_who_blocks_the_bot_is_relieved(rig):
    duty = await rig.join("telegram", "Duty", "oncall")
    chief = await rig.join("slack", "Chief", "manager")
    await chief.command("issue hospitals No fuel")
    await chief.command("escalate HOS-1")
    await duty.command("ack HOS-1")
    rig.telegram.block(duty.id)
    await chief.command("note HOS-1 Any news?")
    assert chief.having("Duty is no longer dealing with HOS-1")


async def test_an_item_that_had_not_gone_up_goes_back_to_its_desk_on_its_old_clock(room):
    await room.play("field: /issue hospitals No fuel\nnurse: /ack HOS-1\nwait 1h")
    mail = await room.play("chief: /role nurse -hospitals")
    assert "nurse is no longer dealing" in mail.ringing.to("#hospitals").text
    assert (await room.play("wait 3h")).kind("escalation").to("duty").times == ["13:00"]


async def test_a_page_goes_on_at_once_when_those_paged_are_removed(world):
    await world.play(PAGING)
    assert (await world.play("chief: /remove duty yes")).kind("escalation").recipients == ["chief"]


async def test_a_decision_whose_owner_is_removed_goes_up(room):
    await room.play("chief: /decide Fetch fuel\nchief: hospitals\nchief: nurse\nchief: in 9 hours")
    await room.play("chief: /send")
    assert (
        (await room.play("chief: /remove nurse yes")).kind("escalation").about("DEC-1").to("duty")
    )


async def test_an_incident_whose_commander_is_gone_is_offered_and_then_pages(room):
    await room.play(incident())
    assert "has no commander" in (await room.play("second: /remove chief yes")).to("second").text
    assert "has no commander" in (await room.play("wait 10m")).kind("escalation").to("duty").text


async def test_a_colleague_takes_an_item_over_with_a_second_tap(room):
    await room.play(PAGING + "duty: /ack HOS-1\nrelief: /ack HOS-1")
    assert (await room.item("HOS-1")).handler_id == 3
    mail = await room.play("relief taps Take it over")
    assert "relief has acknowledged HOS-1" in mail.ringing.to("duty").text
    assert not (await room.play("chief: /remove duty yes")).kind("escalation")


@pytest.mark.parametrize("word", ["take", "undo", "2h"])
async def test_a_reporter_cannot_change_who_holds_a_page_or_for_how_long(room, word):
    await room.play(f"{PAGING}duty: /ack HOS-1\nfield: /ack HOS-1 {word}")
    assert (await room.item("HOS-1")).handler_id == 3
    assert (await room.play("wait 1h")).kind("escalation").to("duty").times == ["10:00"]


async def test_an_acknowledgement_is_undone(room):
    mail = await room.play(PAGING + "duty: /ack HOS-1\nduty taps Give it back")
    assert "duty is no longer dealing" in mail.kind("escalation").to("relief").text


@pytest.mark.parametrize(
    ("steps", "returns"),
    [
        ("duty: /ack HOS-1 20m", "09:20"),
        ("duty: /ack HOS-1 until 11:30", "11:30"),
        ("duty: /ack HOS-1 ۲ ساعت", "11:00"),
        ("duty: /ack HOS-1 for 9 hours", "13:00"),
        ("duty: /ack HOS-1\nduty taps Set a time\nduty taps 2", "09:30"),
        ("duty: /ack HOS-1 3 tankers are coming", "10:00"),
    ],
)
async def test_an_acknowledgement_is_given_a_time(room, steps, returns):
    await room.play(PAGING + steps)
    assert (await room.play("wait 4h")).kind("escalation").to("duty").times[0] == returns


async def test_a_step_whose_owner_is_removed_goes_back_to_the_commander(room):
    await room.play(incident() + assessment("dead 20") + "chief: /step INC-1 6 nurse")
    mail = await room.play("second: /remove nurse yes")
    assert "nurse no longer has this task" in mail.ringing.to("chief").text
    assert "Who should do it?" in (await room.play("chief taps Assign")).text


@pytest.mark.parametrize("leaving", ["/remove field yes", "/role field participant"])
async def test_figures_that_were_not_sent_reach_the_managers(room, leaving):
    await room.play(incident() + "field: /assess INC-1 dead 12")
    mail = (await room.play(f"second: {leaving}")).ringing.to("chief")
    assert "Unfinished, from field" in mail.text
    assert "Dead or missing: 12" in mail.text
    assert await room.read(lambda store: store.drafts.everyones()) == []


@pytest.mark.parametrize("news", ["life", "The generator has stopped"])
async def test_worse_news_on_an_item_that_is_paging_rings_everyone_paged_once(room, news):
    await room.play("field: /issue hospitals Low fuel\nwait 4h31m")
    pages = (await room.play(f"field: /escalate HOS-1 {news}")).kind("escalation")
    assert pages.recipients == ["#ops", "chief", "duty", "relief", "second"]
    assert not (await room.play(f"field: /escalate HOS-1 {news}")).kind("escalation")
    assert (await room.play("wait 15m")).kind("escalation").to("chief").times == ["13:45"]


async def test_worse_news_rings_whoever_holds_it(room):
    await room.play("field: /issue hospitals Low fuel\nnurse: /ack HOS-1")
    assert (
        "Life in danger"
        in (await room.play("field: /escalate HOS-1 life")).ringing.to("nurse").text
    )


async def test_a_reporter_hears_once_when_the_pages_turn_out_to_reach_nobody(world):
    mail = await world.play(f"duty blocks\nchief blocks\n{PAGING}wait 1h")
    assert mail.to("field").text.count("nobody can be paged") == 1


async def test_somebody_who_cannot_be_reached_does_not_keep_what_they_take_in_a_room(room):
    mail = await room.play(f"duty blocks\n{PAGING}duty in #ops: /ack HOS-1")
    assert "duty is no longer dealing" in mail.to("relief").text
    await room.play("duty unblocks\nduty: /ack HOS-1")
    assert (await room.item("HOS-1")).state == "acknowledged"
