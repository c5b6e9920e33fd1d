"""A time given from now: "2 hours ago", לפני שעה וחצי, نیم ساعت پیش, 30分後."""

import re
from datetime import timedelta

from locales.moments.remainder import Remainder, Unclear, word

_UNITS = {
    "minutes?|mins?|m|דקות|דקה|דק'?|دقیقه|分間?": timedelta(minutes=1),
    "hours?|hrs?|h|שעות|שעה|ساعت|時間": timedelta(hours=1),
    "days?|d|ימים|יום|روز|日間?": timedelta(days=1),
    "weeks?|שבועות|שבוע|هفته|週間": timedelta(weeks=1),
}
_IDIOMS = {
    "half an hour|חצי שעה|نیم ساعت": "30 min",
    "a quarter of an hour|רבע שעה|(?:1 )?ربع(?: ساعت)?": "15 min",
    "שעתיים": "2 h",
    "יומיים": "2 d",
    "שבועיים": "2 weeks",
}
_HALF = "and a half|וחצי|و نیم|半"
_SIGNS = {
    word("ago|לפני(?! ה)|پیش(?! از)|قبل(?! از)") + "|(?<!午)前": -1,
    word("^in(?! the)|from now|בעוד|دیگر|دیگه|بعد(?! ?از)") + "|(?<!午)後": 1,
}


def take_span(left: Remainder) -> timedelta | None:
    """Negative for the past. None where the text is not relative."""
    sign = next((sign for pattern, sign in _SIGNS.items() if left.take(pattern)), None)
    if sign is None:
        return None
    left.text = re.sub(" כ(?=שע|חצי|רבע)", " ", left.text)  # "about", joined to its word
    left.text = re.sub(r"(שעה|דקה|יום|שבוע) אח[דת]\b", r"1 \1", left.text)  # "one" follows its noun
    left.write_numbers_in_digits()
    left.text = re.sub("(?<=[וכ])-|(?<= ו)(?=דקה|שעה|שעתיים|יום)", " ", left.text)
    left.text = re.sub(r"(?<=\dh)(\d\d)(?= |$)(?! ?m)", r"\1m", left.text)  # 1h30
    for idiom, plain in _IDIOMS.items():
        left.text = re.sub(word(idiom), plain, left.text)
    taken = [_take_unit(left, words, unit) for words, unit in _UNITS.items()]
    spans = [span for span in taken if span is not None]
    if not spans:
        raise Unclear
    left.text = re.sub(word("and|ו|و"), "", left.text)
    return sum(spans, timedelta()) * sign


def _take_unit(left: Remainder, words: str, unit: timedelta) -> timedelta | None:
    number = rf"(?<![\d.٫/-])(\d{{1,4}}(?:[.٫]\d\d?)?)|{word('an?')}"
    found = left.take(rf"(?:{number})? ?({_HALF})? ?{word(words)} ?({_HALF})?")
    if found is None:
        return None
    is_one = re.match(r" ?(?:an? |שעה|דקה|יום|שבוע(?!ות))", found[0])
    if found[1] is None and not is_one:
        raise Unclear  # "hours ago"
    count = float((found[1] or "1").replace("٫", "."))
    return unit * (count + (0.5 if found[2] or found[3] else 0))
