"""The spreadsheets that wards keep."""

import io
from datetime import date, time
from zoneinfo import ZoneInfo

import openpyxl
import pytest

from domain.people.members import Person
from domain.rota import Shifts
from domain.text import Language, Refusal
from handlers.rota.rota_file import Reader
from locales.months import Month
from locales.writer import Writer

NAMES = [
    "Dana Levi",
    "Yossi Cohen",
    "مریم احمدی",
    "علی رضایی",
    "佐藤 花子",
    "鈴木 一郎",
    "נועה ברק",
]
PEOPLE = [
    Person(id=number, name=name, language="en", roles=(), groups=())
    for number, name in enumerate(NAMES, start=1)
]
TODAY = date(2026, 12, 20)
TWO, THREE = (time(7, 30), time(19, 30)), (time(0), time(8), time(16))


def read(content, starts=TWO, viewing=TODAY):
    reader = Reader(PEOPLE, Shifts(starts, ZoneInfo("UTC")), TODAY, Month.around(viewing, False))
    reading = reader.read(content.encode() if isinstance(content, str) else content, None)
    found = sorted((shift.start, person.id) for shift, person in reading.holders.items())
    return [f"{start:%m-%d %H} {person_id}" for start, person_id in found]


def four(first, second):
    return [f"01-01 07 {first}", f"01-01 19 {second}", f"01-02 07 {second}", f"01-02 19 {first}"]


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ("Date,Day,Night\n2027-01-01,Dana,Yossi\n2027-01-02,Cohen,Dr Levi", four(1, 2)),
        ("Date;Day;Day;Night\n1/1/2027;Fri;Dana;Yossi\n2/1/2027;Sat;Yossi;Dana", four(1, 2)),
        ("Date,07:30-19:30,19:30-07:30\n1/1/27,Dana,Yossi\n1/2/27,Yossi,P-1", four(1, 2)),
        ("Shift,Fri 1 Jan,Sat 2 Jan\nDay shift,Dana,Yossi\nNight shift,Yossi,Dana", four(1, 2)),
        ("Ward 3 January 2027\nNo.,Name,Grade,1,2\n1,Dana Levi,RN,D,N\n2,Yossi,RN,N,D", four(1, 2)),
        ("Name,1-Jan,2-Jan,Total\nDana,1,2,2\nYossi,2,1,2\nנועה,off,-,0\nOn,2,2,", four(1, 2)),
        ("Date,Dana,Yossi\n01.01,M,N\n02.01,N,M", four(1, 2)),
        ("تاریخ,صبح,شب\n۱۴۰۵/۱۰/۱۱,مریم,علی\n۱۴۰۵/۱۰/۱۲,دکتر رضایی,احمدي", four(3, 4)),
        ("برنامه دی ماه ۱۴۰۵\nنام,۱۱,۱۲\n,جمعه,شنبه\nمریم احمدی,ص,ش\nعلی رضایی,ش,ص", four(3, 4)),
        ("令和9年1月 勤務表\n氏名,1,2,3\n,金,土,日\n佐藤花子,日,夜,明\n鈴木,夜,日,休", four(5, 6)),
        ("日付,日勤,夜勤\n1月1日(金),佐藤,鈴木さん\n1月2日(土),鈴木,佐藤", four(5, 6)),
        ("סידור ינואר\nתאריך,יום,בוקר,לילה\n1,שישי,נועה,Dana\n2,שבת,Dana,נועה", four(7, 1)),
        ("Updated 20 December\nRota for January\nName,1,2\nDana,LD,N\nYossi,N,ME", four(1, 2)),
        ("1 January - 28 January\nName,1,2\nDana,D,N\nYossi,N,D", four(1, 2)),
        (
            "Date,Day,,Night,\n,Backup,On call,Backup,On call\n"
            "1 Jan,נועה,Dana,נועה,Yossi\n2 Jan,נועה,Yossi,נועה,Dana",
            four(1, 2),
        ),
        (
            "Name,30 Dec,31 Dec\nDana,D,\nName,1 Jan,2 Jan\nDana,D,N\nYossi,N,D",
            [*four(1, 2), "12-30 07 1"],
        ),
        ("Name,1 Jan,2 Jan\nDana,D,N\nName,1 Jan,2 Jan\nYossi,N,D", four(1, 2)),
        ("Name,31,1\nDana,D/N,\nYossi,,N", ["01-01 19 2", "12-31 07 1", "12-31 19 1"]),
        ("Date,On call\n30 Dec,Dana\n31 Dec,", ["12-30 07 1", "12-30 19 1"]),
    ],
)
def test_a_table_is_read_as_it_is_kept(table, expected):
    assert sorted(read(table)) == expected


def test_numbered_days_are_of_the_month_that_is_being_looked_at():
    assert read("Name,1,2\nDana,D,N\nYossi,N,D", viewing=date(2027, 1, 1)) == four(1, 2)


def test_a_night_that_starts_at_midnight_follows_its_evening():
    table = "Name,1 Jan,2 Jan\nDana,N,\nYossi,ME,"
    assert read(table, THREE) == ["01-01 08 2", "01-01 16 2", "01-02 00 1"]
    assert read("氏名,1月1日,1月2日\n佐藤,深,準", THREE) == ["01-01 00 5", "01-02 16 5"]


def test_of_a_workbook_with_a_sheet_for_each_month_the_one_in_view_is_read():
    book, content = openpyxl.Workbook(), io.BytesIO()
    for month in (1, 2):
        sheet = book.create_sheet()
        sheet.append(["Date", time(7, 30), time(19, 30)])
        sheet.append([date(2027, month, 1), "Dana", "Yossi"])
        sheet.append([date(2027, month, 2), "Yossi", "Dana"])
    book.save(content)
    assert read(content.getvalue(), viewing=date(2027, 1, 9)) == four(1, 2)


def test_a_second_month_below_the_first_is_read_too():
    block = "{}\nName,1,2,3,4,5\nDana,D,,,,\n"
    assert read(block.format("January") + block.format("March")) == ["01-01 07 1", "03-01 07 1"]


def test_a_sheets_name_gives_its_month_and_a_merged_mark_is_for_each_of_its_days():
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active.title = "February"
    for row in (["Name", 1, 2, 3], ["Dana", "N"], ["Yossi", None, None, "N"]):
        book.active.append(row)
    book.active.merge_cells("B2:C2")
    book.save(content)
    assert read(content.getvalue()) == ["02-01 19 1", "02-02 19 1", "02-03 19 2"]


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("Name,Mobile\nDana,0501234567", "No rota was found"),
        ("Date,Day\n1 Jan,Dana\n2 Jan,Danna", "2 Jan 2027: Danna is not among the people"),
        ("Date,Day,Night\n1 Jan,Dana,Eli\n2 Jan,Dana,Eli", "Eli is not among the people"),
        ("Name,1 Jan,2 Jan\nDana,D,D\nEli,N,N", "Eli is not among the people"),
        ("Name,1 Jan,2 Jan\nDana,D,Q", "“Q” is no shift"),
        ("Name,1 Jan,2 Jan\nDana,D,X", "“X” is no shift"),
        ("Name,1 Jan,2 Jan\nDana,D,D\nYossi,N,D", "here are two: Dana Levi, Yossi Cohen"),
        ("Name,1 Jan,2 Jan\nDana,E,\nYossi,,N", "more shifts than the plan"),
        ("Date,Day\n2027-01-01,Dana\n2027-01-02,Dana\n2027-02-30,Dana", "“2027-02-30” is no date"),
        ("January\nFebruary\nName,1,2\nDana,D,N", "name different months"),
        ("Date,Day,\n1 Jan,Dana,Yossi\n2 Jan,Dana,Yossi", "has no heading"),
        ("Name,25,26\n,Mon,Tue\nDana,D,N", "weekdays do not fit"),
    ],
)
def test_a_mistake_is_named_and_nothing_is_guessed(table, cause):
    with pytest.raises(Refusal) as refused:
        read(table)
    assert cause in " ".join(
        map(Writer(Language.ENGLISH, isolate=False).text, refused.value.reasons)
    )
