"""Importing a register in chat: the preview, and the button that approves exactly that preview."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from typing import Generic, Protocol, TypeVar

from domain.events import Incoming
from domain.forms import Filling
from domain.messages import Document, Line, button
from domain.text import Refusal, Text, _
from handlers.core.context import Call, Turn
from handlers.core.hooks import FileReader, Taker
from handlers.core.policy import people_rules
from handlers.forms import dialogs
from locales import sheets
from locales.arguments import Arguments
from locales.decoding import AmbiguousEncoding, require_size
from locales.writer import Writer

MOST_SHOWN_IN_CHAT = 100
TABLE_ENDINGS = (".csv", ".tsv", ".txt", ".xlsx", ".xls", ".ods", ".vcf")


class Difference(Protocol):
    @property
    def is_empty(self) -> bool: ...

    @property
    def digest(self) -> str: ...


Found = TypeVar("Found", bound=Difference)


@dataclass(frozen=True)
class Register(Generic[Found]):
    command: str
    prepare: Callable[[Turn, bytes, str | None], Awaitable[Found]]
    preview: Callable[[Turn, Found, int | None], list[Line]]
    has_changed: Text
    # Whether a file is this register. One without it takes whatever no other claims.
    recognises: Callable[[bytes], bool] | None = None

    async def as_approved(
        self, turn: Turn, content: bytes, encoding: str | None, digest: str
    ) -> Found:
        found = await self.prepare(turn, content, encoding)
        if found.digest != digest:
            raise Refusal(self.has_changed)
        return found

    async def take_file(self, call: Call, event: Incoming, encoding: str | None = None) -> None:
        [file] = event.files
        require_size(file.size)
        if event.document is None:
            raise Refusal(_("I could not download that file. Please send it again."))
        number = await call.keep(event)
        call.holds_floor = True
        try:
            found = await self.prepare(call, event.document.content, encoding)
        except AmbiguousEncoding as doubt:
            buttons = [
                button(name, f"{self.command} read {number} {name}") for name in doubt.candidates
            ]
            await call.say(
                doubt.reasons[0], _("Choose one, then check the names."), buttons=buttons
            )
            return
        approve = button(
            _("Import"), f"{self.command} apply {number} {found.digest} {encoding or ''} yes"
        )
        await call.say(
            *self.preview(call, found, MOST_SHOWN_IN_CHAT),
            buttons=[] if found.is_empty else [approve],
        )

    async def read_again(self, call: Call, args: Arguments) -> None:
        await self.take_file(call, await call.take_kept(args.number()), args.word())

    async def take_approval(self, call: Call, args: Arguments) -> Found:
        event, digest, encoding = await call.take_kept(args.number()), args.word(), args.word()
        content = event.document.content if event.document else b""
        return await self.as_approved(
            call, content, None if encoding in ("", "yes") else encoding, digest
        )


def workbook(call: Call, name: str, rows: Callable[[Writer], list[list[str]]]) -> Document:
    writer = Writer(call.person.language, call.plan.timezone, isolate=False)
    return Document(name=name, content=sheets.as_file(name, rows(writer), writer.right_to_left))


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
    document, registers = call.event.document, call.procedures.all(Register)
    claiming = [
        e for e in registers if document and e.recognises and e.recognises(document.content)
    ]
    general = [each for each in registers if each.recognises is None]
    await (claiming or general)[0].take_file(call, call.event)
    return True


PARTS = (FileReader(_is_a_register), Taker(_take_table, order=30))
