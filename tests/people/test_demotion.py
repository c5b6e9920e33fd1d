"""Cards stop changing for whoever has lost the right to see them."""

from tests.support.world import assessment, incident

PEOPLE = "person root admin en\nperson nurse participant en hospitals,media\n"
ON_THE_DESK = "chief: /rota set hospitals nurse nurse\nfield: /issue hospitals No oxygen\n"


async def test_a_former_commander_reads_no_more_of_the_draft(world):
    drafted = await world.play(PEOPLE + incident() + assessment("dead 40"))
    assert drafted.to("chief").kind("report_draft")

    await world.play("root: /role chief participant\nroot: /command INC-1 take\nroot: /sitrep")
    mail = await world.play("field: /action Sent two ambulances")

    assert "two ambulances" in mail.to("root").text
    assert not mail.to("chief")


async def test_whoever_has_left_a_desk_reads_no_more_of_its_items(world):
    logged = await world.play(PEOPLE + ON_THE_DESK)
    assert logged.to("nurse").about("HOS-1")

    await world.play("chief: /role nurse -hospitals")
    mail = await world.play("duty: /resolve HOS-1 Borrowed from the clinic")

    assert "Borrowed" in mail.to("#hospitals").text
    assert not mail.to("nurse")


async def test_losing_another_desk_leaves_the_card_live(world):
    await world.play(PEOPLE + ON_THE_DESK + "chief: /role nurse -media")

    mail = await world.play("duty: /resolve HOS-1 Borrowed from the clinic")

    assert "Borrowed" in mail.to("nurse").edits.text
