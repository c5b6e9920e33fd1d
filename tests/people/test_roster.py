import csv
import io
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from locales import sheets
from tests.support.world import CAST

ROSTER = """\
First name,Surname,Workplace,Post,Mobile,Roles,Desks,Language,First deputy,Second deputy
Duty,Doctor,North,Physician,0501234567,"oncall, manager",hospitals,he,Duty Nurse,052-7654321
Duty,Nurse,North hospital,Nurse,+972 54 111 2222,liaison,"blood; hospital-forum",Persian,,
当直,事務,=1+1,@desk,0527654321,,,日本語,,
"""


@pytest.fixture
def load(cli):
    def run(text=ROSTER, *options, encoding="utf-8", typed=""):
        Path("roster.csv").write_bytes(text.encode(encoding))
        return cli("roster", "import", "roster.csv", *(options or ["--yes"]), typed=typed)

    return run


def exported(cli):
    return list(csv.DictReader(io.StringIO(cli("roster", "export").out.removeprefix("\ufeff"))))


def test_an_import_stores_everything_and_invites_each_new_person(cli, load):
    result = load()
    assert "New: 3." in result.out
    assert len({line.split("\t")[-1] for line in result.out.splitlines()[-3:]}) == 3
    doctor, nurse, clerk = exported(cli)
    assert (doctor["Mobile"], doctor["Roles"]) == ("'0501234567", "manager, oncall")
    assert (doctor["First deputy"], doctor["Second deputy"]) == ("Duty Nurse", "事務 当直")
    assert (nurse["Desks"], nurse["Forums"], nurse["Language"]) == ("blood", "hospital-forum", "fa")
    assert (clerk["Roles"], clerk["Workplace"], clerk["Post"]) == ("participant", "'=1+1", "'@desk")


def test_importing_twice_changes_nothing(load):
    load()
    assert load().out == "New: 0. Changed: 0. Unchanged: 3. Kept, though not listed: 0.\n"


@pytest.mark.parametrize("language", ["en", "he", "fa", "ja"])
@pytest.mark.parametrize("name", ["out.csv", "out.tsv", "out.xlsx"])
def test_an_export_imports_unchanged_and_rebuilds_the_roster(
    cli, load, monkeypatch, name, language
):
    load()
    before = exported(cli)
    cli("roster", "export", name, "--lang", language)
    assert "Unchanged: 3." in cli("roster", "import", name).out
    monkeypatch.setenv("OPSROOM_DATA", "elsewhere")
    monkeypatch.delenv("OPSROOM_DATABASE_URL", raising=False)
    cli("roster", "import", name, "--yes")
    assert exported(cli) == before


def test_a_workbook_holds_only_text(cli, load):
    load()
    cli("roster", "export", "out.xlsx")
    cells = [
        cell for row in openpyxl.load_workbook("out.xlsx").active for cell in row if cell.value
    ]
    assert {cell.data_type for cell in cells} == {"s"}
    assert {"=1+1", "0501234567"} <= {cell.value for cell in cells}


@pytest.mark.parametrize(("typed", "people"), [("yes\n", 3), ("בסדר\n", 3), ("no\n", 0), ("", 0)])
def test_the_preview_comes_first(cli, load, typed, people):
    assert "➕ Duty Doctor" in load(ROSTER, "--lang", "en", typed=typed).out
    assert len(exported(cli)) == people


def test_a_dry_run_stores_nothing(cli, load):
    assert load(ROSTER, "--dry-run").code == 0
    assert exported(cli) == []


def test_a_change_is_previewed_and_absent_columns_are_left_alone(cli, load):
    load()
    result = load("name,mobile\nDuty Nurse,0549999999\n")
    assert "Mobile: 0549999999 (was +972 54 111 2222)" in result.out
    assert "Kept, though not listed: 2" in result.out
    assert [exported(cli)[1][each] for each in ("Desks", "Forums")] == ["blood", "hospital-forum"]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("liaison", "boss", "Line 3: “boss” is not a role"),
        ("Persian", "Klingon", "Line 3: “Klingon” is not one of the choices"),
        ("0527654321", "5.28E+08", "Line 4: Mobile: “5.28E+08” is not a phone number"),
        (",Duty Nurse,", ",Nobody,", "Line 2: The deputy Nobody is neither"),
        (",Duty Nurse,", ",Duty Doctor,", "Line 2: Name one or two other people"),
        ("Duty,Nurse", ",", "Line 3: The name is missing"),
        (
            "日本語,,\n",
            "日本語,,\n当直,事務,,,0527654321,,,,,\n",
            "Line 5: 事務 当直 is in the file twice",
        ),
    ],
)
def test_one_mistake_imports_nothing(cli, load, old, new, cause):
    result = load(ROSTER.replace(old, new))
    assert result.code == 2
    assert cause in result.err
    assert exported(cli) == []


@pytest.mark.parametrize(
    ("text", "encoding", "name"),
    [
        (
            "רשימת כוננים\n\nשם פרטי;שם משפחה;נייד;הרשאות\nכונן;לילה;0501234567;כוננים\n",
            "cp1255",
            "לילה",
        ),
        ("نام,نام خانوادگي,تلفن همراه,نقش\nكشيك,شب,0501234567,آنكال\n", "cp1256", "شب"),
        ("姓\t名\t携帯電話\t役割\n夜間\t当直\t0501234567\t当直\n", "cp932", "夜間"),
    ],
)
def test_headers_and_roles_in_each_language(cli, load, text, encoding, name):
    load(text, encoding=encoding)
    [person] = exported(cli)
    assert (person["Surname"], person["Mobile"], person["Roles"]) == (name, "'0501234567", "oncall")


def test_a_leading_zero_is_read_from_a_cells_format_or_else_missed_aloud(cli):
    book = openpyxl.Workbook()
    for row in (["Name", "Mobile"], ["Padded", 501234567], ["Bare", 527654321]):
        book.active.append(row)
    book.active["B2"].number_format = "000-0000000"
    book.save("in.xlsx")
    result = cli("roster", "import", "in.xlsx", "--yes")
    assert "527654321 may have lost its leading zero" in result.out
    assert exported(cli)[0]["Mobile"] == "'0501234567"


@given(st.text(st.sampled_from("'=+-@\t 01a＝"), max_size=5))
def test_a_guarded_cell_is_no_formula_and_reads_back(cell):
    assert not sheets.guarded(cell).lstrip(" ").startswith(("=", "+", "-", "@", "\t"))
    assert sheets.unguarded(sheets.guarded(cell)) == cell


@pytest.fixture
async def world(make_world):
    world = await make_world(CAST + "person root admin en\nstranger new")
    (world.folder / "roster.csv").write_text(ROSTER, encoding="utf-8")
    return world


async def test_only_an_admin_imports_in_chat(world):
    mail = await world.play(f"chief sends {world.folder}/roster.csv")
    assert "Import" not in mail.buttons


async def test_an_approval_is_for_the_preview_that_was_shown(world):
    (world.folder / "roster.csv").write_text("name,roles\nfield,manager\n")
    await world.play(f"root sends {world.folder}/roster.csv\nchief: /role field +blood")
    assert "changed since that preview" in (await world.play("root taps Import")).text


async def test_the_file_cannot_remove_the_last_admin(world):
    (world.folder / "roster.csv").write_text("name,roles\nroot,liaison\nNew,admin\n")
    assert "no admin" in (await world.play(f"root sends {world.folder}/roster.csv")).text


async def test_an_ambiguous_encoding_is_chosen_by_a_button(world):
    (world.folder / "roster.csv").write_bytes("name\nمن\n".encode("cp1256"))
    await world.play(f"root sends {world.folder}/roster.csv\nroot taps windows-1256\nroot: yes")
    assert "من" in (await world.play("root: /people")).text


async def test_sent_to_the_bot_it_is_previewed_imported_and_its_invitations_work(rig, platform):
    admin = await rig.join(platform, "Admin", "admin")
    await admin.send_file("roster.csv", ROSTER.encode("utf-16"))
    assert "New: 3." in admin.last
    await admin.tap("Import")
    name, content = admin.messages[-1].file
    rows = list(openpyxl.load_workbook(io.BytesIO(content)).active.values)
    assert (name, len(rows)) == ("invitations.xlsx", 4)

    doctor = rig.user(platform, "some nickname")
    await doctor.say(rows[1][-1])
    assert "Duty Doctor" in doctor.last
    await admin.command("roster")
    await admin.send_file(*admin.messages[-1].file)
    assert "Unchanged: 4." in admin.last


def test_an_export_is_a_table_in_which_text_stays_text(cli):
    assert sheets.as_delimited([["ref"], ['=HYPERLINK("x")']]) == (
        '\ufeff"ref"\r\n"\'=HYPERLINK(""x"")"\r\n'
    )
    cli("invite", "--role", "admin")
    cli("export", "journal", "journal.csv")
    assert Path("journal.csv").read_text(encoding="utf-8-sig").startswith('"at","actor_id"')


def test_a_column_of_forums_alone_leaves_the_desks(cli, load):
    load()
    load("Name,Forums\nDuty Nurse,community-forum\n")
    nurse = exported(cli)[1]
    assert (nurse["Desks"], nurse["Forums"]) == ("blood", "community-forum")


@pytest.mark.parametrize("name", ["people.xls", "people.ods", "people.pdf", "people.json"])
def test_an_export_to_an_ending_that_is_not_written_is_refused(cli, load, name):
    load()
    result = cli("roster", "export", name)
    assert (result.code, Path(name).exists()) == (2, False)
    assert ".xlsx" in result.err
