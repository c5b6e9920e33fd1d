"""An item belongs to an incident where that is known, and a SITREP lists only its own."""

import pytest

from tests.support.world import incident, news

FIRE = news("Fire").replace("field", "scout") + "chief: /confirm NEWS-2 eoc\n"


@pytest.fixture
async def world(world):
    await world.play("person scout liaison en logistics\n" + incident())
    return world


@pytest.mark.parametrize(
    ("steps", "expected"),
    [
        ("duty: /issue hospitals No fuel", "INC-1"),
        (FIRE + "duty: /issue hospitals No fuel", None),
        (news("Fire").replace("field", "scout") + "duty: /issue hospitals Burns", None),
        (FIRE + "field: /issue hospitals No fuel", "INC-1"),
        (FIRE + "scout: /issue hospitals No fuel", "INC-2"),
        (FIRE + "field: /issue hospitals سوخت برای INC-۲", "INC-2"),
        (FIRE + "field: /issue hospitals Fuel for INC-1 and INC-2", None),
        (FIRE + "duty: /issue hospitals Out of zinc-2 tablets", None),
        (news("Fire").replace("field", "scout") + "scout: /issue hospitals No foam", None),
    ],
)
async def test_it_is_known_by_its_text_its_reporter_or_being_the_only_one(world, steps, expected):
    await world.play(steps)
    assert (await world.item("HOS-1")).incident_ref == expected


async def test_its_reporter_is_told_which_and_can_correct_it(world):
    receipt = await world.play(FIRE + "field: /issue hospitals No foam")
    assert "Incident: INC-1 · Flood · Bam" in receipt.to("field").text

    mail = await world.play("field taps Which incident?\nfield taps INC-2 · Fire · Bam")

    assert "Hospitals · INC-2" in mail.edits.to("#hospitals").text
    assert (await world.play("field: /move HOS-1 INC-9")).kind("refusal")
    assert (await world.play("field: /move HOS-1 blood")).kind("refusal")


async def test_a_sitrep_lists_its_own_and_counts_those_of_no_incident(world):
    await world.play(FIRE + "field: /issue hospitals Boats\nscout: /issue logistics Foam")
    await world.play("duty: /issue media Printer")

    text = (await world.play("chief: /sitrep INC-1")).text

    assert [word in text for word in ("Boats", "Foam", "Printer")] == [True, False, False]
    assert "Open, and not assigned to any incident: 1" in text


async def test_a_retraction_frees_its_items_for_the_incident_that_is_left(world):
    await world.play(FIRE + "field: /issue hospitals Burns\nchief: /retract INC-1\nchief taps 1")

    assert "Burns" in (await world.play("chief: /sitrep INC-2")).text
    assert (await world.play("field: /move HOS-1 INC-1")).kind("refusal")
