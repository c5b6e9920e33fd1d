"""The stand-in is only worth trusting if its rules really refuse the real SDK."""

import asyncio
from datetime import timedelta
from types import SimpleNamespace

import pytest
from telegram import (
    Bot,
    BotCommandScopeChat,
    InlineKeyboardButton,
    InlineKeyboardMarkup,
    MessageEntity,
)
from telegram.error import (
    BadRequest,
    ChatMigrated,
    Conflict,
    Forbidden,
    InvalidToken,
    NetworkError,
    RetryAfter,
)
from telegram.request import HTTPXRequest

from tests.support.standins.telegram import TelegramStandIn

DANA, STRANGER, GROUP, FORUM = 11, 12, -21, -10022
KINDS = ["message", "edited_message", "callback_query"]


@pytest.fixture
def clock():
    return SimpleNamespace(now=1_800_000_000.0)


@pytest.fixture
async def tg(clock, monkeypatch):
    monkeypatch.setenv("PTB_TIMEDELTA", "1")  # or the SDK warns on every 429
    async with TelegramStandIn(now=lambda: clock.now) as tg:
        tg.add_user(DANA, "Dana", "he")
        tg.add_user(STRANGER, "Stranger")
        tg.add_group(GROUP, [DANA])
        tg.add_group(FORUM, [DANA], forum=True)
        yield tg


def connect(tg):
    direct = {"trust_env": False}  # no proxy between us and loopback
    return Bot(
        tg.token,
        base_url=f"{tg.url}/bot",
        base_file_url=f"{tg.url}/file/bot",
        request=HTTPXRequest(httpx_kwargs=direct),
        get_updates_request=HTTPXRequest(httpx_kwargs=direct),
    )


@pytest.fixture
async def bot(tg):
    async with connect(tg) as bot:
        await poll(bot, offset=tg.say(DANA, "/start")["update_id"] + 1)
        yield bot


async def poll(bot, **options):
    return await bot.get_updates(allowed_updates=KINDS, **options)


async def start_long_poll(tg, bot):
    tg.calls.clear()
    polling = asyncio.create_task(poll(bot, timeout=60))
    await tg.until(lambda: tg.calls)
    return polling


def keyboard(data="ok", columns=1, rows=1):
    return InlineKeyboardMarkup([[InlineKeyboardButton("OK", callback_data=data)] * columns] * rows)


def bold(offset, length):
    return [MessageEntity("bold", offset, length)]


@pytest.mark.parametrize(
    ("method", "arguments", "complaint"),
    [
        ("send_message", {"text": " "}, "text is empty"),
        ("send_message", {"text": "🚑" * 2048 + "!"}, "too long"),
        ("send_message", {"text": "a", "parse_mode": "HTML"}, "parse_mode"),
        ("send_message", {"text": "a", "entities": bold(0, 2)}, "after the end"),
        ("send_message", {"text": "🚑", "entities": bold(0, 1)}, "ends in a middle"),
        ("send_message", {"text": "🚑", "entities": bold(1, 1)}, "begins in a middle"),
        ("send_message", {"text": "a", "reply_markup": keyboard("א" * 33)}, "data_invalid"),
        ("send_message", {"text": "a", "reply_markup": keyboard("")}, "data_invalid"),
        ("send_message", {"text": "a", "reply_markup": keyboard(columns=9)}, "markup"),
        ("send_message", {"text": "a", "reply_markup": keyboard(rows=101)}, "markup"),
        ("send_photo", {"photo": b"png", "caption": "a" * 1025}, "caption is too long"),
        ("send_document", {"document": b""}, "non-empty"),
    ],
)
async def test_a_malformed_message_is_a_violation(tg, bot, method, arguments, complaint):
    with pytest.raises(BadRequest, match=f"(?i){complaint}"):
        await getattr(bot, method)(DANA, **arguments)
    assert len(tg.violations) == 1
    assert tg.messages == []


@pytest.mark.parametrize(
    "call",
    [
        lambda bot: bot.get_updates(),
        lambda bot: poll(bot, offset=-1),
        lambda bot: bot.delete_webhook(drop_pending_updates=True),
        lambda bot: bot.answer_callback_query("1", "a" * 201),
        lambda bot: bot.set_my_commands([("Status", "Show")]),
        lambda bot: bot.set_my_commands([("status", "a" * 257)]),
        lambda bot: bot.set_my_commands([("status", "Show")], language_code="he-IL"),
        lambda bot: bot.send_dice(DANA),
    ],
)
async def test_other_misuse_is_a_violation(tg, bot, call):
    with pytest.raises((BadRequest, InvalidToken)):  # the SDK reads any 404 as a bad token
        await call(bot)
    assert len(tg.violations) == 1


async def test_a_message_at_every_limit_is_posted_and_edited_in_place(tg, bot):
    markup = keyboard("א" * 32, columns=8, rows=12)
    sent = await bot.send_message(DANA, "🚑" * 2048, entities=bold(4094, 2), reply_markup=markup)
    [posted] = tg.messages
    assert (posted.chat, len(posted.buttons)) == ("11", 96)

    await sent.edit_text("over")
    assert (posted.text, posted.buttons, posted.edits) == ("over", [], 1)
    with pytest.raises(BadRequest, match="not modified"):
        await sent.edit_text("over")
    tg.delete_message(posted)
    with pytest.raises(BadRequest, match="to edit not found"):
        await sent.edit_text("again")
    assert tg.violations == []


async def test_unreachable_chats_refuse_without_blaming_the_bot(tg, bot):
    tg.block(DANA)
    tg.kick(GROUP)
    for chat, reason in [(STRANGER, "initiate"), (DANA, "blocked"), (GROUP, "kicked")]:
        with pytest.raises(Forbidden, match=reason):
            await bot.send_message(chat, "hello")
    with pytest.raises(BadRequest, match="Chat not found"):
        await bot.send_message(99, "hello")

    tg.add_topic(FORUM, 7)
    await bot.send_message(FORUM, "hello", message_thread_id=7)
    tg.delete_topic(FORUM, 7)
    with pytest.raises(BadRequest, match="thread not found"):
        await bot.send_message(FORUM, "hello", message_thread_id=7)
    assert tg.violations == []


async def test_a_migrated_group_names_its_new_id(tg, bot):
    tg.migrate(GROUP, -10021)
    old, new = await poll(bot)
    assert (old.message.migrate_to_chat_id, new.message.migrate_from_chat_id) == (-10021, GROUP)
    with pytest.raises(ChatMigrated) as refusal:
        await bot.send_message(GROUP, "hello")
    await bot.send_message(refusal.value.new_chat_id, "hello")


@pytest.mark.parametrize(
    ("chats", "pause", "wait"),
    [([DANA] * 4, 0, 1), ([GROUP] * 21, 1, 40), (range(-131, -100), 0, 1)],
    ids=["chat", "group", "overall"],
)
async def test_one_message_too_many_must_wait(tg, bot, clock, chats, pause, wait):
    for group in range(-131, -100):
        tg.add_group(group, [DANA])
    for chat in chats[:-1]:
        await bot.send_message(chat, "hello")
        clock.now += pause
    with pytest.raises(RetryAfter) as refusal:
        await bot.send_message(chats[-1], "hello")
    assert (refusal.value.retry_after, tg.rate_limited) == (timedelta(seconds=wait), 1)
    clock.now += wait
    await bot.send_message(chats[-1], "hello")


async def test_updates_stay_until_confirmed_and_can_come_again(tg, bot):
    first = tg.say(DANA, "one")
    second = tg.edit(DANA, first, "two")
    assert len(await poll(bot, limit=1)) == 1
    await poll(bot, offset=second["update_id"])
    assert tg.pending == [second]

    tg.redeliver(first)
    [again] = await poll(bot, offset=tg.next_update_id)
    assert again.update_id == first["update_id"]
    assert await poll(bot, offset=tg.next_update_id) == ()
    tg.say(DANA, "unwanted")
    assert await bot.get_updates(allowed_updates=["callback_query"]) == ()


async def test_only_commands_reach_the_bot_from_a_group(tg, bot):
    tg.add_topic(FORUM, 7)
    assert tg.say(DANA, "chatter", chat=FORUM) is None
    tg.say(DANA, "/status@opsroom_bot now", chat=FORUM, thread=7, anonymous=True)
    [update] = await poll(bot)
    assert list(update.message.parse_entities().values()) == ["/status@opsroom_bot"]
    assert update.message.is_topic_message
    assert update.message.from_user.id == 1087968824


async def test_presses_expire_long_before_messages(tg, bot, clock):
    await bot.send_message(DANA, "page", reply_markup=keyboard())
    tg.press(DANA, tg.messages[0])
    tg.press(DANA, tg.messages[0], inaccessible=True)
    prompt, late = [update.callback_query for update in await poll(bot)]
    assert (prompt.data, late.message.is_accessible) == ("ok", False)
    await prompt.answer("Noted")

    said = tg.say(DANA, "hello")
    clock.now += 151
    with pytest.raises(BadRequest, match="too old"):
        await late.answer("Too late")
    assert (tg.pending, tg.toasts, tg.violations) == ([said], ["Noted"], [])
    clock.now += 24 * 60 * 60
    assert await poll(bot) == ()


async def test_a_second_poller_or_a_webhook_is_a_conflict(tg, bot):
    first = await start_long_poll(tg, bot)
    async with connect(tg) as rival:
        second = await start_long_poll(tg, rival)
        with pytest.raises(Conflict, match="other getUpdates"):
            await first
        tg.say(DANA, "hello")
        assert len(await second) == 1
    tg.webhook = True
    with pytest.raises(Conflict, match="webhook"):
        await poll(bot)


async def test_closing_ends_a_long_poll():
    async with TelegramStandIn() as tg:
        bot = connect(tg)
        await bot.initialize()
        polling = await start_long_poll(tg, bot)
    assert await polling == ()
    await bot.shutdown()


async def test_menus_are_kept_by_chat_and_language(tg, bot):
    await bot.set_my_commands([("help", "Help")])
    await bot.set_my_commands([("help", "עזרה")], BotCommandScopeChat(DANA), "he")
    await bot.delete_my_commands()
    assert tg.menus == {("11", "he"): [("help", "עזרה")]}


async def test_files_travel_both_ways(tg, bot):
    await bot.send_document(DANA, b"a,b", filename="דוח.csv", caption="Report")
    assert (tg.messages[0].file, tg.messages[0].text) == (("דוח.csv", b"a,b"), "Report")

    tg.send_photo(DANA, b"jpeg")
    tg.send_document(DANA, "huge.bin", bytes(20 * 1024 * 1024 + 1))
    tg.send_voice(DANA)
    tg.share_location(DANA, 32.1, 34.8)
    photo, huge, voice, place = [update.message for update in await poll(bot)]
    file = await photo.photo[-1].get_file()
    assert await file.download_as_bytearray() == b"jpeg"
    with pytest.raises(BadRequest, match="too big"):
        await huge.document.get_file()
    assert (voice.voice.mime_type, place.location.latitude) == ("audio/ogg", 32.1)


async def test_a_failed_send_is_not_posted_but_a_dropped_one_is(tg, bot):
    tg.fail_next("sendMessage", 429, retry_after=5)
    tg.drop_next("sendMessage")
    with pytest.raises(RetryAfter):
        await bot.send_message(DANA, "failed")
    with pytest.raises(NetworkError, match="disconnected"):
        await bot.send_message(DANA, "dropped")
    assert [posted.text for posted in tg.messages] == ["dropped"]
    assert (tg.violations, tg.rate_limited) == ([], 0)


async def test_a_wrong_token_is_unauthorized(tg, bot):
    tg.token = "1:revoked-and-replaced"
    with pytest.raises(InvalidToken, match="Unauthorized"):
        await bot.get_me()
