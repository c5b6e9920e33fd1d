"""The devices that take Web Push."""

from collections.abc import Sequence

from domain.messaging.push import Subscription
from storage.sql import Repository, Table, marks

_SUBSCRIPTIONS = Table("subscriptions", Subscription, key="id")


class Subscriptions(Repository):
    async def save(self, subscription: Subscription) -> None:
        """A session has one, and a device belongs to whoever signed in on it last."""
        await self._sql.run("DELETE FROM subscriptions WHERE pass_id = ?", subscription.pass_id)
        await _SUBSCRIPTIONS.save(self._sql, subscription)

    async def get(self, subscription_id: str) -> Subscription | None:
        return await _SUBSCRIPTIONS.find(self._sql, "WHERE id = ?", subscription_id)

    async def of(self, person_ids: Sequence[int]) -> list[Subscription]:
        clause = f"WHERE person_id IN ({marks(person_ids)}) ORDER BY id"
        return await _SUBSCRIPTIONS.select(self._sql, clause, *person_ids) if person_ids else []

    async def delete(self, subscription: Subscription) -> None:
        await self._sql.run("DELETE FROM subscriptions WHERE id = ?", subscription.id)
