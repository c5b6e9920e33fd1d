"""Importing a register in chat: the preview, and the button that approves exactly that preview."""

from collections.abc import Awaitable, Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Generic, Protocol, TypeVar

from domain.events import Incoming
from domain.forms import Filling
from domain.messages import Document, Line, button
from domain.people.members import Person
from domain.text import Language, Refusal, Text, _
from handlers.core import errands
from handlers.core.context import Call, Turn, Worker
from handlers.core.hooks import FileReader, Taker
from handlers.core.policy import people_rules
from handlers.forms import dialogs
from locales import sheets
from locales.arguments import Arguments
from locales.decoding import AmbiguousEncoding, require_size
from locales.writer import Writer
from storage.staging import Batch, Piece

MOST_SHOWN_IN_CHAT = 100
TABLE_ENDINGS = (".csv", ".tsv", ".txt", ".xlsx", ".xls", ".ods", ".vcf")


class Difference(Protocol):
    @property
    def is_empty(self) -> bool: ...

    @property
    def digest(self) -> str: ...


Found = TypeVar("Found", bound=Difference)


@dataclass(frozen=True)
class Upload:
    content: bytes
    encoding: str | None


@dataclass(frozen=True)
class Approved:
    """An import as rows, which wait out of sight for the one turn that stores them."""

    batch: Batch
    demoted: Sequence[tuple[Person, Person]] = ()  # before and after


@dataclass(frozen=True)
class _Preview:
    command: str
    lines: Sequence[Line] = ()
    digest: str | None = None  # None where there is nothing to import
    doubt: AmbiguousEncoding | None = None


@dataclass(frozen=True)
class Register(Generic[Found]):
    command: str
    prepare: Callable[[Turn, bytes, str | None], Awaitable[Found]]
    preview: Callable[[Turn, Found, int | None], list[Line]]
    approve: Callable[[Turn, Found, Person | None], Awaitable[Approved]]
    has_changed: Text
    # Whether a file is this register. One without it takes whatever no other claims.
    recognises: Callable[[bytes], bool] | None = None

    async def stage(
        self, worker: Worker, file: Upload, digest: str, actor: Person | None
    ) -> Approved:
        approved = await worker.read_apart(partial(self._as_approved, file, digest, actor))
        await worker.write(lambda turn: turn.store.staging.begin(approved.batch))
        for piece in approved.batch.pieces():
            await worker.write(partial(_add, piece))
        return approved

    async def _as_approved(
        self, file: Upload, digest: str, actor: Person | None, turn: Turn
    ) -> Approved:
        found = await self.prepare(turn, file.content, file.encoding)
        if found.digest != digest:
            raise Refusal(self.has_changed)
        return await self.approve(turn, found, actor)

    async def put_in_place(self, turn: Turn, staged: Approved) -> None:
        if not await turn.store.staging.put_in_place(staged.batch):
            raise Refusal(self.has_changed)

    async def read_again(self, call: Call, args: Arguments) -> None:
        await _show_preview(call, await call.take_kept(args.number()), args.word())

    async def take_approval(self, call: Call, args: Arguments) -> Approved:
        event, digest, encoding = await call.take_kept(args.number()), args.word(), args.word()
        content = event.document.content if event.document else b""
        file = Upload(content, None if encoding in ("", "yes") else encoding)
        stage = partial(self.stage, file=file, digest=digest, actor=call.person)
        return await errands.in_background(call, digest, stage)


async def _add(piece: Piece, turn: Turn) -> None:
    await turn.store.staging.add(piece)


async def _read_preview(registers: Sequence[Register[Any]], file: Upload, turn: Turn) -> _Preview:
    claiming = [each for each in registers if each.recognises and each.recognises(file.content)]
    general = [each for each in registers if each.recognises is None]
    register = (claiming or general)[0]
    try:
        found = await register.prepare(turn, file.content, file.encoding)
    except AmbiguousEncoding as doubt:
        return _Preview(register.command, doubt=doubt)
    lines = register.preview(turn, found, MOST_SHOWN_IN_CHAT)
    return _Preview(register.command, lines, None if found.is_empty else found.digest)


def _content_of(event: Incoming) -> bytes:
    require_size(event.files[0].size if event.files else 0)
    if event.document is None:
        raise Refusal(_("I could not download that file. Please send it again."))
    return event.document.content


async def _show_preview(call: Call, event: Incoming, encoding: str) -> None:
    file = Upload(_content_of(event), encoding or None)
    read = partial(_read_preview, call.procedures.all(Register), file)
    shown = await errands.in_background(call, file, lambda worker: worker.read_apart(read))
    number = await call.keep(event)
    call.holds_floor = True
    if doubt := shown.doubt:
        buttons = [button(e, f"{shown.command} read {number} {e}") for e in doubt.candidates]
        await call.say(doubt.reasons[0], _("Choose one, then check the names."), buttons=buttons)
        return
    approve = f"{shown.command} apply {number} {shown.digest} {encoding} yes"
    await call.say(*shown.lines, buttons=[button(_("Import"), approve)] if shown.digest else [])


Table = Callable[[Writer], list[list[str]]]


async def workbook(
    name: str, read: Callable[[Turn], Awaitable[Table]], language: Language, turn: Turn
) -> Document:
    writer, table = Writer(language, turn.plan.timezone, isolate=False), await read(turn)
    return Document(name=name, content=sheets.as_file(name, table(writer), writer.right_to_left))


async def exported(call: Call, name: str, read: Callable[[Turn], Awaitable[Table]]) -> Document:
    write_out = partial(workbook, name, read, call.person.language)
    return await errands.in_background(call, name, lambda worker: worker.read_apart(write_out))


async def _is_a_register(turn: Turn, event: Incoming) -> bool:
    is_table = len(event.files) == 1 and event.files[0].name.lower().endswith(TABLE_ENDINGS)
    if not is_table or event.chat.shared or event.sender is None:
        return False
    person = await turn.store.people.by_account(event.sender)
    if person is None or not await people_rules.IMPORT_REGISTERS.allows(turn, person):
        return False
    filling = await dialogs.on_top(turn, person)
    return filling is None or not filling.form.takes_attachments


async def _take_table(call: Call, _filling: Filling | None) -> bool:
    if not await _is_a_register(call, call.event):
        return False
    _content_of(call.event)
    # As a command, since by the time that it has been read, a dialog might take the file.
    any_register = call.procedures.all(Register)[0].command
    await errands.go_on_with(call, f"{any_register} read {await call.keep(call.event)}")
    call.holds_floor = True
    return True


PARTS = (FileReader(_is_a_register), Taker(_take_table, order=30))
