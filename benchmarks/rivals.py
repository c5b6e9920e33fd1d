"""Two stock bots that keep a dialog in memory and answer each step, for `dialog_burst` to race.

They run in an environment of their own, since aiogram asks for an older pydantic than ours.
"""

import asyncio
import os
import sys

TOKEN, API = os.environ["TELEGRAM_BOT_TOKEN"], os.environ["TELEGRAM_API_URL"]
UPDATES = ["message", "callback_query"]
LABELS = ("None", "Unknown", "Back", "Review and send", "Cancel")


def question(answers: list[str]) -> str:
    return f"✔️ {answers[-1:]}\nQuestion {len(answers) + 1}\nHow many?"


def python_telegram_bot() -> None:
    from telegram import InlineKeyboardButton, InlineKeyboardMarkup
    from telegram.ext import Application, ConversationHandler, MessageHandler, filters

    async def answer(update, context):
        answers = context.user_data.setdefault("answers", [])
        answers.append(update.message.text)
        keys = [[InlineKeyboardButton(each, callback_data=each)] for each in LABELS]
        await update.message.reply_text(question(answers), reply_markup=InlineKeyboardMarkup(keys))
        return 0

    step = MessageHandler(filters.TEXT, answer)
    application = Application.builder().token(TOKEN).base_url(f"{API}/bot").build()
    application.add_handler(ConversationHandler([step], {0: [step]}, []))
    application.run_polling(allowed_updates=UPDATES)


def aiogram() -> None:
    from aiogram import Bot, Dispatcher
    from aiogram.client.session.aiohttp import AiohttpSession
    from aiogram.client.telegram import TelegramAPIServer
    from aiogram.types import InlineKeyboardButton, InlineKeyboardMarkup

    dispatcher = Dispatcher()

    @dispatcher.message()
    async def answer(message, state):
        answers = [*(await state.get_data()).get("answers", []), message.text]
        await state.update_data(answers=answers)
        keys = [[InlineKeyboardButton(text=each, callback_data=each)] for each in LABELS]
        markup = InlineKeyboardMarkup(inline_keyboard=keys)
        await message.answer(question(answers), reply_markup=markup)

    bot = Bot(TOKEN, AiohttpSession(api=TelegramAPIServer.from_base(API)))
    asyncio.run(dispatcher.start_polling(bot, allowed_updates=UPDATES))


if __name__ == "__main__":
    {"python-telegram-bot": python_telegram_bot, "aiogram": aiogram}[sys.argv[1]]()
