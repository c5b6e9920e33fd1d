"""Invitation codes: 100 random bits, in letters that are not mistaken for one another."""

import hashlib
import re
import secrets

_ALPHABET = "0123456789abcdefghjkmnpqrstvwxyz"
_LENGTH = 20
_SHAPE = re.compile(f"(?=.*[0-9])[{_ALPHABET}]{{{_LENGTH}}}")


def new_code() -> str:
    while True:
        code = "".join(secrets.choice(_ALPHABET) for _position in range(_LENGTH))
        if looks_like_code(code):
            return code


def looks_like_code(text: str) -> bool:
    return _SHAPE.fullmatch(text) is not None


def hash_code(code: str) -> str:
    # A slow hash would add nothing: there is no dictionary of random codes to try.
    return hashlib.sha256(code.encode()).hexdigest()
