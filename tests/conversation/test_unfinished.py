"""News and figures that are left half-way."""

import pytest

from tests.support.world import incident

HALF_THE_NEWS = "field: /news\nfield: Earthquake\nfield: It has happened\nfield: Bam\n"
FIGURES = incident() + "field: /assess INC-1 dead 40, injured 300\n"


async def level(world):
    return (await world.play("duty: /incident")).text


async def test_unfinished_news_rings_the_managers_once_and_then_pages(world):
    mail = await world.play(HALF_THE_NEWS + "wait 9m")
    assert mail.ringing.to("chief").times == ["09:03"]
    assert "Unfinished, from field" in mail.to("chief").text
    assert "Bam" in mail.to("chief").text
    assert "has been passed on" in mail.to("field").text
    assert (await world.play("wait 1m")).kind("escalation").about("UNF-1").to("duty")


async def test_unsent_figures_change_no_total_and_are_replaced_quietly(world):
    await world.play(FIGURES)
    assert "Dead or missing: 40" in (await world.play("wait 3m")).ringing.to("chief").text
    assert "No figures yet" in await level(world)
    mail = (await world.play("field: /send\nfield: /send")).about("UNF-1")
    assert not mail.ringing
    assert "It has since been sent" in mail.to("chief").text


async def test_the_commander_adopts_them_with_one_tap(world):
    mail = await world.play(FIGURES + "wait 3m\nchief taps Send it as it is")
    assert "chief has taken over what you were filling in" in mail.to("field").text
    assert "Dead or missing: 40" in await level(world)
    assert (await world.item("UNF-1")).state == "resolved"


async def test_figures_that_have_changed_since_are_shown_before_they_are_adopted(world):
    await world.play(FIGURES + "wait 3m\nfield: 900")
    assert "Something has changed" in (await world.play("chief taps Send it as it is")).text
    assert "No figures yet" in await level(world)


async def test_further_figures_and_silence_ring_again(world):
    await world.play(FIGURES + "wait 3m\nfield: 900")
    assert (await world.play("wait 20m")).about("UNF-1").ringing.to("chief").times == ["09:06"]


async def test_only_those_who_see_everything_adopt(world):
    [card] = (await world.play(HALF_THE_NEWS + "wait 3m")).about("UNF-1").to("chief")
    mail = await world.play(f"person other liaison en\nother presses {card.page.keys[0].command}")
    assert [each.page.kind for each in mail] == ["refusal"]


async def test_an_empty_dialog_troubles_nobody(world):
    assert set((await world.play("field: /news\nwait 20m")).recipients) == {"field"}


@pytest.mark.parametrize("steps", ["field taps Send", "field: 900\nfield: /send\nfield: /send"])
async def test_one_message_is_sent_with_one_tap_or_answered_further(world, steps):
    await world.play(FIGURES + steps)
    assert "Dead or missing: 40" in await level(world)
