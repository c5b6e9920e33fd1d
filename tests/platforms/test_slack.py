"""What is peculiar to Slack."""

import pytest

from domain.items import State
from tests.support.rig import MANIFEST
from tests.support.standins.slack_rules import check_manifest


@pytest.fixture
async def chief(rig):
    return await rig.join("slack", "Chief", "manager,oncall")


def test_the_manifest_keeps_slacks_rules():
    assert check_manifest(MANIFEST) == []


async def test_commands_are_shown_as_slack_takes_them(chief):
    await chief.say("help all")
    assert "/ops ack · Acknowledge an item" in chief.text


async def test_a_retried_event_acts_once(rig, chief):
    envelope = await rig.slack.say(chief.id, "issue hospitals No fuel")
    await rig.slack.redeliver(envelope)
    await rig.settle()
    assert len(await rig.items()) == 1


async def test_an_edited_message_does_not_act_again(rig, chief):
    envelope = await rig.slack.say(chief.id, "issue hospitals No fuel")
    await rig.slack.edit(chief.id, envelope, "issue hospitals No fuel at all")
    await rig.settle()
    assert len(await rig.items()) == 1
    assert chief.having("added to HOS-1 as a note")


async def test_an_envelope_is_acknowledged_only_after_its_commit(rig, chief):
    async with rig.core.workspace.turn():
        envelope = await rig.slack.say(chief.id, "issue hospitals No fuel")
        # The bot's own message is acknowledged without the database, and is sent after ours.
        await rig.core.couriers[1]._channel.client.chat_postMessage(channel=chief.id, text="x")
        await rig.slack.until(lambda: len(rig.slack.unacknowledged) == 1)
        assert rig.slack.unacknowledged == [envelope]
    await rig.slack.acked(envelope)
    assert len(await rig.items()) == 1


async def test_a_press_with_ids_and_no_names_works(rig, chief):
    room = await rig.room(chief, "hospitals en")
    await chief.command("issue hospitals No fuel")
    await rig.slack.press(chief.id, room.messages[-1], names=False)
    await rig.settle()
    assert (await rig.items())[0].state is State.ACKNOWLEDGED
    assert room.having("Acknowledged by Chief")


async def test_a_mention_in_a_channel_is_a_command(rig, chief):
    room = await rig.room(chief, "ops en")
    await rig.slack.mention(chief.id, room.id, "open")
    await rig.settle()
    assert room.last == "No open items."


async def test_links_and_escapes_are_stored_as_typed(rig, chief):
    text = "O2 < 5 & falling, see https://example.org/a?b=1&c=2 or ward@example.org"
    await chief.say(f"issue hospitals {text}")
    assert (await rig.items())[0].text == text


async def test_quick_answers_keep_their_order(rig, chief):
    for number in range(20):
        await rig.slack.say(chief.id, f"issue hospitals {number}")
    await rig.receive()
    assert [item.text for item in await rig.items()] == [str(number) for number in range(20)]


async def test_it_reconnects_when_slack_asks(rig, chief):
    await rig.slack.request_reconnect()
    await rig.slack.until(lambda: rig.slack.connections == 2 and rig.slack.connected)
    await chief.say("open")
    assert chief.last == "No open items."


async def test_a_message_sent_while_the_bot_was_down_is_served(rig, chief):
    await rig.stop()
    envelope = await rig.slack.say(chief.id, "issue hospitals No fuel")
    await rig.start()
    await rig.slack.acked(envelope)
    assert len(await rig.items()) == 1


async def test_binding_a_channel_that_the_bot_is_not_in_says_what_to_do(rig, chief):
    room = await rig.room(chief, "blood en")
    rig.slack.kick(room.id)
    await chief.command("bind ops en", room)
    assert "not_in_channel" in chief.last


async def test_a_long_japanese_card_fits_the_bytes_that_an_edit_allows(chief):
    await chief.say("issue hospitals " + "燃料" * 700)
    await chief.command("resolve HOS-1")
    assert all(len(each.text.encode()) < 4000 for each in chief.messages)
    assert chief.having("Resolved by Chief")


async def test_the_home_tab_shows_what_waits_and_follows_a_press_there(rig, chief):
    await chief.say("issue hospitals No <b>fuel</b>")
    await chief.say("escalate HOS-1 life")

    await rig.slack.acked(await rig.slack.open_home(chief.id))
    await rig.settle()
    assert "Life in danger now · No <b>fuel</b>" in rig.slack.home_of(chief.id).displayed

    await rig.slack.acked(await rig.slack.press_at_home(chief.id))
    await rig.settle()
    home = rig.slack.home_of(chief.id)
    assert home.displayed.startswith("You have acknowledged")
    assert home.labels_and_values[0] == ("1 Resolve · HOS-1", "resolve HOS-1")


async def test_a_strangers_home_tab_shows_nothing_of_ours(rig, chief):
    await chief.say("issue hospitals No fuel")
    rig.slack.add_user("U404", "Visitor")

    await rig.slack.acked(await rig.slack.open_home("U404"))
    await rig.settle()

    assert "invitation" in rig.slack.home_of("U404").displayed
    assert not rig.slack.home_of("U404").buttons
