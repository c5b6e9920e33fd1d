"""Lists of people as other programs export them, and as wards keep them."""

import io
from pathlib import Path

import openpyxl
import pytest

from tests.people.test_roster import exported
from tests.support.world import CAST

KNOWN = "Name,Mobile,Roles,Post\nDuty Manager,090-1234-5678,manager,Director\n"
OUTLOOK = """\
Title,First Name,Last Name,Company,Job Title,Business Phone,Home Phone,Mobile Phone,E-mail Address
Dr.,Ward,Doctor,North,Registrar,03-5550111,,050-5550112,ward@example.org
,,,Oxygen supplier,,03-5550119,,,
"""
GOOGLE = """\
Name,Given Name,Family Name,E-mail 1 - Value,Phone 1 - Type,Phone 1 - Value,Phone 2 - Type,\
Phone 2 - Value,Organization 1 - Name,Organization 1 - Title
Ward Doctor,Ward,Doctor,ward@example.org ::: b@example.org,Work,03-5550111,* Mobile,\
050-5550112 ::: 050-5550113,North,Registrar
"""
VCARD = """\
BEGIN:VCARD
VERSION:3.0
N:Doctor;Ward;;Dr.;
FN:Dr. Ward Doctor
ORG:North;Surgery
TITLE:Registrar
PHOTO;ENCODING=b:not
 base64
item1.EMAIL;type=INTERNET:ward@example.org
TEL;type=WORK;type=FAX:03-5550110
TEL;type=WORK;type=VOICE:03-5550111
TEL;type=CELL;type=pref:050-5550112
END:VCARD
"""


@pytest.fixture
def load(cli):
    def run(content, *options):
        Path("list").write_bytes(content.encode() if isinstance(content, str) else content)
        return cli("roster", "import", "list", "--yes", *options)

    return run


def people(cli, *columns):
    named = [{**e, "Name": f"{e['First name']} {e['Surname']}".strip()} for e in exported(cli)]
    return [tuple(each[name].lstrip("'") for name in ("Name", *columns)) for each in named]


def workbook(merges=(), **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, text in sheets.items():
        sheet = book.create_sheet(name)
        for line in text.splitlines():
            sheet.append([each or None for each in line.split(",")])
    for each in merges:
        book.worksheets[0].merge_cells(each)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


@pytest.mark.parametrize("content", [OUTLOOK, GOOGLE, VCARD, VCARD.encode("utf-16")])
def test_an_address_book_is_imported_as_it_is(cli, load, content):
    assert load(content).code == 0
    assert people(cli, "Workplace", "Post", "Mobile", "Work phone", "E-mail") == [
        ("Ward Doctor", "North", "Registrar", "050-5550112", "03-5550111", "ward@example.org")
    ]
    assert "Unchanged: 1" in load(content).out


def test_what_an_address_book_holds_beyond_the_roster_is_pointed_out(load):
    assert "Line 3: ⚠️ Left out, as it seems to be no person: Oxygen" in load(OUTLOOK).out
    assert "Numbers not kept: 050-5550113" in load(GOOGLE).out


def test_a_phones_own_vcard_is_read(cli, load):
    load(
        "BEGIN:VCARD\r\nVERSION:2.1\r\n"
        "N;CHARSET=SHIFT_JIS;ENCODING=QUOTED-PRINTABLE:=93=96=92=BC;=8E=96=\r\n=96=B1;;;\r\n"
        "TEL;CELL:090-1234-5678\r\nEND:VCARD\r\n"
        "BEGIN:VCARD\r\nVERSION:4.0\r\nFN:Nurse, Night\r\n"
        "TEL;VALUE=uri:tel:+972-50-555-0100\r\nEND:VCARD\r\n"
    )
    assert people(cli, "Mobile") == [
        ("事務 当直", "090-1234-5678"),
        ("Nurse, Night", "+972-50-555-0100"),
    ]


def test_a_vcard_that_is_cut_short_is_refused(load):
    assert "Line 14: This contact is damaged" in load(VCARD + VCARD[:60]).err


def test_slacks_export_gives_its_members_no_role_and_clears_nothing(cli, load):
    load(KNOWN)
    result = load(
        "username,email,status,billing-active,userid,fullname,displayname\n"
        "dm,dm@example.org,Member,1,U1,Duty Manager,dm\n"
        "it,it@example.org,Primary Owner,1,U2,,Help desk\n"
        "old,old@example.org,Deactivated,0,U3,Former Porter,\n"
        "ci,ci@example.org,Bot,0,U4,Deploy,\n"
    )
    assert "2 bots and deactivated accounts: Former Porter, Deploy" in result.out
    assert people(cli, "Roles", "Mobile", "E-mail") == [
        ("Duty Manager", "manager", "090-1234-5678", "dm@example.org"),
        ("Help desk", "participant", "", "it@example.org"),
    ]


@pytest.mark.parametrize(
    "header",
    [
        "שם,משפחה,מס' נייד,טלפון",
        "نام,نام خانوادگي,شماره تماس,تلفن ثابت",
        "Name,,Phone,\nFirst,Last,Mobile,Work",
        "First name,Surname,Phone,\n,,Mobile,Office",
    ],
)
def test_the_usual_headers_are_known(cli, load, header):
    load(f"{header}\nA,B,050-5550112,03-5550111\n")
    assert people(cli, "Mobile", "Work phone") == [("A B", "050-5550112", "03-5550111")]


def test_any_other_header_can_be_mapped(cli, load):
    table = "Wer,Handy,Mobile\nA,050-5550112,yes\n"
    assert "Handy" in load(table, "--column", "name=Wer", "--column", "mobile=Hand").err
    assert "work phone" in load(table, "--column", "pager=Handy").err
    load(table, "--column", "name=Wer", "--column", "mobile=Handy")
    assert people(cli, "Mobile") == [("A", "050-5550112")]


def test_every_sheet_is_read_or_named(cli, load):
    sheets = {"Day": "Name,Mobile\nA,0501", "Help": "Fill it in", "Night": "נייד,שם\n0502,B"}
    said = load(workbook(**sheets)).out
    assert "Day: 1, Night: 1" in said
    assert "Sheets that were not read: Help" in said
    assert people(cli, "Mobile") == [("A", "0501"), ("B", "0502")]
    assert "Night · Line 2" in load(workbook(**{**sheets, "Night": "נייד,שם\nsoon,B"})).err


def test_a_merged_cell_holds_for_each_row_and_a_merged_name_is_one_person(cli, load):
    table = "Workplace,Name,Mobile,Work phone\nNorth,A,0501,\n,,0509,031\n,B,0502,\nTheatres,,,"
    said = load(workbook(["A2:A4", "B2:B3", "A5:D5"], Staff=table)).out
    assert people(cli, "Workplace", "Mobile", "Work phone") == [
        ("A", "North", "0501", "031"),
        ("B", "North", "0502", ""),
    ]
    assert "Line 3: ⚠️ Not kept: 0509" in said


@pytest.mark.parametrize(
    "rows",
    [
        "Theatres,\nA,0501\nPharmacy,\nB,0502",
        "מחלקת ילדים,\nA,0501\nB,0502\nסה״כ,2",
        "A,0501\n【外来】,\nB,0502\n\nFor internal use,",
        "A,0501\n（欠員）,03-5550111\nB,0502\nMatron,Stamp and signature",
        "A,0501\n______,\nB,0502",
        "A,0501\nB,0502\nUpdated,2026-12-01",
    ],
)
def test_headings_and_footers_are_left_out_with_a_note(cli, load, rows):
    assert "Left out" in load(f"Name,Mobile\n{rows}\n").out
    assert people(cli) == [("A",), ("B",)]


def test_somebody_with_only_a_name_is_kept_with_a_doubt(cli, load):
    assert "“B” has only a name" in load("Name,Mobile\nA,0501\nB,\nC,0503\n").out
    assert people(cli) == [("A",), ("B",), ("C",)]


def test_a_phone_with_no_name_is_still_a_mistake(load):
    assert "The name is missing" in load("Name,Mobile\nA,0501\n,050-5550112\n").err


@pytest.mark.parametrize(
    ("answer", "outcome"),
    [
        ("P-1", [("Night Porter", "manager")]),
        ("new", [("Duty Manager", "manager"), ("Night Porter", "participant")]),
    ],
)
def test_a_known_mobile_under_a_new_name_is_a_question(cli, load, answer, outcome):
    load(KNOWN)
    table = "ID,Name,Mobile\n{},Night Porter,+81 90 1234 5678\n"
    assert "Is Night Porter the same person as Duty Manager" in load(table.format("")).err
    assert people(cli) == [("Duty Manager",)]
    load(table.format(answer))
    assert people(cli, "Roles") == outcome


def test_a_mobile_that_only_ends_alike_is_somebody_elses(load):
    load(KNOWN)
    assert "New: 1. Changed: 0" in load("Name,Mobile\nNight Porter,080-1234-5678\n").out


def test_an_extension_beside_a_mobile_is_not_taken_for_it(cli, load):
    said = load("نام,شماره تماس,\n,داخلی,همراه\nA,2110,0912\n").out
    assert people(cli, "Mobile") == [("A", "0912")]
    assert "Columns not used: داخلی" in said


def test_ditto_marks_repeat_and_two_numbers_stay_two(cli, load):
    load('氏名,役職,携帯\nA,医師,"0901\n0902"\nB,〃,0903\n〃,〃,0904\n')
    assert people(cli, "Post", "Mobile") == [("A", "医師", "0901 / 0902"), ("B", "医師", "0903")]


def test_an_address_books_own_oddities_do_not_stop_it(cli, load):
    said = load(OUTLOOK + ",Ward,Doctor,,,,,+972 50 555 0112,/o=Exchange/cn=ward\n").out
    assert people(cli, "E-mail") == [("Ward Doctor", "ward@example.org")]
    assert "Not kept: /o=Exchange" in said


async def test_a_vcard_is_imported_in_chat_and_its_button_goes_stale(make_world):
    world = await make_world(CAST + "person root admin he")
    (world.folder / "ward.vcf").write_text(VCARD)
    sends = f"root sends {world.folder}/ward.vcf"
    assert "Ward Doctor" in (await world.play(sends)).text
    await world.play("field: /name Ward Doctor")
    assert (await world.play("root taps 1")).kind("refusal")
    assert "✏️" in (await world.play(sends)).text


def test_two_lists_side_by_side_are_refused_with_their_place_and_a_remedy(load):
    said = load(workbook(Day="Name\nA", Night="Name,Mobile,Name,Mobile\nB,1,C,2")).err
    assert "Night · Line 1: More than one column could be Name" in said
    assert "one under the other" in said


def test_an_export_that_was_edited_by_hand_loses_nothing_silently(load):
    table = "First Name,Phone 1 - Value,Roles\nA,0501,manager\n"
    assert "Columns not used: Roles" in load(table).out
    assert "Sheets that were not read: Help" in load(workbook(Staff=table, Help="Fill it in")).out
    assert "Line 3: It has more cells" in load(table + "B, Jr,0502,manager\n").err
