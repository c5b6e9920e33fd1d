"""The bot on a simulated clock, talking through the real SDKs to the stand-ins."""

import json
from contextlib import AsyncExitStack
from datetime import UTC, datetime, timedelta
from itertools import count

from bot.slack.channel import SlackChannel
from bot.slack.listener import SlackListener
from bot.slack.manifest import manifest
from bot.telegram.channel import TelegramChannel
from bot.telegram.listener import TelegramListener
from domain.clock import SimulatedClock
from domain.plan.parsing import amended, parse_plan
from domain.text import Language, Phrase
from handlers.people import invitations
from locales.folding import bare, spellings
from locales.writer import Writer
from main import open_scratch
from tests.support.postgres import location
from tests.support.standins.slack import SlackStandIn
from tests.support.standins.telegram import TelegramStandIn
from tests.support.world import plain

PLAN = """
timezone = "Asia/Jerusalem"
procedures = { meetings = false, open_problems = false }
[forums.hospital-forum]
link = "https://meet.example.org/h?a=1&b=2"
"""
MANIFEST = json.loads(manifest("/ops", Writer(Language.ENGLISH)))


class Rig:
    def __init__(self, folder, plan=""):
        self._plan = amended(parse_plan(PLAN), plan)
        self.clock = SimulatedClock(datetime(2026, 12, 20, 7, tzinfo=UTC))  # 09:00 in the plan
        self.telegram = TelegramStandIn(now=self._seconds)
        self.slack = SlackStandIn(now=self._seconds, manifest=MANIFEST)
        self.database = location(folder / "opsroom.db")
        self._running = AsyncExitStack()
        self._ids = count(5_000_000_001)  # past 32 bits, as Telegram's are

    def _seconds(self):
        return self.clock.now.timestamp()

    async def start(self, *others):
        telegram = TelegramChannel(self.telegram.token, self.telegram.url)
        slack = SlackChannel(self.slack.bot_token, self.slack.url, "/ops")
        self._running.push_async_callback(telegram.aclose)
        self._running.push_async_callback(slack.aclose)
        opening = open_scratch(self.database, self._plan, self.clock, [telegram, slack, *others])
        self.core = await self._running.enter_async_context(opening)
        self.poller = TelegramListener(telegram, self.core.inbox)
        socket = self._socket = SlackListener(slack, self.slack.app_token, self.core.inbox)
        self._running.push_async_callback(socket.aclose)
        await self.poller.connect()
        await socket.connect()
        await self.slack.until(lambda: self.slack.connected)

    async def stop(self):
        await self.slack.until(lambda: not self.slack.unacknowledged)
        await self.poller.finish_toasts()
        await self._running.aclose()
        await self.slack.until(lambda: not self.slack.connected)

    async def receive(self):
        """Lets the bot take what has been sent to it, without sending anything yet."""
        while self.telegram.pending and await self.poller.poll():
            await self.poller.finish_toasts()
        await self.slack.until(lambda: not self.slack.unacknowledged)
        await self._socket.finish_answers()

    async def wait(self, **duration):
        await self.receive()
        await self.core.pass_time(self.clock, timedelta(**duration))

    async def settle(self):
        await self.wait(seconds=10)

    async def read(self, query):
        async with self.core.workspace.turn() as turn:
            return await query(turn.store)

    async def items(self):
        return await self.read(lambda store: store.items.everything())

    def user(self, platform, name, language="en"):
        number = next(self._ids)
        if platform == "telegram":
            self.telegram.add_user(number, name, language)
            return TelegramUser(self, self.telegram, str(number))
        self.slack.add_user(f"U{number}", name, locale=language)
        return SlackUser(self, self.slack, f"U{number}")

    async def join(self, platform, name, standing, language="en"):
        async with self.core.workspace.turn() as turn:
            roles, groups = invitations.read_standing(turn.plan, standing)
            issued = await invitations.issue(turn, None, roles=roles, groups=groups)
        user = self.user(platform, name, language)
        await user.command(f"start {issued.code}")
        return user

    async def room(self, manager, binding, *members):
        ids = [each.id for each in (manager, *members)]
        if isinstance(manager, TelegramUser):
            room = Chat(self.telegram, f"-{next(self._ids)}")
            self.telegram.add_group(room.id, ids)
        else:
            room = Chat(self.slack, f"C{next(self._ids)}")
            self.slack.add_channel(room.id, ids)
        await manager.command(f"bind {binding}", room)
        return room


class Chat:
    def __init__(self, platform, chat_id):
        self.platform = platform
        self.id = chat_id

    @property
    def messages(self):
        return [each for each in self.platform.messages if each.chat == self.id]

    @property
    def text(self):
        return plain("\n".join(each.text for each in self.messages))

    @property
    def last(self):
        return plain(self.messages[-1].text)

    def having(self, words):
        return [each for each in self.messages if words in plain(each.text)]


class User(Chat):
    def __init__(self, rig, platform, user_id):
        super().__init__(platform, user_id)
        self.rig = rig

    async def tap(self, english, where=None):
        """The newest button with that label, in whichever language it is shown."""
        labels = spellings(Phrase(template=english))
        for posted in reversed((where or self).messages):
            for index, (label, _payload) in enumerate(posted.buttons):
                if bare(label) in labels:
                    return await self.press(posted, index)
        raise AssertionError(f"no button {english!r} in:\n{(where or self).text}")


class TelegramUser(User):
    async def say(self, text):
        self.platform.say(self.id, text)
        await self.rig.settle()

    async def command(self, text, room=None):
        name, space, rest = text.partition(" ")
        addressee = f"@{self.platform.username}" if room else ""
        self.platform.say(self.id, f"/{name}{addressee}{space}{rest}", chat=room and room.id)
        await self.rig.settle()

    async def reply(self, posted, text):
        self.platform.reply(self.id, posted, text)
        await self.rig.settle()

    async def press(self, posted, index=0, payload=None):
        self.platform.press(self.id, posted, index, data=payload)
        await self.rig.settle()

    async def send_photo(self, content, caption=None):
        self.platform.send_photo(self.id, content, caption)
        await self.rig.settle()

    async def send_file(self, name, content):
        self.platform.send_document(self.id, name, content)
        await self.rig.settle()


class SlackUser(User):
    async def say(self, text):
        await self.platform.say(self.id, text)
        await self.rig.settle()

    async def command(self, text, room=None):
        await self.platform.command(self.id, text, channel=room and room.id)
        await self.rig.settle()

    async def reply(self, posted, text):
        await self.platform.reply(self.id, posted, text)
        await self.rig.settle()

    async def press(self, posted, index=0, payload=None):
        await self.platform.press(self.id, posted, index, value=payload)
        await self.rig.settle()

    async def send_photo(self, content, caption=None):
        await self.platform.send_file(self.id, "scene.jpg", content, "image/jpeg", caption or "")
        await self.rig.settle()

    async def send_file(self, name, content):
        await self.platform.send_file(self.id, name, content, "application/octet-stream")
        await self.rig.settle()
