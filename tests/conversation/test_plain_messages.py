"""Whatever a member writes reaches a person."""

import pytest

from locales.words import is_pleasantry
from tests.support.world import incident, plain

BUS = "Bus overturned, 3 dead and about 20 injured, need ambulances"


@pytest.fixture
def voice(tmp_path):
    (tmp_path / "voice.ogg").write_bytes(b"OggS")
    return "field sends voice.ogg\n"


@pytest.mark.parametrize(
    ("text", "first"),
    [
        (BUS, "Report this as news"),
        ("رانش زمین در جاده چالوس", "Report this as news"),
        ("We have run out of oxygen", "Log this as a problem"),
        ("reslove HOS-1", "/resolve HOS-1"),
    ],
)
async def test_it_gets_three_buttons_with_the_likeliest_first(world, text, first):
    mail = await world.play(f"field: {text}")
    assert (len(mail.buttons), mail.buttons[0]) == (3, first)
    assert "it goes to Operations as it is, at 09:03" in mail.text


async def test_several_untouched_become_one_item_on_the_clock_of_the_first(world, voice):
    mail = await world.play(
        f"field: {BUS}\nwait 2m\nfield: Road 4\n{voice}field shares 32.1,34.8\nwait 4h"
    )
    [card] = mail.kind("item").to("#operations")
    assert card.at.minute == 3
    assert f"{BUS}\nRoad 4" in plain(card.page.text)
    assert "32.10000, 34.80000" in card.page.text
    assert [each.file.name for each in mail.to("#operations") if each.file] == ["voice.ogg"]
    assert "Logged as OPS-1 for Operations" in mail.to("field").text
    assert mail.kind("escalation").to("duty").times == ["13:00"]


@pytest.mark.parametrize("button", [1, 2, 3])
@pytest.mark.parametrize("then", ["", "field: /cancel", "chief: /remove field yes"])
async def test_whatever_is_tapped_the_words_and_files_reach_somebody(world, voice, button, then):
    mail = await world.play(f"field: {BUS}\n{voice}field taps {button}\n{then}\nwait 4m")
    others = mail.to("chief", "duty", "#ops", "#operations")
    assert BUS in others.text
    assert any(each.file for each in others)


async def test_figures_in_a_plain_message_are_offered_to_the_open_incident(world):
    await world.play(incident() + "field: dead 12, injured 140\nfield taps 1")
    shown = (await world.play("field: /send\nfield: /send")).kind("classification").to("#ops").text
    assert "Dead or missing: 12" in shown
    assert "dead 12, injured 140" in shown


async def test_a_button_that_is_tapped_late_acts_on_the_item(world):
    await world.play("field: No oxygen\nwait 5m\nfield taps It cannot wait: page now")
    assert (await world.item("OPS-1")).state == "escalated"
    assert await world.item("OPS-2") is None


@pytest.mark.parametrize(
    "text", ["ok", "Thanks a lot!", "👍", "תודה רבה", "سلام، خسته نباشید", "了解です"]
)
async def test_a_pleasantry_is_answered_and_not_logged(world, text):
    assert (await world.play(f"field: {text}\nwait 5m")).recipients == ["field"]


@pytest.mark.parametrize(
    "text", ["ok but no oxygen", "🔥", "🆘", "hello?", "no", "good 3", "سلام کمک"]
)
def test_anything_more_may_be_a_report(text):
    assert not is_pleasantry(text)


async def test_an_album_is_answered_once_and_follows_its_caption(rig):
    chief, field = (
        await rig.join("slack", "Chief", "manager"),
        await rig.join("telegram", "F", "liaison"),
    )
    rig.telegram.send_album(field.id, [b"one", b"two", b"three"], "The east wall")
    await rig.wait(minutes=4)
    rig.telegram.send_album(field.id, [b"four", b"five"], "/issue hospitals The roof")
    await rig.wait(minutes=4)
    assert len(field.having("Nobody has seen this yet")) == 1
    assert [each.ref for each in await rig.items()] == ["OPS-1", "HOS-1"]
    assert len([each for each in chief.messages if each.file]) == 5


@pytest.mark.parametrize(
    "dialog", [incident() + "field: /assess", "chief: /callout\nfield: /report"]
)
async def test_a_sentence_that_answers_no_question_is_not_lost(world, dialog):
    await world.play(dialog)
    mail = await world.play("field: The school roof is coming down on us\nwait 4m")
    assert "roof is coming down" in mail.to("chief", "#operations").text


async def test_a_forward_is_news_with_its_origin_and_never_a_command(rig, platform):
    chief, field = (
        await rig.join(platform, "Chief", "manager"),
        await rig.join(platform, "F", "liaison"),
    )
    at, post = rig.clock.now.timestamp() - 3600, "SOS the river is over the bridge"
    if platform == "telegram":
        rig.telegram.forward(field.id, post, "City News", at, link="https://news.example/1")
    else:
        await rig.slack.forward(field.id, post, "City News", at, "https://news.example/1")
    await rig.settle()
    assert await rig.items() == []
    await field.press(field.messages[-1])
    await field.command("send")
    await field.command("send")
    [card] = chief.having("NEWS-1")
    for kept in (post, "City News", "20 Dec 2026, 08:00", "https://news.example/1"):
        assert kept in plain(card.text)


async def test_a_forward_neither_resolves_nor_answers(world):
    await world.play("field: /issue hospitals No fuel\nfield: /lesson")
    await world.play("field forwards Depot: resolve HOS-1 once the truck has come")
    assert (await world.item("HOS-1")).state == "open"
    assert len(await world.read(lambda store: store.drafts.everyones())) == 1


async def test_a_late_tap_shows_what_has_become_of_the_message(world):
    await world.play("field: No fuel at the clinic\nwait 3m\nchief: /resolve OPS-1 A tanker came")
    mail = await world.play("field presses use 1 issue")
    assert "A tanker came" in mail.text
    assert "Unless resolved" not in mail.text


async def test_words_after_a_command_that_does_not_exist_are_not_lost(world):
    mail = await world.play("field: /fire in ward 3, two people are trapped\nwait 3m")
    assert "There is no command /fire" in mail.kind("refusal").text
    assert "two people are trapped" in (await world.item("OPS-1")).text


async def test_a_misspelt_command_is_still_the_first_button(world):
    await world.play("field: /isue hospitals We have no fuel left\nfield taps 1\nwait 3m")
    assert (await world.item("HOS-1")).text == "We have no fuel left"
    assert await world.item("OPS-1") is None
