"""Pursuing somebody beyond the chat platforms, while a page of theirs is unanswered."""

from datetime import datetime
from enum import StrEnum

from domain.people.members import Contact
from domain.people.phones import dialled
from domain.value import Value

__all__ = ["Pursuit", "Route", "dialled"]


class Route(StrEnum):
    """In the order in which they are tried."""

    SMS = "sms"
    VOICE = "voice"
    EMAIL = "email"

    def address_of(self, contact: Contact, country_code: str) -> str | None:
        if self is Route.EMAIL:
            return contact.email or None
        numbers = [contact.mobile] if self is Route.SMS else contact.phones
        return next(filter(None, (dialled(each, country_code) for each in numbers)), None)


class Pursuit(Value):
    card: str
    person_id: int
    routes_tried: int = 0
    tried_at: datetime  # the last route, or at first the page itself
