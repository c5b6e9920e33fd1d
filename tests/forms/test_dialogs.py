import pytest

from tests.support.world import incident


@pytest.fixture
async def assessing(world):
    await world.play(incident() + "field: /assess INC-1")
    return world


async def review(world):
    return (await world.play("field: /send")).text


async def test_each_answer_is_repeated_and_the_progress_shown(assessing):
    text = (await assessing.play("field: 12")).text
    assert "✔️ Dead or missing: 12" in text
    assert "question 2 of 10" in text


async def test_back_asks_again_and_shows_the_earlier_answer(assessing):
    asked = await assessing.play("field: 12\nfield: 140\nfield: /back\nfield: /back")
    assert "How many are dead or missing?\nSo far: 12" in asked[-1].page.text
    await assessing.play("field: 15")
    assert "Dead or missing: 15\nInjured (red and yellow): 140" in await review(assessing)


async def test_back_at_the_first_question_says_so(assessing):
    assert "first question" in (await assessing.play("field: /back")).kind("refusal").text


async def test_cancel_sends_nothing(assessing):
    mail = await assessing.play("field: 12\nfield: /cancel\nwait 1h")
    assert set(mail.recipients) == {"field"}
    assert "nothing was sent" in mail[-1].page.text


async def test_an_unreadable_answer_is_explained_and_asked_again(assessing):
    mail = await assessing.play("field: banana")
    assert "banana" in mail.kind("refusal").text
    assert "How many are dead" in mail.kind("question").text


async def test_any_answer_can_be_corrected_at_the_review(assessing):
    await assessing.play("field: 12\nfield taps Review and send\nfield taps Correct or add")
    mail = await assessing.play("field taps Dead or missing\nfield: 120")
    assert "Not sent yet" in mail[-1].page.text
    assert "Dead or missing: 120 · E2" in (await assessing.play("field taps Send")).to("#ops").text


async def test_the_rest_can_be_answered_after_an_early_review(assessing):
    mail = await assessing.play("field: 12\nfield: /send\nfield taps Answer the rest")
    assert "How many injured" in mail[-1].page.text


async def test_a_double_tap_does_not_answer_the_next_question(assessing):
    first_question = assessing.mail[-1].page
    await assessing.play("field taps None")
    mail = await assessing.play(f"field: /{first_question.keys[0].command}")
    assert "nothing changed" in mail.text
    assert "Injured (red and yellow): not answered" in await review(assessing)


async def test_nobody_can_press_into_another_persons_dialog(assessing):
    command = assessing.mail[-1].page.keys[0].command
    assert (await assessing.play(f"chief: /{command}")).kind("refusal")
    assert "Dead or missing: not answered" in await review(assessing)


async def test_an_urgent_command_works_in_mid_dialog_and_the_dialog_resumes(assessing):
    mail = await assessing.play("field: 12\nfield: /issue hospitals Oxygen is failing")
    assert "Oxygen is failing" in mail.to("#hospitals").text
    assert "How many injured" in mail.to("field")[-1].page.text
    await assessing.play("field: 140")
    assert "Injured (red and yellow): 140" in await review(assessing)


async def test_a_dialog_opened_inside_another_hands_back_when_it_ends(assessing):
    mail = await assessing.play("field: 12\nfield: /issue\nfield: No oxygen\nfield taps Hospitals")
    assert "Back to what you were filling in" in mail.to("field")[-1].page.text
    assert "How many injured" in mail.to("field")[-1].page.text


async def test_starting_the_same_dialog_again_keeps_its_answers(assessing):
    assert "How many injured" in (await assessing.play("field: 12\nfield: /assess"))[-1].page.text


async def test_a_restart_in_mid_dialog_keeps_the_answers_and_the_deadline(assessing):
    await assessing.play("field: /issue hospitals No fuel\nfield: 12\ndown 1h\nfield: 140")
    assert "Dead or missing: 12\nInjured (red and yellow): 140" in await review(assessing)
    assert (await assessing.play("wait 3h")).kind("escalation").about("HOS-1").to("#ops").times == [
        "13:00"
    ]


async def test_an_abandoned_dialog_is_pointed_out_once(assessing):
    await assessing.play("field: 12")
    nudges = (await assessing.play("wait 3h")).to("field")
    assert nudges.text.startswith("⚠️ Not sent yet: Assessment of INC-1\n")
    assert len(nudges) == 1
    assert "How many injured" in (await assessing.play("field taps Continue")).text


async def test_a_dialog_asked_for_in_a_room_runs_in_private(world):
    mail = await world.play("field in #hospitals: /news")
    assert mail.kind("question").recipients == ["field"]
    assert "private chat" in mail.to("#hospitals").text


async def test_somebody_who_loses_the_role_cannot_send_what_they_began(assessing):
    await assessing.play("field: 500\nfield: /send\nchief: /role field participant")
    mail = await assessing.play("field taps Send")
    assert mail.kind("refusal")
    assert not mail.kind("classification")


async def test_a_forgotten_dialog_does_not_swallow_a_new_emergency(world):
    await world.play("field: /issue hospitals No fuel\nfield: /note HOS-1\nwait 2h")
    assert "Nobody has seen this yet" in (await world.play("field: Fire in ward 3"))[-1].page.text
    assert (await world.item("HOS-1")).note == ""
    await world.play("field taps 3")
    assert (await world.item("HOS-1")).note == "Fire in ward 3"
