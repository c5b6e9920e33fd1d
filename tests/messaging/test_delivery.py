"""Delivery on both platforms, where things go wrong."""

from datetime import UTC, datetime, timedelta

import pytest

from bot.delivery.pacing import Pacer
from bot.telegram.channel import PACE
from domain.items import State

SEND = {"telegram": "sendMessage", "slack": "chat.postMessage"}


@pytest.fixture
async def team(rig, platform):
    chief = await rig.join(platform, "Chief", "admin")
    duty = await rig.join(platform, "Duty", "oncall")
    return chief, duty, await rig.room(chief, "ops en", duty)


async def raise_urgent(user, text="No oxygen"):
    await user.command(f"issue hospitals {text}")
    await user.command("escalate HOS-1")


def pages(user):
    """Those that rang, as against a card that was edited."""
    return [each for each in user.having("needs you now") if not each.edits]


def throttle(user, platform, seconds, times):
    user.platform.fail_next(SEND[platform], status=429, retry_after=seconds, times=times)


async def test_markup_and_mentions_stay_text(team):
    chief, duty, ops = team
    text = "<!channel> <b>x</b> *bold* _it_ `c` &amp; [a](b) <@U1> {ref} :smile:"
    await raise_urgent(chief, text)
    assert duty.having(text)
    assert ops.having(text)


async def test_five_thousand_persian_characters_arrive_whole_on_both_platforms(rig):
    field = await rig.join("slack", "Field", "liaison")
    readers = [await rig.join(side, "Duty", "oncall", "fa") for side in ("telegram", "slack")]
    text = "".join(f"سوخت<{number}🚑" for number in range(600))[:5000]
    await field.say(f"issue hospitals {text}")
    await field.command("escalate HOS-1")
    for reader in readers:
        assert text in "".join(each.text for each in reader.messages)
    await readers[0].tap("Acknowledge")
    for reader in readers:
        assert text in "".join(each.text for each in reader.messages)
        assert reader.having("👀")


async def test_acknowledging_withdraws_pages_that_are_still_queued(rig, team, platform):
    chief, duty, _ops = team
    await raise_urgent(chief)
    throttle(duty, platform, seconds=60, times=1)
    await rig.wait(minutes=5)
    await chief.command("ack HOS-1")
    await rig.wait(minutes=10)
    assert len(duty.having("HOS-1")) == 1


async def test_an_acknowledgement_shows_on_the_other_platform(rig):
    chief = await rig.join("slack", "Chief", "manager")
    duty = await rig.join("telegram", "Duty", "oncall,manager")
    rooms = [await rig.room(each, "ops en") for each in (chief, duty)]
    await raise_urgent(chief)
    await duty.tap("Acknowledge")
    assert all(room.having("Acknowledged by Duty") for room in rooms)


async def test_one_person_links_both_platforms(rig):
    phone = await rig.join("telegram", "Duty", "oncall")
    await phone.command("link")
    desk = rig.user("slack", "duty.slack")
    await desk.say(phone.last.splitlines()[-1])
    await raise_urgent(desk)
    assert phone.having("needs you now")
    assert desk.having("needs you now")
    assert len(await rig.read(lambda store: store.people.everyone())) == 1


async def test_a_throttled_slack_with_two_hundred_queued_does_not_delay_telegram(rig):
    chief = await rig.join("slack", "Chief", "manager")
    duty = await rig.join("telegram", "Duty", "oncall")
    await chief.command("issue hospitals No oxygen")
    throttle(chief, "slack", seconds=600, times=1)
    for _number in range(200):
        await rig.slack.command(chief.id, "open")
    await rig.slack.command(chief.id, "escalate HOS-1")
    await rig.wait(seconds=0)
    assert duty.having("needs you now")
    assert not chief.having("1 open item")
    await rig.wait(minutes=14)
    assert len(chief.having("1 open item")) == 200


async def test_a_page_goes_ahead_of_routine_traffic_to_the_same_room(rig):
    chief = await rig.join("telegram", "Chief", "manager")
    ops = await rig.room(chief, "ops en")
    await chief.command("issue hospitals No oxygen")
    await rig.wait(hours=3, minutes=59)
    for _number in range(40):
        rig.telegram.say(chief.id, f"/open@{rig.telegram.username}", chat=ops.id)
    await rig.wait(minutes=1)
    [page] = ops.having("unresolved after")
    assert page.at - (await rig.items())[0].due_at.timestamp() < 1


async def test_a_stream_of_escalations_fits_a_groups_twenty_messages_a_minute(rig):
    chief = await rig.join("telegram", "Chief", "manager")
    ops = await rig.room(chief, "ops en")
    for number in range(120):
        rig.telegram.say(chief.id, f"/issue hospitals Problem {number}")
        await rig.receive()
        rig.clock.now += timedelta(seconds=0.5)
    await rig.wait(hours=4, seconds=10)
    for item in await rig.items():
        [post] = ops.having(f"{item.ref} ")[-1:]
        assert post.at - item.due_at.timestamp() < 12


async def test_passing_faults_are_retried_in_order(rig, team, platform):
    chief, _duty, _ops = team
    chief.platform.fail_next(SEND[platform], status=502, times=3)
    await chief.command("name First")
    await chief.command("name Second")
    assert [each.text for each in chief.messages[-2:]] == ["Your name: First", "Your name: Second"]


async def test_a_send_whose_answer_is_lost_is_repeated_and_not_dropped(team, platform):
    chief, _duty, _ops = team
    chief.platform.drop_next(SEND[platform])
    await chief.command("issue blood Short")
    assert len(chief.having("Logged as BLD-1")) + len(chief.having("🔵 BLD-1")) == 3


async def test_what_is_queued_leaves_after_a_restart(rig, team, platform):
    chief, duty, _ops = team
    await chief.command("issue hospitals No oxygen")
    throttle(duty, platform, seconds=600, times=3)
    await chief.command("escalate HOS-1")
    assert not duty.having("HOS-1")
    await rig.stop()
    await rig.start()
    await rig.settle()
    assert len(duty.having("HOS-1")) == 1


async def test_an_unbound_rooms_message_goes_to_its_people(rig, platform):
    chief = await rig.join(platform, "Chief", "manager")
    clerk = await rig.join(platform, "Clerk", "participant blood")
    await chief.command("issue blood O negative is short")
    await chief.command("issue media Nobody is on this desk")
    assert clerk.having("O negative is short")
    assert chief.having("🔵 MED-1")


async def test_a_lost_operations_room_drops_nothing_and_admins_hear_once(rig, team, platform):
    chief, duty, ops = team
    manager = await rig.join(platform, "Manager", "manager")
    ops.platform.kick(ops.id)
    await raise_urgent(chief)
    await chief.command("issue blood Short")
    await chief.command("escalate BLD-1")
    assert len(chief.having("cannot post in Operations room")) == 1
    assert len(pages(manager)) == len(pages(duty)) == 2

    ops.platform.readmit(ops.id)
    await duty.command("ack HOS-1")
    await rig.wait(hours=1)
    assert ops.having("HOS-1")
    assert await rig.read(lambda store: store.rooms.broken()) == []


async def test_a_deleted_slack_channel_is_reported_on_telegram(rig):
    admin = await rig.join("telegram", "Admin", "admin")
    chief = await rig.join("slack", "Chief", "manager")
    rig.slack.delete_channel((await rig.room(chief, "ops en")).id)
    await raise_urgent(chief)
    assert admin.having("channel_not_found")
    assert len(pages(chief)) == 1


async def test_a_page_that_bounces_climbs_at_once(rig, team, platform):
    chief, duty, _ops = team
    manager = await rig.join(platform, "Manager", "manager")
    (rig.telegram.block if platform == "telegram" else rig.slack.deactivate)(duty.id)
    await raise_urgent(chief)
    assert pages(manager)
    assert chief.having("Duty cannot be reached")


async def test_a_deleted_card_does_not_stop_the_others_being_edited(team):
    chief, duty, ops = team
    await raise_urgent(chief)
    ops.platform.delete_message(ops.messages[-1])
    await duty.tap("Acknowledge")
    assert duty.having("Acknowledged by Duty")
    assert not chief.having("⚠️")


async def test_the_old_acknowledge_button_leaves_a_resolved_item_resolved(rig, team):
    chief, duty, _ops = team
    await raise_urgent(chief)
    [page] = duty.having("HOS-1")
    _label, acknowledge = page.buttons[0]
    await chief.command("resolve HOS-1")
    await duty.press(page, payload=acknowledge)
    assert (await rig.items())[0].state is State.RESOLVED


async def test_a_forged_press_has_only_its_pressers_authority(rig, team, platform):
    field = await rig.join(platform, "Field", "liaison")
    await field.press(field.messages[-1], payload="role P-3 +admin")
    assert "does not allow" in field.last


async def test_a_stranger_in_a_room_cannot_acknowledge(rig, platform):
    chief = await rig.join(platform, "Chief", "manager")
    stranger = rig.user(platform, "Stranger")
    ops = await rig.room(chief, "ops en", stranger)
    await raise_urgent(chief)
    await stranger.tap("Acknowledge", ops)
    assert (await rig.items())[0].state is State.ESCALATED


async def test_rebinding_a_room_moves_it_and_unbinding_frees_the_chat(rig, team):
    chief, _duty, old = team
    new = await rig.room(chief, "ops ja")
    await raise_urgent(chief)
    assert old.last == "This chat no longer gets messages for: Operations room"
    assert new.having("HOS-1")
    await chief.command("unbind", new)
    assert "Operations room · ops · no chat" in chief.last


async def test_an_invitation_lost_in_a_restart_says_so(rig, team, platform):
    chief, _duty, _ops = team
    throttle(chief, platform, seconds=600, times=1)
    await chief.command("invite liaison")
    await rig.stop()
    await rig.start()
    await rig.settle()
    assert "ask for a new one" in chief.last


async def test_throttled_edits_do_not_hold_up_a_page(rig):
    people = [await rig.join("slack", f"Duty {number}", "oncall") for number in range(3)]
    await raise_urgent(people[0])
    rig.slack.fail_next("chat.update", status=429, retry_after=60, times=3)
    await people[0].command("ack HOS-1")
    await people[0].command("issue blood Short")
    await people[0].command("escalate BLD-1")
    assert all(each.having("BLD-1 needs you now") for each in people)


@pytest.mark.parametrize(("side", "other"), [("telegram", "slack"), ("slack", "telegram")])
async def test_a_refused_token_keeps_the_queue_and_admins_hear_on_the_other_side(rig, side, other):
    admin, duty = await rig.join(other, "Admin", "admin"), await rig.join(side, "Duty", "oncall")
    refusal = {"status": 401} if side == "telegram" else {"error": "invalid_auth"}
    duty.platform.fail_next(SEND[side], times=4, **refusal)
    await raise_urgent(admin)
    await rig.wait(minutes=1)
    assert len(admin.having("refuses the bot's token")) == 1
    assert len(pages(duty)) == 1


async def test_a_page_that_the_platform_rejects_climbs_at_once(rig):
    duty = await rig.join("slack", "Duty", "oncall")
    manager = await rig.join("telegram", "Manager", "manager")
    await rig.room(manager, "ops en")
    await manager.command("issue blood Short")
    rig.slack.fail_next("chat.postMessage", error="invalid_blocks")
    await manager.command("escalate BLD-1")
    assert pages(manager)
    assert len(pages(duty)) == 1


async def test_a_clock_that_is_set_back_does_not_stop_the_sending(rig):
    chief = await rig.join("telegram", "Chief", "manager")
    rig.telegram.now = lambda: rig.clock.now.timestamp() + 3600  # Telegram's own clock runs on
    rig.clock.now -= timedelta(hours=1)
    await chief.command("open")
    assert chief.having("No open items.")


def test_a_request_that_arrived_late_holds_back_the_one_that_would_share_its_second():
    pacer, start = Pacer(PACE), datetime(2026, 12, 20, tzinfo=UTC)
    for number in range(30):
        now = start + timedelta(seconds=number / 30)
        request = pacer.spend(str(number), False, now)
        request.answered_at = now + timedelta(seconds=0.3 if number == 0 else 0.1)
    assert pacer.platform_free_at(True, now) - start == timedelta(seconds=1.21)
