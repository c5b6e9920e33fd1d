import pytest

from tests.support.world import incident

USUAL = ["12", "140", "500", "?", "1", "Water", "30", "200", "21 to 40%", "I am on site", "/send"]
WIDE = ["12", "140", "500", "?", "3", "1", "Water", "30", "200", "I am on site", "/send"]


def answers(*replies):
    return "field: /assess INC-1\n" + "\n".join(f"field: {reply}" for reply in replies) + "\n"


async def findings(world):
    [assessment] = await world.read(lambda store: store.incidents.assessments("INC-1"))
    return assessment.findings


@pytest.mark.parametrize(("replies", "level"), [(USUAL, "E1"), (WIDE, "E2")])
async def test_the_whole_form_takes_twelve_replies_with_the_command(world, replies, level):
    await world.play(incident("Earthquake", "6.1"))
    mail = await world.play(answers(*replies))
    assert len(replies) + 1 <= 12
    assert not mail.kind("refusal")
    assert "not answered" not in mail.text
    assert f"{level} (" in mail.kind("classification").to("#ops").text


async def test_the_result_shows_why_what_is_unknown_the_advice_and_the_call_up(world):
    text = (await world.play(incident() + answers(*USUAL))).kind("classification").to("#ops").text
    for expected in (
        "🟡 E1 (yellow, alert)",
        "Decided by: Dead or missing, Injured (red and yellow), Extent",
        "Not known: Economic loss",
        "plan for E2",
        "Nation: yellow, call up to 30% of staff",
        "Immediate (red): 30\nDelayed (yellow): 110",
        "Disrupted: Water",
        "📍 Bam · field",
        "Assessment 1 · Bam · on site",
    ):
        assert expected in text


async def test_it_can_be_sent_after_one_answer_and_the_rest_is_unknown_not_zero(world):
    mail = await world.play(incident() + answers("150", "/send", "/send"))
    assert "Not known: Injured" in mail.kind("classification").text
    assert (await findings(world)).facts.injured is None


async def test_each_room_reads_the_level_in_its_own_language(world):
    await world.play("room ops he\nroom hospitals fa\nroom hospital-forum ja\n" + incident())
    mail = (await world.play(answers("120", "/send", "/send"))).kind("classification")
    assert "כתום" in mail.to("#ops").text
    assert "نارنجی" in mail.to("#hospitals").text
    assert "۱۲۰" in mail.to("#hospitals").text
    assert "死亡" in mail.to("#hospital-forum").text
    assert all("Bam" in each.page.text for each in mail)


@pytest.mark.parametrize("digits", ["120", "۱۲۰", "١٢٠", "１２０"])
async def test_digits_of_every_script_are_read(world, digits):
    await world.play(incident() + answers(digits, "/send", "/send"))
    assert (await findings(world)).facts.deaths.value == 120


async def test_a_great_earthquake_is_presumed_national_as_soon_as_it_is_confirmed(world):
    mail = (await world.play(incident("Earthquake", "7.4"))).kind("classification")
    assert "🔴 E3 (red, full activation) · presumed" in mail.to("#ops").text


async def test_more_red_than_injured_is_refused(world):
    mail = await world.play(incident() + answers("0", "20", "0", "0", "1", "Nothing", "30"))
    assert "cannot be more" in mail.kind("refusal").text


async def test_a_photo_and_a_location_attach_without_answering_the_question(world):
    (world.folder / "scene.jpg").write_bytes(b"jpeg")
    await world.play(incident() + answers("12"))
    mail = await world.play(f"field sends {world.folder}/scene.jpg\nfield shares 29.1,58.36")
    assert "How many injured" in mail[-1].page.text
    mail = await world.play("field: /send\nfield: /send")
    assert "Location: 29.10000, 58.36000" in mail.kind("classification").text
    assert mail.kind("attachment").to("#ops")[0].file.content == b"jpeg"


async def test_there_is_nothing_to_assess_before_news_is_confirmed(world):
    assert "No incident is open" in (await world.play("field: /assess")).text
    assert "There is no INC-4" in (await world.play("field: /assess INC-4")).text


async def test_figures_that_are_not_given_again_stand(world):
    await world.play(incident() + answers("1200", "12000", "150000", "/send", "/send"))
    mail = await world.play(answers("Bam", "1500", "/send"))
    assert mail.kind("question")[2].page.keys[0].label == "No change: 12,000"
    assert "Injured (red and yellow): 12,000 · as before" in mail[-1].page.text
    assert "🔴 E3" in (await world.play("field: /send")).kind("classification").text
