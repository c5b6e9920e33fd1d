"""Records a database of the current format: `python -m tests.formats.record`.

Run it once for each release that adds a migration. A recorded file is never changed.
"""

import asyncio
import gzip
import tempfile
from contextlib import aclosing, chdir
from datetime import UTC, datetime
from pathlib import Path

from storage import backups, migrate
from tests.support.alerts import cap
from tests.support.world import World, assessment, incident

PLAN = """
timezone = "UTC"
bodies.north = { name = "North", reports = ["hospital"] }
"""
HANDLES = ["field", "chief", "duty"]
ENDS_AT = datetime(2026, 12, 20, 9, 10, tzinfo=UTC)
STORY = f"""
clock 2026-12-20 09:00 UTC
person field liaison en hospitals,emergency
person chief admin,manager en
person duty oncall he
site North school; unit=U-1; lat=32.08; lon=34.78
chief: /rota set ops duty
chief: /keys new read Dispatch
{incident()}
{assessment("dead 12")}
chief: /declare INC-1 E1
chief: /announce INC-1 yes
chief: /sitrep INC-1
chief taps Approve and send
field: /issue hospitals דלק fuel 燃料
field: /lesson Keep more fuel
chief: /report hospital north 402; 420; 1; 0; 0; 1; 133; 40; 70; 160; 270; none; none; none
chief: /send
chief: /callout Bus crash; 40
chief: /send
chief: /card commander
chief: /triage immediate
unit U-1 calls
duty: /ack ALM-1
alerts alert.xml
wait 10m
field: /assess INC-1
field: Bam
field: 30
"""


async def record(folder: Path) -> bytes:
    world = World(folder, PLAN)
    async with aclosing(world.drill):
        mail = await world.play(STORY)
        assert not mail.kind("refusal"), mail.kind("refusal").text
    await backups.back_up(world.location, folder / "whole.db", None)
    return (folder / "whole.db").read_bytes()


if __name__ == "__main__":
    target = Path(__file__).with_name(f"{migrate.latest_format():03}.db.gz")
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        Path("alert.xml").write_text(cap())
        content = asyncio.run(record(Path(scratch)))
    with target.open("xb") as file:
        file.write(gzip.compress(content, mtime=0))
