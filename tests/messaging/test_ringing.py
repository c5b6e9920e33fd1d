"""A phone rings for what needs its owner now, and once for each cause."""

from tests.support.world import assessment, incident


async def test_a_first_assessment_rings_the_commander_once_with_the_level_and_decision(world):
    await world.play(incident())

    mail = (await world.play(assessment("dead 40"))).to("chief")

    [rung] = mail.ringing
    assert "E1" in rung.page.text
    assert rung.page.keys[0].label == "Declare E1"
    assert mail.new[-1] == rung
    assert {"classification", "checklist", "report_draft"} < {each.page.kind for each in mail}


async def test_a_commander_who_may_not_declare_is_rung_by_the_level(world):
    await world.play("person governor manager en province\n" + incident())

    mail = await world.play(assessment("dead 400"))

    assert [each.page.kind for each in mail.to("chief").ringing] == ["classification"]
    assert [each.page.kind for each in mail.to("governor").ringing] == ["decision"]


async def test_worse_figures_at_the_same_level_still_ring(world):
    await world.play(incident() + assessment("dead 40") + "chief: /declare INC-1 E1")

    mail = await world.play(assessment("dead 60", "Bam"))

    assert [each.page.kind for each in mail.to("chief").ringing] == ["classification"]


async def test_what_somebody_has_just_done_does_not_ring_them(world):
    await world.play(incident())

    mail = await world.play("chief: /announce INC-1 yes")

    assert mail.to("chief").new
    assert not mail.to("chief").ringing
    assert mail.to("duty").ringing


async def test_a_refusal_a_question_and_a_page_ring_their_own_sender(world):
    await world.play("duty: /issue hospitals No oxygen")

    mail = await world.play("duty: /ack HOS-9\nduty: /escalate HOS-1 life\nduty: /news")

    kinds = [each.page.kind for each in mail.to("duty").ringing]
    assert kinds == ["refusal", "escalation", "question"]


async def test_the_answer_to_a_message_that_was_held_up_rings(world):
    mail = await world.play("field 2h ago: /issue hospitals No oxygen")

    assert mail.to("field").ringing


async def test_a_silent_card_stays_silent_when_it_changes_before_it_leaves(world):
    await world.play(incident() + "chats fail\n" + assessment("dead 40"))
    await world.play("field: /action Sent two")

    mail = await world.play("chats work\nwait 2m")

    assert [each.page.kind for each in mail.to("chief").ringing] == ["decision"]
