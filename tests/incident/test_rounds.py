from datetime import timedelta

import pytest

from tests.support.world import CAST, assessment, incident

SETTLED = "chief taps Do not announce\n" + assessment("dead 20") + "chief: /declare E1\n"


@pytest.fixture
async def world(make_world):
    world = await make_world(CAST + "chief: /forum pause")
    await world.play(incident() + SETTLED + "chief taps Approve and send")
    return world


async def test_no_change_is_one_tap_and_announces_the_level_again(world):
    prompt = (await world.play("wait 6h")).kind("reassessment")
    assert "Dead or missing: 20" in prompt.text
    assert "E1 (yellow, alert)\nNo change" in (await world.play("field taps 1")).new.to("#ops").text
    assert "already recorded" in (await world.play("field taps No change")).text


async def test_no_change_cannot_bring_back_figures_that_were_replaced(world):
    await world.play("wait 6h\n" + assessment("dead 90", "Bam", by="duty"))
    assert "have been replaced" in (await world.play("field taps No change")).text


async def test_a_missed_round_becomes_one_item_that_an_assessment_resolves(world):
    await world.play("wait 6h\nchief taps Declare E1")
    mail = await world.play("wait 7h")
    [item] = mail.kind("decision")
    assert (f"{item.at:%H:%M}", item.to) == ("16:00", "chief")
    assert mail.kind("escalation").to("#ops").times == ["20:00"]
    await world.play("field taps No change")
    assert (await world.item(item.page.ref)).state == "resolved"


async def test_a_manager_can_waive_a_missed_round(world):
    await world.play("wait 6h\nchief taps Declare E1\nwait 1h\nchief taps Not needed")
    assert not (await world.play("wait 4h30m")).kind("escalation")


async def test_nobody_is_asked_for_what_they_have_just_sent(world):
    mail = await world.play("wait 5h45m\nfield: /same\nwait 2h")
    assert not mail.kind("reassessment")
    assert "overdue" not in mail.text


async def test_with_no_assessment_yet_the_first_is_asked_for_again(make_world):
    world = await make_world()
    mail = await world.play(incident() + "wait 7h")
    assert mail.kind("assessment_request").times == ["09:00", "15:00"]
    assert "an assessment is overdue" in mail.kind("decision").text


async def test_downtime_asks_once_and_gives_the_full_time_to_answer(world):
    mail = await world.play("down 20h\nwait 59m")
    assert mail.kind("reassessment").times == ["05:00"]
    assert "overdue" not in mail.text


async def test_a_corrected_time_moves_the_rounds(world):
    await world.play("field: /assess\nfield: Bam\nfield: /correct time\nfield: 06:30\nfield: /send")
    assert (await world.play("wait 10h")).kind("reassessment").times == ["12:30", "18:30"]


async def test_the_capacity_data_is_due_yearly_until_it_is_renewed(make_world):
    world = await make_world("person chief manager en\nchief: /forum pause")
    assert not await world.play("down 364d")
    assert "yearly renewal" in (await world.play("down 1d")).text
    assert "yearly renewal" in (await world.play("down 30d")).text
    await world.play("chief taps 1")
    assert not await world.play("down 364d")


ROUNDS = [*range(6, 73, 6), 96, 120, 144, 168, 336, 504, 672]
RESTARTS = [1.5, 8, 33, 71, 100, 239, 300, 470, 600, 719]  # each of 20 minutes


@pytest.mark.parametrize("start", ["2026-12-20 09:00", "2026-10-23 09:00"])
async def test_thirty_one_days_with_restarts_send_every_prompt_on_time_and_nothing_else(
    make_world, start
):
    world = await make_world(CAST + "chief: /forum pause", start=f"clock {start} Asia/Jerusalem")
    await world.play(incident() + SETTLED + "chief taps Approve and send")
    began, unprompted = world.drill.clock.now, []
    replies = dict.fromkeys(ROUNDS, "field taps No change\n")
    replies[6] += "chief taps Declare E1"
    replies |= dict.fromkeys(
        (240, 480, 720), "chief taps Read the draft\nchief taps Approve and send"
    )

    for hour in sorted([*replies, *RESTARTS, 31 * 24]):
        left = began + timedelta(hours=hour) - world.drill.clock.now
        unprompted += (await world.play(f"wait {left // timedelta(minutes=1)}m")).new
        if hour in RESTARTS:
            unprompted += (await world.play("down 20m")).new
        else:
            assert not (await world.play(replies.get(hour, ""))).kind("refusal", "decision")

    sent = [((m.at - began) / timedelta(hours=1), m.page.kind, m.to) for m in unprompted]
    assert sorted(sent) == sorted(
        [
            *((hour, "reassessment", "field") for hour in ROUNDS),
            *((hour, "checklist", "chief") for hour in (2, 12)),
            *((hour, "decision", "chief") for hour in (6, 240, 480, 720)),
        ]
    )
    reports = world.mail.kind("report").to("#ops")
    assert [each.page.rows[0].text.split()[-2:] for each in reports] == [
        ["SITREP", "1"],
        *(["(DSS)", number] for number in "123"),
    ]
    await world.play("chief: /end\nchief taps Approve and end")
    assert await world.play("wait 20d\ndown 30d") == []
