"""A short run for every commit, and proof that the checks notice what they are for."""

from random import Random

import pytest

from tests.simulation import cast, days
from tests.simulation.faults import FAULTS

PAGING = "field: /issue hospitals w1w\nfield: /escalate HOS-1 forecast\n"
SHOWN_BY = {
    "removed-holder": PAGING + "day: /ack HOS-1\nroot: /remove day yes",
    "silent-urgency": PAGING + "field: /escalate HOS-1 life",
    "clock-set-back": PAGING + "jump -2h",
    "handover": "chief: /rota set ops day\nday: /handover ops night\nnight: /handover ops yes",
    "deaf-patrol": "unit U-1 calls\nrelief: /alarm ALM-1 patrol\nteacher: /sos w1w",
    "ringing-caller": "teacher: /sos\noperator: /ack ALM-1",
}
OPENING, _first_steps = cast.opening(Random(0))


@pytest.mark.parametrize("seed", range(3))
async def test_a_random_day_keeps_every_promise(seed):
    day = await days.seeded(seed, steps=150)
    assert not day.broken, day.script
    assert len(day.steps) == 150


@pytest.mark.parametrize("name", FAULTS)
async def test_a_fault_that_is_put_back_breaks_its_promise(name):
    (fault, promise), steps = FAULTS[name], SHOWN_BY[name].splitlines()
    assert not (await days.play(OPENING, steps)).broken
    with fault:
        assert (await days.play(OPENING, steps)).broken[0] == promise


async def test_a_day_that_fails_shrinks_to_the_steps_that_matter():
    steps = SHOWN_BY["ringing-caller"].splitlines()
    with FAULTS["ringing-caller"][0]:
        day = await days.play(OPENING, ["clerk: /help", steps[0], "wait 20s", *steps[1:]])
        assert (await days.shrunk(day)).steps == steps
