"""Records what a release offers: `python -m tests.released.record tests/released/NAME.json.gz`.

It imports by the first release's paths, so that it also runs in a checkout of that one.
"""

import asyncio
import gzip
import importlib
import inspect
import json
import pkgutil
import sys
import tempfile
from contextlib import aclosing
from pathlib import Path

import typer
from domain.plan_text import parse_plan

import main
from board.api.description import ENDPOINTS
from bot.drill import script
from bot.drill.player import Drill
from domain.plan import Plan
from handlers.procedures import procedures_for

PACKAGES = ["board", "bot", "domain", "feeds", "handlers", "locales", "scheduler", "storage"]
# What an outside procedure, platform or script builds on. Of the rest, only the module is promised.
BUILT_ON = (
    *("main", "domain", "feeds", "locales", "storage.database", "bot.channel", "handlers.turn"),
    *("handlers.parts", "handlers.procedures", "handlers.dialogs", "handlers.escalation"),
    *("handlers.roll_call", "handlers.checklist"),
)


def parameters(thing):
    try:
        return list(inspect.signature(thing).parameters)
    except ValueError:  # an exception that has no signature of its own
        return []


def modules():
    names = ["main", *PACKAGES]
    names += [each.name for top in PACKAGES for each in pkgutil.walk_packages([top], f"{top}.")]
    return {name: _names_in(name) if name.startswith(BUILT_ON) else {} for name in names}


def _names_in(module):
    return {
        name: parameters(thing)
        for name, thing in vars(importlib.import_module(module)).items()
        if callable(thing) and name[0] != "_" and getattr(thing, "__module__", "") == module
    }


def words():
    """Those that people and scripts type: commands, flags, routes and the plan's keys."""
    schema = Plan.model_json_schema()
    tables = {"Plan": schema, **schema["$defs"]}
    return [
        *_flags("opsroom", typer.main.get_command(main.app)),
        *(f"/{name}" for name in procedures_for(parse_plan()).commands),
        *(f"{each.method} {each.path}" for each in ENDPOINTS),
        *(f"{name}.{key}" for name, each in tables.items() for key in each.get("properties", ())),
    ]


def _flags(path, command):
    yield path
    yield from (f"{path} {flag}" for each in command.params for flag in each.opts)
    for name, below in getattr(command, "commands", {}).items():
        yield from _flags(f"{path} {name}", below)


async def play(text, folder):
    """Who was sent which kind of message."""
    mail = []
    drill = Drill(main.open_scratch, folder / "drill.db", parse_plan(), mail.append)
    async with aclosing(drill):
        for step in filter(None, map(script.parse_step, text.splitlines())):
            await drill.play(step)
    return sorted({f"{each.to} {each.page.kind}" for each in mail if not each.edit})


def _drill(text):
    with tempfile.TemporaryDirectory() as folder:
        return {"script": text, "sent": asyncio.run(play(text, Path(folder)))}


if __name__ == "__main__":
    drills = {name: _drill(text) for name, text in script.shipped().items()}
    offered = {"modules": modules(), "words": words(), "drills": drills}
    Path(sys.argv[1]).write_bytes(gzip.compress(json.dumps(offered).encode(), mtime=0))
