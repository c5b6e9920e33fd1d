"""A photo or a file whose caption was a command goes where the command went."""

from domain.messages import Kind
from handlers.conversation import plain_messages
from handlers.core.context import Call
from handlers.core.hooks import AfterFiles
from handlers.forms import dialog_answers, dialogs
from handlers.items import item_notes


async def follow_command(call: Call, _command: str) -> None:
    filling = await dialogs.on_top(call, call.person) if call.opened_dialog else None
    answers = [each for each in call.replies if each.kind is not Kind.REFUSAL]
    item = await call.store.items.get(answers[-1].ref or "") if answers else None
    if filling and filling.form.takes_attachments:
        call.event = call.event.but(text="")
        await dialog_answers.take_message(call, filling)
    elif item:
        await item_notes.share_files(call, item, call.person, call.event.files)
    else:
        await plain_messages.hold(call, call.event)


PARTS = (AfterFiles(follow_command),)
