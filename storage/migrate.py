"""Brings a database up to date with the numbered files in migrations/."""

from importlib.resources import files

from domain.text import Refusal, _
from storage.sql import Sql


async def migrate(sql: Sql) -> None:
    await sql.run("CREATE TABLE IF NOT EXISTS migrations (number INTEGER PRIMARY KEY)")
    applied = await sql.value("SELECT MAX(number) FROM migrations") or 0
    scripts = _scripts()
    if applied > max(scripts):
        raise Refusal(_("This database was written by a newer opsroom; upgrade to open it."))
    for number in sorted(number for number in scripts if number > applied):
        # One statement at a time: sqlite3's executescript would commit the open transaction.
        for statement in scripts[number].split(";\n"):
            if statement.strip():
                await sql.run(statement)
        await sql.run("INSERT INTO migrations (number) VALUES (?)", number)


def _scripts() -> dict[int, str]:
    return {
        int(script.name.partition("_")[0]): script.read_text(encoding="utf-8")
        for script in files("storage").joinpath("migrations").iterdir()
        if script.name.endswith(".sql")
    }
