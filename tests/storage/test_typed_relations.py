"""Work that format 6 related by text goes on after the migration to typed relations."""

import gzip
from contextlib import aclosing
from datetime import UTC, datetime
from pathlib import Path

import pytest

from domain.relations import About, Purpose
from storage import backups
from tests.support.world import World

RECORDED = Path(__file__).with_name("open-work-006.db.gz")
PLAN = """
timezone = "UTC"
bodies.north = { name = "North", reports = ["hospital"] }
"""


@pytest.fixture
async def migrated(tmp_path):
    (tmp_path / "old.db").write_bytes(gzip.decompress(RECORDED.read_bytes()))
    world = World(tmp_path, PLAN)
    await backups.restore(tmp_path / "old.db", world.location)
    world.drill.handles = ["chief", "day", "night", "field", "clerk", "nurse", "guard", "north"]
    world.drill.clock.now = datetime(2026, 12, 21, 6, tzinfo=UTC)
    world.drill.skip_inputs(10_000)
    async with aclosing(world.drill):
        yield world
        assert not await world.failures()


async def test_every_label_becomes_its_relations(migrated):
    items = await migrated.read(lambda store: store.items.everything())
    assert [each.about for each in items if each.about] == []
    assert {each.relations for each in items} >= {
        (About.SITE.of("Harbour community centre"),),
        (About.CALLER.of(5),),
        (About.FAULT.of("U-2"),),
        (About.LATE_REPORTS.of("hospital"),),
        (About.DECIDED_FOR.of("media"), About.DECIDED_FOR.of("blood")),
        (About.INCIDENT.of("INC-1"), About.NEED.of("announcement")),
        (About.CALLOUT.of("CALL-1"), About.NEED.of("staff")),
        (About.HANDOVER.of("ops"), About.TAKER.of(3), About.GIVER.of(2)),
    }


@pytest.mark.parametrize(
    "topic",
    [
        Purpose.PATROL.of("ALM-1"),
        Purpose.DECISION.of("DEC-1"),
        Purpose.CALLOUT.of("CALL-1"),
        Purpose.REPORT.of("hospital north"),
        Purpose.MEETING.of("MTG-2"),
    ],
    ids=lambda each: each.purpose,
)
async def test_a_roll_call_gets_its_topic(migrated, topic):
    assert (await migrated.read(lambda store: store.roll_calls.get(topic.subject))).topic == topic


async def test_each_procedure_finds_its_work_again(migrated):
    mail = await migrated.play("""
        unit U-1 calls
        clerk: /sos
        clerk: /cancel
        guard: /received ALM-1 patrol yes
        clerk: /show DEC-1
        night: /handover ops yes
        chief: /announce INC-1 no
        chief: /unit U-2 repaired
        chief: /standdown
    """)
    assert not mail.kind("refusal")
    unresolved = await migrated.read(lambda store: store.items.unresolved())
    left = {each.relations[0].kind for each in unresolved}
    assert left == {About.SITE, About.CALLER, About.DECIDED_FOR, About.LATE_REPORTS}
    assert [each.ref for each in unresolved if each.is_alarm] == ["ALM-1", "ALM-2"]
