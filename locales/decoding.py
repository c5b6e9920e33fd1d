"""Turns a saved file's bytes into text."""

from pathlib import Path

from domain.text import Refusal, _


def read_text(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8-sig")
    except FileNotFoundError:
        raise Refusal(_("There is no file {path}.", path=str(path))) from None
    except (OSError, UnicodeDecodeError) as error:
        raise Refusal(_("Cannot read {path}: {why}", path=str(path), why=str(error))) from None
