"""Finds the items that may hold a word, by its runs of up to three characters ("grams").

Words are matched inside longer ones, as Japanese and Hebrew need, so whole words cannot be the
keys. Pairs serve Japanese's short words. In an alphabet nearly every pair is common, so longer
words go by their triples. The index only narrows: a search still checks the journal itself.
"""

from collections.abc import Iterable

from storage.sql import Repository, Sql

LONGEST_GRAM = 3
MOST_GRAMS = 64  # of one search; more would narrow it no further
_TABLE, _COLUMN = "item_grams", "grams"
_ITEMS_AT_A_TIME = 100
_SAVE = (
    "INSERT INTO item_grams (id, grams) VALUES (?, ?) "
    "ON CONFLICT (id) DO UPDATE SET grams = excluded.grams"
)


class SearchIndex(Repository):
    async def create(self) -> None:
        await self._sql.index_tokens(_TABLE, _COLUMN)
        last = await self._sql.value("SELECT MAX(id) FROM items") or 0
        first = await self._sql.value("SELECT MIN(id) FROM items") or 1
        for start in range(first, last + 1, _ITEMS_AT_A_TIME):
            await self._fill("items.id BETWEEN ? AND ?", start, start + _ITEMS_AT_A_TIME - 1)

    async def add(self, ref: str, words: str) -> None:
        row = await self._sql.one(
            "SELECT items.id, grams FROM items LEFT JOIN item_grams USING (id) WHERE ref = ?", ref
        )
        if row is None:  # `rebuild` reads these words, if it ever becomes an item
            return
        known = set((row["grams"] or "").split())
        if not (grams := _grams_in(words)) <= known:
            await self._sql.run(_SAVE, row["id"], " ".join(sorted(grams | known)))

    async def rebuild(self, ref: str) -> None:
        """From what the journal now says of that item."""
        await self._sql.run(
            "DELETE FROM item_grams WHERE id = (SELECT id FROM items WHERE ref = ?)", ref
        )
        await self._fill("ref = ?", ref)

    async def purge_some(self, *, is_begun: bool) -> bool:
        """So that what has been erased leaves no grams behind. Says whether there is more."""
        return await self._sql.purge_tokens(_TABLE, is_begun=is_begun)

    async def _fill(self, where: str, *values: object) -> None:
        rows = await self._sql.all(
            "SELECT DISTINCT items.id, words FROM items JOIN journal USING (ref) "
            f"WHERE {where} AND words <> '' ORDER BY items.id",
            *values,
        )
        grams: dict[int, set[str]] = {}
        for row in rows:
            grams.setdefault(row["id"], set()).update(_grams_in(row["words"]))
        if grams:
            joined = ((key, " ".join(sorted(each))) for key, each in grams.items())
            await self._sql.run_many(_SAVE, joined)


def candidates(sql: Sql, words: Iterable[str]) -> tuple[str, str]:
    """A query for the ids, as `found`, of the items that may hold all the words; and its value."""
    grams = {gram for word in words for gram in _runs(word, min(len(word), LONGEST_GRAM))}
    return sql.holding_tokens(_TABLE, _COLUMN), " ".join(sorted(grams)[:MOST_GRAMS])


def _grams_in(text: str) -> set[str]:
    return {gram for length in range(1, LONGEST_GRAM + 1) for gram in _runs(text, length)}


def _runs(text: str, length: int) -> list[str]:
    return [text[start : start + length] for start in range(len(text) - length + 1)]
