import pytest

from tests.support.world import CAST

MEMBERS = (
    CAST
    + """
person director participant en hospital-forum
person doctor participant en hospital-forum,community-forum
"""
)


@pytest.fixture
async def world(make_world):
    plan = '[forums.hospital-forum]\nlink = "https://meet.example.org/h?a=1&b=2"'
    return await make_world(MEMBERS, plan)


async def reminders(world, script, to="director"):
    return (await world.play(script)).kind("forum_reminder").to(to)


async def test_members_and_the_room_are_reminded_before_each_meeting(world):
    mail = (await world.play("wait 24h")).kind("forum_reminder")
    assert mail.to("director").times == mail.to("#hospital-forum").times == ["16:45", "07:45"]
    assert mail.to("#community-forum").times == ["16:15", "07:15"]
    assert len(mail.to("doctor")) == 4
    assert not mail.to("field", "duty", "chief")


async def test_a_reminder_has_the_link_its_own_open_items_and_the_answers(world):
    await world.play("wait 7h\nfield: /issue hospitals No fuel\nfield: /issue media A rumour")
    mail = await reminders(world, "wait 45m")
    assert mail.text.splitlines() == [
        "🗓 Hospital forum starts at 17:00",
        "https://meet.example.org/h?a=1&b=2",
        "",
        "Open items",
        "🔵 HOS-1 · No fuel · 45 minutes",
    ]
    assert mail.buttons == ["Attending", "Sending a deputy", "Cannot attend", "Raise a problem"]


async def test_the_chair_sees_the_tally_change(world):
    await world.play("wait 7h45m\ndirector taps Cannot attend")
    tally = (await world.play("director taps Attending")).edits.to("chief").text
    assert tally.endswith("Attending (1): director\nNo answer yet (1): doctor")


async def test_a_manager_who_belongs_to_the_forum_is_its_chair(world):
    mail = await world.play("person chair manager en hospital-forum\nwait 7h30m")
    assert mail.kind("forum_tally").recipients == ["chair", "chief"]  # the community forum has none
    assert (await world.play("wait 15m")).kind("forum_tally").recipients == ["chair"]


async def test_the_deputy_who_is_sent_gets_the_reminder(world):
    await world.play("deputy director field\nwait 7h45m")
    mail = await world.play("director taps Sending a deputy")
    assert "director asks you to attend as their deputy" in mail.to("field").text


async def test_an_answer_from_outside_the_forum_or_after_its_end_is_refused(world):
    ref = (await reminders(world, "wait 7h45m"))[0].page.ref
    assert "not a member" in (await world.play(f"field: /attend {ref} yes")).text
    assert "over" in (await world.play("wait 2h\ndirector taps Attending")).kind("refusal").text


async def test_moving_one_meeting_leaves_the_routine_alone_also_after_a_restart(world):
    mail = await world.play("chief: /forum move hospital-forum 18:30")
    assert "New time: Sun 20 Dec, 18:30" in mail.kind("forum_change").to("director").text
    assert (await reminders(world, "down 1m\nwait 32h")).times == ["18:15", "07:45", "16:45"]


async def test_a_meeting_is_moved_by_buttons(world):
    await world.play("chief: /forum\nchief taps 2\nchief taps Change the time\nchief: 19:00")
    assert (await reminders(world, "wait 12h")).times == ["18:45"]


async def test_moving_after_the_reminder_corrects_it_and_asks_again(world):
    await world.play("wait 7h45m\ndirector taps Attending")
    mail = await world.play("chief: /forum move hospital-forum 17:00 19:00")
    assert "Moved" in mail.edits.to("director").text
    assert "No answer yet (2)" in (await world.play("wait 2h")).kind("forum_tally").text


async def test_skipping_and_adding(world):
    await world.play("chief: /forum skip hospital-forum\nchief: /forum add hospital-forum 13:00")
    assert (await reminders(world, "down 1m\nwait 23h")).times == ["12:45", "07:45"]


async def test_a_pause_survives_a_restart_and_ends_with_resume(world):
    assert await reminders(world, "chief: /forum pause\ndown 1h\nwait 4d6h50m") == []
    assert (await reminders(world, "chief: /forum resume\nwait 15h")).times == ["16:50", "07:45"]


async def test_a_meeting_added_during_a_pause_is_still_announced(world):
    script = "chief: /forum pause\nchief: /forum add hospital-forum 13:00\nwait 1d"
    assert (await reminders(world, script)).times == ["12:45"]


async def test_a_time_that_has_passed_is_refused(world):
    assert "has passed" in (await world.play("chief: /forum move hospital-forum 08:30")).text


async def test_only_managers_change_meetings(world):
    assert (await world.play("director: /forum pause")).kind("refusal")
    assert (await world.play("director: /forum")).buttons == []


async def test_after_downtime_a_meeting_that_is_over_is_dropped_and_noted(world):
    assert await reminders(world, "down 10h") == []
    journal = await world.read(lambda store: store.journal.everything())
    assert [entry.action for entry in journal].count("reminder dropped") == 2


async def test_after_downtime_a_meeting_under_way_is_still_announced(world):
    assert "started at 17:00" in (await reminders(world, "down 8h10m")).text


@pytest.mark.parametrize("start", ["2026-10-23 12:00", "2027-03-24 12:00"])
async def test_a_forum_keeps_its_local_time_across_a_change_of_the_clocks(make_world, start):
    plan = '[forums.community-forum]\ntimes = ["01:30", "02:30"]\nremind_minutes = 0'
    world = await make_world(MEMBERS, plan, f"clock {start} Asia/Jerusalem")
    mail = (await world.play("wait 4d")).kind("forum_reminder")
    assert mail.to("director").times == ["16:45", "07:45"] * 4
    assert len(mail.to("#community-forum")) == 8  # neither a repeated nor a skipped hour matters


async def test_a_changed_plan_replaces_the_coming_meetings(world):
    await world.play("wait 1m")
    forums = world.drill.plan.forums
    earlier = forums["hospital-forum"].but(times=forums["community-forum"].times)
    world.drill.plan = world.drill.plan.but(forums={"hospital-forum": earlier})
    assert (await reminders(world, "down 1m\nwait 1d", "doctor")).times == ["16:15", "07:15"]


async def test_a_midnight_meeting_is_called_on_the_day_after_the_clocks_go_forward(make_world):
    world = await make_world(
        "person member participant en hospital-forum",
        plan='forums.hospital-forum.times = ["24:00"]',
        start="clock 2027-03-24 12:00 Asia/Jerusalem",
    )
    reminders = (await world.play("wait 4d")).kind("forum_reminder").to("member")
    assert [each.at.day for each in reminders] == [24, 25, 26, 27]
