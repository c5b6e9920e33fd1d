"""Whole reports: read as their writers meant them, or asked about."""

from datetime import UTC, datetime
from decimal import Decimal
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from domain.figures import UNKNOWN, Figure
from locales.reports.circumstances import read_circumstances
from locales.reports.figures import Why, read_figures
from locales.times import Setting, Tense

ASK = "ask"
NOON = Setting(datetime(2026, 12, 21, 12, tzinfo=UTC), ZoneInfo("UTC"), Tense.PAST)


def read(text):
    """The dead, the injured and the affected: each a number, ASK, or None."""
    found = read_figures(text)
    values = {noun: each.value for noun, each in found.sure.items() if isinstance(each, Figure)}
    values |= dict.fromkeys(found.doubts, ASK)
    return tuple(values.get(noun) for noun in ("deaths", "injured", "affected"))


def table(rows):
    cases = [row.rsplit("|", 1) for row in rows.strip().splitlines()]
    meanings = {"-": None, "?": ASK}
    return pytest.mark.parametrize(
        ("text", "expected"),
        [
            (
                text.strip().replace("\\n", "\n"),
                tuple(
                    meanings[each] if each in meanings else int(each) for each in figures.split()
                ),
            )
            for text, figures in cases
        ],
    )


@table(r"""
Lorry hit a bus, 4 dead and about 18 injured, need ambulances | 4 18 -
At least 9 people were killed and 31 others hurt when a roof fell | 9 31 -
The blast killed seven workers and wounded 23, police said | 7 23 -
The toll from the landslide has risen to 44; 900 displaced | 44 - 900
1. 6 dead\n2. 70 injured\n3. 2,000 homeless | 6 70 2000
one dead one missing, twenty five injured | 2 25 -
No deaths or injuries reported | 0 0 -
nobody hurt or killed, 60 evacuated | 0 0 60
A 64-year-old man drowned | 1 - -
Six people, including two children, were killed | 6 - -
۶ نفر از جمله ۲ کودک در این سانحه کشته شدند و ۳ نفر مفقودند | 9 - -
הרוגים - 7\nפצועים - 30 | 7 30 -
הרוג אחד ושלושה פצועים | 1 3 -
שישה בני אדם נהרגו ו-17 נפצעו סמוך לבאר שבע | 6 17 -
חמש מאות פצועים ושנים עשר הרוגים | 12 500 -
הרוגים 8, נפגעים 90 | 8 90 -
۵ نفر جان خود را از دست دادند و ۱۸ نفر دیگر مجروح شدند | 5 18 -
صد و بیست مصدوم و سی و دو کشته | 32 120 -
این حادثه تلفات جانی نداشت و ۳ نفر مصدوم شدند | 0 3 -
۱- فوتی ۳\n۲- مصدوم ۱۲ | 3 12 -
نه نفر کشته شدند | 9 - -
اهالی زخمی شدند | - ? -
死者8名・負傷者90名 | 8 90 -
人的被害なし | 0 0 -
三重県で火災、男性1人が死亡、2人がけがをしました | 1 2 -
死者十二名、負傷者百二十名、避難者1万2千人 | 12 120 12000
""")
def test_ordinary_wording(text, expected):
    assert read(text) == expected


@table(r"""
נפגעים: 6 הרוגים 110 פצועים | 6 110 -
Casualties: 2 dead 15 injured | 2 15 -
Depot 4 dead 3 injured 12 | ? ? -
dead 12,140 injured | ? ? -
injured 5 dead 3 ambulances 2 | 3 5 -
1, 200 dead | ? - -
12 300 injured | - ? -
""")
def test_a_heading_or_a_stray_number_shifts_nothing(text, expected):
    assert read(text) == expected


@table(r"""
۸۰ کشته و زخمی | ? ? -
80 killed or wounded | ? ? -
死傷者21名 | ? ? -
80 הרוגים ופצועים | ? ? -
14 dead or missing | 14 - -
2 men and 3 women were killed | 5 - -
A man and a woman died | 2 - -
2 men, a woman and 3 children died | ? - -
2 died in Bam and 3 in Kerman | ? - -
5 פצועים פונו לסורוקה ו-3 לברזילי | - ? -
2 died at the scene and 1 in hospital | ? - -
輪島市で2人、珠洲市で3人が死亡 | ? - -
Three of the 40 passengers died | ? - -
""")
def test_one_figure_for_two_labels_or_two_for_one_is_asked_about(text, expected):
    assert read(text) == expected


@table(r"""
injured: 15 red, 60 yellow, 10 green | - 75 -
90 פצועים: 1 אנוש, 2 במצב קשה, 7 בינוני, 80 קל | - 10 -
12 פצועים: אחד קשה, השאר קל | - 1 -
14 פצועים, כולם במצב קל | - 0 -
N: 2 dead, 5xP1, 9 x P2, 30 x P3 | 2 14 -
۴۰ مصدوم (۵ قرمز، ۱۰ زرد، ۲۵ سبز)، ۲ سیاه | 2 15 -
赤3、黄8、緑20、黒1 | 1 11 -
שחור 2, אדום 1, צהוב 4 | 2 5 -
負傷者30名（うち重傷4名、軽傷26名） | - 4 -
50 injured, of whom 20 were taken to hospital | - 20 -
25 casualties including 5 dead | 5 20 -
injured 140, red 20, green 300 | - 140 -
60 injured: 5 red, 10 yellow, 20 green | - ? -
30 injured, 2 of them died | 2 ? -
14 injured, mostly minor | - ? -
5 dead (2 at scene, 3 in hospital), 9 injured | 5 9 -
""")
def test_only_red_and_yellow_count_and_parts_must_add_up(text, expected):
    assert read(text) == expected


@table(r"""
منطقه ۱۴، ۲ کشته، ۳۰ مصدوم | 2 30 -
Route 65 dead 2 injured 9 | 2 9 -
Two men aged 34 and 61 were killed | 2 - -
3 children under 5 died | 3 - -
at 14:30 dead 9 | 9 - -
Oct 9 - The number killed in the M5.6 quake has risen to 70 | 70 - -
פצוע בן 52 במצב בינוני | - 1 -
Bus carrying 40 passengers overturned, injuries reported | - ? -
乗客40人が乗ったバスが横転、5人が病院に搬送されました | - 5 -
900 geese died, 2 workers hurt | ? 2 -
80 cows died, 2 workers hurt | - 2 -
9 ילדים בני 8 עד 12 אושפזו | - 9 -
No patients have come yet | - - -
250 families displaced | - - ?
""")
def test_a_number_that_names_something_is_no_count(text, expected):
    assert read(text) == expected
    assert "counties" not in read_figures(text).named


@table(r"""
not 13, 31 dead | 31 - -
31 dead, not 13 | 31 - -
13 dead, sorry, 31 | 31 - -
לא 13 הרוגים אלא 31 | 31 - -
۳۱ کشته نه ۱۳ | 31 - -
死者は13人から31人に増えました | 31 - -
מספר הפצועים ירד מ-60 ל-48 | - 48 -
4 more dead, 15 in total | 15 - -
4 more dead | ? - -
The toll rose by 4 to 22 | 22 - -
شمار مجروحان با ۴ نفر افزایش به ۳۰ نفر رسید | - 30 -
死者は4人増えて22人に | 22 - -
בניגוד לדיווח על 6 הרוגים, מדובר ב-4 הרוגים | ? - -
۱۰ مصدوم دیگه هم آوردن | - ? -
もう1名亡くなりました | ? - -
死者が4人増えました | ? - -
The 5 missing turned up safe. Still 2 dead | 2 - -
12 dead yesterday, today 15 | ? - -
20 feared dead | ? - -
""")
def test_corrections_and_increments(text, expected):
    assert read(text) == expected


def test_the_missing_alone_are_a_lower_bound():
    assert read_figures("missing 3").sure == {"deaths": Figure(value=3, at_least=True)}


def test_unknown_is_not_zero_and_a_doubt_quotes_its_writer():
    found = read_figures("No information on deaths. Another ۱۵ INJURED")
    assert found.sure == {"deaths": UNKNOWN}
    doubt = found.doubts["injured"]
    assert (doubt.why, doubt.words, doubt.figure.value) == (Why.ADDED, "Another ۱۵ INJURED", 15)


@pytest.mark.parametrize(
    ("text", "hazard", "magnitude", "time", "place"),
    [
        ("M6.4 quake near Bam at 08:40", "earthquake", "6.4", "08:40", "Bam"),
        ("زلزله ۶.۴ ریشتری در بم نیم ساعت پیش", "earthquake", "6.4", "11:30", "بم"),
        ("שיטפון בנחל ערוגות, לפני שעתיים", "flood", None, "10:00", "נחל ערוגות"),
        ("午前9時ごろ、熱海市で土石流", "landslide", None, "09:00", "熱海市"),
        ("Flood in Lower valley half an hour ago", "flood", None, "11:30", "Lower valley"),
        ("Fire in Bam streets", "fire", None, None, "Bam"),
        ("Crash on the M6, 3 dead as of 11:00", "crash", None, None, None),
        ("Fire in Bam at 08:00, in Kerman at 09:00", "fire", None, None, None),
        ("סופה בדרגה 3", "weather", None, None, None),
        ("M5.1 aftershock", "earthquake", None, None, None),
        ("Earthquake and tsunami", None, None, None, None),
    ],
)
def test_what_when_and_where_are_given_only_where_sure(text, hazard, magnitude, time, place):
    told = read_circumstances(text, NOON)
    assert (told.hazard, told.place) == (hazard, place)
    assert told.magnitude == (magnitude and Decimal(magnitude))
    assert (told.time and f"{told.time.at:%H:%M}") == time


# For each language: how the dead, the injured and the affected may be put, then noise, then joints.
STYLES = {
    "en": (
        "{} dead|dead {}|Deaths: {}|{} people were killed|death toll rises to {}|black {}",
        "{} injured|injured {}|Injured - {}|about {} hurt|{} taken to hospital",
        "{} displaced|affected {}|Evacuees: {}",
        "Route {}|{} ambulances|ward {}|Herzl {}|a boy aged {}|{}|at 14:30|update|{} km north",
        ", |\n|. | and | |; ",
    ),
    "he": (
        "{} הרוגים|הרוגים {}|הרוגים: {}|{} בני אדם נהרגו",
        "{} פצועים|פצועים {}|פצועים - {}|כ-{} נפצעו",
        "{} מפונים|מפונים: {}",
        "כביש {}|{} אמבולנסים|הרצל {}|גבר בן {}|{}|בשעה 14:30|עדכון",
        ", |\n|. | ",
    ),
    "fa": (
        "{} کشته|فوتی {}|فوتی: {}|{} نفر جان باختند",
        "{} مصدوم|مصدوم {}|حدود {} نفر زخمی شدند",
        "{} آواره|بی‌خانمان: {}",
        "منطقه {}|{} دستگاه آمبولانس|کیلومتر {}|آزادی {}|{}|ساعت ۱۴:۳۰",
        "، |\n|. | و | ",
    ),
    "ja": (
        "死者{}名|{}人死亡|死者：{}人|{}人が亡くなりました",
        "負傷者{}名|{}人けが|負傷者約{}人",
        "避難者{}人|{}人が避難",
        "国道{}号|救急車{}台|第{}報|{}歳|14時30分",
        "、|\n|。|・| ",
    ),
}
PERSIAN_DIGITS = str.maketrans("0123456789", "۰۱۲۳۴۵۶۷۸۹")


@st.composite
def reports(draw, noise):
    language = draw(st.sampled_from(sorted(STYLES)))
    *labels, noises, joints = (each.split("|") for each in STYLES[language])
    figures = [draw(st.integers(1, 30_000)) for _each in labels]
    parts = [draw(st.sampled_from(ways)).format(n) for ways, n in zip(labels, figures, strict=True)]
    for _each in range(draw(st.integers(0, noise))):
        parts.append(draw(st.sampled_from(noises)).format(draw(st.integers(1, 99))))
    text = draw(st.sampled_from(joints if noise else joints[:3])).join(draw(st.permutations(parts)))
    return text.translate(PERSIAN_DIGITS) if language == "fa" else text, tuple(figures)


@settings(derandomize=True, max_examples=150, deadline=None, database=None)
@given(reports(noise=0))
def test_a_plain_report_reads_back_whole(report):
    text, figures = report
    assert read(text) == figures


@settings(derandomize=True, max_examples=400, deadline=None, database=None)
@given(reports(noise=1))
def test_any_report_reads_back_or_asks_and_never_gives_another_figure(report):
    text, figures = report
    assert all(got in (meant, ASK, None) for got, meant in zip(read(text), figures, strict=True))


PIECES = [*" ".join(part for style in STYLES.values() for part in style).replace("{}", "7").split()]
MARKS = "( ) of not including نه تا more - + ~ → うち 含む ではなく מתוכם ו a $ million"
PIECES += MARKS.split()


@settings(derandomize=True, max_examples=300, deadline=None, database=None)
@given(st.lists(st.sampled_from(PIECES) | st.text(max_size=3), max_size=14).map(" ".join))
def test_any_text_is_read_without_raising_and_doubts_quote_it(text):
    read_circumstances(text, NOON)
    for doubt in read_figures(text).doubts.values():
        assert all(piece in text for piece in doubt.words.split(" … "))
