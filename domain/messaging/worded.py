"""A message's rows and buttons once they are in a language, for a platform or a transcript."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import Annotated

from pydantic import Field

from domain.text import Text


class Style(StrEnum):
    PLAIN = "plain"
    STRONG = "strong"
    LINK = "link"


@dataclass(frozen=True)
class Row:
    text: str
    style: Style = Style.PLAIN


@dataclass(frozen=True)
class Key:
    """A button. Its `source` is the label before wording, which a transcript does not keep."""

    label: str
    command: str
    source: Annotated[Text, Field(exclude=True)] = field(default="", compare=False)
