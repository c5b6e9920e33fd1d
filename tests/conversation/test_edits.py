"""An edit corrects what still waits, and is a note on what has been done."""

import pytest

from tests.support.world import incident

ASKED_FOR_DEATHS = incident() + "field: /assess INC-1\n"


async def draft(world):
    [only] = await world.read(lambda store: store.drafts.everyones())
    return only


async def test_an_edited_answer_corrects_its_own_question_and_not_the_next(world):
    mail = await world.play(f"{ASKED_FOR_DEATHS}field: 12\nfield edits: 21")
    assert (await draft(world)).trail == ("deaths",)
    assert "Dead or missing: 21" in mail.text


async def test_a_typed_choice_is_corrected_too(world):
    mail = await world.play("field: /news\nfield: Earthquake\nfield edits: Flood")
    assert "Flood" in mail[-1].page.text
    assert len((await draft(world)).answers) == 1


async def test_an_edit_that_cannot_be_read_says_that_the_old_answer_stands(world):
    await world.play(f"{ASKED_FOR_DEATHS}field: 12")
    before = (await draft(world)).answers
    mail = await world.play("field edits: banana")
    assert "Your edit has changed nothing.\nDead or missing" in mail.kind("refusal").text
    assert (await draft(world)).answers == before


async def test_figures_in_one_message_are_read_again(world):
    await world.play(f"{incident()}field: /assess INC-1 dead 400, injured 30")
    mail = await world.play("field edits: /assess INC-1 dead 4, injured 30\nfield: /send")
    assert "Dead or missing: 4\n" in mail.to("field").text
    assert "400" not in mail.text


async def test_an_edit_of_a_figure_that_has_been_sent_rings_the_commander(world):
    await world.play(f"{ASKED_FOR_DEATHS}field: 12\nfield presses send\nfield presses send")
    mail = await world.play("field edits: 120")
    assert "✏️ Dead or missing: 120" in mail.ringing.to("chief").text
    assert "Nothing else has changed" in mail.to("field").text


@pytest.mark.parametrize("place", ["", " in #hospitals"])
async def test_an_edited_command_is_a_note_and_its_sender_is_told(world, place):
    await world.play(f"field{place}: /issue hospitals 2 oxygen tanks left")
    mail = await world.play(f"field{place} edits: /issue hospitals 0 oxygen tanks left")
    item = await world.item("HOS-1")
    assert (item.text, await world.item("HOS-2")) == ("2 oxygen tanks left", None)
    assert "0 oxygen tanks left" in item.note
    assert "added to HOS-1 as a note" in mail.to("#hospitals" if place else "field").text


@pytest.mark.parametrize("text", ["/issue hospitals No fuel", "No fuel at the clinic", "/news"])
async def test_an_edit_that_changes_no_word_is_no_news(world, text):
    await world.play(f"field: {text}")
    assert not await world.play(f"field edits: {text}")


async def test_a_waiting_message_goes_on_as_it_was_last_written(world):
    await world.play("field: 3 beds are left\nwait 2m\nfield edits: No beds are left\nwait 1m")
    assert (await world.item("OPS-1")).text == "No beds are left"
    await world.play("field edits: No beds or staff are left")
    assert (await world.item("OPS-1")).note == "✏️ No beds or staff are left"


async def test_a_message_that_began_a_dialog_is_corrected_there(world):
    await world.play("field: Bus crash, 3 dead\nfield taps Report this as news")
    await world.play("field edits: Bus crash, 8 dead")
    assert (await draft(world)).answers["details"] == "Bus crash, 8 dead"
    await world.play("field: /cancel")
    assert "8 dead" in (await world.item("OPS-1")).text


async def test_a_mended_command_waits_for_a_tap(world):
    await world.play("field: /issue hospitals No fuel\nchief: /resolv HOS-1")
    await world.play("chief edits: /resolve HOS-1")
    assert (await world.item("HOS-1")).state == "open"
    await world.play("chief taps 1")
    assert (await world.item("HOS-1")).state == "resolved"


@pytest.mark.parametrize(("then", "ref"), [("field taps 1", "HOS-1"), ("wait 3m", "OPS-1")])
async def test_a_mended_command_with_words_is_not_lost(world, then, ref):
    await world.play("field: /isue hospitals x\nfield edits: /issue hospitals We have no fuel left")
    await world.play(then)
    assert "We have no fuel left" in (await world.item(ref)).text


@pytest.mark.parametrize("slip", ["/sis", "sso man with a knife"])
async def test_a_mended_call_for_help_pages_at_once(world, slip):
    mail = await world.play(f"field: {slip}\nfield edits: /sos man with a knife")
    assert "man with a knife" in mail.ringing.to("duty").text


async def test_a_greeting_that_is_edited_into_a_report_is_no_answer_to_a_dialog(world):
    await world.play("field: ok\nfield edits: ok but the roof is on fire\nwait 3m")
    assert "roof is on fire" in (await world.item("OPS-1")).text


async def test_talk_in_a_room_may_be_edited_in_peace(world):
    assert not await world.play("field in #ops: Lunch?\nfield in #ops edits: Lunch at one?")
