import io
import zipfile
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.cli.terminal import LINES_AT_ONCE
from domain.limits import FILE_BYTES, TABLE_ROWS
from domain.text import Refusal
from locales.tables import read_table

ENGLISH = "place,deaths,injured\nA,12,140\nB,,1000\n"
HEBREW = "מקום,הרוגים,פצועים\nחיפה,12,140\nצפת,,אלף\n"
PERSIAN = "محل,كشته,مصدوم\nبم,12,140\nكرمان,,يك هزار\n"
JAPANESE = "場所,死者,負傷者\n髙山,12,140\n輪島,不明,千人\n"


@pytest.fixture
def classify(cli):
    def run(content, *options):
        Path("table").write_bytes(content.encode() if isinstance(content, str) else content)
        return cli("classify", "table", "--json", *options)

    return run


def values(result, name):
    return [each["values"][name] if "values" in each else "error" for each in result.records]


def workbook(*sheets):
    book = openpyxl.Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


SAVED = {
    "bom": ENGLISH.encode("utf-8-sig"),
    "utf-16": HEBREW.replace(",", "\t").encode("utf-16"),
    "utf-16 with no mark": JAPANESE.encode("utf-16-be"),
    "windows-1255": HEBREW.encode("cp1255"),
    "windows-1256": PERSIAN.encode("cp1256"),
    "shift-jis": JAPANESE.encode("cp932"),
    "windows-1252": ENGLISH.replace("A", "São José").encode("cp1252"),
    "semicolons": "sep=;\r\n" + ENGLISH.replace(",", ";").replace("\n", "\r\n"),
    "old mac": ENGLISH.replace("\n", "\r"),
    "title and gaps": 'Deaths\n"Flood, 2026",,\n\n PLACE , Deaths '
    ',INJURED\n,,\nA,12,140\n\nB,-,"1,000"\n',
    "the bot's labels": "place,Dead or missing,Injured (red and yellow)\nA,12,140\nB,?,1k",
    "xlsx": workbook(
        [["Notes"]], [["Report"], [], ["Deaths", "Injured"], [12.0, 140], [None, 1e3]]
    ),
}


@pytest.mark.parametrize("form", SAVED)
def test_a_table_as_spreadsheets_save_it(classify, form):
    result = classify(SAVED[form])
    assert (values(result, "deaths"), values(result, "injured")) == ([12, None], [140, 1000])
    assert [each["level"] for each in result.records] == ["E1", "E2"]


def test_an_encoding_that_cannot_be_told_is_asked_for(classify):
    content = "place,deaths\nدهم,12\n".replace("دهم", "من").encode("cp1256")
    result = classify(content)
    assert result.code == 2
    assert "windows-1255, windows-1256" in result.err
    assert classify(content, "--encoding", "windows-1256").records[0]["name"] == "من"


def test_a_row_that_cannot_be_read_has_an_error_and_the_rest_still_print(classify):
    result = classify("deaths,injured\nhundreds,5\n1,200,5\n12,5\n")
    assert values(result, "deaths") == ["error", "error", 12]
    assert "more cells than the header" in result.records[1]["error"]
    assert result.code == 2


@pytest.mark.parametrize(
    "header",
    [
        "Damage ($Mil)",
        "loss in millions",
        "خسارت (میلیون دلار)",
        "被害額（百万ドル）",
        "נזק (במיליוני דולר)",
    ],
)
def test_the_unit_in_a_header_is_applied(classify, header):
    result = classify(f"{header}\n12.5\n1.234\nabout 3\n2bn\n")
    assert values(result, "loss") == [12_500_000, 1_234_000, 3_000_000, 2 * 10**9]


def test_the_unit_can_be_given(classify):
    result = classify("cost\n12\n", "--column", "loss=cost", "--loss-unit", "billion tomans")
    assert values(result, "loss") == [10_000_000]


def test_a_file_with_decimal_commas_is_read_that_way(classify):
    result = classify("deaths;magnitude\n1.200;6,4\n1,200;7\n")
    assert values(result, "deaths") == [1200, "error"]


def test_without_such_a_sign_a_lone_dot_is_asked_about(classify):
    assert values(classify("deaths\n1.200\n"), "deaths") == ["error"]


def test_the_missing_count_with_the_dead(classify):
    assert values(classify("deaths,missing\n8,3\n,20\n,0\n"), "deaths") == [11, 20, None]


def test_a_spreadsheets_date_or_percentage_is_no_figure(classify):
    book = openpyxl.Workbook()
    for value, number_format in (("deaths", "@"), (46000, "yyyy-mm-dd"), (1, "0%")):
        book.active.append([value])
        book.active.cell(book.active.max_row, 1).number_format = number_format
    book.save("book.xlsx")
    assert values(classify(Path("book.xlsx").read_bytes()), "deaths") == ["error", "error"]


def bomb():
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/sharedStrings.xml", b"0" * 100_000_001)
    return content.getvalue()


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: "", "No row names these columns"),
        (lambda: "deaths\n\n", "a header and no rows"),
        (lambda: "a,b\n1,2", "No row names these columns"),
        (lambda: "killed,dead\n1,2", "More than one column could be deaths"),
        (lambda: 'name,deaths\n"A,1\nB,2\n', "Line 2: a quotation mark is never closed"),
        (lambda: b"\x89PNG\r\n\x00\x00\x00\x00IHDR", "not a text file"),
        (lambda: b"PK\x03\x04 damaged", "cannot be opened"),
        (lambda: "x" * (FILE_BYTES + 1), "larger than 10 MB"),
        (lambda: "deaths\n" + "1\n" * (TABLE_ROWS + 1), "up to 100,000 rows"),
        (bomb, "up to 100,000 rows"),
    ],
)
def test_a_file_that_cannot_be_read_says_why(classify, make, cause):
    result = classify(make())
    assert (result.code, result.out) == (2, "")
    assert cause in result.err


def test_the_earthquake_database(cli, outside_data):
    result = cli(
        *("classify", outside_data / "ncei_earthquakes_2025-10-29.tsv", "--json"),
        *("--column", "deaths=Total Deaths", "--column", "injured=Total Injuries"),
        *("--column", "loss=Total Damage ($Mil)"),
    )
    assert (result.code, len(result.records)) == (0, 6616)
    [bam] = [each for each in result.records if each["values"]["deaths"] == 31_000]
    assert "BAM" in bam["name"]
    assert (bam["level"], bam["could_be_e3"], bam["values"]["loss"]) == ("E2", True, 500_000_000)


@settings(max_examples=200)
@given(st.sampled_from([b"", b"deaths,x\n", b"\xff\xfe", b"PK\x03\x04"]), st.binary(max_size=60))
def test_no_bytes_raise_anything_but_a_refusal(start, rest):
    try:
        table = read_table(start + rest, lambda cell: cell == "deaths", None)
    except Refusal:
        return
    assert table is None or "deaths" in table.headers


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1255"])
def test_a_plan_saved_from_notepad_loads(cli, encoding):
    Path("opsroom-data").mkdir()
    plan = "# התוכנית של בית החולים\r\n[rates]\r\nshekel = 4\r\n"
    Path("opsroom-data/plan.toml").write_bytes(plan.encode(encoding))
    assert cli("classify", "--loss", "40 מיליון שקל", "--json").records[0]["level"] == "E1"


def test_long_work_shows_a_bar_at_a_terminal_and_keeps_it_out_of_the_rows(classify, monkeypatch):
    monkeypatch.setattr("bot.cli.terminal.LONG_WORK", 2)
    monkeypatch.setenv("TERM", "xterm")
    assert "%" not in classify("deaths\n1\n2").err
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    result = classify("deaths\n1\n2")
    assert (values(result, "deaths"), "100%" in result.err) == ([1, 2], True)


@pytest.mark.parametrize("count", [LINES_AT_ONCE, 2 * LINES_AT_ONCE + 1])
def test_every_row_of_a_long_table_is_shown_in_order(classify, count):
    result = classify("place,deaths\n" + "".join(f"A,{n}\n" for n in range(count)))
    assert values(result, "deaths") == list(range(count))
