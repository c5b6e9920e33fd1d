"""What every report that needs approval shares: its draft, and its filing and sending."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from domain.maps import Scene
from domain.messages import Button, Document, Kind, Message, compose, strong
from domain.people.members import OPS_ROOM, Person
from domain.reports.papers import FiledReport, Paper, ReportKind, Section
from domain.text import Language, Text, _, dotted, listed, spaced
from handlers.core.context import Call, Turn
from handlers.messaging import sending
from locales.papers import Printable, as_html

CHANGED = _("The record has changed since that draft. Read this one before you approve it.")


async def unapproved(turn: Turn, subject: str, kind: ReportKind) -> FiledReport:
    """The one draft of that kind, or an empty one with the next number."""
    store = turn.store.reports
    if found := await store.latest(subject, kind, approved=False):
        return found
    last = await store.latest(subject, kind, approved=True)
    return FiledReport(
        ref=await turn.store.settings.next_ref("REP"),
        subject=subject,
        kind=kind,
        number=last.number + 1 if last else 1,
        paper=Paper(title="", subtitle="", sections=()),
    )


def draft_card(report: FiledReport, warning: Text, buttons: Sequence[Button]) -> Message:
    lines = report.paper.as_lines()
    return compose(
        Kind.REPORT_DRAFT, strong(warning), *lines, ref=report.about, buttons=tuple(buttons)
    )


def signed(call: Call) -> Text:
    return _("Approved by {name}, {time}", name=call.person.name, time=call.now)


async def approve_and_send(
    call: Call,
    report: FiledReport,
    people: list[Person],
    rooms: Iterable[str] = (),
    scene: Scene | None = None,
) -> None:
    paper, rooms = report.paper.but(sign_off=signed(call)), list(rooms)
    report = report.but(paper=paper, approver_id=call.person.id, approved_at=call.now)
    await call.store.reports.save(report)
    # Kept as written, so that not even a later change to a translation alters it.
    to = [*map(call.plan.name_of, dict.fromkeys((OPS_ROOM, *rooms))), *(e.name for e in people)]
    pages = as_html(addressed(call, paper.but(scene=scene), to), call.plan.timezone)
    await call.store.reports.save_files(report.ref, pages)
    await call.did(f"{report.kind} sent", report.about, str(report.number))
    approved = spaced("✅", dotted(caption(report), signed(call)))
    await call.store.outbox.refresh(report.card, compose(Kind.REPORT, approved, ref=report.about))

    people, rooms = [call.person, *people], [OPS_ROOM, *rooms]
    await sending.send(call, as_message(report), people=people, rooms=rooms)
    file = File(file_name(report), caption(report), pages, report.about)
    await send_file(call, file, people=people, rooms=rooms)


def as_message(report: FiledReport) -> Message:
    return compose(Kind.REPORT, *report.paper.as_lines(), ref=report.about)


def caption(report: FiledReport) -> Text:
    return dotted(report.name, report.about)


def file_name(report: FiledReport) -> str:
    return f"{report.subject}-{report.kind.upper()}-{report.number}"


@dataclass(frozen=True)
class File:
    name: str
    caption: Text
    pages: Mapping[Language, str]
    ref: str | None = None

    def in_language(self, language: Language) -> Message:
        document = Document(
            name=f"{self.name}-{language}.html", content=self.pages[language].encode()
        )
        return compose(Kind.ATTACHMENT, self.caption, ref=self.ref, file=document)


def printed(
    turn: Turn, name: str, paper: Paper, ref: str | None = None, to: Sequence[Text] = ()
) -> File:
    return File(name, paper.title, Printable(addressed(turn, paper, to), turn.plan.timezone), ref)


def addressed(turn: Turn, paper: Paper, to: Sequence[Text]) -> Paper:
    """A file may be read far from the chat that it came in, so it says whose it is and for whom."""
    rows: list[tuple[Text, Text]] = [(_("Issued by"), turn.plan.issuer)]
    rows += [(_("Addressed to"), listed(to))] if to else []
    return paper.but(sections=(Section(rows=tuple(rows), in_chat=False), *paper.sections))


async def send_file(
    turn: Turn, file: File, *, people: Iterable[Person], rooms: Iterable[str] = ()
) -> None:
    """To each reader in their own language. It follows a message that has said the same."""
    addresses = await sending.route(turn, people, rooms)
    for language in Language:
        if readers := [each for each in addresses if each.language is language]:
            await sending.queue(turn, file.in_language(language).but(is_silent=True), readers)
