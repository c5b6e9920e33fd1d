"""Telephone numbers, which are kept as written: comparing them, and dialling them."""

import re
import unicodedata

_END_OF_A_NUMBER = re.compile(r"[,;/]|[^\W\dー]")  # an extension follows, or a second one
_SHORTEST_WHOLE = 9  # digits, with the country's
_LONGEST_LOCAL = 10  # digits, without a leading zero


def dialled(number: str, country_code: str) -> str | None:
    """In international form. Without a country, a local number could ring a stranger abroad."""
    parts = _parsed(_digits(number), country_code)
    return "+" + whole if len(whole := "".join(parts or ())) >= _SHORTEST_WHOLE else None


def phone_key(phone: str) -> str:
    """Equal for 050-1234567, 0501234567 and +972 50 123 4567."""
    digits = _digits(phone)
    has_lost_its_plus = len(digits) > _LONGEST_LOCAL and digits[0] not in "+0"
    parts = _parsed("+" + digits if has_lost_its_plus else digits, "")
    return (parts[1] if parts else digits).lstrip("+0")


def _digits(number: str) -> str:
    first = _END_OF_A_NUMBER.split(number)[0].replace("(0)", "")
    digits = "".join(str(unicodedata.digit(each)) for each in first if each.isdecimal())
    is_international = "+" in first or "＋" in first or digits.startswith("00")
    return "+" + digits.lstrip("0") if is_international else digits


def _parsed(digits: str, country_code: str) -> tuple[str, str] | None:
    """The country's code and the rest, if a number of that country can be so long."""
    if not country_code and not digits.startswith("+"):
        return None
    import phonenumbers  # slow to load, and seldom needed

    region = phonenumbers.region_code_for_country_code(int(country_code or 0))
    try:
        number = phonenumbers.parse(digits, region)
    except phonenumbers.NumberParseException:
        return None
    length = phonenumbers.is_possible_number_with_reason(number)
    if length != phonenumbers.ValidationResult.IS_POSSIBLE:
        return None
    return str(number.country_code), phonenumbers.national_significant_number(number)
