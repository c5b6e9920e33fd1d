import gc
import io
import os
import sys
from contextlib import AsyncExitStack, ExitStack
from pathlib import Path
from unittest.mock import Mock

import pytest
from hypothesis import settings

import main
from tests.support import postgres
from tests.support.program import Result
from tests.support.rig import Rig
from tests.support.web import Web
from tests.support.world import CAST, START, World

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

OUTSIDE_DATA = Path(__file__).parents[2] / "shared" / "data"


def pytest_addoption(parser):
    parser.addoption("--postgres", action="store_true", help="run on a PostgreSQL of its own")


def pytest_configure(config):
    if config.getoption("--postgres") and postgres.SERVER not in os.environ:
        running = ExitStack()
        config.add_cleanup(running.close)
        os.environ[postgres.SERVER] = running.enter_context(postgres.Cluster()).url


def pytest_collection_finish(session):
    """As the service does: the collector would walk all that is loaded, again and again."""
    gc.freeze()
    gc.set_threshold(20_000)


def pytest_runtest_setup(item):
    if item.get_closest_marker("sqlite_only") and postgres.SERVER in os.environ:
        pytest.skip("it is about SQLite's own file")


@pytest.fixture(autouse=True)
def own_environment(monkeypatch, tmp_path):
    """No test sees the developer's tokens, data, language or proxy."""
    for name in os.environ:
        if name.upper().endswith("_PROXY") or name.startswith(("SLACK_", "TELEGRAM_", "OPSROOM_")):
            monkeypatch.delenv(name)
    monkeypatch.delenv("PYTHONDONTWRITEBYTECODE", False)  # or each process compiles all anew
    monkeypatch.setenv("OPSROOM_LANG", "en")
    monkeypatch.setenv("OPSROOM_LISTEN", "127.0.0.1:0")
    monkeypatch.chdir(tmp_path)
    if postgres.SERVER in os.environ:
        monkeypatch.setenv("OPSROOM_DATABASE_URL", postgres.location(tmp_path))


@pytest.fixture
async def make_world(tmp_path):
    worlds = []

    async def make(cast=CAST, plan="", start=START):
        folder = tmp_path / f"world-{len(worlds)}"
        folder.mkdir()
        worlds.append(World(folder, plan))
        await worlds[-1].play(f"{start}\n{cast}")
        return worlds[-1]

    yield make
    failures = []
    for each in worlds:
        failures += [] if each.expects_failures else await each.failures()
        await each.drill.aclose()
    assert not failures, failures[0].error


@pytest.fixture
async def world(make_world):
    return await make_world()


@pytest.fixture
async def make_web(tmp_path):
    async def make(plan="", public_url=None):
        web = Web(tmp_path, plan)
        await web.start(public_url)
        running.push_async_callback(web.stop)
        return web

    async with AsyncExitStack() as running:
        yield make


@pytest.fixture
async def web(make_web):
    return await make_web()


@pytest.fixture
def outside_data():
    if not OUTSIDE_DATA.is_dir():
        pytest.skip("the outside reference data is not beside this checkout")
    return OUTSIDE_DATA


@pytest.fixture
def rig_plan():
    """A test may parametrise this."""
    return ""


@pytest.fixture
async def rig(tmp_path, rig_plan):
    """Fails the test on any request that broke a platform's rules or rates."""
    rig = Rig(tmp_path, rig_plan)
    async with rig.telegram, rig.slack:
        await rig.start()
        yield rig
        failures = await rig.read(lambda store: store.inputs.failed())
        await rig.stop()
    assert not failures, failures[0].error
    for platform in (rig.telegram, rig.slack):
        assert platform.violations == []
        assert platform.rate_limited == 0


@pytest.fixture(params=["telegram", "slack"])
def platform(request):
    return request.param


@pytest.fixture
def cli(monkeypatch, capsys):
    """Runs the command line in this process, which is much quicker than starting one."""
    monkeypatch.setattr(main, "priority", Mock())  # or an export would slow all later tests

    def run(*args, typed=""):
        main.terminal.cache_clear()
        monkeypatch.setattr(sys, "argv", ["opsroom", *map(str, args)])
        monkeypatch.setattr(sys, "stdin", io.StringIO(typed))
        with pytest.raises(SystemExit) as exited:
            main.main()
        return Result(exited.value.code or 0, *capsys.readouterr())

    return run
