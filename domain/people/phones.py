"""Telephone numbers, which are kept as written: comparing them, and dialling them."""

import re
import unicodedata

_END_OF_A_NUMBER = re.compile(r"[,;/]|[^\W\dー]")  # an extension follows, or a second one
_SHORTEST_WHOLE = 9  # digits, with the country's
_LONGEST_LOCAL = 10  # digits, without a leading zero


def dialled(number: str, country_code: str) -> str | None:
    """In international form. Without a country, a local number could ring a stranger abroad."""
    import phonenumbers  # slow to load, and seldom needed

    region = phonenumbers.region_code_for_country_code(int(country_code or 0))
    try:
        parsed = phonenumbers.parse(_digits(number), region)
    except phonenumbers.NumberParseException:
        return None
    length = phonenumbers.is_possible_number_with_reason(parsed)
    whole = phonenumbers.format_number(parsed, phonenumbers.PhoneNumberFormat.E164)
    is_complete = length == phonenumbers.ValidationResult.IS_POSSIBLE
    return whole if is_complete and len(whole) > _SHORTEST_WHOLE else None


def phone_key(phone: str) -> str:
    """Equal for 050-1234567, 0501234567 and +972 50 123 4567."""
    digits = _digits(phone)
    has_lost_its_plus = len(digits) > _LONGEST_LOCAL and digits[0] not in "+0"
    is_international = digits.startswith("+") or has_lost_its_plus
    return (_without_country(digits.lstrip("+")) if is_international else digits).lstrip("0")


def _without_country(digits: str) -> str:
    """No country's code begins another's. Parsing in full would double the time of an import."""
    import phonenumbers  # slow to load, and seldom needed

    codes = phonenumbers.COUNTRY_CODE_TO_REGION_CODE
    return digits[next((n for n in (1, 2, 3) if int(digits[:n] or 0) in codes), 0) :]


def _digits(number: str) -> str:
    first = _END_OF_A_NUMBER.split(number)[0].replace("(0)", "")
    digits = "".join(str(unicodedata.digit(each)) for each in first if each.isdecimal())
    is_international = "+" in first or "＋" in first or digits.startswith("00")
    return "+" + digits.lstrip("0") if is_international else digits
