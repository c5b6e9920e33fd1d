import re

import pytest

from domain.incident.level_tasks import Phase, checklist
from domain.incident.levels import Level
from tests.support.world import assessment, incident


@pytest.fixture
async def world(world):
    await world.play(incident() + assessment("dead 20") + "chief: /declare E1")
    return world


async def lists(world):
    return (await world.play("chief: /checklist all")).text


@pytest.mark.parametrize(
    ("level", "sizes"),
    [(Level.E1, [9, 18, 8, 1]), (Level.E2, [16, 20, 9, 1]), (Level.E3, [16, 18, 11, 3])],
)
def test_each_level_has_its_own_steps_in_each_phase_and_no_number_twice(level, sizes):
    phases = [checklist(phase, level).steps for phase in Phase]
    assert [len(steps) for steps in phases] == sizes
    assert len({step.number for steps in phases for step in steps}) == sum(sizes)


async def test_they_open_as_the_hour_requires(world):
    assert world.mail.kind("checklist").text.startswith("📋 INC-1 · E1 · Hours 0 to 2")
    mail = (await world.play("wait 13h")).kind("checklist")
    assert mail.times == ["11:00", "21:00"]
    assert "After hour 12" in mail[-1].page.text


async def test_none_opens_at_e0(make_world):
    world = await make_world()
    assert not (await world.play(incident() + assessment("dead 1") + "wait 13h")).kind("checklist")
    mail = await world.play(assessment("dead 11", "Bam"))
    assert len(mail.kind("checklist")) == 3


async def test_what_the_bot_has_seen_done_is_ticked(world):
    text = await lists(world)
    assert "✅ 2 Set the level · chief" in text
    assert "✅ 4 Get the first rapid assessment · field" in text
    assert "⬜ 3 Issue the alert" in text


async def test_a_step_is_ticked_marked_not_applicable_and_undone(world):
    await world.play("chief: /checklist\nchief: 5\nchief taps Done\nduty: /step INC-1 6 na")
    text = await lists(world)
    assert "✅ 5 Tell the on-call manager · chief · Sun 20 Dec, 09:00" in text
    assert "➖ 6 Check that staff are being called up · duty" in text
    assert "⬜ 6" in (await world.play("duty taps Undo")).edits.to("chief").text


async def test_only_its_owner_and_the_staff_can_settle_a_step(world):
    assert (await world.play("field: /step INC-1 7 done")).kind("refusal")
    mail = await world.play("chief: /step 7\nchief taps Assign\nchief taps field")
    assert "has given you a task:\nKeep watching" in mail.to("field").text
    assert (await world.play("field: /step INC-1 7 duty")).kind("refusal")
    await world.play("field taps Done")
    assert "✅ 7 Keep watching the situation · field" in await lists(world)


async def test_ticks_survive_a_change_of_level_and_its_return(world):
    await world.play("chief: /step 5 done\nchief: /step 7 done")
    mail = await world.play(assessment("dead 200", "Bam") + "chief: /declare E2")
    assert "E2 · Hours 0 to 2" in mail.kind("checklist").text
    assert "✅ 5 " in await lists(world)
    assert "not on the checklists" in (await world.play("chief: /step 7 open")).text
    await world.play("chief: /declare INC-1 E1 judgement It is contained")
    assert "✅ 7 " in await lists(world)


@pytest.mark.parametrize(("language", "script"), [("he", "א-ת"), ("fa", "آ-ی"), ("ja", "ぁ-龥")])
async def test_every_step_reads_in_the_commanders_language(world, language, script):
    lines = (await world.play(f"chief: /lang {language}\nwait 12h")).kind("checklist").text
    assert all(re.search(f"[{script}]", line) for line in lines.splitlines())


async def test_a_card_shows_the_next_open_steps_and_a_button_for_all(world):
    card = (await world.play("chief: /checklist")).new

    assert re.findall("⬜ (\\d+)", card.text) == ["3", "5", "6", "7", "21"]
    assert "✅" not in card.text
    assert card.buttons[1] == "5 Tell the on-call manager"
    assert "✅ 2 Set the level" in (await world.play("chief taps All the steps")).text


async def test_a_step_that_is_not_drawn_is_still_reached_by_its_number_and_its_place(world):
    await world.play("chief: /checklist")
    typed = await world.play("chief: 22")
    tapped = await world.play("chief: /checklist\nchief taps 6")

    assert "⬜ 22 " in typed.text
    assert tapped.kind("reply").text == typed.kind("reply").text


async def test_a_figure_in_a_dialog_is_not_taken_for_a_step(world):
    mail = await world.play("chief: /assess INC-1\nchief: Bam\nchief: 5")
    assert "Dead or missing: 5" in mail.text
    assert "on-call manager" not in mail.text
