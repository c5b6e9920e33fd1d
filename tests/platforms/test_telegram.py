"""What is peculiar to Telegram."""

import pytest

from domain.items import State
from tests.support.rig import Chat


@pytest.fixture
async def chief(rig):
    return await rig.join("telegram", "Chief", "manager,oncall")


async def test_an_invitation_is_a_deep_link(chief):
    await chief.command("invite liaison")
    assert f"https://t.me/opsroom_bot?start={chief.last.splitlines()[-1]}" in chief.last


async def test_the_command_menu_follows_the_language_and_the_role(rig, chief):
    menus = rig.telegram.menus
    assert len({dict(menus[None, code])["news"] for code in ("en", "he", "fa", "ja")}) == 4
    assert "invite" not in dict(menus[None, ""])
    await chief.command("lang ja")
    assert dict(menus[chief.id, ""])["news"] == dict(menus[None, "ja"])["news"]
    assert "declare" in dict(menus[chief.id, ""])
    room = await rig.room(chief, "ops he")
    assert dict(menus[room.id, ""])["news"] == dict(menus[None, "he"])["news"]


async def test_an_update_is_confirmed_only_after_its_commit(rig, chief, monkeypatch):
    async def disk_full(events):
        raise OSError

    rig.telegram.say(chief.id, "/issue hospitals No fuel")
    with monkeypatch.context() as patch:
        patch.setattr(rig.core.inbox, "process", disk_full)
        for _attempt in range(2):
            with pytest.raises(OSError):  # noqa: PT011
                await rig.poller.poll()
    await rig.settle()
    assert len(await rig.items()) == 1


async def test_a_redelivered_or_edited_message_does_not_act_twice(rig, chief):
    update = rig.telegram.say(chief.id, "/issue hospitals No fuel")
    await rig.settle()
    rig.telegram.redeliver(update)
    rig.telegram.edit(chief.id, update, "/issue hospitals No fuel at all")
    await rig.settle()
    assert [item.text for item in await rig.items()] == ["No fuel"]
    assert chief.having("added to HOS-1 as a note")


async def test_update_ids_may_start_lower_after_a_quiet_week(rig, chief):
    await rig.wait(days=8)
    rig.telegram.next_update_id = 7
    await chief.command("issue hospitals No fuel")
    assert len(await rig.items()) == 1


async def test_a_direction_mark_before_the_slash_is_ignored(rig, chief):
    await chief.say("\u200f/issue hospitals אין דלק")
    assert [item.text for item in await rig.items()] == ["אין דלק"]


async def test_a_command_for_another_bot_is_ignored(rig, chief):
    room = await rig.room(chief, "ops en")
    before = len(rig.telegram.messages)
    rig.telegram.say(chief.id, "/issue@other_bot hospitals x", chat=room.id)
    await rig.settle()
    assert len(rig.telegram.messages) == before


async def test_an_anonymous_admin_binds_only_by_a_press_that_names_them(rig, chief):
    group = Chat(rig.telegram, "-77")
    rig.telegram.add_group(group.id, [chief.id])
    rig.telegram.say(chief.id, "/bind@opsroom_bot ops en", chat=group.id, anonymous=True)
    await rig.settle()
    assert await rig.read(lambda store: store.rooms.everything()) == []
    await chief.tap("It was me", group)
    assert "now the room for: Operations room" in group.last


async def test_a_topic_is_a_room_and_its_group_takes_over_when_it_is_deleted(rig, chief):
    group = Chat(rig.telegram, "-10077")
    rig.telegram.add_group(group.id, [chief.id], forum=True)
    rig.telegram.add_topic(group.id, 5)
    rig.telegram.say(chief.id, "/bind@opsroom_bot hospitals en", chat=group.id, thread=5)
    await chief.command("issue hospitals First")
    rig.telegram.delete_topic(group.id, 5)
    await chief.command("issue hospitals Second")
    assert [group.having(text)[0].thread for text in ("First", "Second")] == ["5", None]


@pytest.mark.parametrize("announced", [True, False])
async def test_delivery_follows_a_group_that_becomes_a_supergroup(rig, chief, announced):
    room = await rig.room(chief, "hospitals en")
    await chief.command("issue hospitals Before")
    rig.telegram.migrate(room.id, "-1009", announce=announced)
    await chief.command("issue hospitals During")
    await rig.stop()
    await rig.start()
    await chief.command("issue hospitals After")
    await chief.command("resolve HOS-1")
    moved = Chat(rig.telegram, "-1009")
    assert [len(moved.having(text)) for text in ("During", "After", "✅ HOS-1")] == [1, 1, 1]


async def test_a_press_on_an_inaccessible_message_works_and_is_answered(rig, chief):
    room = await rig.room(chief, "hospitals en")
    await chief.command("issue hospitals No fuel")
    rig.telegram.press(chief.id, room.messages[-1], inaccessible=True)
    await rig.settle()
    assert (await rig.items())[0].state is State.ACKNOWLEDGED
    assert rig.telegram.toasts[-1] == "You have acknowledged HOS-1."


async def test_a_shared_location_answers_where(rig, chief):
    await chief.command("news")
    await chief.tap("Flood")
    await chief.tap("It has happened")
    rig.telegram.share_location(chief.id, 29.1, 58.36)
    await rig.settle()
    assert "Location: 29.10000, 58.36000" in chief.last
    assert "When did it happen?" in chief.last


async def test_a_voice_message_is_not_silently_dropped(rig, chief):
    rig.telegram.send_dice(chief.id)
    await rig.settle()
    assert "cannot read that kind" in chief.last


async def test_only_the_headline_is_bold_whatever_comes_before_it(rig, chief):
    await chief.command("issue hospitals 🚑🚑")
    await chief.command("news")
    await chief.tap("Flood")
    posted = chief.messages[-1]
    [entity] = rig.telegram.entities_of(posted)
    units = posted.text.encode("utf-16-le")[2 * entity["offset"] :][: 2 * entity["length"]]
    assert units.decode("utf-16-le") == "Has it happened yet?"


async def test_every_character_of_a_text_survives_the_form_encoding(rig, chief):
    text = "50% of a+b=c &amp; %41;#x 😀 בית"
    await chief.command(f"issue hospitals {text}")
    await chief.command("show HOS-1")
    assert text in chief.last


@pytest.mark.parametrize("caption", ["/issue hospitals Roof", "/sos Intruder"])
async def test_a_photo_goes_where_its_captions_command_went(rig, chief, caption):
    await chief.send_photo(b"scene", caption)
    assert [each.file[1] for each in chief.messages if each.file] == [b"scene"]


async def test_a_photo_that_a_command_cannot_take_is_not_dropped_in_silence(chief):
    await chief.send_photo(b"scene", "/open")
    assert "it goes to Operations as it is" in chief.last


@pytest.mark.parametrize("caption", ["/issue hospitals No fuel", "/issue"])
async def test_a_photo_that_replaces_another_is_passed_on_too(rig, chief, caption):
    update = rig.telegram.send_photo(chief.id, b"wrong", caption)
    rig.telegram.replace_photo(update, b"the right one")
    await rig.settle()
    if caption == "/issue":
        await chief.say("Hospitals")
        await chief.say("No fuel")
    assert b"the right one" in [each.file[1] for each in chief.messages if each.file]
