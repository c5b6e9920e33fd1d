"""Two nodes on PostgreSQL. These run under `make test-postgres`."""

import asyncio
import os
import signal
from pathlib import Path

import pytest

from storage.database import Database
from storage.postgres import Postgres
from storage.sql import StorageFailure
from tests.support import postgres
from tests.support.nodes import Node
from tests.support.program import opsroom
from tests.support.standins.telegram import TelegramStandIn

pytestmark = pytest.mark.skipif(postgres.SERVER not in os.environ, reason="needs --postgres")


@pytest.fixture
async def telegram():
    async with TelegramStandIn(rates=False) as stand_in:
        stand_in.add_user(1, "Chief")
        code = (await opsroom("invite", "--role", "manager")).out.splitlines()[-1]
        stand_in.say(1, f"/start {code}")
        yield stand_in


@pytest.fixture
async def nodes(telegram):
    tokens = {"TELEGRAM_BOT_TOKEN": telegram.token, "TELEGRAM_API_URL": telegram.url}
    async with Node(**tokens) as first:
        await first.logs("connected as")
        async with Node(**tokens) as second:
            await second.logs("standing by")
            yield first, second


async def answered(telegram, text):
    telegram.say(1, f"/issue hospitals {text}")
    await telegram.until(lambda: any(text in each.text for each in telegram.messages))


async def test_the_standby_takes_over_when_the_active_node_dies(telegram, nodes):
    first, second = nodes
    await answered(telegram, "Before")
    assert not second.has_logged("connected as")
    await first.kill()
    await answered(telegram, "After")
    items = (await opsroom("export", "items", "--json")).records
    assert [each["text"] for each in items] == ["Before", "After"]
    assert await second.stop() == 0


async def test_a_node_that_has_lost_the_lock_stops_polling_and_sending(telegram, nodes):
    first, second = nodes
    first.freeze()
    holder = "SELECT pid FROM pg_locks WHERE locktype = 'advisory' AND objid::bigint = "
    holder += "hashtext(current_schema())::bigint & 4294967295"
    ending = f"SELECT pg_terminate_backend(pid) FROM ({holder}) AS holders"
    await postgres.run_sql(os.environ["OPSROOM_DATABASE_URL"], ending)
    await second.logs("connected as")
    first.thaw()
    await first.logs("standing by")

    second.freeze()
    calls = len(telegram.calls)
    telegram.say(1, "/issue hospitals Unheard")
    assert await first.stop() == 0
    assert len(telegram.calls) == calls


async def stops_between_parsing_and_running(sql):
    await sql._connection.prepare("SELECT 1")


async def stops_reading_its_rows(sql):
    sql._connection._transport.pause_reading()
    query = b"SELECT repeat('x', 1000) FROM generate_series(1, 100000)\0"
    sql._connection._transport.write(b"Q" + (len(query) + 4).to_bytes(4) + query)


@pytest.mark.parametrize("stop", [stops_between_parsing_and_running, stops_reading_its_rows])
async def test_a_node_that_freezes_in_mid_statement_loses_the_lock(tmp_path, monkeypatch, stop):
    url = postgres.location(tmp_path)
    async with Postgres.open(url) as active, Postgres.open(url) as standby, asyncio.timeout(30):
        assert await active.try_to_lead()
        assert not await standby.try_to_lead()
        await stop(active)
        monkeypatch.setattr("storage.postgres.SERVER_WAITS_SECONDS", 0.2)
        while not await standby.try_to_lead():
            pass


async def test_a_node_that_waits_for_the_server_keeps_the_lock(tmp_path, monkeypatch):
    url = postgres.location(tmp_path)
    async with Postgres.open(url) as active, Postgres.open(url) as standby:
        assert await active.try_to_lead()
        backend = await active.value("SELECT pg_backend_pid()")
        await standby.begin()
        waiting = asyncio.create_task(active.begin())
        while not await standby.all(
            "SELECT 1 FROM pg_locks WHERE pid = ? AND NOT granted", backend
        ):
            pass
        monkeypatch.setattr("storage.postgres.SERVER_WAITS_SECONDS", 0)
        assert not await standby.try_to_lead()
        await standby.commit()
        await waiting
        assert await active.value("SELECT pg_backend_pid()") == backend


async def test_a_command_that_freezes_in_mid_statement_does_not_stop_all_writing(
    tmp_path, monkeypatch
):
    url = postgres.location(tmp_path)
    async with Postgres.open(url) as command:
        await command.begin()
        await stops_between_parsing_and_running(command)
        monkeypatch.setattr("storage.postgres.LOCK_WAIT_SECONDS", 0.3)
        monkeypatch.setattr("storage.postgres.COMMAND_WAITS_SECONDS", 0.5)
        async with Postgres.open(url) as service:
            await service.begin()
        with pytest.raises(StorageFailure):
            await command.commit()


async def test_a_reader_whose_server_goes_silent_connects_anew(tmp_path, monkeypatch):
    monkeypatch.setattr("storage.readers.SILENCE_SECONDS", 0)

    async def backend(store):
        return await store.sql.value("SELECT pg_backend_pid()")

    async with Database.open(postgres.location(tmp_path)) as database:
        first = await database.read(backend, 5)
        os.kill(first, signal.SIGSTOP)
        try:
            assert await database.read(backend, 1) != first
        finally:
            os.kill(first, signal.SIGCONT)


async def test_sqlite_data_is_moved_across_and_numbering_goes_on(tmp_path):
    await asyncio.to_thread(Path("staff.csv").write_text, "First name,Deputy\nOne,Two\nTwo,One")
    await opsroom("roster", "import", "staff.csv", "--yes", OPSROOM_DATABASE_URL="")
    on_sqlite = await opsroom("roster", "export", OPSROOM_DATABASE_URL="")
    assert [(await opsroom("move-to-postgres")).code for _time in range(2)] == [0, 2]
    assert "INV-3" in (await opsroom("invite", "--role", "admin")).out
    assert (await opsroom("roster", "export")).out == on_sqlite.out
    assert "no longer used" in (await opsroom("run", OPSROOM_DATABASE_URL="")).err


async def test_the_doctor_names_a_synchronous_replica_that_is_missing():
    with postgres.Cluster() as own:
        await opsroom("invite", "--role", "admin", OPSROOM_DATABASE_URL=own.url)
        await postgres.run_sql(own.url, "ALTER SYSTEM SET synchronous_standby_names = 'site2'")
        await asyncio.to_thread(own.control, "restart")
        found = (await opsroom("doctor", "--json", OPSROOM_DATABASE_URL=own.url)).records
    assert "synchronous_standby_names" in found[0]["remedy"]


@pytest.mark.parametrize(
    "url", ["postgresql://u:hunter2@/x?host=/no/such/folder", "postgresql://u:hunter2@[/x"]
)
def test_a_database_that_cannot_be_opened_gets_one_sentence_without_the_password(
    cli, monkeypatch, url
):
    monkeypatch.setenv("OPSROOM_DATABASE_URL", url)
    result = cli("export", "items")
    assert (result.code, len(result.err.splitlines()), "hunter2" in result.err) == (2, 1, False)
