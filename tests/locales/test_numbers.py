import csv

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from domain.figures import Currency, Figure, Money
from domain.text import Language, Refusal
from locales.figures.labelled import split_labelled
from locales.figures.tokens import Noun
from locales.numbers import means_unknown, read_count, read_magnitude, read_money
from locales.writer import Writer

ASK, UNKNOWN = "ask", "unknown"


def reading(text, field="deaths"):
    if means_unknown(text):
        return UNKNOWN
    try:
        return (read_money(text).amount if field == "loss" else read_count(text, Noun(field))).value
    except Refusal:
        return ASK


READ = {
    0: "0|zero|nobody|no deaths|none so far|אין הרוגים|אפס|هیچ‌کس|کشته نداریم|"
    "بدون تلفات|死者なし|0人|ゼロ",
    3: "two or three|2-3|دو سه نفر|سه تا|שניים שלושה|2、3人|3 missing|三名です",
    9: "fewer than 10|פחות מעשרה|کمتر از ده نفر|10人未満",
    11: "over 10|>10|יותר מ-10|יותר מעשרה|מעל ל-10|بیشتر از ده تا|10人超|十人余り|אחד-עשר",
    12: "12 dead|dead: 12|a dozen|12.|12.0|１２名|死者は12人|۱۲ کشته|"
    "שנים עשר הרוגים|12?|~12|twelve ish",
    13: "十二、三人|12 or 13",
    15: "12 dead 3 missing|死者12人行方不明3人|"
    "12 dead and 3 missing|死者12人、行方不明3人|۱۲ کشته و ۳ مفقود|"
    "12 הרוגים ו-3 נעדרים|پونزده نفر|ده پونزده نفر",
    22: "twenty-two|twenty two|بیست‌ودو|بیستو دو|עשרים ושתיים",
    50: "up to 50|עד 50|حداکثر ۵۰|50人以下",
    70: "50 to 70|50–70|between 50 and 70|from fifty to seventy|בין 50 ל-70|בין חמישים לשבעים|"
    "بین ۵۰ و ۷۰ نفر|از پنجاه تا هفتاد|50人から70人|50ー70|５０～７０人",
    100: "100+|100 or more|a hundred|לפחות מאה|حداقل صد نفر|少なくとも100人|一〇〇|"
    "یکصد|百人ぐらい|1\u200f00",
    120: "one hundred and twenty|صد و بیست|صدوبیست|מאה ועשרים|百二十|一二〇",
    300: "two to three hundred|二三百|دویست سیصد نفر|سی صد|שלוש מאות|さんびゃく|2〜3百人",
    1200: "1,200|1.2k|twelve hundred|1\u00a0200|1'200|１，２００|هزار و دویست|"
    "אלף ומאתיים|1千2百|1.2e+03",
    2500: "2.5 thousand|two and a half thousand|دو هزار و نیم|دوهزار و پونصد|אלפיים וחצי|"
    "אלפיים חמש מאות|2千500|2,5k|two thousand, five hundred",
    3000: "שלושת אלפים|כשלושת אלפים|3 אלפים|دو سه هزار نفر|۲ تا ۳ هزار",
    12_000: "12 000|1.2万|1万2000|۱۲هزار",
    30_000: "2〜3万人|二、三万",
    250_000: "a quarter of a million|רבע מיליון|25万",
    500_000: "half a million|نیم میلیون|½ million|0.5m|0.500 million",
    1_200_000: "1.2m|1.200.000|1 200 000|۱/۲ میلیون|۱٫۲ میلیون|۱/۲۰۰/۰۰۰|one point two million",
    1_500_000: "a million and a half|1½ million|מיליון וחצי|یک و نیم میلیون|"
    "۱ میلیون و ۵۰۰ هزار|150万",
    UNKNOWN: "?|؟|？|Unknown|don't know|I don’t know|no idea|n/a|אין מידע|לא יודעת|עדיין לא ידוע|"
    "نمیدونم|نمي دانم|معلوم نیست|わかりません|死者不明|確認中",
    ASK: "|no|often|someone|many|a few|dozens|thousands|tens of thousands|מאות|אלפים|עשרות אלפים|"
    "صدها|چند صد نفر|هزاران|数十人|十数人|何百人|万一|八戸|سینه|行方不明|3人不明|none missing|"
    "40 families|30世帯|۲۰ خانوار|20 משפחות|10%|$5|300 injured|1.200|۱/۲۰۰|1.200 million|12,00|"
    "1,20,000|12 300|1/2 million|1万5|一万五|یک میلیون و دویست|二三|70-50|12 or 300|+5|−5|10²|2.5|"
    "five twenty|ten five|thousand thousand|0501234567|14:30|2026-12-20|10 more|not 10|not many|"
    "more than 10 at most|12 dead 140 injured|k|1" + "0" * 30,
}


@pytest.mark.parametrize("value", READ)
def test_what_people_type_for_the_dead(value):
    assert {text: reading(text) for text in READ[value].split("|")} == dict.fromkeys(
        READ[value].split("|"), value
    )


@pytest.mark.parametrize("name", ["typed-numbers.tsv", "spelled-numbers.tsv"])
def test_the_outside_samples(outside_data, name):
    with (outside_data / name).open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    read = {row["typed"]: str(reading(row["typed"], row["field"])) for row in rows}
    assert read == {row["typed"]: row["expected"] for row in rows}


@pytest.mark.parametrize(
    ("text", "figure"),
    [
        ("כ-150", Figure(value=150, about=True)),
        ("2-3 thousand", Figure(value=3000, low=2000)),
        ("500 to 2 thousand", Figure(value=2000, low=500)),
        ("約二、三百人", Figure(value=300, low=200, about=True)),
        ("more than 10", Figure(value=11, at_least=True)),
        ("under 10", Figure(value=9, low=0)),
    ],
)
def test_how_sure_the_reporter_was_is_kept(text, figure):
    assert read_count(text) == figure


@pytest.mark.parametrize(
    ("text", "amount", "currency"),
    [
        ("5000", 5000, "dollar"),
        ("US$2m-$3m", 3_000_000, "dollar"),
        ("$1,234.56", 1234, "dollar"),
        ("over 1 billion dollars", 1_000_000_001, "dollar"),
        ("۱۲ میلیارد تومن", 12 * 10**9, "toman"),
        ("هزار و دویست میلیارد تومان", 1200 * 10**9, "toman"),
        ("۲ همت", 2 * 10**12, "toman"),
        ("۵۰۰ میلیون ريال", 5 * 10**8, "rial"),
        ('40 מיליון ש"ח', 4 * 10**7, "shekel"),
        ("₪3.5m", 3_500_000, "shekel"),
        ("1兆2千億円", 12 * 10**11, "yen"),
        ("３００百万円", 3 * 10**8, "yen"),
        ("15 000 000,5", 15_000_000, "dollar"),
        ("1.200,50 €", 1200, "euro"),
    ],
)
def test_money(text, amount, currency):
    money = read_money(text)
    assert (money.amount.value, money.currency) == (amount, currency)


@pytest.mark.parametrize("text", ["£5m", "$5 euros", "5 people", "millions", "€1.200"])
def test_money_that_needs_a_question(text):
    assert reading(text, "loss") == ASK


@pytest.mark.parametrize(
    "text", ["7.2", "7,2", "۷/۲", "۷٫۲ ریشتر", "M7.2", "Mw 7.2", "マグニチュード７．２"]
)
def test_magnitudes(text):
    assert str(read_magnitude(text)) == "7.2"


@pytest.mark.parametrize("text", ["72", "震度7", "6-7", "strong", "", "-3"])
def test_what_is_no_magnitude(text):
    with pytest.raises(Refusal):
        read_magnitude(text)


@pytest.mark.parametrize(
    ("text", "why"),
    [
        ("hundreds", "too vague"),
        ("40 households", "something other than what was asked"),
        ("1.200", "1.200 may mean 1200 or 1.2"),
        ("-5", "below zero"),
        ("12.5", "not a whole number"),
    ],
)
def test_a_question_says_why(text, why):
    with pytest.raises(Refusal) as caught:
        read_count(text, Noun.AFFECTED)
    assert why in Writer(Language.ENGLISH).text(caught.value.reasons[1])


@st.composite
def figures(draw):
    value = draw(st.integers(0, 10**13))
    low = draw(st.none() | st.integers(0, value - 1)) if value else None
    return Figure(value=value, low=low, about=draw(st.booleans()), at_least=draw(st.booleans()))


@pytest.mark.parametrize("text", ["03-5550101", "۰۲۱-۸۸۷۷۶۶۵۵", "21-88776655", "05-12"])
def test_a_phone_number_is_not_a_range(text):
    assert reading(text) == ASK


@settings(max_examples=300)
@given(figures(), st.sampled_from(Language), st.sampled_from(Currency))
def test_what_the_bot_writes_it_reads_back(figure, language, currency):
    writer, money = Writer(language), Money(amount=figure, currency=currency)
    assert read_count(writer.line(figure.text)) == figure
    assert read_money(writer.line(money.text)) == money


PIECES = "0 1 12 200 . , - ~ / + ? $ k m and half point to or between about over dead missing "
PIECES += "و نیم هزار تا دو صد ו כ מ אלף חצי מאות 万 千 十 二 三 、 人 以上 〇 ½ e+ 9"


@settings(max_examples=600)
@given(st.text() | st.lists(st.sampled_from([*PIECES.split(), " "]), max_size=8).map("".join))
def test_no_text_raises_anything_but_a_refusal(text):
    for result in (reading(text), reading(text, "loss")):
        assert result in (ASK, UNKNOWN) or result >= 0
    assert all(isinstance(piece.value, str) for piece in split_labelled(text))


@pytest.mark.parametrize("piece", ["1", "1,", "و ", "ו", "千", "between 1 and "])
def test_an_enormous_text_is_refused_unread(piece):
    assert reading(piece * 1_000_000) == ASK


@given(st.integers(0, 10**10))
def test_a_bare_number_is_read_as_the_grammar_reads_it(number):
    bare, padded = str(number), f" {number}"
    assert read_count(bare, Noun.DEATHS) == read_count(padded, Noun.DEATHS)
    assert read_money(bare) == read_money(padded)
    assert not means_unknown(bare)
