"""“Needs you” lists what waits for one person, and follows it as things change."""

import pytest

from tests.support.world import assessment, incident

NOTHING = "✅ Nothing is waiting for you."


async def todo(world, who):
    return (await world.play(f"{who}: /todo")).to(who)


@pytest.fixture
async def busy(world):
    await world.play("person relief manager en\n" + incident() + assessment("dead 40"))
    return world


async def test_the_commanders_decisions_are_listed_with_their_own_buttons(busy):
    mail = await todo(busy, "chief")

    assert [each.partition(" · ")[0] for each in mail.buttons] == [
        *("1 Announce", "2 Declare E1", "3 Read the draft")
    ]
    await busy.play("chief: 2")
    assert "declare" not in (await todo(busy, "chief")).text


async def test_decisions_follow_the_command(busy):
    await busy.play("chief: /command INC-1 relief")
    assert "asks you to take command" in (await todo(busy, "relief")).text
    assert "asks you" not in (await todo(busy, "chief")).text

    await busy.play("relief: /command INC-1 accept")

    assert "announce it" in (await todo(busy, "relief")).text
    assert "announce it" not in (await todo(busy, "chief")).text


async def test_an_alarm_comes_before_a_page_and_a_page_before_what_is_held(world):
    await world.play(
        """
        field: /issue hospitals Held
        field: /escalate HOS-1 life
        duty: /ack HOS-1
        field: /issue hospitals Paging
        field: /escalate HOS-2
        chief: /sos
        """
    )

    assert (await todo(world, "duty")).buttons == [
        *("1 Acknowledge · ALM-1", "2 Acknowledge · HOS-2", "3 Resolve · HOS-1")
    ]


async def test_a_desks_items_wait_for_its_members_until_one_takes_them(world):
    await world.play("person nurse participant en hospitals\nchief: /issue hospitals No oxygen")
    assert "No oxygen" in (await todo(world, "field")).text
    assert (await todo(world, "duty")).text == NOTHING

    await world.play("nurse: /todo\nnurse taps 1")

    assert (await todo(world, "field")).text == NOTHING
    assert (await todo(world, "nurse")).buttons == ["1 Resolve · HOS-1"]


async def test_news_an_assessment_a_receipt_and_a_step_are_listed_until_done(world):
    await world.play(incident() + "chief: /announce INC-1 yes")
    assert "Rapid assessment needed" in (await todo(world, "field")).text
    await world.play(assessment("dead 40") + "chief: /step INC-1 7 field")
    assert (await todo(world, "field")).buttons == ["1 Done · INC-1"]
    assert "Confirmed news · INC-1" in (await todo(world, "duty")).text

    await world.play("field: /todo\nfield taps 1\nduty: /todo\nduty taps 1")

    assert (await todo(world, "field")).text == (await todo(world, "duty")).text == NOTHING


async def test_a_call_out_is_shown_again_with_all_its_answers(world):
    await world.play("person nurse participant en emergency\nchief: /callout Crash; 40")
    await world.play("chief: /send")

    again = await world.play("nurse: /todo\nnurse taps 1")

    assert len(again.to("nurse").kind("callout").buttons) > 3
    await world.play("nurse taps 1")
    assert (await todo(world, "nurse")).text == NOTHING


async def test_a_long_list_says_what_it_leaves_out(world):
    await world.play("chief: /issue hospitals No oxygen\n" * 11)

    assert "…and 3 more items" in (await todo(world, "field")).text
    assert "HOS-11" in (await world.play("field taps More…")).text


async def test_it_answers_start_and_is_first_on_the_menu(busy):
    assert (await busy.play("chief: /start")).text.startswith("Needs you · 3")
    assert (await busy.play("field: /start")).buttons[0] == "Needs you"


async def test_the_menu_under_the_list_is_pressed_by_number_too(world):
    mail = await world.play("chief: /issue hospitals No oxygen\nfield: /start\nfield: 2")
    assert mail.kind("question")


async def test_a_life_comes_before_paperwork_that_has_paged_for_longer(busy):
    await busy.play("wait 4h1m\nfield: /issue hospitals Bleeding\nfield: /escalate HOS-1 life")

    buttons = (await todo(busy, "duty")).buttons

    assert buttons[0] == "1 Acknowledge · HOS-1"
    assert len({each.partition(" ")[2] for each in buttons}) == len(buttons)


async def test_whoever_only_holds_a_decision_is_not_offered_to_make_it(busy):
    await busy.play("wait 4h1m\nduty: /ack all")
    assert all("More…" in each for each in (await todo(busy, "duty")).buttons)
    assert "Declare E1 · INC-1" in " ".join((await todo(busy, "chief")).buttons)


async def test_a_call_out_reads_as_its_page_and_the_silent_are_for_the_switchboard(world):
    await world.play(
        "person nurse participant en emergency\nperson desk participant en switchboard"
    )
    await world.play("desk: /callout Crash; 40\ndesk: /send")
    assert "Come to the hospital" in (await todo(world, "nurse")).text

    await world.play("wait 30m")

    assert "Please phone them" in (await todo(world, "desk")).text
    assert "nurse" in (await world.play("desk taps 1")).text


async def test_a_request_for_a_card_waits_for_its_holder_until_it_is_handed_over(world):
    await world.play("person one participant en emergency\nperson two participant en emergency")
    await world.play("chief: /callout Crash; 40\nchief: /send\none: /reply here\ntwo: /reply here")
    await world.play("one: /card commander ask")
    assert "one has arrived" in (await todo(world, "chief")).text
    await world.play("chief: /card commander one Over to you\ntwo: /card commander ask")
    assert "two has arrived" in (await todo(world, "one")).text

    await world.play("one taps 1\none: Two in theatre")

    assert (await todo(world, "one")).text == (await todo(world, "two")).text == NOTHING


async def test_a_swap_waits_for_its_answer(world):
    await world.play(
        "person night oncall en\nchief: /rota set ops duty night\nnight: /swap ops duty"
    )
    assert "night asks to swap" in (await todo(world, "duty")).text

    assert "You would take" in (await world.play("duty taps 1")).text
    await world.play("duty taps No")

    assert (await todo(world, "duty")).text == NOTHING
