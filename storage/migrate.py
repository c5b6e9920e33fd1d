"""Brings a database up to date with the numbered files in migrations/."""

import re
from functools import cache
from importlib.resources import files

from domain.text import Refusal, _
from storage import conversions
from storage.sql import Sql


async def format_of(sql: Sql) -> int:
    """The last migration that it has had, or 0 if it is new. It changes nothing."""
    if not await sql.has_table("migrations"):
        return 0
    applied: int = await sql.value("SELECT MAX(number) FROM migrations") or 0
    if applied > latest_format():
        raise Refusal(_("This database was written by a newer opsroom; upgrade to open it."))
    return applied


def latest_format() -> int:
    return max(_scripts())


async def migrate(sql: Sql, up_to: int) -> None:
    applied = await format_of(sql)
    if applied == 0:
        await sql.run("CREATE TABLE IF NOT EXISTS migrations (number INTEGER PRIMARY KEY)")
    for number in range(applied + 1, up_to + 1):
        # One statement at a time: sqlite3's executescript would commit the open transaction.
        for statement in _scripts()[number].split(";\n"):
            if statement.strip():
                await sql.run(sql.in_own_dialect(statement))
        if convert := conversions.AFTER_SCRIPT.get(number):
            await convert(sql)
        await sql.run("INSERT INTO migrations (number) VALUES (?)", number)


def tables(up_to: int) -> list[str]:
    scripts = "".join(_scripts()[number] for number in range(1, up_to + 1))
    return re.findall(r"CREATE TABLE (\w+)", scripts)


@cache
def _scripts() -> dict[int, str]:
    return {
        int(script.name.partition("_")[0]): script.read_text(encoding="utf-8")
        for script in files("storage").joinpath("migrations").iterdir()
        if script.name.endswith(".sql")
    }
