"""A live location on an open alarm keeps updating it."""

import pytest

from tests.alarms.test_alarms import CAST, COUNTY

PATROL_SENT = """
teacher: /sos
teacher shares 32.10000 34.80000
operator: /alarm ALM-1 patrol
patrol taps Confirm receipt
"""


@pytest.fixture
async def city(make_world):
    return await make_world(CAST, COUNTY)


async def test_each_move_is_on_the_cards_of_the_control_room_and_the_patrol(city):
    await city.play(PATROL_SENT)
    mail = await city.play("teacher moves 32.10100 34.80000")
    for reader in ("#ops", "patrol"):
        assert "q=32.10100,34.80000" in mail.edits.to(reader).text
    assert not mail.ringing
    assert not mail.to("teacher")


async def test_a_phone_that_lies_still_sends_nothing(city):
    await city.play(PATROL_SENT)
    assert not await city.play("teacher moves 32.10002 34.80001")


async def test_one_that_was_shared_before_the_alarm_rings_once(city):
    await city.play("teacher: /sos")
    mail = await city.play("teacher moves 32.1 34.8\nteacher moves 32.2 34.8")
    assert len(mail.ringing.to("operator")) == 1


async def test_nobody_is_followed_without_an_open_alarm_of_their_own(city):
    await city.play(PATROL_SENT)
    assert not await city.play("patrol moves 32.5 34.5")
    await city.play("patrol taps False alarm\npatrol taps Skip")
    assert not await city.play("teacher moves 32.3 34.8")
