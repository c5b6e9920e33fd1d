"""Commands, buttons and figures as people really type them."""

import pytest

from domain.figures import Figure
from domain.items import State
from domain.limits import MESSAGE_CHARACTERS
from tests.support.world import incident, news

LOG = "field: /issue hospitals No fuel\n"


@pytest.fixture
async def assessing(world):
    await world.play(incident() + "field: /assess")
    return world


async def sent_facts(world):
    await world.play("field: /send\nfield: /send")
    assessments = await world.read(lambda store: store.incidents.assessments("INC-1"))
    return assessments[-1].findings.facts


@pytest.mark.parametrize(
    "command",
    [
        "/ACK hos1",
        "／ａｃｋ\u3000ＨＯＳ－１",
        "/ack HOS ۱",
        "\u200f/Ack #hos-1",
        "ack \u2068HOS-1\u2069",
    ],
)
async def test_a_command_in_any_form(world, command):
    await world.play(f"{LOG}duty: {command}")
    assert (await world.item("HOS-1")).state is State.ACKNOWLEDGED


@pytest.mark.parametrize(
    "command", ["/reslove HOS-1 done", "reslove HOS-1 done", "/resolvehos1 done"]
)
async def test_a_near_miss_is_suggested_and_keeps_its_arguments(world, command):
    mail = await world.play(f"{LOG}field: {command}")
    assert mail.buttons[0].startswith("/resolve")
    assert (await world.item("HOS-1")).state is State.OPEN
    await world.play("field taps 1")
    assert (await world.item("HOS-1")).note == "done"


async def test_a_command_beyond_ones_role_is_not_suggested(world):
    assert "Did you mean" not in (await world.play("field: /invit")).text


@pytest.mark.parametrize("word", ["עזרה", "راهنما", "ヘルプ", "HELP", "/ヘルプ"])
async def test_native_words_for_help(world, word):
    assert "/todo · Needs you" in (await world.play(f"field: {word}")).text


@pytest.mark.parametrize(
    ("back", "cancel"), [("אחורה", "בטל"), ("برگشت", "انصراف"), ("もどる", "中止")]
)
async def test_native_words_for_back_and_cancel(assessing, back, cancel):
    assert "So far: 12" in (await assessing.play(f"field: 12\nfield: {back}"))[-1].page.text
    assert "nothing was sent" in (await assessing.play(f"field: {cancel}")).text


@pytest.mark.parametrize(
    ("word", "opened"), [("כן", 1), ("آره", 1), ("はい", 1), ("نه", 0), ("2", 0)]
)
async def test_native_words_for_yes_and_no(world, word, opened):
    await world.play(news() + f"chief: /confirm NEWS-1 health-unit\nchief: {word}")
    assert len(await world.read(lambda store: store.incidents.ongoing())) == opened


async def test_a_whole_dialog_by_labels_and_numbers(world):
    steps = ["/news", "地震", "۱", "Bam", "2 hours ago", "unknown", "review and send", "1"]
    mail = await world.play("\n".join(f"field: {step}" for step in steps))
    assert "Time: 20 Dec 2026, 07:00" in mail.text
    assert "Earthquake · Bam" in mail.kind("news").text


async def test_a_misspelt_choice_is_suggested_and_not_taken(world):
    mail = await world.play("field: /news\nfield: earthquak")
    assert "Did you mean Earthquake?" in mail.kind("refusal").text


async def test_asked_for_a_figure_a_number_is_never_a_button(assessing):
    await assessing.play("field: 2")
    assert (await sent_facts(assessing)).deaths == Figure(value=2)


@pytest.mark.parametrize("typed", ["1", "acknowledge", "引き受け"])
async def test_a_page_is_acknowledged_by_typing(world, typed):
    await world.play(f"{LOG}wait 4h5m\nduty: {typed}")
    assert (await world.item("HOS-1")).state is State.ACKNOWLEDGED


async def test_a_label_that_fits_two_pages_asks_which(world):
    mail = await world.play(f"{LOG}wait 1m\n{LOG}wait 4h\nduty: Acknowledge")
    assert mail.buttons == ["Acknowledge · HOS-2", "Acknowledge · HOS-1"]


async def test_a_date_alone_is_echoed_without_an_invented_time(world):
    mail = await world.play(
        "field: /lang fa\nfield: /news\nfield: سیل\nfield: ۱\nfield: بم\nfield: دیروز"
    )
    assert mail[-1].page.text.splitlines()[0].endswith("۲۸ آذر ۱۴۰۵")


@pytest.mark.parametrize(
    ("typed", "band"), [("30%", "21 to 40%"), ("۷۰ درصد", "More than 60%"), ("15", "Up to 20%")]
)
async def test_the_share_of_the_area_takes_a_percentage(assessing, typed, band):
    assert band in (await assessing.play(f"field: /correct area\nfield: {typed}"))[-1].page.text


@pytest.mark.parametrize(
    "message",
    [
        "dead 12, injured 140",
        "12 dead and 140 injured",
        "Deaths: 12\\nInjured: 140",
        "dead 9, missing 3; red 40 yellow 100",
        "הרוגים 12, פצועים מאה וארבעים",
        "۱۲ کشته و صد و چهل مصدوم",
        "死者12人、負傷者140人",
        "死者１２名負傷者１４０名",
        "کشته 12, injured ۱۴۰",
    ],
)
async def test_a_whole_assessment_in_one_message(world, message):
    mail = await world.play(incident() + f"field: /assess INC-1 {message}")
    assert "How many people need relief?" in mail[-1].page.text
    facts = await sent_facts(world)
    assert (facts.deaths.value, facts.injured.value) == (12, 140)


async def test_every_figure_can_go_in_the_message(world):
    message = "no dead, injured ?, affected 2-3k, loss $12m, 2 counties, disrupted water, power"
    await world.play(incident() + f"field: /assess {message}")
    facts = await sent_facts(world)
    assert (facts.deaths.value, facts.injured, facts.affected.low) == (0, None, 2000)
    assert (facts.loss.amount.value, facts.counties.value, facts.disrupted) == (12_000_000, 2, True)


@pytest.mark.parametrize(
    "unclear",
    ["dead hundreds", "dead 1, 200", "dead 5, dead 50", "dead 12, missing many"],
)
async def test_what_the_message_leaves_unclear_is_asked_and_the_message_kept(world, unclear):
    mail = await world.play(incident() + f"field: /assess {unclear}, injured 140")
    assert "⚠️" in mail[-1].page.text
    assert "How many are dead or missing?" in mail[-1].page.text
    assert f"Details: {unclear}" in (await world.play("field: /send")).text


async def test_the_message_survives_the_choice_of_an_incident(world):
    await world.play(incident() + news() + "chief: /confirm NEWS-2 eoc\nfield: /assess dead 12")
    assert "Dead or missing: 12" in (await world.play("field taps 2")).about("INC-1").text


async def test_several_figures_can_answer_one_question_but_a_wrong_one_cannot(assessing):
    assert (await assessing.play("field: 300 injured")).kind("refusal")
    assert "need relief" in (await assessing.play("field: 12 dead, 300 injured")).text


@pytest.mark.parametrize("confirmation", ["field taps 1", "field: بله", "field: 1200000"])
async def test_an_implausible_figure_is_queried_once(assessing, confirmation):
    assert "unusually high" in (await assessing.play("field: 1200000")).text
    assert "How many injured" in (await assessing.play(confirmation)).text
    assert (await sent_facts(assessing)).deaths.value == 1_200_000


async def test_a_queried_figure_can_be_replaced_and_is_never_sent_unconfirmed(assessing):
    mail = await assessing.play("field: 1200000\nfield: /send\nfield: /send")
    assert not mail.kind("classification")
    await assessing.play("field: 120")
    await assessing.play("field: /continue")
    assert (await sent_facts(assessing)).deaths.value == 120


async def test_a_sharp_fall_is_queried_once(assessing):
    await assessing.play("field: 120\nfield: /send\nfield: /send")
    assert (
        "sharp fall from the last assessment (120)"
        in (await assessing.play("field: /assess dead 12\nfield: Bam")).text
    )
    assert "How many are dead" in (await assessing.play("field: no")).text


async def test_a_currency_with_no_rate_is_asked_for_in_dollars(assessing):
    mail = await assessing.play("field: /correct loss\nfield: 5億円")
    assert "Give the loss in US dollars" in mail.kind("refusal").text


async def test_a_message_past_the_limit_is_refused(world):
    mail = await world.play("field: /issue hospitals " + "x" * MESSAGE_CHARACTERS)
    assert mail.text == "A message may have up to 20,000 characters."


async def test_references_and_names_are_isolated_in_right_to_left_lines(world):
    mail = await world.play(f"person רונית oncall he\n{LOG}רונית: /ack HOS-1")
    hebrew = mail.to("רונית")[0].page.rows[0].text
    assert hebrew.startswith("\u200f")
    assert "\u2068HOS-1\u2069" in hebrew
    assert "\u2068רונית\u2069 has acknowledged HOS-1." in mail.to("field")[-1].page.text


async def test_the_persian_word_for_both_nine_and_no_is_queried(assessing):
    assert "nine or no" in (await assessing.play("field: نه")).text
    await assessing.play("field: هیچ")
    assert (await sent_facts(assessing)).deaths.value == 0
