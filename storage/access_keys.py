from datetime import datetime

from domain.people.access_keys import Grant, Pass, Receipt
from domain.people.codes import hash_code
from storage.sql import Repository, Table

_PASSES = Table("passes", Pass, key="id", nested=("grants",))
_RECEIPTS = Table("api_receipts", Receipt, key="pass_id, idempotency_key")
_SESSION = f'["{Grant.SESSION}"]'


class Passes(Repository):
    has_ended = False  # one has, in this transaction

    async def save(self, issued: Pass) -> None:
        await _PASSES.save(self._sql, issued)

    async def with_code(self, code: str, now: datetime) -> Pass | None:
        clause = "WHERE code_hash = ? AND (expires_at IS NULL OR expires_at > ?)"
        return await _PASSES.find(self._sql, clause, hash_code(code), now)

    async def keys(self) -> list[Pass]:
        """All but the sessions."""
        return await _PASSES.select(self._sql, "WHERE grants <> ? ORDER BY id", _SESSION)

    async def sessions_of(self, person_id: int) -> list[Pass]:
        clause = "WHERE person_id = ? AND grants = ?"
        return await _PASSES.select(self._sql, clause, person_id, _SESSION)

    async def expired(self, now: datetime) -> list[Pass]:
        return await _PASSES.select(self._sql, "WHERE expires_at <= ?", now)

    async def delete(self, ended: Pass) -> None:
        await self._sql.run("DELETE FROM passes WHERE id = ?", ended.id)
        await self._sql.run("DELETE FROM subscriptions WHERE pass_id = ?", ended.id)
        self.has_ended = True

    async def save_receipt(self, receipt: Receipt) -> None:
        await _RECEIPTS.save(self._sql, receipt)

    async def receipt(self, key: Pass, idempotency_key: str) -> Receipt | None:
        clause = "WHERE pass_id = ? AND idempotency_key = ?"
        return await _RECEIPTS.find(self._sql, clause, key.id, idempotency_key)

    async def forget_receipts_before(self, cutoff: datetime) -> None:
        await self._sql.run("DELETE FROM api_receipts WHERE at < ?", cutoff)
