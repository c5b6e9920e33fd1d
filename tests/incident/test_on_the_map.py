"""A shared location gets a name, and a typed place a point only once somebody agrees."""

import pytest

from handlers.incident import lookup, on_the_map
from tests.support.world import assessment, incident

SHARED = "field: /news\nfield taps Flood\nfield taps It has happened\nfield shares 29.133 58.357\n"


@pytest.fixture
async def world(make_world):
    return await make_world(plan='map.countries = ["IR"]')


async def pins(world):
    async with (await world.drill.core()).workspace.turn() as turn:
        return on_the_map.pins(await lookup.load(turn, "INC-1"))


async def test_shared_news_is_named_in_each_readers_language(world):
    mail = await world.play("person boss manager fa\n" + SHARED + "field: /send\nfield: /send")

    assert "News: Flood · 3 km north of Bam" in mail.to("chief").text
    assert "29.13300, 58.35700" in mail.to("chief").text
    assert "۳ کیلومتری شمال بم" in mail.to("boss").text


async def test_a_typed_place_is_suggested_and_never_assumed(world):
    await world.play(incident())
    offered = [each for each in (await world.play("field: /incident")).buttons if "📍" in each]
    assert offered[0].startswith("📍 Is it here? Bam · ")
    assert len(set(offered)) == len(offered)
    assert await pins(world) == []

    mail = await world.play(f"field taps {offered[0]}")

    assert "Location: Bam · 29.10600, 58.35700" in mail.edits.to("#ops").text
    assert [each.ref for each in await pins(world)] == ["INC-1"]


@pytest.mark.parametrize("point", ["", "north", "91 10", "nan 3", "1 2 3", "999999999999"])
async def test_what_is_no_point_is_refused(world, point):
    assert (await world.play(f"{incident()}field: /incident INC-1 at {point}")).kind("refusal")


async def test_a_filed_sitrep_holds_its_map(world):
    await world.play(incident() + "chief: /incident INC-1 at ۲۹.۱, ۵۸.۳۶\n" + assessment("dead 40"))

    mail = await world.play("chief: /sitrep\nchief taps Approve and send")

    page = mail.to("chief").kind("attachment")[-1].file.content.decode()
    assert all(each in page for each in ('<svg class="map"', ">E1<", " km<", "GeoNames"))


async def test_a_callers_place_is_named_for_the_control_room(world):
    mail = await world.play("field: /sos\nfield shares 29.133 58.357")
    assert "3 km north of Bam · 29.13300, 58.35700" in mail.to("duty").text
