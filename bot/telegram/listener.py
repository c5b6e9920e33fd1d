"""Polls Telegram, and confirms an update only after it has been committed.

The library's own Updater confirms first, and so loses a burst when the process dies.
"""

import asyncio
import contextlib
import logging
from collections import deque
from collections.abc import Sequence
from datetime import datetime

from telegram import User
from telegram.error import Conflict, InvalidToken, TelegramError

from bot.delivery.pacing import Backoff
from bot.inbox import Inbox
from bot.telegram.channel import PLATFORM, TelegramChannel
from bot.telegram.updates import ALLOWED_UPDATES, Json, press_id, to_event
from domain.status.vitals import Duty
from domain.text import Language, Refusal, _
from handlers.conversation.menu import basic_commands
from handlers.people.invitations import JOIN_LINK
from handlers.status import outages
from locales.writer import Writer

log = logging.getLogger(__name__)

LONG_POLL_SECONDS = 25
CONFLICTS_THAT_MEAN_A_RIVAL = 3
TOAST_LENGTH = 100  # characters; the limit of 200 is in UTF-16 units

BAD_TOKEN = _("Telegram refused {name}; copy it again from @BotFather.", name="TELEGRAM_BOT_TOKEN")
CONFLICT = _(
    "Another program or a webhook is receiving this Telegram bot's messages; stop it first."
)


class TelegramListener:
    def __init__(self, channel: TelegramChannel, inbox: Inbox) -> None:
        self._bot, self._polls = channel.bot, channel.polls
        self._conflicts: deque[datetime] = deque(maxlen=CONFLICTS_THAT_MEAN_A_RIVAL)
        self._inbox = inbox
        self._pulse = inbox.workspace.vitals.pulse(channel.name, Duty.RECEIVING)
        self._pulse.fail(inbox.workspace.clock())  # until it has connected
        self._me: User | None = None
        self._offset: int | None = None
        self._toasts: set[asyncio.Task[None]] = set()

    async def connect(self) -> None:
        """Raises a Refusal for what only the operator can mend."""
        try:
            me = await self._bot.get_me()
            async with self._inbox.workspace.turn() as turn:
                await turn.store.settings.put(JOIN_LINK, f"https://t.me/{me.username}?start=")
            await self._receive(me, wait=0)
        except InvalidToken:
            raise Refusal(BAD_TOKEN) from None  # its text holds the token
        except Conflict:
            raise Refusal(CONFLICT) from None
        self._me = me
        await self._set_menus()
        log.info("Telegram: connected as @%s", me.username)

    async def listen(self) -> None:
        """Never gives up, whatever fails: the other platform and the escalations must go on."""
        backoff = Backoff()
        while True:
            try:
                await self.poll(wait=0 if backoff.failures else LONG_POLL_SECONDS)
                backoff = Backoff()
            except Exception as error:
                self._pulse.fail(self._inbox.workspace.clock())
                log.warning("Telegram: cannot receive. %s", _explained(error))
                await asyncio.sleep(backoff.next_wait().total_seconds())

    async def poll(self, wait: int = 0) -> int:
        """Returns how many updates there were."""
        assert self._me, "connect() comes first"
        try:
            return await self._receive(self._me, wait)
        except Conflict:
            await self._count_a_conflict()
            raise

    async def _count_a_conflict(self) -> None:
        """Telegram refuses the older of two polls, whose retry then works. So both programs go on,
        each with a part of the messages, and only the count shows it. A takeover causes one."""
        async with self._inbox.workspace.turn() as turn:
            self._conflicts.append(turn.now)
            is_full = len(self._conflicts) == self._conflicts.maxlen
            if is_full and turn.now - self._conflicts[0] < outages.RIVAL_REMEMBERED_FOR:
                await outages.has_a_rival(turn, PLATFORM)

    async def aclose(self) -> None:
        for toast in self._toasts:
            toast.cancel()

    async def finish_toasts(self) -> None:
        await asyncio.gather(*self._toasts)

    async def _receive(self, me: User, wait: int) -> int:
        updates = await self._polls.updates(self._offset, wait, ALLOWED_UPDATES)
        # An offset is used once. After a quiet week ids restart at random, and an old offset
        # would confirm, unread, anything below it.
        self._offset = None
        events = [to_event(update, me) for update in updates]
        toasts = await self._inbox.process([each for each in events if each]) if updates else {}
        if updates:
            self._offset = updates[-1]["update_id"] + 1
        self._answer_presses(updates, [toasts.get(each.key) if each else None for each in events])
        self._pulse.beat(self._inbox.workspace.clock())
        return len(updates)

    def _answer_presses(self, updates: Sequence[Json], toasts: list[str | None]) -> None:
        for update, toast in zip(updates, toasts, strict=True):
            if query_id := press_id(update):
                task = asyncio.create_task(self._toast(query_id, toast))
                self._toasts.add(task)
                task.add_done_callback(self._toasts.discard)

    async def _toast(self, query_id: str, text: str | None) -> None:
        # A late answer is refused, and only a spinner depends on it.
        with contextlib.suppress(TelegramError):
            await self._bot.answer_callback_query(
                query_id, text and text.partition("\n")[0][:TOAST_LENGTH]
            )

    async def _set_menus(self) -> None:
        """The menus for chats that have none of their own, which strangers see too."""
        workspace = self._inbox.workspace
        try:
            for code, language in [(None, workspace.plan.language), *((e, e) for e in Language)]:
                writer = Writer(language)
                entries = basic_commands(workspace.procedures)
                menu = [(entry.name, writer.text(entry.summary)) for entry in entries]
                await self._bot.set_my_commands(menu, language_code=code)
        except TelegramError as error:
            log.warning("Telegram: could not set the command menu: %s", error)


def _explained(error: Exception) -> str:
    if isinstance(error, InvalidToken | Conflict):
        return Writer(Language.ENGLISH).text(CONFLICT if isinstance(error, Conflict) else BAD_TOKEN)
    return type(error).__name__
