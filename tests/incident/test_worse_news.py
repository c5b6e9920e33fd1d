"""The facts of an incident get worse after people have acted on them."""

import pytest

from tests.support.world import CAST, assessment, incident, news

TIERS = "person nation manager en nation\nperson clinic participant en health-units\n"
WARNING = """
field: /news
field: Flood
field: It is a warning
field: Bam
field: /send
field: /send
chief: /confirm NEWS-1 eoc
"""


@pytest.fixture
async def world(make_world):
    return await make_world(CAST + TIERS)


async def test_a_magnitude_that_passes_seven_after_a_declaration_proposes_e3(world):
    await world.play(incident("Earthquake", "6.1") + assessment("dead 40") + "chief: /declare E1")
    mail = (await world.play(assessment("magnitude 7.4", "Bam"))).ringing
    assert "Declare E3" in mail.kind("decision").to("nation").buttons
    await world.play("nation: /declare E2 judgement The epicentre is in the desert")
    assert not (await world.play(assessment("magnitude 7.5", "Bam"))).kind("decision")


@pytest.mark.parametrize("word", [assessment("dead 15"), news() + "chief: /duplicate NEWS-2 INC-1"])
async def test_a_warning_that_comes_true_is_announced_and_restarts_the_clock(world, word):
    await world.play(WARNING + "chief: /announce INC-1 yes\nclinic: /received\ndown 3d1h")
    mail = (await world.play(word)).ringing
    assert "The warning has come true" in mail.kind("announcement").to("clinic").text
    assert "The warning has come true" in mail.to("#ops").text
    asked = (await world.play("wait 6h")).kind("reassessment", "assessment_request")
    assert asked.to("field").times == ["16:00"]


async def test_a_warning_that_was_not_announced_is_offered_again_when_it_comes_true(world):
    await world.play(WARNING + "chief: /announce INC-1 no")
    mail = await world.play(assessment("dead 15"))
    assert "announce it to" in mail.ringing.to("chief").text
    assert not mail.kind("announcement")


async def test_a_corrected_total_stands_until_the_corrected_figure_changes(world):
    await world.play(incident() + assessment("dead 400") + "chief: /total dead 40")
    await world.play("chief: Yes, it is right\nchief: /send")
    for figures, place, total in [
        ("dead 2", ("Another place", "Baravat", "?"), 42),
        ("dead 3", ("Baravat",), 43),
        ("injured 9", ("Bam",), 43),
        ("dead 410", ("Bam",), 413),
    ]:
        shown = (
            (await world.play(assessment(figures, *place))).kind("classification").to("#ops").text
        )
        assert f"Dead or missing: {total} " in shown
        assert ("have replaced the commander's correction" in shown) == (total == 413)


async def test_a_first_sitrep_that_nobody_approves_goes_up(world):
    await world.play(incident() + assessment("dead 40"))
    assert "SITREP 1 waits" in (await world.play("wait 4h")).about("SIT-1").to("duty").text
    await world.play("chief: /sitrep\nchief taps Approve and send")
    assert (await world.item("SIT-1")).state == "resolved"
