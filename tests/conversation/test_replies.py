"""A reply to a card is about that card."""

import pytest

from tests.support.world import incident

TWO_PAGES = """
field: /issue hospitals No fuel
field: /escalate HOS-1
field: /issue hospitals No water
field: /escalate HOS-2
"""


async def states(world):
    return [(await world.item(ref)).state for ref in ("HOS-1", "HOS-2")]


@pytest.mark.parametrize("place", ["", " in #ops"])
@pytest.mark.parametrize(
    "text", ["1", "/ack", "ack", "Acknowledge", "I have it", "אני על זה", "対応します"]
)
async def test_it_acknowledges_the_card_that_it_answers(world, place, text):
    await world.play(f"{TWO_PAGES}duty{place} replies HOS-1: {text}")
    assert await states(world) == ["acknowledged", "escalated"]


async def test_a_command_gets_the_cards_reference_unless_it_has_its_own(world):
    await world.play(f"{TWO_PAGES}duty replies HOS-1: /resolve A tanker came")
    assert (await world.item("HOS-1")).note == "A tanker came"
    await world.play("duty replies HOS-1: /ack HOS-2")
    assert await states(world) == ["resolved", "acknowledged"]


async def test_other_words_are_a_note_and_not_an_open_dialogs_answer(world):
    mail = await world.play(f"{TWO_PAGES}duty: /lesson\nduty replies HOS-1: on my way")
    assert "on my way" in mail.ringing.to("field").text
    assert (await world.item("HOS-1")).note == "on my way"
    assert mail[-1].page.kind != "refusal"
    assert len(await world.read(lambda store: store.drafts.everyones())) == 1


async def test_ok_under_a_page_neither_takes_it_nor_seems_to(world):
    await world.play(TWO_PAGES)
    assert (await world.play("duty replies HOS-1: ok")).buttons == ["Acknowledge"]
    assert await states(world) == ["escalated", "escalated"]


async def test_a_reply_gives_no_authority(world):
    await world.play(f"{TWO_PAGES}person clerk participant en")
    assert (await world.play("clerk in #ops replies HOS-1: 1")).kind("refusal")
    await world.play("clerk in #ops replies HOS-1: The depot has some")
    assert (await world.item("HOS-1")).note == "The depot has some"
    assert (await world.play("clerk: /show HOS-1")).kind("refusal")


@pytest.mark.parametrize(
    ("scene", "ref", "reader"),
    [
        (incident(), "INC-1", "chief"),
        ("chief: /callout Bus crash\nchief: /send", "CALL-1", "chief"),
        (
            "site S; unit=U-1; patrol=field\nunit U-1 calls\nduty: /alarm ALM-1 patrol",
            "ALM-1",
            "duty",
        ),
    ],
)
async def test_a_note_on_something_else_reaches_whoever_is_in_charge(world, scene, ref, reader):
    mail = await world.play(f"{scene}\nfield replies {ref}: The bridge is shut")
    assert "The bridge is shut" in mail.ringing.to(reader).text


async def test_a_note_that_has_no_home_is_a_plain_message(world):
    await world.play("field: /lesson More fuel\nfield replies LES-1: And water")
    assert "LES-1: And water" in (await world.play("wait 3m")).to("#operations").text


async def test_on_each_platform_in_private_and_in_a_room(rig, platform):
    chief, duty = (
        await rig.join(platform, "Chief", "manager"),
        await rig.join(platform, "Duty", "oncall"),
    )
    room = await rig.room(chief, "ops", duty)
    for text in (
        "issue hospitals No fuel",
        "escalate HOS-1",
        "issue hospitals No water",
        "escalate HOS-2",
    ):
        await chief.command(text)
    await duty.reply(duty.having("No fuel")[0], "1")
    await duty.reply(room.having("No water")[0], "A tanker is coming")
    first, second = await rig.items()
    assert (first.state, second.state, second.note) == (
        "acknowledged",
        "escalated",
        "A tanker is coming",
    )


async def test_talk_in_a_slack_channel_is_not_for_the_bot(rig):
    chief = await rig.join("slack", "Chief", "manager")
    room, bot = await rig.room(chief, "ops"), rig.slack.bot_user
    before = len(rig.slack.messages)
    await rig.slack.deliver(chief.id, f"sos is the word to give <@{bot}>", room.id)
    await rig.slack.deliver(chief.id, "<@U1> resolve it", room.id)
    await rig.slack.deliver(chief.id, "lunch is in the next room", room.id, thread_ts="1.5")
    await rig.wait(minutes=4)
    assert (await rig.items(), len(rig.slack.messages)) == ([], before)
    await rig.slack.deliver(chief.id, f"<@{bot}> we have no oxygen", room.id)
    await rig.wait(minutes=4)
    assert [item.text for item in await rig.items()] == ["we have no oxygen"]


async def test_slacks_shortcut_logs_any_message(rig):
    chief, nurse = (
        await rig.join("slack", "Chief", "manager"),
        await rig.join("slack", "Head Nurse", "participant"),
    )
    room = await rig.room(chief, "ops", nurse)
    await rig.slack.use_shortcut(chief.id, room.id, nurse.id, "sos: ward 4 has no oxygen")
    await rig.settle()
    [item] = await rig.items()
    assert (item.ref, item.text) == ("OPS-1", "sos: ward 4 has no oxygen\n↪️ @Head_Nurse")
