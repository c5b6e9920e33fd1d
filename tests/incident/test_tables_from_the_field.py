"""Tables in the layouts of real ones. The figures are made up."""

import io
import zipfile

import openpyxl
import pytest
import xlwt

from domain.limits import TABLE_ROWS
from tests.incident.test_classify_files import classify, values

__all__ = ["classify"]

EM_DAT = """\
DisNo.,Disaster Type,Location,AID Contribution ('000 US$),Magnitude,Magnitude Scale,Total Deaths,\
No. Injured,No. Affected,No. Homeless,Total Affected,Insured Damage ('000 US$),\
Total Damage ('000 US$),"Total Damage, Adjusted ('000 US$)"
1,Earthquake,Hill,5,7.4,Moment Magnitude,3,150,900,50,1100,1,20000,30000
2,Flood,Vale,,8,Km2,2,,40,,40,,,
3,Storm,Coast,,215,Kph,,1200,,,1200,,,
4,Extreme temperature,Plain,,-9,°C,1,,,,,,,
"""
OLD_EM_DAT = """\
Dis No,Disaster Type,Dis Mag Value,Dis Mag Scale,Total Deaths,No Injured,No Affected,No Homeless,\
Total Affected,Total Damages ('000 US$)
1,Earthquake,7.4,Richter,3,150,900,50,1100,20000
"""
DESINVENTAR = """\
Serial\tEvent\tCode Province\tProvince\tCode District\tDistrict\tDate (YMD)\tMagnitude\tDeaths\t\
Injured\tMissing\tHouses Destroyed\tDirectly affected\tIndirectly Affected\tEvacuated\t\
Losses $USD\tLosses $Local\tDamages in crops Ha.
1\tEARTHQUAKE\t03\tNorth\t0327\tHill\t2020/1/2\t7.4\t2\t150\t1\t9\t1100\t0\t0\t20000000\t5\t3
2\tSTRONG WIND\t03\tNorth\t0328\tVale\t2020/1/3\t90 km/h\t0\t0\t0\t900\t0\t0\t0\t0\t0\t70
"""
KOBO = """\
start;site/district;harm;harm/deaths;affected/num_deaths;affected/How many people were injured?;\
affected/people_affected;lossUsd;magnitude;_id;_uuid
2026-01-01;Hill;deaths;1;3;150;1100;20000000;7.4;1;a
"""
HXL = """\
Wilaya,Morts,Morts F,Blessés,Ménages,Personnes,Pertes (millions),Force
#adm1+code,#affected+killed,#affected+killed+f,#affected +injured,#affected+hh,#affected+ind,\
#value+damage+usd,#indicator+magnitude
3,3,1,150,200,1100,20,7.4
"""


@pytest.mark.parametrize(
    "table", [EM_DAT, OLD_EM_DAT, DESINVENTAR, KOBO, HXL], ids=lambda each: each[:6]
)
def test_a_databases_export_is_read_as_it_comes(classify, table):
    result = classify(table)
    known = {name: each for name, each in result.records[0]["values"].items() if each is not None}
    assert known == {
        "deaths": 3,
        "injured": 150,
        "affected": 1100,
        "loss": 2 * 10**7,
        "magnitude": 7.4,
    }
    assert (result.code, "⚠️" in result.err) == (0, False), result.err


def test_a_magnitude_counts_only_for_an_earthquake(classify):
    assert [each["level"] for each in classify(EM_DAT).records] == ["E3", "E0", "E2", "E0"]
    table = "Event,Magnitude\nFlood in Bam,8\nBam 2003,7.5\n地震,7.5"
    assert values(classify(table), "magnitude") == [None, 7.5, 7.5]


@pytest.mark.parametrize(
    "header",
    ["County", "Province", "District", "District No.", "استان", "شهرستان", "市町村", "מחוז"],
)
def test_a_place_is_no_count(classify, header):
    assert [each["level"] for each in classify(f"{header},Deaths\n27,0\nHill,0").records] == [
        "E0"
    ] * 2


@pytest.mark.parametrize(
    "header", ["Counties", "No. of districts", "Districts affected", "تعداد شهرستان", "市町村数"]
)
def test_a_number_of_places_is_one(classify, header):
    assert values(classify(f"{header},Deaths\n3,0"), "counties") == [3]


def test_a_list_of_places_under_a_plural_is_no_count(classify):
    assert classify('Districts,Deaths\n"Hill, Vale",0').records[0]["level"] == "E0"


def test_an_exact_header_beats_a_near_one_and_any_column_can_be_ignored(classify):
    table = "Evacuated,Affected,Counties\n5,50,3"
    assert values(classify(table), "affected") == [50]
    [row] = classify(table, "--ignore", "affected", "--ignore", "Counties").records
    assert (row["values"]["affected"], row["level"]) == (5, "E0")
    assert "Counties" in classify(table, "--ignore", "Cuonties").err


def test_an_unused_figure_is_warned_of_on_its_row_and_last_of_all(classify):
    fillers = ",".join(f"A long and unused heading {each}" for each in range(30))
    table = f"Deaths,{fillers},Injured pers.\n0{',' * 31}1200\n0{',' * 31}0"
    result = classify(table)
    assert [len(each["warnings"]) for each in result.records] == [1, 0]
    assert '--column injured="Injured pers."' in result.err.splitlines()[-1]
    assert "heading 29, Injured pers." in result.err
    assert "⚠️" not in classify(table, "--ignore", "Injured pers.").err


@pytest.mark.parametrize(
    "table",
    [
        "Event,Deaths,,\n,Male,Female,Total\nQuake,60,70,130",
        "Event,Deaths\n,Male,Female\nQuake,60,70",
        "Event,Deaths,Deaths,Injured,Injured\n,Total,Children,Total,Children\nQuake,130,4,9,1",
        "Event,Casualties,,Livestock,\n,Dead,Injured,Dead,Injured\nQuake,130,4,900,2",
        "災害,死者,,\n,男,女,計\n地震,60,70,130",
        "حادثه,فوتی,,\n,مرد,زن,جمع\nزلزله,۶۰,۷۰,۱۳۰",
        "Event,deaths_male,deaths_female\nQuake,60,70",
        "#event,#affected+killed+m,#affected+killed+f\nQuake,60,70",
    ],
)
def test_a_figure_in_parts_is_read_as_its_total(classify, table):
    assert values(classify(table), "deaths") == [130]


def test_parts_that_may_overlap_are_asked_about(classify):
    table = "Event,Deaths,\n,Direct cause,In hospital\nQuake,60,70"
    assert "is in parts, with no total" in classify(table).err
    given = classify(table, "--column", "deaths=Direct cause+In hospital")
    assert values(given, "deaths") == [130]


@pytest.mark.parametrize(
    "table",
    [
        "Table 3. Losses by event (in US$ million)\nEvent,Deaths,Damage\nFlood,5,2500",
        "Damage in millions of dollars\nEvent,Deaths,Damage (USD)\nFlood,5,2500",
        "被害状況,,（単位：人、百万ドル）\n災害,死者,被害額\n洪水,5,2500",
        "خسارات (ارقام به میلیون دلار)\nحادثه,فوتی,خسارت\nسیل,5,2500",
        "נזקים במיליוני דולר\nאירוע,הרוגים,נזק\nשיטפון,5,2500",
        "Losses (US$ '000)\nEvent,Deaths,Damage\nFlood,5,2500000",
        "Losses (in yen)\nEvent,Deaths,Damage (US$ bn)\nFlood,5,2.5",
        "Events above $5 million (2020 to 2025)\nEvent,Deaths,Damage\nFlood,5,2500000000",
        "Event,Deaths,Damage\n,persons,US$ million\nFlood,5,2500",
        "Event,Deaths,Damage\nUnit,,million\nFlood,5,2500",
        "Event,Deaths,Damage\nFlood,5,2500\nNote: damage in US$ million,,",
        "Event,Deaths,Damage,Currency\nFlood,5,2500,million USD",
    ],
)
def test_a_unit_is_applied_wherever_it_stands(classify, table):
    [row, *_footnote] = classify(table).records
    assert (row["values"]["deaths"], row["values"]["loss"]) == (5, 2_500_000_000)


def test_a_unit_that_names_no_column_is_asked_about(classify):
    table = "Impact (in thousands)\nEvent,Affected,Damage\nFlood,5,2500"
    assert (classify(table).code, "not of which columns" in classify(table).err) == (2, True)
    assert values(classify(table, "--loss-unit", "thousand"), "loss") == [2_500_000]


def xlsx(value, number_format):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Loss"])
    book.active.cell(2, 1, value).number_format = number_format
    book.save(content)
    return content.getvalue()


def xls(value, number_format):
    book, content = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Losses")
    sheet.write(0, 0, "Loss")
    sheet.write(1, 0, value, xlwt.easyxf(num_format_str=number_format))
    book.save(content)
    return content.getvalue()


def ods(*rows):
    spaces = " ".join(
        f'xmlns:{each}="urn:oasis:names:tc:opendocument:xmlns:{each}:1.0"'
        for each in ("office", "table", "text")
    )
    heading = "<table:table-cell><text:p>Loss</text:p></table:table-cell>"
    table = (
        f"<table:table><table:table-row>{heading}</table:table-row>{''.join(rows)}</table:table>"
    )
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr("content.xml", f"<office:document {spaces}>{table}</office:document>")
    return content.getvalue()


def ods_row(value="", shown="", times=1):
    number = f'office:value-type="float" office:value="{value}"' if value else ""
    cell = f"<table:table-cell {number}><text:p>{shown}</text:p></table:table-cell>"
    blanks = '<table:table-cell table:number-columns-repeated="16383"/>'
    return f'<table:table-row table:number-rows-repeated="{times}">{cell}{blanks}</table:table-row>'


@pytest.mark.parametrize("saved", [xlsx, xls])
@pytest.mark.parametrize(
    ("value", "number_format", "currency"),
    [
        (500_000_000, '"¥"#,##0;"¥"\\-#,##0', "yen"),
        (500_000_000, "[$¥-411]#,##0", "yen"),
        (500_000, '#,##0"千円"', "yen"),
        (500_000_000, '#,##0,,"百万円"', "yen"),
        (500_000_000, "#,##0\\ [$€-407]", "euro"),
        (500_000_000, "[$-409]#,##0_);[Red](#,##0)", "dollar"),
    ],
)
def test_a_cells_format_gives_its_currency(
    classify, cli, tmp_path, saved, value, number_format, currency
):
    cli("init", "--profile", "county")
    with (tmp_path / "opsroom-data/plan.toml").open("a") as plan:
        plan.write("[rates]\nyen = 150\neuro = 1")
    loss = classify(saved(value, number_format)).records[0]["figures"]["loss"]
    assert (loss["amount"]["value"], loss["currency"]) == (500_000_000, currency)


def test_an_ods_is_read_with_its_currency_and_its_empty_rows_do_not_count(classify):
    rows = ods_row(5, "$5.00", times=2), ods_row(5, "¥5"), ods_row(times=1_048_000)
    assert values(classify(ods(*rows)), "loss") == [5, 5, "error"]  # the plan has no rate for yen
    assert "may have up to" in classify(ods(ods_row(5, "5", times=10**9))).err


def test_empty_rows_do_not_count_towards_the_limit(classify):
    assert values(classify("deaths,injured\n" + ",\n" * (TABLE_ROWS + 5) + "3,4"), "deaths") == [3]


def test_households_are_no_count_of_people_but_are_warned_of(classify):
    result = classify("deaths,affected_households\n0,90000")
    assert values(result, "affected") == [None]
    assert "“affected_households” was not read" in result.err


def test_any_dash_is_unknown_and_a_space_may_group_thousands(classify):
    table = "deaths,injured\n1,－\n1,ー\n1,1 500"
    assert values(classify(table), "injured") == [None, None, 1500]
