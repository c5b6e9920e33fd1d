"""A PostgreSQL server of the tests' own, and a schema in it for each database that they open."""

import asyncio
import hashlib
import os
import shutil
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import asyncpg
from aiohttp.test_utils import unused_port

SERVER = "TEST_POSTGRES_URL"  # set by `pytest --postgres`, for its workers


def _program(name):
    installed = sorted(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"))  # Debian's are off PATH
    found = installed[-1] if installed else shutil.which(name)
    assert found, f"PostgreSQL's {name} is not installed"
    return found


class Cluster:
    def __init__(self, durable=False):
        self._folder = Path(tempfile.mkdtemp(prefix="opsroom-postgres-"))
        self._user = "nobody" if os.geteuid() == 0 else None  # it refuses to run as root
        self.port = unused_port()
        self.url = f"postgresql://opsroom@127.0.0.1:{self.port}/postgres"
        self._options = f"-p {self.port} -h 127.0.0.1 -k '' -c fsync={'on' if durable else 'off'}"

    def __enter__(self):
        if self._user:
            shutil.chown(self._folder, self._user)
        self._run("initdb", "--username=opsroom", "--auth=trust", "--encoding=UTF8", "--no-sync")
        self.control("start")
        return self

    def __exit__(self, *exception):
        self.control("stop", "--mode=immediate")
        shutil.rmtree(self._folder)

    def control(self, *args):
        self._run("pg_ctl", *args, "--wait", "--log=log", f"--options={self._options}")

    def _run(self, name, *args):
        command = [_program(name), *args, "--pgdata", self._folder / "data"]
        subprocess.run(command, user=self._user, cwd=self._folder, check=True, capture_output=True)


def location(path):
    """The path itself, or in a run on PostgreSQL the address that stands for it."""
    server = os.environ.get(SERVER)
    return schema_for(server, path) if server else path


def schema_for(server, path):
    name = "test_" + hashlib.blake2s(str(path).encode(), digest_size=8).hexdigest()
    with ThreadPoolExecutor() as thread:  # there may or may not be a loop running here
        thread.submit(asyncio.run, run_sql(server, f"CREATE SCHEMA IF NOT EXISTS {name}")).result()
    return f"{server}?search_path={name}"


async def run_sql(url, statement):
    connection = await asyncpg.connect(url)
    try:
        return await connection.fetch(statement)
    finally:
        await connection.close()
