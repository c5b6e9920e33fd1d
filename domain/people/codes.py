"""Invitation codes: 100 random bits, in letters that are not mistaken for one another."""

import hashlib
import re
import secrets

_ALPHABET = "0123456789abcdefghjkmnpqrstvwxyz"
_LENGTH = 20
_SHAPE = re.compile(f"(?=.*[0-9])[{_ALPHABET}]{{{_LENGTH}}}")
_ANYWHERE = re.compile(f"(?<![0-9a-z])[{_ALPHABET}]{{{_LENGTH}}}(?![0-9a-z])")
_AS_INVITED = re.compile(rf"(?:start[ =]|/signin/)[\W_]{{0,4}}({_ANYWHERE.pattern})")


def new_code() -> str:
    while True:
        code = "".join(secrets.choice(_ALPHABET) for _position in range(_LENGTH))
        if looks_like_code(code):
            return code


def looks_like_code(text: str) -> bool:
    return _SHAPE.fullmatch(text) is not None


def code_in(text: str) -> str:
    """Wherever it stands, since people paste the whole of what they were sent."""
    found = (invitation_in(text), *_ANYWHERE.findall(text.lower()))
    return next(filter(looks_like_code, found), "")


def invitation_in(text: str) -> str:
    """Only a code that stands as an invitation puts it. A batch number can look like one."""
    return next(filter(looks_like_code, _AS_INVITED.findall(text.lower())), "")


def hash_code(code: str) -> str:
    # A slow hash would add nothing: there is no dictionary of random codes to try.
    return hashlib.sha256(code.encode()).hexdigest()
