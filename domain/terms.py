"""A button carries its terms: a short digest of what was shown beside it."""

import hashlib

from pydantic_core import to_json

from domain.text import _

MOVED_ON = _("⚠️ Something has changed since then, so that was not done. Read this first.")


def digest(*shown: object) -> str:
    return hashlib.blake2s(to_json(shown), digest_size=4).hexdigest()
