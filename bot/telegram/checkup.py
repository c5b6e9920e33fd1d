"""The doctor's questions to Telegram. None of them takes an update or posts a message."""

from telegram import Bot, ChatMember
from telegram.error import BadRequest, ChatMigrated, Forbidden, InvalidToken, TelegramError

from bot.telegram.listener import BAD_TOKEN, CONFLICT
from domain.people.members import Binding
from domain.status.findings import Finding
from domain.text import Text, _, dotted

NAME = "Telegram"


async def findings(bot: Bot, rooms: list[tuple[Text, Binding]]) -> list[Finding]:
    try:
        me = await bot.get_me()
        found = [Finding(dotted(NAME, f"@{me.username}"))]
        if (await bot.get_webhook_info()).url:
            found.append(Finding(NAME, CONFLICT, "deleteWebhook"))
        return found + [await _room(bot, me.id, *each) for each in rooms]
    except InvalidToken:
        return [Finding(NAME, BAD_TOKEN)]
    except TelegramError as error:
        problem = _("It did not answer ({why}).", why=type(error).__name__)
        return [Finding(NAME, problem, _("Check this machine's network and proxy."))]


async def _room(bot: Bot, own_id: int, name: Text, binding: Binding) -> Finding:
    try:
        member = await bot.get_chat_member(int(binding.chat.id), own_id)
        is_in = member.status not in (ChatMember.LEFT, ChatMember.BANNED)
        can_post = is_in and getattr(member, "can_send_messages", True)
    except ChatMigrated:
        can_post = True  # the next message follows it
    except (BadRequest, Forbidden):
        can_post = False
    return Finding.of_room(dotted(NAME, name), binding.room, can_post)
