import pytest

from domain.incident.news import Source, Verdict
from domain.items import State
from tests.support.world import incident, news


async def stored(world, ref="NEWS-1"):
    return await world.read(lambda store: store.incidents.news(ref))


async def test_news_reaches_the_room_and_the_managers_marked_as_unconfirmed(world):
    mail = (await world.play(news())).kind("news")
    assert mail.recipients == ["#ops", "chief"]
    assert "Flood · Bam\n⚠️ Not confirmed" in mail.text


async def test_unconfirmed_news_is_on_a_clock(world):
    pages = (await world.play(news() + "wait 10m")).kind("escalation")
    assert pages.about("NEWS-1").recipients == ["#ops", "duty"]


async def test_news_is_not_closed_by_resolve(world):
    assert (await world.play(news() + "duty: /resolve NEWS-1")).kind("refusal")
    assert (await world.item("NEWS-1")).state is State.OPEN


async def test_confirming_opens_an_incident_asks_for_the_assessment_and_stops_the_clock(world):
    mail = await world.play(news() + "wait 5m\nchief taps Confirm\nchief taps 2")
    assert mail.kind("assessment_request").about("INC-1").recipients == ["field"]
    record = await stored(world)
    assert (record.verdict, record.confirmed_by) == (Verdict.CONFIRMED, Source.EOC)
    assert record.judged_at == world.drill.clock.now
    assert not (await world.play("wait 5h")).kind("escalation").about("NEWS-1")


async def test_news_from_somebody_who_cannot_assess_asks_the_liaisons(world):
    await world.play("person nurse participant en\n" + news().replace("field", "nurse"))
    mail = await world.play("chief: /confirm NEWS-1 doc")
    assert mail.kind("assessment_request").recipients == ["field"]


@pytest.mark.parametrize("source", ["social", "media", "Social media"])
async def test_media_never_confirm(world, source):
    await world.play(news())
    for script in (f"chief: /confirm NEWS-1 {source}", f"chief: /confirm NEWS-1\nchief: {source}"):
        assert "cannot confirm" in (await world.play(script)).kind("refusal").text
    assert (await stored(world)).verdict is None


@pytest.mark.parametrize(
    ("answer", "verdict"), [("Yes", Verdict.CONFIRMED), ("No", None), ("Unknown", None)]
)
async def test_a_health_unit_confirms_only_its_own_area(world, answer, verdict):
    await world.play(news() + f"chief: /confirm NEWS-1 health-unit\nchief taps {answer}")
    assert (await stored(world)).verdict is verdict


async def test_an_unknown_source_confirms_nothing(world):
    await world.play(news() + "chief taps Confirm\nchief taps Unknown")
    assert (await stored(world)).verdict is None


async def test_only_a_manager_confirms_whether_by_command_or_by_press(world):
    await world.play(news())
    assert (await world.play("field: /confirm NEWS-1 eoc")).kind("refusal")
    assert (await world.play("duty taps Confirm")).kind("refusal")
    assert (await stored(world)).verdict is None


async def test_two_managers_confirming_together_open_one_incident(world):
    await world.play("person other manager en\n" + news())
    mail = await world.play(
        "chief taps Confirm\nother taps Confirm\nchief taps 1\nother taps Health unit"
    )
    assert "already closed" in mail.kind("refusal").to("other").text
    assert len(await world.read(lambda store: store.incidents.ongoing())) == 1


async def test_false_news_takes_a_second_tap_and_the_reporter_is_told(world):
    await world.play(news() + "chief taps It is false")
    assert (await stored(world)).verdict is None
    mail = await world.play("chief taps Yes, it is false")
    assert "found NEWS-1 to be false" in mail.to("field").text


async def test_duplicate_news_joins_the_open_incident(world):
    await world.play(incident() + news() + "chief: /duplicate NEWS-2\nchief taps 1")
    assert (await stored(world, "NEWS-2")).incident_ref == "INC-1"
    assert (await world.item("NEWS-2")).state is State.RESOLVED


async def test_a_warning_is_not_asked_when_it_happened(world):
    mail = await world.play(
        "field: /news\nfield taps Earthquake\nfield: It is a warning\nfield: Bam"
    )
    assert "Where did the news come from?" in mail[-1].page.text


async def test_news_closed_as_false_by_mistake_can_still_be_confirmed(world):
    await world.play(news() + "chief: /false NEWS-1\nchief: /confirm NEWS-1 eoc")
    assert (await stored(world)).incident_ref == "INC-1"


async def test_duplicate_news_of_a_higher_magnitude_is_worse_news_and_can_be_put_right(world):
    await world.play(incident("Earthquake", "6.1") + news("Earthquake", "7.6"))
    mail = await world.play("chief: /duplicate NEWS-2 INC-1")
    assert "E3" in mail.kind("classification").to("#ops").text
    assert "/assess INC-1 magnitude 6.1" in mail.to("chief").text
    await world.play("chief: /assess INC-1 magnitude 6.1\nchief: /send\nchief: /send")
    assert "E3" not in (await world.play("chief: /incident INC-1")).text


@pytest.mark.parametrize(
    ("status", "paged"), [("It has happened", "09:10"), ("It is a warning", "13:00")]
)
async def test_news_that_has_happened_pages_after_ten_minutes_without_a_ruling(
    world, status, paged
):
    mail = await world.play(
        f"field: /news\nfield: Flood\nfield: {status}\nfield: /send\nfield: /send"
    )
    assert mail.ringing.kind("news").to("chief")
    assert (await world.play("wait 4h")).kind("escalation").to("duty").times[0] == paged
