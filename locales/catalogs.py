"""The gettext catalogs. They are read from their source, so no build step can leave them out."""

import gettext
from functools import cache
from importlib.resources import files
from importlib.resources.abc import Traversable
from typing import TYPE_CHECKING

from domain.text import Language
from locales.po_files import PoTranslations

if TYPE_CHECKING:
    from babel.messages.catalog import Catalog

LANGUAGE_NAMES = {
    Language.ENGLISH: "English",
    Language.HEBREW: "עברית",
    Language.PERSIAN: "فارسی",
    Language.JAPANESE: "日本語",
}


def _po_file(language: Language) -> Traversable:
    return files("locales").joinpath(language).joinpath("messages.po")


def read_catalog(language: Language) -> "Catalog":
    """With comments and flags, for checking and updating it."""
    from babel.messages.pofile import read_po  # slow to load, and the bot does without

    with _po_file(language).open("rb") as source:
        return read_po(source, locale=language)


@cache
def translations(language: Language) -> gettext.NullTranslations:
    if language is Language.ENGLISH:
        return gettext.NullTranslations()
    with _po_file(language).open("r", encoding="utf-8-sig") as source:
        return PoTranslations(source)


def language_of(locale: str | None) -> Language | None:
    """Reads a platform's or a shell's locale: `he-IL`, `ja_JP.UTF-8`, or Hebrew's old `iw`."""
    code = (locale or "").lower().replace("_", "-").replace(".", "-").partition("-")[0]
    code = "he" if code == "iw" else code
    return next((language for language in Language if language == code), None)
