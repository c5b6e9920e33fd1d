"""Faults that the product once had, put back to show that the simulator finds them."""

from unittest.mock import patch

from bot.delivery import next_request
from handlers.alarms import raising
from handlers.items import escalation, holders
from handlers.rota import handover
from scheduler import timekeeper

_worsen = escalation.worsen


async def _nothing(*_args):
    return []


async def _keeps_it(_turn, item, _why):
    return item


async def _only_edits(turn, item, person, *why):
    if item.state == "escalated":
        return await escalation.update(turn, item)
    return await _worsen(turn, item, person, *why)


# Each with the promise that it must be found to break.
FAULTS = {
    "removed-holder": (patch.object(holders, "release", _keeps_it), "the watchdog: holder"),
    "silent-urgency": (patch.object(escalation, "worsen", _only_edits), "worse news rings"),
    "clock-set-back": (patch.object(timekeeper, "_set_back", _nothing), "the watchdog: clock"),
    "handover": (
        patch.object(handover, "_pass_the_shift", _nothing),
        "the pages follow a handover",
    ),
    "deaf-patrol": (patch.object(raising, "responders", _nothing), "the patrol hears the caller"),
    "ringing-caller": (
        patch.object(next_request.Packer, "is_for_somebody_hiding", return_value=False),
        "a caller's phone is silent",
    ),
}
