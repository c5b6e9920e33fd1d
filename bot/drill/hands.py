"""Makes of a player's step what a platform would deliver for it."""

from datetime import datetime
from pathlib import Path

from bot.drill import steps
from bot.drill.stage import PLATFORM, Stage
from domain.events import Chat, Forward, Incoming, Sender, card_of
from domain.messages import FileKind, RemoteFile
from domain.text import Refusal, _


class Hands:
    def __init__(self, stage: Stage) -> None:
        self._stage = stage
        self._last_typed: dict[tuple[Sender | None, Chat], str] = {}

    def complete(self, event: Incoming, step: steps.Action, now: datetime) -> Incoming:
        match step:
            case steps.Say():
                return self._said(event.but(text=step.text, sent_at=now - step.age), step)
            case steps.Press():
                return event.but(text=step.command, pressed=True)
            case steps.Share():
                return event.but(location=step.location, edited=step.is_live)
            case steps.SendFile():
                return event.but(files=(_file(Path(step.path)),), text=step.caption)
            case steps.SendCard():
                card = card_of(PLATFORM, step.name, step.location)
                return event.but(files=(card,), location=step.location)
        return event

    def _said(self, event: Incoming, step: steps.Say) -> Incoming:
        whose = (event.sender, event.chat)
        if step.is_edit:
            return event.but(edited=True, message_id=self._last_typed.get(whose, ""))
        self._last_typed[whose] = event.message_id
        if step.forwarded_from:
            return event.but(forward=Forward(origin=step.forwarded_from, at=event.sent_at))
        return event.but(reply_to=self._newest(event.chat, step)) if step.about else event

    def _newest(self, chat: Chat, step: steps.Say) -> str:
        for number, (shown_in, page) in reversed([*enumerate(self._stage.shown)]):
            if shown_in == chat and page.ref == step.about:
                return str(number)
        raise Refusal(
            _("{name} sees no message about {ref}.", name=step.handle, ref=step.about or "")
        )


def _file(path: Path) -> RemoteFile:
    if not path.is_file():
        raise Refusal(_("There is no file {path}.", path=str(path)))
    kind = FileKind.of(path.name)
    return RemoteFile(
        platform=PLATFORM,
        id=str(path),
        name=path.name,
        is_photo=kind is FileKind.PHOTO,
        size=path.stat().st_size,
        kind=kind,
    )
