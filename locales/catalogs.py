"""The gettext catalogs. They are compiled in memory, so no build step can leave them out."""

import gettext
import io
from functools import cache
from importlib.resources import files

from babel.messages.catalog import Catalog
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po

from domain.text import Language

LANGUAGE_NAMES = {
    Language.ENGLISH: "English",
    Language.HEBREW: "עברית",
    Language.PERSIAN: "فارسی",
    Language.JAPANESE: "日本語",
}


def read_catalog(language: Language) -> Catalog:
    with files("locales").joinpath(language).joinpath("messages.po").open("rb") as source:
        return read_po(source, locale=language)


@cache
def translations(language: Language) -> gettext.NullTranslations:
    if language is Language.ENGLISH:
        return gettext.NullTranslations()
    compiled = io.BytesIO()
    write_mo(compiled, read_catalog(language))
    compiled.seek(0)
    return gettext.GNUTranslations(compiled)


def language_of(locale: str | None) -> Language | None:
    """Reads a platform's or a shell's locale: `he-IL`, `ja_JP.UTF-8`, or Hebrew's old `iw`."""
    code = (locale or "").lower().replace("_", "-").replace(".", "-").partition("-")[0]
    code = "he" if code == "iw" else code
    return next((language for language in Language if language == code), None)
