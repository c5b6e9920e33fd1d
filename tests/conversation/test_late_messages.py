"""A message keeps the time at which it was sent."""

from datetime import timedelta


async def test_a_problem_that_waited_ten_hours_shows_its_time_and_goes_up_at_once(world):
    pages = (await world.play("field 10h ago: /issue hospitals No fuel")).kind("escalation")
    assert "unresolved after 10 hours" in pages.to("duty").text
    assert "Sat 19 Dec, 23:00" in pages.to("duty").text


async def test_ten_minutes_ago_counts_from_when_it_was_written(world):
    steps = ["/news", "Flood", "It has happened", "Bam", "10 minutes ago", "/send", "/send"]
    mail = await world.play("\n".join(f"field 2h ago: {each}" for each in steps))
    assert "Time: Sun 20 Dec, 06:50" in mail.kind("news").to("chief").text
    assert mail.kind("escalation").to("duty")


async def test_a_time_that_no_platform_could_have_kept_is_not_believed(world):
    assert not (await world.play("field 30d ago: /issue hospitals No fuel")).kind("escalation")


async def test_telegram_gives_the_time_of_a_message_that_waited(rig):
    field, sent_at = await rig.join("telegram", "Field", "liaison"), rig.clock.now
    rig.telegram.say(field.id, "/issue hospitals No fuel")
    rig.clock.now += timedelta(hours=3)
    await rig.settle()
    [item] = await rig.items()
    assert timedelta(0) <= sent_at - item.logged_at < timedelta(seconds=1)


async def test_slack_gives_the_time_of_a_message_that_waited(rig):
    field, sent_at = await rig.join("slack", "Field", "liaison"), rig.clock.now - timedelta(hours=3)
    await rig.slack.deliver(field.id, "issue hospitals No fuel", ts=f"{sent_at.timestamp():.6f}")
    await rig.settle()
    assert [item.logged_at for item in await rig.items()] == [sent_at]
