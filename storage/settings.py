"""Small named values, and running numbers."""

from storage.sql import Repository


class Settings(Repository):
    async def get(self, name: str) -> str | None:
        value: str | None = await self._sql.value("SELECT value FROM settings WHERE name = ?", name)
        return value

    async def beginning(self, word: str) -> dict[str, str]:
        """Those whose name has that as its first word."""
        rows = await self._sql.all(
            "SELECT name, value FROM settings WHERE name LIKE ?", f"{word} %"
        )
        return {row["name"]: row["value"] for row in rows}

    async def put(self, name: str, value: str) -> None:
        await self._sql.run(
            "INSERT INTO settings (name, value) VALUES (?, ?) "
            "ON CONFLICT (name) DO UPDATE SET value = excluded.value",
            name,
            value,
        )

    async def clear(self, name: str) -> None:
        await self._sql.run("DELETE FROM settings WHERE name = ?", name)

    async def next_number(self, series: str) -> int:
        """Numbers are never reused, so an old button cannot act on something new."""
        number: int = await self._sql.value(
            "INSERT INTO counters (name, value) VALUES (?, 1) "
            "ON CONFLICT (name) DO UPDATE SET value = counters.value + 1 RETURNING value",
            series,
        )
        return number

    async def last_number(self, series: str) -> int:
        return await self._sql.value("SELECT value FROM counters WHERE name = ?", series) or 0

    async def next_ref(self, prefix: str) -> str:
        return f"{prefix}-{await self.next_number(prefix)}"
