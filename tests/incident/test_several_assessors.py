import pytest

from tests.support.world import CAST, assessment, incident

SAME_COUNTY = ("Another place", "Baravat", "Bam")
NEXT_COUNTY = ("Another place", "Fahraj", "no", "Bam")
NEXT_PROVINCE = ("Another place", "Zahedan", "no", "no")


@pytest.fixture
async def world(make_world):
    world = await make_world(CAST + "person other liaison en", "[rates]\nyen = 100")
    await world.play(incident() + assessment("dead 60, injured 200, 1 county, loss $6m"))
    return world


async def card(world):
    return (await world.play("chief: /incident")).text


async def test_a_newer_assessment_of_a_place_replaces_the_older_whoever_sends_it(world):
    await world.play(assessment("dead 70", "Bam", by="other"))
    assert "Dead or missing: 70 · E1\nInjured (red and yellow): 200" in await card(world)


async def test_a_listed_place_typed_as_new_is_not_counted_twice(world):
    await world.play(assessment("dead 70", "Another place", " BAM", by="other"))
    assert "Dead or missing: 70 · E1" in await card(world)


async def test_places_add_up_and_the_card_says_whose_figures_they_are_and_how_old(world):
    mail = await world.play("wait 1h\n" + assessment("dead 50", *SAME_COUNTY, by="other"))
    assert "Dead or missing: 110 (was 60)" in mail.kind("classification").to("#ops").text
    await world.play("wait 12m")
    text = await card(world)
    assert "Dead or missing: 110 · E2\nInjured (red and yellow): at least 200" in text
    assert "📍 Bam · field · 1 hour 12 minutes ago" in text
    assert "📍 Baravat · other · 12 minutes ago\nDead or missing: 50" in text


@pytest.mark.parametrize(
    ("place", "extent"),
    [
        (SAME_COUNTY, "1 county · E0"),
        (("Another place", "Somewhere", "?"), "1 county · E0"),
        (NEXT_COUNTY, "2 counties · E2"),
        (NEXT_PROVINCE, "2 counties, 2 provinces · E3"),
    ],
)
async def test_places_widen_the_extent(world, place, extent):
    await world.play(assessment("dead 1", *place, by="other"))
    assert f"Extent: {extent}" in await card(world)


async def test_losses_in_two_currencies_add_up_in_dollars(world):
    await world.play(assessment("loss 5億円", *SAME_COUNTY, by="other"))
    assert "Economic loss: 11,000,000 US dollars · E1" in await card(world)


async def test_two_who_start_together_do_not_overwrite_each_other(make_world):
    world = await make_world(CAST + "person other liaison en")
    await world.play(incident() + "other: /assess dead 5\nother: /send\n" + assessment("dead 60"))
    mail = await world.play("other taps Send")
    assert "Which place are your figures for?" in mail.text
    await world.play("other: 2\nother: Baravat\nother: /send")
    assert "Dead or missing: 65" in await card(world)


async def test_the_commander_corrects_the_total_until_the_assessors_figure_changes(world):
    assert (await world.play("person boss manager en\nboss: /total dead 5")).kind("refusal")
    await world.play("chief: /total dead 45\nchief taps Send")
    text = await card(world)
    assert "Dead or missing: 45 · E1" in text
    assert "corrected by chief, Sun 20 Dec, 09:00. The assessors give 60." in text

    await world.play(assessment("injured 210", "Bam"))
    assert "Dead or missing: 45" in await card(world)
    mail = await world.play(assessment("dead 130", "Bam"))
    assert "replaced the commander's correction" in mail.to("chief").text
    await world.play(assessment("dead 60", "Bam", "yes"))
    assert "Dead or missing: 60 · E1" in await card(world)


async def test_the_total_can_be_corrected_by_buttons(world):
    await world.play("chief: /total\nchief taps Dead or missing\nchief: 100\nchief taps Send")
    assert "Dead or missing: 100 · E2" in await card(world)


async def test_a_place_that_was_counted_twice_leaves_the_total_and_the_rounds(world):
    await world.play(assessment("dead 50", *SAME_COUNTY, by="other"))
    await world.play("chief: /drop\nchief taps Baravat")
    assert "Dead or missing: 60 · E1" in await card(world)
    assert (await world.play("wait 6h")).kind("reassessment").recipients == ["field"]


async def test_in_a_metropolis_districts_count_as_counties(make_world):
    world = await make_world(CAST, "[levels]\nmetropolis = true")
    mail = await world.play(incident() + "field: /assess\nfield: /correct counties")
    assert "How many districts of the city" in mail[-1].page.text
    mail = await world.play("field: 3 districts\nfield: /send")
    assert "E2" in mail.kind("classification").text
    assert "districts count as counties" in mail.kind("classification").text


async def test_an_open_dialog_does_not_undo_another_assessors_correction(make_world):
    world = await make_world(CAST + "person other liaison en")
    await world.play(incident("Earthquake", "6.5") + "other: /assess dead 30")
    await world.play(
        assessment("dead 20, magnitude 7.4") + "other: Bam\nother: /send\nother: /send"
    )
    assert "Dead or missing: 30 · E1\nMagnitude: 7.4" in await card(world)


async def test_a_place_with_no_such_figure_leaves_the_correction_standing(world):
    await world.play(
        "chief: /total dead 150\nchief taps Send" + "\n" + assessment("injured 4", *SAME_COUNTY)
    )
    assert "Dead or missing: at least 150 · E2" in await card(world)


async def test_more_red_cases_than_the_standing_injured_asks_for_the_injured(world):
    mail = await world.play("field: /assess INC-1 red 250\nfield taps Bam\nfield: /send")
    assert "How many injured need hospital care?" in mail[-1].page.text
    mail = await world.play("field: 300\nfield: /send")
    assert "Injured (red and yellow): 300" in mail.kind("classification").text


async def test_red_cases_alone_are_the_least_that_the_injured_can_be(world):
    await world.play(assessment("dead 0, red 150", *SAME_COUNTY))
    assert "Injured (red and yellow): at least 350" in await card(world)
