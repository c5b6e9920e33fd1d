"""The four languages. Apart from the texts, so that `--help` can name them without pydantic."""

from enum import StrEnum


class Language(StrEnum):
    ENGLISH = "en"
    HEBREW = "he"
    PERSIAN = "fa"
    JAPANESE = "ja"
