"""A photo or a file whose caption was a command goes where the command went."""

from domain.text import _
from handlers.core.context import Call
from handlers.core.hooks import AfterFiles
from handlers.forms import dialog_answers, dialogs
from handlers.items import item_notes

_ADDING_TO_AN_ITEM = ("issue", "note", "escalate")


async def follow_command(call: Call, command: str) -> None:
    filling = await dialogs.on_top(call, call.person) if call.opened_dialog else None
    ref = call.replies[-1].ref if call.replies and command in _ADDING_TO_AN_ITEM else None
    if filling and filling.form.takes_attachments:
        call.event = call.event.but(text="")
        await dialog_answers.take_message(call, filling)
    elif ref and (item := await call.store.items.get(ref)):
        await item_notes.share_files(call, item, call.person, call.event.files)
    else:
        await call.say(_("⚠️ The attachment was not added, and nobody has seen it."))


PARTS = (AfterFiles(follow_command),)
