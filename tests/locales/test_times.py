from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from domain.text import Language, Moment, Refusal, Span, span
from locales.times import Doubtful, Setting, Tense, read_moment
from locales.writer import Writer

ZONE = ZoneInfo("Asia/Jerusalem")
NOW = datetime(2026, 12, 20, 15, 45, tzinfo=ZONE)


def reading(text, tense=Tense.PAST, now=NOW):
    try:
        moment = read_moment(text, Setting(now.astimezone(UTC), ZONE, tense))
    except Refusal:
        return "ask"
    return moment.at.astimezone(ZONE).strftime("%m-%d" if moment.style == "date" else "%m-%d %H:%M")


PAST = {
    "12-20 15:45": "now|Just now|עכשיו|همین الان|الآن|たった今|今",
    "12-20 13:45": "2 hours ago|two hrs ago|about 2h ago|לפני שעתיים|לפני כשעתיים|۲ ساعت پیش|"
    "دو ساعت قبل|２時間前|約二時間前",
    "12-20 14:45": "an hour ago|לפני שעה|یه ساعت پیش",
    "12-20 14:15": "an hour and a half ago|1h30m ago|1.5 hours ago|לפני שעה וחצי|"
    "یک ساعت و نیم پیش|1時間半前|1時間30分前|90 minutes ago|a quarter past 2 pm",
    "12-20 15:15": "half an hour ago|לפני חצי שעה|לפני שלושים דקות|نیم ساعت پیش|30分前",
    "12-20 15:30": "午後3時半|午後三時半|3:30pm|3:30 P.M.|half past three in the afternoon|"
    "سه و نیم بعد از ظهر|שלוש וחצי אחר הצהריים|یک ربع پیش|15時30分ごろ|15.30|15h30",
    "12-20 14:30": "1430|14:30|۱۴:۳۰|１４：３０|today 14:30|ساعت ۱۴:۳۰|בשעה 14:30|ב-14:30|14:30:59|"
    "2026-12-20T14:30|۱۴۰۵/۰۹/۲۹ ۱۴:۳۰|۲۹ آذر ساعت ۱۴:۳۰|令和8年12月20日 14時30分|20 Dec 1430",
    "12-20 08:10": "8:10|0810|810|ساعت هشت و ده دقیقه صبح|午前8時10分|今朝8時10分|eight ten am",
    "12-20 12:00": "noon|12pm|正午|ظهر|בצהריים|午後0時",
    "12-20 00:00": "24:00|2400|midnight|12am|00:00|حدود نیمه شب|בחצות|yesterday 24:00|午前0時",
    "12-20 02:00": "2 בלילה|last night at 2|last night at 2am|دیشب ساعت ۲|深夜2時",
    "12-19 20:00": "8 בערב|בשמונה בערב|ساعت ۸ شب|8pm|20:00|夜8時|אתמול ב-20:00|دیروز ساعت ۸ شب|"
    "昨日の午後8時|yesterday at 8 pm|last night at 8",
    "12-18 15:00": "friday 3pm|ביום שישי ב15:00|جمعه ساعت ۱۵|金曜の15時|18.12 15:00|18日15時",
    "12-20 07:45": "a quarter to 8 am|רבע לשמונה בבוקר|یه ربع به هشت صبح",
    "12-19": "yesterday|אתמול|دیروز|ديروز|昨日|19/12/2026|12/19/2026|19.12.2026|"
    "Dec 19th|19 בדצמבר|19/12",
    "12-18": "שלשום|پریروز|一昨日|the day before yesterday",
    "12-20": "۱۴۰۵/۰۹/۲۹|1405-9-29|29/09/1405|۲۹ آذر|بیست و نهم آذر|29 اذر ماه 1405|2026/12/20|"
    "2026年12月20日|令和八年十二月二十日|R8.12.20|12月20日(日)|20 December 2026",
    "ask": "|אתמול ב2 בלילה|"
    "soon|8|25:00|24:30|14:60|14:30 am|hours ago|in 2 hours|tomorrow|2026-12-21|05/06/2026|"
    "20.12|۹/۲۹|1405/12/30|2026-02-30|20/12/26|12月20日(月)|3時|ساعت ۳|15:47|14:30 15:00|"
    "yesterday 20 Dec|last week sometime|14:30 UTC|-2 hours ago|20 Dec 2015|this morning 14:30",
}


@pytest.mark.parametrize("expected", PAST)
def test_when_it_happened(expected):
    texts = PAST[expected].split("|")
    assert {text: reading(text) for text in texts} == dict.fromkeys(texts, expected)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("09:00", "12-21 09:00"),
        ("24:00", "12-21 00:00"),
        ("in 2 hours", "12-20 17:45"),
        ("בעוד חצי שעה", "12-20 16:15"),
        ("فردا ساعت ۸ صبح", "12-21 08:00"),
        ("30分後", "12-20 16:15"),
        ("2 Jan 08:00", "01-02 08:00"),
        ("tomorrow", "ask"),
    ],
)
def test_when_a_meeting_starts(text, expected):
    assert reading(text, Tense.FUTURE) == expected


def test_a_time_that_the_clocks_repeat_is_its_latest_occurrence():
    now = datetime(2026, 10, 25, 1, 45, tzinfo=ZONE, fold=1).astimezone(UTC)
    assert now - read_moment("01:30", Setting(now, ZONE, Tense.PAST)).at == timedelta(minutes=15)


@settings(max_examples=300)
@given(st.integers(0, 300 * 24 * 60), st.sampled_from(Language), st.sampled_from(["full", "exact"]))
def test_a_time_that_the_bot_writes_it_reads_back(minutes, language, style):
    zone = ZoneInfo("Asia/Tehran")
    at = NOW.astimezone(UTC) - timedelta(minutes=minutes)
    written = Writer(language, zone).line(Moment(at=at, style=style))
    assert read_moment(written, Setting(NOW, zone, Tense.PAST)).at == at


AGO = {"en": "{} ago", "he": "לפני {}", "fa": "{} پیش", "ja": "{}前"}


@settings(max_examples=200)
@given(st.integers(0, 40 * 24 * 60), st.sampled_from(Language))
@example(481, Language.HEBREW)
@example(25 * 60, Language.HEBREW)
@example(26 * 60, Language.HEBREW)
def test_a_duration_is_written_exactly(minutes, language):
    duration = timedelta(minutes=minutes)
    written = AGO[language].format(Writer(language).text(span(duration)))
    now = NOW.astimezone(UTC)
    assert read_moment(written, Setting(now, ZONE, Tense.PAST)).at == now - duration


@pytest.mark.parametrize(
    ("language", "expected"),
    [
        ("en", "2 hours 52 minutes"),
        ("he", "שעתיים ו-52 דקות"),
        ("fa", "۲ ساعت و ۵۲ دقیقه"),
        ("ja", "2時間52分"),
    ],
)
def test_durations_read_as_a_native_would_write_them(language, expected):
    assert Writer(Language(language)).text(Span(seconds=172 * 60)) == expected


PIECES = (
    "0 1 12 24 30 9999 2026 1405 : . / - ago in h pm dec آذر شب ساعت و نیم לפני שעה וחצי 時 半 前 "
)
PIECES += "年 月 日 令和 元 yesterday weeks at 十 千"


@settings(max_examples=600)
@given(st.text() | st.lists(st.sampled_from([*PIECES.split(), " "]), max_size=8).map("".join))
def test_no_text_raises_anything_but_a_refusal(text):
    assert reading(text) == "ask" or reading(text)[:2].isdigit()


EVENING = Setting(datetime(2026, 12, 21, 20, tzinfo=UTC), ZoneInfo("UTC"), Tense.PAST)  # a Monday


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("07:45", "2026-12-21 07:45"),
        ("7:45 am", "2026-12-21 07:45"),
        ("yesterday 20:06", "2026-12-20 20:06"),
        ("Mon 21 Dec 00:30", "2026-12-21 00:30"),
        ("15 March 10:00", "2026-03-15 10:00"),
        ("شب جمعه ساعت ۱۰", "2026-12-17 22:00"),
        ("شب جمعه ساعت ۲", "2026-12-18 02:00"),
        ("جمعه شب ساعت ۱۰", "2026-12-18 22:00"),
        ("ליל שבת בשעה 11", "2026-12-18 23:00"),
        ("מוצאי שבת 21:00", "2026-12-19 21:00"),
    ],
)
def test_what_has_one_reading_is_read(text, meant):
    assert f"{read_moment(text, EVENING).at:%Y-%m-%d %H:%M}" == meant


@pytest.mark.parametrize(
    "text",
    [
        "Sun 21 Dec 00:30",
        "22 Dec 10:00",
        "this morning",
        "دیشب",
        "yesterday evening",
        "今朝",
        "ساعت ۱۰ شب جمعه",
    ],
)
def test_no_year_or_hour_is_made_up(text):
    with pytest.raises(Refusal):
        read_moment(text, EVENING)


@pytest.mark.parametrize(("text", "literal"), [("7:45", "21 07:45"), ("20:06", "20 20:06")])
def test_a_time_with_a_nearer_reading_is_queried(text, literal):
    with pytest.raises(Doubtful) as doubt:
        read_moment(text, EVENING)
    assert f"{doubt.value.moment.at:%d %H:%M}" == literal
