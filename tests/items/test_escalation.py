import pytest

from domain.items import State
from tests.support.world import CAST

LOG = "field: /issue hospitals Generator fuel is low\n"
PAUSE = "chief: /forum pause\n"


async def test_four_hours_unresolved_reaches_the_room_and_pages_on_call(world):
    await world.play(LOG)
    assert await world.play("wait 3h59m59s") == []
    pages = (await world.play("wait 1s")).kind("escalation")
    assert pages.recipients == ["#ops", "duty"]
    assert "HOS-1 is unresolved after 4 hours\nGenerator fuel is low" in pages.to("duty").text


async def test_a_resolved_item_never_goes_up(world):
    await world.play(LOG + "wait 3h\nfield: /resolve HOS-1")
    assert (await world.play("wait 2d")).kind("escalation") == []


@pytest.mark.parametrize("command", ["/ack HOS-1", "/note HOS-1 on it", "/move HOS-1 logistics"])
async def test_only_resolving_stops_the_clock(world, command):
    await world.play(f"{LOG}wait 3h\nchief: {command}")
    assert (await world.play("wait 1h")).kind("escalation").to("#ops").times == ["13:00"]


async def test_unacknowledged_it_repeats_and_climbs_the_ladder(world):
    await world.play("person second participant en\ndeputy duty second\n" + LOG)
    pages = (await world.play("wait 4h45m")).kind("escalation")
    assert pages.to("#ops").times == ["13:00"]
    assert pages.to("duty").times == ["13:00", "13:05", "13:10", "13:15", "13:20", "13:25", "13:40"]
    assert pages.to("second").times[0] == "13:10"
    assert pages.to("chief").times[0] == "13:20"


async def test_a_paged_deputy_may_acknowledge_whatever_their_role(world):
    await world.play(f"person second participant en\ndeputy duty second\n{LOG}wait 4h10m")
    await world.play("second taps 1")
    assert (await world.item("HOS-1")).state is State.ACKNOWLEDGED


async def test_the_ladder_comes_from_the_plan(make_world):
    world = await make_world(plan='[escalation]\nafter_minutes = 30\nladder = ["managers"]')
    pages = (await world.play(LOG + "wait 30m")).kind("escalation")
    assert pages.recipients == ["#ops", "chief"]


async def test_acknowledging_stops_the_paging_and_shows_who_on_every_copy(world):
    await world.play(LOG + "wait 4h5m")
    edits = (await world.play("duty taps 1")).edits
    assert edits.recipients == ["#hospitals", "#ops", "duty", "duty"]
    assert all("Acknowledged by duty" in each.page.text for each in edits)
    assert (await world.play("wait 59m")).kind("escalation") == []


async def test_acknowledged_and_then_forgotten_it_comes_back(world):
    await world.play(LOG + "wait 4h\nduty taps 1")
    pages = (await world.play("wait 1h")).kind("escalation")
    assert pages.recipients == ["#ops", "duty"]
    assert "unresolved after 5 hours" in pages.text


async def test_an_old_acknowledge_button_does_not_undo_a_resolution(world):
    await world.play(LOG + "wait 4h\nchief: /resolve HOS-1")
    assert (
        "already resolved by chief" in (await world.play("duty: /ack HOS-1")).kind("refusal").text
    )
    assert (await world.item("HOS-1")).state is State.RESOLVED


async def test_stopped_before_the_deadline_and_started_after_it_escalates_exactly_once(world):
    pages = (await world.play(LOG + "wait 3h59m\ndown 11m\nwait 4m")).kind("escalation")
    assert pages.recipients == ["#ops", "duty"]
    assert pages.times == ["13:10", "13:10"]


async def test_a_long_outage_does_not_replay_the_pages_that_it_missed(world):
    await world.play(LOG + "wait 4h")
    assert (await world.play("down 2d")).kind("escalation").recipients == ["duty"]


async def test_with_nobody_on_call_the_next_rung_is_paged_at_once(make_world):
    world = await make_world("person field liaison en\nperson chief manager en")
    assert (await world.play(LOG + "wait 4h")).kind("escalation").recipients == ["#ops", "chief"]


async def test_with_an_empty_ladder_the_admins_are_paged(make_world):
    world = await make_world("person field liaison en\nperson root admin en")
    assert (await world.play(LOG + "wait 4h")).kind("escalation").recipients == ["#ops", "root"]


async def test_one_person_on_two_rungs_is_paged_once_each_round(make_world):
    world = await make_world("person field liaison en\nperson both oncall,manager en")
    times = (await world.play(LOG + "wait 5h")).kind("escalation").to("both").times
    assert len(times) == len(set(times)) > 2


async def test_a_reporter_cannot_silence_their_own_page(world):
    await world.play(LOG + "wait 4h")
    assert (await world.play("field: /ack HOS-1")).kind("refusal")
    assert (await world.item("HOS-1")).state is State.ESCALATED


async def test_an_immediate_category_is_one_tap_away(world):
    await world.play(LOG)
    pages = (await world.play("field taps Mass-casualty event")).kind("escalation")
    assert pages.recipients == ["#ops", "duty"]
    assert "HOS-1 needs you now: Mass-casualty event" in pages.text


async def test_sent_up_early_and_acknowledged_it_still_comes_back_by_four_hours(world):
    await world.play(LOG + "wait 3h30m\nfield: /escalate HOS-1\nduty taps 1")
    assert (await world.play("wait 45m")).kind("escalation").to("#ops").times == ["13:00"]


async def test_words_after_escalate_are_kept_as_a_note(world):
    pages = (await world.play(LOG + "field: /escalate HOS-1 life support fails")).kind("escalation")
    assert "Note: life support fails" in pages.to("duty").text


async def test_reopening_keeps_the_original_deadline(world):
    await world.play(LOG + "wait 1h\nfield: /resolve HOS-1\nwait 1h\nfield: /reopen HOS-1")
    assert (await world.play("wait 2h")).kind("escalation").to("#ops").times == ["13:00"]


async def test_reopening_after_the_deadline_goes_up_at_once(world):
    await world.play(LOG + "field: /resolve HOS-1\nwait 5h")
    assert (await world.play("field: /reopen HOS-1")).kind("escalation").to("#ops")


async def test_escalation_never_pauses(world):
    assert (await world.play(PAUSE + LOG + "wait 4h")).kind("escalation").to("duty")


async def test_many_at_once_are_bundled_and_one_tap_acknowledges_those_shown(world):
    await world.play(LOG * 25)
    pages = (await world.play("wait 4h")).kind("escalation").to("duty")
    assert len(pages) == 2
    assert all(f"HOS-{number} " in pages.text for number in range(1, 26))
    edits = (await world.play("duty taps Acknowledge all of these")).edits
    states = [(await world.item(f"HOS-{number}")).state for number in range(1, 26)]
    assert states == [State.ESCALATED] * 20 + [State.ACKNOWLEDGED] * 5
    assert edits.to("duty").text.count("Acknowledged by duty") == 5


@pytest.mark.parametrize("start", ["2026-10-24 22:30", "2027-03-25 23:30"])
async def test_four_hours_are_real_hours_across_a_change_of_the_clocks(make_world, start):
    world = await make_world(CAST, start=f"clock {start} Asia/Jerusalem")
    assert (await world.play(LOG + "wait 3h59m")).kind("escalation") == []
    assert (await world.play("wait 1m")).kind("escalation").to("duty")


@pytest.mark.parametrize("start", ["2026-10-25 00:00", "2027-03-26 01:00"])
async def test_somebody_is_on_call_at_every_minute_around_a_change_of_the_clocks(make_world, start):
    plan = "[escalation]\nrepeat_minutes = 1\ntop_repeat_minutes = 1"
    world = await make_world(CAST, plan, f"clock {start} Asia/Jerusalem")
    pages = (await world.play(LOG + "field: /escalate HOS-1\nwait 3h")).kind("escalation")
    assert len(pages.to("duty")) == 181


async def test_whoever_takes_a_page_is_told_when_it_will_page_again(world):
    before = await world.play(LOG + "chief: /ack HOS-1")
    assert "it goes to the operations room: Sun 20 Dec, 13:00" in before.to("chief").text
    after = await world.play("wait 4h\nduty: /ack HOS-1")
    assert "Unless resolved, it pages again: Sun 20 Dec, 14:00" in after.to("duty").text
    assert (await world.play("wait 2h")).kind("escalation").times[0] == "14:00"
