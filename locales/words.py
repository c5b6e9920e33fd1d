"""Everyday words that steer the bot, as people type them in each language."""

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
