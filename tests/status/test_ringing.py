"""A test page shows who can really be woken, and by which route."""

from handlers.status import checkup
from tests.support.world import CAST

TWO_ON_CALL = CAST + "person night oncall ja"


async def untested(world):
    async with (await world.drill.core()).workspace.turn() as turn:
        return repr([each.advice for each in await checkup.findings(turn, []) if each.advice])


async def test_anybody_can_ring_their_own_phone_and_is_offered_that_on_joining(rig, platform):
    field = await rig.join(platform, "Field", "liaison")
    await field.tap("Test that a page rings my phone")
    [page] = field.having("This is a test page")
    assert not page.is_silent
    await field.press(page)
    assert field.having("Test page: 1 of 1 answered")


async def test_a_manager_sees_who_answered_and_how_fast(make_world):
    world = await make_world(TWO_ON_CALL)
    mail = await world.play("chief: /ring oncall")
    assert {each.to for each in mail.ringing} == {"duty", "night"}
    tally = (await world.play("wait 40s\nduty taps It rang")).edits.to("chief").text
    assert "1 of 2 answered" in tally
    assert "duty · ✅ Drill: 40 seconds" in tally
    assert "night · ⬜ Drill" in tally
    assert "night" in await untested(world)
    assert "duty" not in await untested(world)
    assert not await world.play("wait 1h")


async def test_it_is_refused_for_a_team_without_the_role_and_for_anothers_code(world):
    assert (await world.play("field: /ring oncall")).kind("refusal")
    [page] = (await world.play("duty: /ring")).kind("test_page")
    assert (await world.play(f"field presses {page.page.keys[0].command}")).kind("refusal")
    assert "Too many attempts" in (await world.play("duty: /ring")).text


async def test_somebody_who_is_hiding_is_not_rung(world):
    await world.play("field: /sos")
    mail = await world.play("chief: /ring liaison")
    assert not mail.to("field")
    assert "field · ⚠️ Unreachable" in mail.text
