"""Backups, restoring, migrations, and the databases of released formats."""

import asyncio
import gzip
from contextlib import aclosing
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest

from bot.service.backups import Archive, Keeper
from domain.clock import SimulatedClock
from domain.plan.sections import Backups
from domain.text import Refusal
from handlers.status import exports
from locales.writer import Writer
from storage import backups, migrate
from storage.database import Database
from storage.locations import connect, in_transaction
from tests.formats import record
from tests.support import postgres
from tests.support.world import World, incident

FORMATS = sorted(Path(record.__file__).parent.glob("*.db.gz"))


def archive_of(location, data, **rules):
    clock = SimulatedClock(datetime(2026, 12, 20, tzinfo=UTC))
    settings = Backups(**{"every_hours": 6, "keep": 2, "folder": "backups", **rules})
    return Archive(location, data / "plan.toml", settings, clock)


async def reopened(world, folder, backup):
    """The same cast at the same moment, on what the backup restores."""
    folder.mkdir()
    after = World(folder, world.plan)
    await backups.restore(backup, after.location)
    after.drill.plan, after.drill.handles = world.drill.plan, world.drill.handles
    after.drill.clock.now = world.drill.clock.now
    after.drill.skip_inputs(10_000)
    return after


async def test_a_backup_of_a_running_service_keeps_dialogs_and_deadlines(world, tmp_path):
    await world.play(incident() + "field: /issue hospitals No fuel\nfield: /assess\nfield: 12")
    await archive_of(world.location, tmp_path).write(tmp_path / "copy.db")
    after = await reopened(world, tmp_path / "after", tmp_path / "copy.db")
    async with aclosing(after.drill):
        mail = await after.play("field: 140\nfield: /send\nfield: /issue blood More\nwait 4h")
    assert "Dead or missing: 12" in mail.to("field").text
    assert mail.about("BLD-1")
    pages = mail.kind("escalation").to("duty")
    assert pages.times[0] == "13:00"
    assert "HOS-1" in pages[0].page.text


def test_backup_and_restore_carry_the_plan_and_never_overwrite_data(cli, monkeypatch, tmp_path):
    cli("init", "--timezone", "Asia/Tehran", "--profile", "county")
    Path("staff.csv").write_text("First name,Mobile\nNurse,0501234567")
    cli("roster", "import", "staff.csv", "--yes")
    assert cli("backup", "staff.csv", "--overwrite").code == 2
    assert cli("backup", "copy.db").code == 0
    assert "--overwrite" in cli("backup", "copy.db").err
    assert cli("backup", "copy.db", "--overwrite").code == 0
    assert "in use" in cli("restore", "copy.db").err

    monkeypatch.setenv("OPSROOM_DATA", "elsewhere")
    place = postgres.location(tmp_path / "elsewhere")
    monkeypatch.setenv("OPSROOM_DATABASE_URL", place if isinstance(place, str) else "")
    whole = Path("copy.db").read_bytes()
    Path("cut.db").write_bytes(whole[: len(whole) // 2])
    Path("empty.db").touch()
    for bad in ("cut.db", "empty.db", "staff.csv", "missing.db"):
        result = cli("restore", bad)
        assert (result.code, bad in result.err) == (2, True)
    assert cli("restore", "copy.db").code == 0
    assert "Nurse" in cli("roster", "export").out
    assert "Asia/Tehran" in Path("elsewhere/plan.toml").read_text()
    assert Path("copy.db").read_bytes() == whole


async def test_scheduled_backups_are_taken_when_due_and_rotated(world, tmp_path):
    archive = archive_of(world.location, tmp_path)
    for _look in range(5):
        await archive.take_if_due()
        archive.clock.now += timedelta(hours=3)
    kept = [each.name for each in archive.folder.iterdir()]
    assert sorted(kept) == ["opsroom-20261220-060000Z.db", "opsroom-20261220-120000Z.db"]


async def test_admins_hear_once_that_backups_fail(make_world, tmp_path):
    world = await make_world("person root admin en")
    (tmp_path / "taken").touch()
    archive = archive_of(world.location, tmp_path, folder="taken")
    keeper = Keeper((await world.drill.core()).workspace, archive)
    for _look in range(2):
        await keeper.look()
    [told] = await world.play("wait 1s")
    assert "backup has failed" in told.page.text


async def test_a_migration_takes_a_backup_first_and_does_not_run_without_one(tmp_path):
    location = postgres.location(tmp_path / "old.db")
    async with connect(location) as sql, in_transaction(sql):
        await migrate.migrate(sql, 3)
        await sql.run("INSERT INTO settings VALUES ('kept', 'yes')")
    archive = archive_of(location, tmp_path)
    blocked = replace(archive, rules=archive.rules.but(folder="/dev/null/nowhere"))
    with pytest.raises(Refusal, match="Cannot write"):
        async with Database.open(location, before_migrating=blocked.before_migrating):
            pass
    async with Database.open(location, before_migrating=archive.before_migrating):
        [backup] = archive.folder.iterdir()
    async with connect(backup) as sql:
        assert await migrate.format_of(sql) == 3
        assert await sql.value("SELECT value FROM settings") == "yes"


@pytest.mark.sqlite_only
def test_a_database_from_a_newer_release_is_refused_untouched(cli):
    async def make_newer():
        async with connect(path) as sql:
            await sql.run("INSERT INTO migrations VALUES (999)")
            await sql.run("PRAGMA journal_mode = DELETE")

    path = Path("opsroom-data/opsroom.db")
    cli("invite", "--role", "admin")
    asyncio.run(make_newer())
    before = path.read_bytes()
    for command in (("export", "items"), ("backup", "copy.db"), ("doctor",)):
        assert "newer opsroom" in cli(*command).err
    assert path.read_bytes() == before


@pytest.mark.sqlite_only
def test_a_damaged_database_is_left_alone_and_the_way_back_is_given(cli):
    path = Path("opsroom-data/opsroom.db")
    cli("invite", "--role", "admin")
    path.write_bytes(damaged := b"x" * 100 + path.read_bytes()[100:])
    assert "opsroom restore" in cli("export", "items").err
    assert path.read_bytes() == damaged


@pytest.mark.sqlite_only
@pytest.mark.parametrize(
    "command",
    [
        *("export items", "backup copy.db", "calendar", "roster export", "roster invite"),
        *("sites export", "sites key U-1", "keys list", "keys revoke KEY-1", "erase P-2", "wall"),
    ],
)
def test_in_the_wrong_folder_an_empty_database_does_not_pass_for_the_record(cli, command):
    assert "There is no file" in cli(*command.split()).err
    assert not list(Path().iterdir())


@pytest.mark.sqlite_only
def test_a_preview_makes_no_database(cli):
    Path("staff.csv").write_text("Name\nNurse")
    assert "New: 1" in cli("roster", "import", "staff.csv", "--dry-run").out
    assert list(Path().iterdir()) == [Path("staff.csv")]


def test_a_new_installation_exports_an_empty_record(cli):
    cli("init")
    result = cli("export", "items", "--json")
    assert (result.code, result.out.strip()) == (0, "")


def test_the_latest_format_has_a_fixture():
    assert FORMATS[-1].name == f"{migrate.latest_format():03}.db.gz"


@pytest.mark.parametrize("fixture", FORMATS, ids=lambda each: each.name)
async def test_a_released_format_opens_whole_and_its_work_goes_on(fixture, tmp_path):
    (tmp_path / "old.db").write_bytes(gzip.decompress(fixture.read_bytes()))
    after = World(tmp_path, record.PLAN)
    await backups.restore(tmp_path / "old.db", after.location)
    after.drill.handles, after.drill.clock.now = record.HANDLES, record.ENDS_AT
    after.drill.skip_inputs(10_000)
    async with aclosing(after.drill):
        shown = "chief: /incident\nchief: /reports INC-1\nchief: /picture\nchief: /holders\n"
        shown += "chief: /rota\nchief: /units\nchief: /lessons\nchief: /keys\nchief: /search fuel"
        mail = await after.play(f"field: 140\nfield: /send\n{shown}\nwait 4h")
        async with (await after.drill.core()).workspace.turn() as turn:
            items = await exports.records(turn, exports.Subject.ITEMS, Writer("he"))
        assert not await after.failures()
    assert not mail.kind("refusal")
    for fact in ("Dead or missing: 30", "SITREP 1", "96%", "Medical commander: chief", "KEY-1"):
        assert fact in mail.text
    assert "HOS-1 · דלק fuel" in mail.text.partition(" found")[2]
    assert mail.kind("escalation").to("duty").about("HOS-1")
    assert "דלק fuel 燃料" in [each["text"] for each in items]
