"""The register of sites, and the endpoint that their units call."""

import asyncio
from pathlib import Path

import pytest
from aiohttp import web
from aiohttp.test_utils import TestClient, TestServer

from board.units import UnitEndpoint
from handlers.alarms import units
from storage.sites import Sites

SITES = """\
Site,Address,Phone,Latitude,Longitude,Unit
North school,12 Palm St,03-5550100,32.0853,34.7818,U-1
North school,,,,,U-2
בית ספר דרום,=1+1,,"32,01","34,75",u-3
"""
CAST = "person operator participant en control-room\nsite North; unit=U-1\nsite South; unit=U-2"


class Caller:
    def __init__(self, world, workspace, session):
        self.world, self.workspace, self.session = world, workspace, session

    async def key(self, name):
        async with self.workspace.turn() as turn:
            unit, _site = await units.find(turn, name)
            return (await units.new_key(turn, unit, None))[-1]

    async def call(self, key, kind="alarm"):
        headers = {"Authorization": f"Bearer {key}"}
        async with self.session.post(f"/units/{kind}", headers=headers) as response:
            return response.status, await response.json() if response.ok else None


@pytest.fixture
async def caller(make_world):
    world = await make_world(CAST)
    workspace = (await world.drill.core()).workspace
    app = web.Application()
    app.add_routes(UnitEndpoint(workspace).routes())
    async with TestClient(TestServer(app)) as client:
        yield Caller(world, workspace, client)


async def test_a_call_is_answered_once_its_alarm_is_stored(caller):
    answer = await caller.call(await caller.key("U-1"))
    assert answer == (200, {"unit": "U-1", "alarm": "ALM-1", "test": False})
    assert (await caller.world.play("down 1s")).kind("alarm").to("operator")


async def test_a_call_that_could_not_be_stored_is_not_confirmed(caller, monkeypatch):
    async def full_disk(*_args):
        raise OSError("disk is full")

    key = await caller.key("U-1")
    monkeypatch.setattr(Sites, "save_alarm", full_disk)
    assert (await caller.call(key))[0] == 500
    assert await caller.world.item("ALM-1") is None


async def test_a_wrong_replaced_or_revoked_key_is_refused(caller):
    old = await caller.key("U-1")
    assert (await caller.call(old, "heartbeat"))[0] == 200
    new = await caller.key("U-1")
    await caller.world.play("wait 1s\nperson root admin en")
    assert [(await caller.call(key, "heartbeat"))[0] for key in ("", old, new)] == [401, 401, 200]
    await caller.world.play("root: /unit U-1 revoke")
    assert (await caller.call(new))[0] == 401


async def test_a_unit_that_floods_drowns_neither_another_nor_its_own_alarm(caller):
    noisy, quiet = await caller.key("U-1"), await caller.key("U-2")
    flood = [caller.call(noisy, "heartbeat") for _call in range(200)]
    *beats, other, own = await asyncio.gather(*flood, caller.call(quiet), caller.call(noisy))
    assert [status for status, _body in beats].count(429) == 195
    assert {other[1]["alarm"], own[1]["alarm"]} == {"ALM-1", "ALM-2"}


@pytest.fixture
def load(cli):
    def run(text=SITES):
        Path("sites.csv").write_text(text, encoding="utf-8")
        return cli("sites", "import", "sites.csv", "--yes")

    return run


@pytest.mark.parametrize("language", ["en", "he", "fa", "ja"])
def test_an_export_of_the_register_imports_unchanged(cli, load, language):
    assert "New: 2." in load().out
    assert "'=1+1,,32.01,34.75,,U-3" in cli("sites", "export").out.replace('"', "")
    cli("sites", "export", "out.xlsx", "--lang", language)
    assert "Changed: 0. Unchanged: 2." in cli("sites", "import", "out.xlsx").out


@pytest.mark.parametrize(
    ("row", "problem"),
    [
        ("East,,,132.5,34.7,U-9", "latitude"),
        ("East,,,32.5,,U-9", "latitude"),
        ("East,,,,,U-1", "U-1 is in the file twice"),
        (",,,,,U-9", "The name is missing"),
    ],
)
def test_a_bad_row_is_named_and_nothing_is_imported(cli, load, row, problem):
    result = load(SITES + row)
    assert result.code == 2
    assert "5" in result.err
    assert problem in result.err
    assert "North" not in cli("sites", "export").out


@pytest.mark.sqlite_only
def test_a_key_is_printed_once_and_stored_hashed(cli, load):
    load()
    key = cli("sites", "key", "u-1").out.splitlines()[-1]
    assert len(key) == 40
    assert key.encode() not in Path("opsroom-data/opsroom.db").read_bytes()


async def test_an_admin_imports_the_register_in_chat(make_world, tmp_path):
    world = await make_world("person root admin en")
    (tmp_path / "sites.csv").write_text(SITES, encoding="utf-8")
    await world.play("root sends sites.csv\nroot taps Import")
    assert "U-3 · בית ספר דרום" in (await world.play("root: /units")).text
