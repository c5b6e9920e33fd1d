"""A report: drafted from the record, approved by the commander, and after that never changed."""

import hashlib
from datetime import datetime
from enum import StrEnum

from pydantic import Field

from domain.incident.levels import Facts, Level
from domain.maps import Scene
from domain.messages import Line, strong
from domain.text import Text, _, labelled
from domain.value import Value

HEADQUARTERS = "HQ"


class Section(Value):
    title: Text | None = None
    rows: tuple[tuple[Text, Text], ...] = ()  # a label and its value
    lines: tuple[Text, ...] = ()
    in_chat: bool = True  # otherwise only in the file
    in_file: bool = True

    def as_lines(self) -> list[Line]:
        heading: list[Line] = [strong(self.title)] if self.title else []
        return [*heading, *(labelled(label, value) for label, value in self.rows), *self.lines]


class Paper(Value):
    title: Text
    subtitle: Text
    sections: tuple[Section, ...]
    sign_off: Text | None = None
    scene: Scene | None = Field(None, exclude=True)  # for its file, so neither stored nor approved

    def as_lines(self) -> list[Line]:
        lines: list[Line] = [strong(self.title), self.subtitle]
        for section in self.sections:
            lines += ["", *section.as_lines()] if section.in_chat else []
        return [*lines, "", self.sign_off] if self.sign_off else lines

    @property
    def digest(self) -> str:
        """Ties an approval to the draft that was shown."""
        return hashlib.blake2s(self.model_dump_json().encode(), digest_size=4).hexdigest()


class ReportKind(StrEnum):
    SITREP = "sitrep"
    DSS = "dss"
    STATEMENT = "statement"
    DAILY = "daily"
    INITIAL = "initial"
    DISTRIBUTION = "distribution"


class FiledReport(Value):
    ref: str
    subject: str  # an incident, or the headquarters
    kind: ReportKind
    number: int
    paper: Paper
    facts: Facts = Facts()  # the figures in it, from which the next one's change is reckoned
    level: Level | None = None
    final: bool = False
    wording: str = ""  # the information officer's own, for a statement
    basis: str = ""  # a digest of the record that a draft of the headquarters was written from
    asked_by: tuple[int, ...] = ()
    approver_id: int | None = None
    approved_at: datetime | None = None

    @property
    def about(self) -> str:
        """The reference that its messages carry."""
        return self.ref if self.subject == HEADQUARTERS else self.subject

    @property
    def card(self) -> str:
        """New wording gets new cards, so that it is never edited into one that has been read."""
        return f"{self.ref} {hashlib.blake2s(self.wording.encode(), digest_size=4).hexdigest()}"

    @property
    def name(self) -> Text:
        names = {
            ReportKind.SITREP: _("SITREP {number}", number=self.number),
            ReportKind.DSS: _("Disaster surveillance report (DSS) {number}", number=self.number),
            ReportKind.STATEMENT: _("Public statement {number}", number=self.number),
            ReportKind.DAILY: _("Integrated daily report {number}", number=self.number),
            ReportKind.INITIAL: _("Merged initial report {number}", number=self.number),
            ReportKind.DISTRIBUTION: _(
                "Where to send casualties, no. {number}", number=self.number
            ),
        }
        return _("{report} (final)", report=names[self.kind]) if self.final else names[self.kind]


class Contribution(Value):
    """Something that a specialist group has done, or needs."""

    id: int
    incident_ref: str
    is_need: bool
    text: str
    desk: str | None
    author_id: int
    at: datetime
    met: bool = False  # a need stays in every report until it is
    reported_in: str | None = None
