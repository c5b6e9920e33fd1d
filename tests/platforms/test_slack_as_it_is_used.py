"""Slack as its users know it: answers in place, mentions, threads and joining."""

import pytest

from bot.slack.manifest import slash_command
from domain.people.members import Contact, Role
from domain.text import Language, Refusal

BY_EMAIL = "invitations.by_slack_email = true"


@pytest.fixture
async def paged(rig):
    chief, duty = (
        await rig.join("slack", "Chief", "manager"),
        await rig.join("slack", "Duty", "oncall"),
    )
    room = await rig.room(chief, "ops", duty)
    await chief.command("issue hospitals No fuel")
    await chief.command("escalate HOS-1 life")
    return chief, duty, room


def seen_by(rig, user):
    return "\n".join(each.text for each in rig.slack.ephemeral if each.chat == user.id)


async def test_a_press_is_answered_where_it_was_made_also_for_a_stranger(rig, paged):
    _chief, duty, room = paged
    stranger, page = rig.user("slack", "Visitor"), room.having("No fuel")[-1]
    await stranger.press(page)
    assert "invitation" in seen_by(rig, stranger)
    await duty.press(page)
    assert "You have acknowledged HOS-1" in seen_by(rig, duty)


async def test_a_command_whose_answer_is_private_is_answered_in_place(rig, paged):
    chief, _duty, room = paged
    await chief.command("rooms", room)
    assert "Operations room" in seen_by(rig, chief)
    await chief.command("link", room)
    assert seen_by(rig, chief).endswith("I have answered in our private chat.")
    before = seen_by(rig, chief)
    await chief.command("open", room)
    await chief.command("open")
    assert seen_by(rig, chief) == before


async def test_the_room_mentions_whoever_is_paged_and_the_main_button_stands_out(rig, paged):
    chief, duty, room = paged
    page = room.having("No fuel")[-1]
    assert page.text.startswith(f"@{duty.id} ")
    assert chief.id not in page.text
    assert [each.get("style") for each in rig.slack.buttons_of(page)][:2] == ["primary", None]


async def test_an_items_repeats_and_notes_are_in_its_thread(rig, paged):
    chief, duty, _room = paged
    [first] = duty.having("No fuel")
    await chief.command("note HOS-1 A tanker is coming")
    await rig.wait(minutes=5)
    later = duty.messages[duty.messages.index(first) + 1 :]
    assert later
    assert {each.thread for each in later} == {first.id}
    await duty.reply(first, "I have it")
    assert [each.state for each in await rig.items()] == ["acknowledged"]


async def test_after_a_restart_nothing_waits_for_a_conversation_to_be_opened(rig, paged):
    _chief, duty, _room = paged
    await rig.stop()
    await rig.start()
    rig.slack.fail_next("conversations.open", retry_after=60, times=9)
    await rig.wait(minutes=5)
    assert len(duty.having("No fuel")) == 2


async def test_a_room_keeps_its_chat_if_the_bot_cannot_post_in_the_new_one(rig, paged):
    chief, _duty, room = paged
    other = await rig.room(chief, "blood")
    rig.slack.kick(other.id)
    await chief.command("bind ops", other)
    assert chief.having("stays where it was")
    assert not room.having("no longer gets")
    rig.slack.readmit(other.id)
    await chief.command("bind ops", other)
    assert room.having("no longer gets")


async def test_a_mention_names_a_person_in_a_command(rig, paged):
    chief, duty, _room = paged
    await rig.slack.deliver(chief.id, f"/role <@{duty.id}> +liaison")
    await rig.settle()
    assert chief.having("Liaison")


def test_slacks_own_commands_are_refused():
    with pytest.raises(Refusal):
        slash_command("/remind")


@pytest.mark.parametrize(
    ("rig_plan", "profile", "joins"),
    [
        (BY_EMAIL, {"email": "Nurse@example.org"}, True),
        ("", {"email": "nurse@example.org"}, False),
        (BY_EMAIL, {"email": "nurse@example.org", "is_guest": True}, False),
        (BY_EMAIL, {"email": "other@example.org"}, False),
        (BY_EMAIL, {}, False),
    ],
)
async def test_a_full_member_who_is_on_the_roster_needs_no_code(rig, profile, joins):
    async with rig.core.workspace.turn() as turn:
        roles = frozenset({Role.ONCALL})
        nurse = await turn.store.people.add("Nurse", Language.ENGLISH, roles, frozenset())
        await turn.store.people.save(nurse.but(contact=Contact(email="nurse@example.org")))
    rig.slack.add_user("U7", "Somebody", **profile)
    await rig.slack.say("U7", "issue hospitals No fuel")
    await rig.settle()
    assert ("Welcome" in rig.slack.messages[0].text) == joins
    assert len(await rig.items()) == joins


async def test_a_note_whose_thread_is_locked_goes_into_the_chat(rig):
    chief, duty = (
        await rig.join("telegram", "Chief", "manager"),
        await rig.join("slack", "D", "oncall"),
    )
    await chief.command("issue hospitals No fuel")
    await chief.command("escalate HOS-1 life")
    rig.slack.fail_next("chat.postMessage", "restricted_action_thread_locked")
    await rig.wait(minutes=5)
    assert [each.thread for each in duty.having("No fuel")] == [None, None]
