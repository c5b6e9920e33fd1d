"""Reads .env however an editor or a shell has saved it."""

import codecs
import io
import re
from collections.abc import Collection
from pathlib import Path

from dotenv import dotenv_values

from domain.text import Refusal, _
from locales.decoding import decode, read_bytes

# Windows PowerShell's >> adds UTF-16 to a file in any encoding, so each line may have its own.
_LINE = re.compile(
    rb"(?P<wide>(?:\xff\xfe|[^\0]\0)(?:..)*?(?:(?<=\n\0)|\Z))|.+?(?:(?<=\n)|(?=\xff\xfe|.\0)|\Z)",
    re.DOTALL,
)
_UNKNOWN = "\ufffd"


def read_env_file(path: Path, names: Collection[str]) -> dict[str, str]:
    """The values that it gives to any of these lower-case names."""
    if not path.exists() or path.is_dir():
        return {}
    given = dotenv_values(stream=io.StringIO(_as_text(read_bytes(path)), newline=None))
    values = {key.lower(): value for key, value in given.items() if value and key.lower() in names}
    for name in (name for name, value in values.items() if _UNKNOWN in value):
        raise Refusal(
            _("{name} in {path} cannot be read. Save it as UTF-8.", name=name.upper(), path=".env")
        )
    return values


def _as_text(content: bytes) -> str:
    if content.startswith(codecs.BOM_UTF16_BE):
        return content.decode("utf-16", "replace")
    return "".join(map(_decoded, _LINE.finditer(content))).replace("\ufeff", "")


def _decoded(line: re.Match[bytes]) -> str:
    if line["wide"]:
        return line[0].decode("utf-16-le", "replace")
    try:
        return decode(line[0])
    except Refusal:  # which does no harm in a comment, or in another program's value
        return line[0].decode("utf-8", "replace")
