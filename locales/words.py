"""Everyday words that steer the bot, as people type them in each language."""

import re
from enum import StrEnum, auto

from babel import Locale

from domain.text import Language
from locales.catalogs import language_of
from locales.folding import bare, fold

LONGEST = 40


class Word(StrEnum):
    HELP = auto()
    CANCEL = auto()
    BACK = auto()
    SEND = auto()
    YES = auto()
    NO = auto()


_SPELLINGS = {
    Word.HELP: "help|menu|עזרה|תפריט|راهنما|راهنمایی|کمک|منو|ヘルプ|へるぷ|使い方|メニュー",
    Word.CANCEL: "cancel|abort|ביטול|בטל|בטלי|לבטל|لغو|انصراف|کنسل|"
    "キャンセル|きゃんせる|中止|取消|取り消し|やめる",
    Word.BACK: "back|go back|previous|חזרה|חזור|חזרי|אחורה|הקודם|بازگشت|برگشت|برگرد|قبلی|عقب|"
    "戻る|もどる|戻って|前へ",
    Word.SEND: "send|שליחה|שלח|שלחי|ارسال|بفرست|送信|そうしん",
    Word.YES: "yes|y|yeah|yep|ok|okay|right|true|כן|נכון|בסדר|אוקיי|بله|بلی|آره|اره|آری|باشه|"
    "درسته|درست است|はい|ええ|うん|そうです|あり|有",
    Word.NO: "no|n|nope|wrong|לא|לא נכון|خیر|نه|نخیر|いいえ|いや|違います|ちがいます|無",
}
_WORDS = {bare(each): word for word, listed in _SPELLINGS.items() for each in listed.split("|")}


def read_word(text: str) -> Word | None:
    """Only where it is the whole message."""
    return _WORDS.get(bare(text)) if len(text) <= LONGEST else None


def language_named(text: str) -> Language | None:
    """By its code, or by its name in any of the four languages."""
    names = {
        bare(Locale(speaker).languages[language]): language
        for language in Language
        for speaker in Language
    }
    return language_of(fold(text)) or {**names, "farsi": Language.PERSIAN}.get(bare(text))


_GREETINGS = (
    "hi|hello|hey|good morning|good evening|good afternoon|good night|שלום|היי|הי|אהלן|בוקר טוב|"
    "ערב טוב|צהריים טובים|לילה טוב|سلام|سلام علیکم|درود|صبح بخیر|عصر بخیر|شب بخیر|وقت بخیر|"
    "خسته نباشید|こんにちは|こんばんは|"
    "おはよう|おはようございます|お疲れ様です|お疲れさまです|もしもし"
)
_THANKS = (
    "thanks|thank you|thx|ty|cheers|many|a lot|so much|very much|great|good|fine|noted|understood|"
    "got it|roger|sure|bye|all|there|תודה|רבה|מעולה|סבבה|הבנתי|קיבלתי|אוקי|ביי|ممنون|ممنونم|مرسی|"
    "متشکرم|تشکر|سپاس|خیلی|بسیار|چشم|حتما|خوب|اوکی|خداحافظ|ありがとう|ございます|ございました|"
    "どうも|了解|りょうかい|承知|しました|です|わかりました|分かりました|オーケー"
)
_KIND_SYMBOLS = frozenset("👍🙏👌🙂😊❤✅👋🏻🏼🏽🏾🏿.,!،。、 ")


def _any_of(*lists: str) -> re.Pattern[str]:
    spellings = {bare(each) for listed in lists for each in listed.split("|")}
    return re.compile("(?:{}){{1,6}}".format("|".join(sorted(spellings, key=len, reverse=True))))


_GREETING = _any_of(_GREETINGS)
_PLEASANTRY = _any_of(_GREETINGS, _THANKS, _SPELLINGS[Word.YES])


def is_pleasantry(text: str) -> bool:
    """Nothing but greetings, thanks and "ok". Any other word or symbol may be a report."""
    symbols = {each for each in fold(text) if not each.isalnum()}
    if len(text) > LONGEST or not symbols <= _KIND_SYMBOLS:
        return False
    return not bare(text) or _PLEASANTRY.fullmatch(bare(text)) is not None


def is_greeting(text: str) -> bool:
    return _GREETING.match(bare(text)) is not None


def is_a_sentence(text: str) -> bool:
    """Too long to be a slip in a short answer. Japanese has no spaces to count."""
    words = [each for each in text.split() if any(map(str.isalpha, each))]
    return len(words) >= 4 or sum(each >= "\u3040" and each.isalpha() for each in text) >= 10


_TAKING = (
    "i have it|i have this|i've got it|i got it|got it|on it|i'm on it|i am on it|i'll take it|"
    "i will take it|mine|ack|acknowledged|אצלי|קיבלתי|אני על זה|בטיפולי|אני מטפל|אני מטפלת|"
    "לוקח|לוקחת|با من|با من است|گرفتم|دریافت شد|پیگیری می کنم|رسیدگی می کنم|"
    "対応します|私が対応します|引き受けます|引き受けました|担当します"
)
_TAKING_WORDS = {bare(each) for each in _TAKING.split("|")}


def means_taking(text: str) -> bool:
    """ "I have it", under a page."""
    return len(text) <= LONGEST and bare(text) in _TAKING_WORDS and "?" not in fold(text)
