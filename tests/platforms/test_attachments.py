"""Voice notes, video, contacts and venues reach people as what they are."""

import pytest

from tests.support.standins.telegram_rules import MEGABYTE


@pytest.fixture
async def alarm(rig):
    """The caller on Telegram, and somebody on call on each platform."""
    duty = {each: await rig.join(each, each, "oncall") for each in ("telegram", "slack")}
    caller = await rig.join("telegram", "Teacher", "participant")
    await caller.command("sos")
    return caller, duty["telegram"], duty["slack"]


@pytest.mark.parametrize("kind", ["voice", "audio", "video", "video_note"])
async def test_a_recording_after_an_alarm_is_resent_on_telegram_and_copied_to_slack(
    rig, alarm, kind
):
    caller, on_telegram, on_slack = alarm
    rig.telegram.send_voice(caller.id, b"OggS help", kind=kind)
    await rig.settle()
    assert [(each.file_kind, each.file[1]) for each in on_telegram.messages if each.file] == [
        (kind, b"OggS help")
    ]
    assert [each.file[1] for each in on_slack.messages if each.file] == [b"OggS help"]
    assert rig.telegram.calls.count("download") == 1


async def test_a_video_too_large_to_download_arrives_on_telegram_and_slack_hears_where(rig, alarm):
    caller, on_telegram, on_slack = alarm
    rig.telegram.send_voice(caller.id, bytes(21 * MEGABYTE), "The back door", kind="video")
    await rig.settle()
    assert on_telegram.messages[-1].file_kind == "video"
    assert on_slack.having("The back door")
    assert "Its sender has it on Telegram" in on_slack.last


async def test_a_contact_and_a_venue_go_where_a_photo_would(rig, alarm):
    caller, *duty = alarm
    rig.telegram.send_contact(caller.id, "Caretaker", "+97235550100")
    rig.telegram.send_venue(caller.id, 32.1, 34.8, "Gym", "12 Palm St")
    await rig.wait(seconds=30)
    for each in duty:
        assert each.having("👤 Caretaker +97235550100")
        assert "q=32.10000,34.80000" in each.having("📍 Gym, 12 Palm St")[-1].text


async def test_a_slack_clip_reaches_telegram_as_a_voice_note(rig):
    chief, field = (
        await rig.join("telegram", "Chief", "manager"),
        await rig.join("slack", "F", "liaison"),
    )
    await rig.slack.send_file(
        field.id, "audio_message.m4a", b"clip", "audio/mp4", "issue blood Hear"
    )
    await rig.settle()
    assert chief.messages[-1].file_kind == "voice"
    assert "BLD-1 · F · 🎤 Voice note" in chief.last
