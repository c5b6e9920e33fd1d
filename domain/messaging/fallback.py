"""Pursuing somebody beyond the chat platforms, while a page of theirs is unanswered."""

import re
import unicodedata
from datetime import datetime
from enum import StrEnum

from domain.people.members import Contact
from domain.value import Value

_END_OF_A_NUMBER = re.compile(r"[,;/]|[^\W\d]")  # an extension follows, or a second one
_LONGEST_LOCAL = 10  # digits, without a leading zero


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


def dialled(number: str, country_code: str) -> str | None:
    """In international form. Without a country, a local number could ring a stranger abroad."""
    first = _END_OF_A_NUMBER.split(number)[0].replace("(0)", "")
    digits = "".join(str(unicodedata.digit(each)) for each in first if each.isdecimal())
    if "+" in first or "＋" in first or digits.startswith("00"):
        whole = digits.lstrip("0")
    elif country_code and digits.startswith(country_code) and len(digits) > _LONGEST_LOCAL:
        whole = digits  # a spreadsheet has taken its plus
    elif country_code:
        whole = country_code + digits.removeprefix("0")
    else:
        return None
    return f"+{whole}" if 9 <= len(whole) <= 15 else None
