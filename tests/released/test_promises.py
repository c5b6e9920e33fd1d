"""What a release offered still works."""

import gzip
import importlib
import json
from pathlib import Path

import pytest

from tests.released import record

RELEASES = {
    path.name.partition(".")[0]: json.loads(gzip.decompress(path.read_bytes()))
    for path in sorted(Path(__file__).parent.glob("*.json.gz"))
}
DRILLS = {
    f"{release}-{name}": drill
    for release, offered in RELEASES.items()
    for name, drill in offered["drills"].items()
}


@pytest.mark.parametrize("release", RELEASES)
def test_every_module_name_and_argument_is_still_there(release):
    for path, names in RELEASES[release]["modules"].items():
        module = importlib.import_module(path)
        for name, arguments in names.items():
            assert set(arguments) <= set(record.parameters(getattr(module, name))), (path, name)


@pytest.mark.parametrize("release", RELEASES)
def test_every_command_flag_route_and_key_is_still_there(release):
    assert set(RELEASES[release]["words"]) - set(record.words()) == set()


@pytest.mark.parametrize("name", DRILLS)
async def test_a_released_drill_still_tells_everyone_and_meets_no_new_refusal(name, tmp_path):
    then, now = set(DRILLS[name]["sent"]), set(await record.play(DRILLS[name]["script"], tmp_path))
    assert then - now == set()
    assert not [each for each in now - then if each.endswith(" refusal")]
