import subprocess
import sys

import pytest
from typer.main import get_command

import main
from tests.support.program import ROOT


def test_the_help_lists_each_command_as_it_describes_itself():
    def summaries(app):
        return {name: each.help for name, each in get_command(app).commands.items()}

    assert summaries(main.command_line([])) == summaries(main.app)


@pytest.mark.parametrize("args", [["--help"], ["classify", "--deaths", "3"]])
def test_a_quick_command_loads_neither_the_service_nor_a_database(args):
    program = [sys.executable, "-X", "importtime", ROOT / "main.py", *args]
    result = subprocess.run(program, capture_output=True, text=True, check=True)
    loaded = {line.rpartition("|")[2].strip() for line in result.stderr.splitlines()}
    assert "typer" in loaded
    assert not loaded & {"aiohttp", "aiosqlite", "handlers.procedures", "handlers.core.context"}
    assert ("pydantic" in loaded) == (args != ["--help"])


@pytest.mark.parametrize(("command", "gives_way"), [("export", True), ("invite", False)])
def test_only_a_command_that_writes_nothing_gives_way_to_the_service(cli, command, gives_way):
    cli(command, "--help")
    assert main.priority.give_way.called == gives_way
