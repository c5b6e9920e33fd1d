"""One reader serves news, plain messages, assessments and answers."""

import pytest

from tests.support.world import incident

QUAKE = "Magnitude 6.4 earthquake in Bam at 08:40, 14 dead, 120 injured"
ASSESSED = incident() + "field: /assess INC-1 dead 12, injured 40\nfield taps ✅ Send\n"


async def news(world):
    return (await world.read(lambda store: store.incidents.news("NEWS-1"))).report


@pytest.mark.parametrize(
    "steps",
    [
        f"field: /news {QUAKE}",
        f"field: {QUAKE}\nfield taps 1",
        f"field forwards City News: {QUAKE}\nfield taps 1",
        f"field: /news\nfield: {QUAKE}",
    ],
)
async def test_whole_news_takes_one_review_and_one_tap(world, steps):
    review = (await world.play(steps))[-1].page.text
    for line in ("Hazard: Earthquake", "Place: Bam", "08:40", "Magnitude: 6.4", "missing: 14"):
        assert review.count(line) - QUAKE.count(line) == 1
    mail = await world.play("field taps 1")
    assert "Injured (red and yellow): 120" in mail.to("chief").text
    assert QUAKE in (await news(world)).details


async def test_only_what_is_unclear_is_asked(world):
    mail = await world.play("field: /news Bus overturned, 3 dead and dozens hurt")
    assert "“dozens hurt” gives no clear figure" in mail.text
    assert "Where?" in mail.text
    assert "How many injured" in (await world.play("field: Route 90")).text
    await world.play("field: 30\nfield taps ✅ Send")
    told = await news(world)
    assert (told.hazard, told.kind, told.place) == ("crash", "happened", "Route 90")
    assert {key: each.value for key, each in told.figures.items()} == {"deaths": 3, "injured": 30}


async def test_a_warning_is_not_taken_to_have_happened(world):
    mail = await world.play("field: /news Flood warning in Bam for 08:00")
    assert "Has it happened yet?" in mail.text


async def test_figures_in_the_details_are_read_too(world):
    await world.play("field: /news\nfield: Fire\nfield: 1\nfield: Bam\nfield: now\nfield: ?")
    await world.play("field: Two died and 9 were taken to hospital\nfield taps ✅ Send")
    assert (await news(world)).figures["injured"].value == 9


async def test_the_figures_of_the_news_stand_until_an_assessment(world):
    await world.play(f"field: /news {QUAKE}\nfield taps 1")
    mail = await world.play("chief: /confirm NEWS-1 eoc")
    card = mail.kind("incident").to("chief").text
    assert "E1" in card
    assert "Provisional figures from NEWS-1" in card
    mail = await world.play("field: /assess INC-1 dead 150\nfield taps ✅ Send")
    result = mail.kind("classification").to("chief").text
    assert "E2" in result
    assert "Injured (red and yellow): 120" in result
    assert "Provisional" not in result


async def test_an_increase_offers_the_new_total(world):
    mail = await world.play(f"{ASSESSED}field: /assess INC-1 3 more dead\nfield taps 1")
    assert "“3 more dead” is an increase" in mail.text
    assert "❓ Dead or missing: 15" in mail[-1].page.text
    assert "✔️ Dead or missing: 15" in (await world.play("field taps 1")).text


async def test_those_who_died_of_their_injuries_get_a_question(world):
    mail = await world.play(f"{incident()}field: /assess INC-1 40 injured, 3 of them died")
    assert "❓ Injured (red and yellow): 37" in mail[-1].page.text


@pytest.mark.parametrize("part", ["3 missing", "5 seriously hurt", "9 lightly injured"])
async def test_a_part_does_not_take_back_an_earlier_total(world, part):
    mail = await world.play(f"{ASSESSED}field: /assess INC-1 {part}\nfield taps 1\nfield: /send")
    assert "Dead or missing: 12 · as before" in mail[-1].page.text
    assert "Injured (red and yellow): 40 · as before" in mail[-1].page.text


@pytest.mark.parametrize(
    ("words", "yellow"), [("21 injured, 8 of them critical", None), ("injured 21, red 8", 13)]
)
async def test_no_yellow_count_is_published_that_nobody_gave(world, words, yellow):
    await world.play(f"{incident()}field: /assess INC-1 {words}")
    text = (await world.play("field taps ✅ Send")).kind("classification").to("chief").text
    assert ("Delayed (yellow): 13" in text) == bool(yellow)
    assert words in text


async def test_an_answer_may_be_a_sentence_or_hold_more_than_was_asked(world):
    await world.play(f"{incident()}field: /assess INC-1")
    assert "Dead or missing: 3" in (await world.play("field: three people lost their lives")).text
    text = (await world.play("field: 25 were hurt and 400 residents evacuated")).text
    assert "People who need relief: 400" in text


async def test_not_yet_is_not_nine(world):
    mail = await world.play(f"{incident()}field: /assess INC-1\nfield: هنوز نه")
    assert "If it is not known yet, tap Unknown." in mail.kind("refusal").text


async def test_an_old_time_shows_its_age_and_is_queried_where_a_nearer_one_fits(world):
    await world.play("wait 11h\nfield: /news\nfield: Fire\nfield: 1\nfield: Bam")
    text = (await world.play("field: 7:45")).text
    assert "It may also mean 19:45." in text
    assert "❓ Time: 20 Dec 2026, 07:45 · 12 hours ago" in text
    assert "✔️ Time: 20 Dec 2026, 07:45" in (await world.play("field taps 1")).text
