"""Which copies ring. A phone that rings for everything is soon silenced."""

from domain.events import Chat
from domain.messages import RINGING, Kind, Message
from domain.messaging.deliveries import Address

# Without these, their reader believes that something was done, or is left half-way.
_NEEDS_ITS_READER = RINGING | {Kind.REFUSAL, Kind.QUESTION}


class Bell:
    """For one cause: a message that came in, or the deadlines of one moment."""

    def __init__(self) -> None:
        self._rung: set[tuple[Chat, str]] = set()

    def applied_to(self, address: Address, message: Message, *, is_watching: bool) -> Address:
        """Somebody `is_watching` who has just written or tapped."""
        is_needed = message.kind in _NEEDS_ITS_READER
        is_repeat = (address.chat, message.ref) in self._rung
        if message.is_silent or (not is_needed and (is_watching or is_repeat)):
            return address.but(is_silent=True)
        if message.ref:
            self._rung.add((address.chat, message.ref))
        return address
