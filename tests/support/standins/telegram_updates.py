"""The queue of updates that Telegram holds until a bot confirms them."""

from dataclasses import dataclass

PRESS_LIFETIME = 150
MESSAGE_LIFETIME = 24 * 60 * 60


@dataclass
class Queued:
    update: dict
    expires_at: float
    owed: bool  # handed over once more, whatever the offset


class UpdateQueue:
    def __init__(self, now):
        self._now = now
        self._queued = []
        self.allowed_kinds = []  # empty allows every kind

    def put(self, update, owed=False):
        lifetime = PRESS_LIFETIME if "callback_query" in update else MESSAGE_LIFETIME
        self._queued.append(Queued(update, self._now() + lifetime, owed))

    def confirm_below(self, offset):
        self._queued = [
            queued for queued in self._queued if queued.owed or queued.update["update_id"] >= offset
        ]

    def pending(self):
        self._discard_undeliverable()
        return [queued.update for queued in self._queued]

    def fetch(self, limit):
        self._discard_undeliverable()
        batch = self._queued[:limit]
        for queued in batch:
            queued.owed = False
        return [queued.update for queued in batch]

    def _discard_undeliverable(self):
        self._queued = [queued for queued in self._queued if self._is_deliverable(queued)]

    def _is_deliverable(self, queued):
        if self._now() > queued.expires_at:
            return False
        return not self.allowed_kinds or any(kind in queued.update for kind in self.allowed_kinds)
