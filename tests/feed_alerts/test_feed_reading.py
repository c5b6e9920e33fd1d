"""Reading CAP and feed files, and the geometry of the filters."""

import contextlib
from decimal import Decimal
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from domain.feed_alerts.geography import Area, Circle
from domain.text import Refusal
from feeds.reading import read
from tests.support import alerts
from tests.support.alerts import cap, info


def only(text):
    found = read(text if isinstance(text, bytes) else text.encode())
    assert found.problems == []
    [alert] = found.alerts
    return alert


@pytest.mark.parametrize(
    ("name", "count", "facts"),
    [
        ("cap/au_rfs_prefixed.xml", 1, {"hazard": "fire", "title": "Yerong Creek Structure Fire"}),
        ("cap/ca_ec_update_signed.xml", 1, {"action": "update", "hazard": "weather"}),
        ("cap/converted_ch_test.xml", 1, {"id": "TEST-1163", "status": "test"}),
        ("cap/de_dwd_update.xml", 1, {"severity": "moderate", "place": "Gemeinde Hohendubrau"}),
        ("cap/gdacs_1470644.xml", 1, {"magnitude": 5, "time": "2025-03-01T23:52:24Z"}),
        ("cap/il_ims_hebrew.xml", 1, {"hazard": "flood", "languages": ["en-GB", "he-IL"]}),
        ("cap/mo_smg_update.xml", 1, {"action": "all-clear"}),
        ("cap/rs_hidmet_update.xml", 1, {"title": "Thunderstorm Sumadija yellow"}),
        ("cap/us_ipaws_cancel_signed.xml", 1, {"action": "cancel", "status": "actual"}),
        ("cap/us_tsunami_update.xml", 1, {"hazard": "tsunami", "magnitude": 7.1}),
        ("cap/us_usgs_cap11.xml", 1, {"magnitude": 6.3, "time": "2010-08-30T23:25:40Z"}),
        ("cap/us_usgs_latin1_signed.xml", 1, {"magnitude": 4.6}),
        ("feeds/20210217140808_0_VXSE51_010000.xml", 1, {"place": "宮城県中部、福島県浜通り"}),
        ("feeds/20210217140958_0_VXSE53_010000.xml", 1, {"magnitude": 4.5, "place": "福島県沖"}),
        ("feeds/20220918154907_08013775_VTSE41.xml", 1, {"place": "宮古島・八重山地方"}),
        ("feeds/sample_cancel_VXSE53.xml", 1, {"action": "cancel"}),
        ("feeds/sample_drill_VXSE53.xml", 1, {"status": "exercise"}),
        ("feeds/eqvol_2021-11-24.atom.xml", 25, {"outcome": "ignored"}),
        ("feeds/gdacs-rss.xml", 16, {"id": "TC1000643", "place": "Mauritius"}),
        ("feeds/nws_atom.xml", 163, {"status": "actual", "place": "Eastern Beaufort Sea Coast"}),
        ("feeds/significant_month_2022-04.geojson", 12, {"id": "us7000gysz", "magnitude": 6.3}),
    ],
)
def test_agencies_real_files(cli, outside_data, name, count, facts):
    result = cli("feed", "read", outside_data / name, "--json")
    assert (result.code, len(result.records)) == (0, count)
    assert {key: result.records[0][key] for key in facts} == facts
    assert cli("feed", "read", outside_data / name, "--lang", "fa").code == 0


@pytest.mark.parametrize(
    ("encoding", "place"),
    [
        ("utf-8-sig", "ערבה"),
        ("utf-16", "ערבה"),
        ("ISO-8859-1", "Usulután"),
        ("windows-1256", "بم"),
        ("Shift_JIS", "宮城県"),
    ],
)
def test_any_declared_encoding_is_read(encoding, place):
    declaration = f'\n <?xml version="1.0" encoding="{encoding.removesuffix("-sig")}"?>'
    text = declaration + cap("A1", info(area=f"<areaDesc>{place}</areaDesc>"))
    assert only(text.encode(encoding)).wordings[0].place == place


def test_prefixes_order_and_an_envelope_make_no_difference():
    prefixed = cap().replace("<", "<c:").replace("<c:/", "</c:").replace("xmlns=", "xmlns:c=")
    status = "<status>Actual</status>"
    reordered = cap().replace(status, "").replace("</alert>", f"{status}</alert>")
    assert only(prefixed) == only(reordered) == only(f"<edxl>{cap()}</edxl>") == only(cap())


@pytest.mark.parametrize(
    ("text", "status"),
    [
        (cap(status="Exercise"), "exercise"),
        (cap(status=" TEST "), "test"),
        (cap(status="Real"), "unknown"),
        (cap("A1", info("Required Weekly Test")), "test"),
        (cap("A1", info("Nuclear test")), "actual"),
        (alerts.jma("", status="訓練"), "exercise"),
        (alerts.jma("", status="試験"), "test"),
    ],
)
def test_only_what_says_that_it_is_real_is_real(text, status):
    assert only(text).status == status


def test_the_gravest_block_speaks_and_an_all_clear_for_one_area_ends_nothing():
    ended = info(severity="Extreme", responseType="AllClear", area="<areaDesc>Coast</areaDesc>")
    mild = info("Wind", severity="Minor", area="<areaDesc>Hills</areaDesc>")
    alert = only(cap("A1", ended, mild, info()))
    assert (alert.action, alert.hazard, alert.severity) == ("alert", "flood", "severe")
    assert alert.wordings[0].place == "Arava, Hills"


@pytest.mark.parametrize(("given", "known"), [("6.9", Decimal("6.9")), ("NaN", None)])
def test_a_japanese_report_has_its_place_and_no_made_up_magnitude(given, known):
    alert = only(alerts.jma(alerts.hypocentre(given)))
    assert (alert.magnitude, str(alert.location)) == (known, "38.30000, 142.00000")


def test_a_quake_too_great_to_measure_counts_as_eight_and_keeps_the_agencys_words():
    great = '<Magnitude condition="不明" description="Ｍ８を超える巨大地震">'
    alert = only(alerts.jma(alerts.hypocentre("NaN").replace("<Magnitude>", great)))
    assert alert.magnitude == 8
    assert "Ｍ８を超える" in alert.wordings[0].details


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('<!DOCTYPE a [<!ENTITY e "x">]><alert>&e;</alert>', "entities"),
        ('<!DOCTYPE a [<!ENTITY e SYSTEM "secret.txt">]><alert>&e;</alert>', "entities"),
        (cap()[:-3], "not well-formed"),
        ("", "not well-formed"),
        ("<html><p>Maintenance</p></html>", "none of these formats"),
        ('{"features": 1}', "none of these formats"),
        ('<?xml version="1.0" encoding="no-such"?><alert/>', "no-such"),
        (cap(sent="2026-12-20T09:00:00"), "sent is not a time with its offset"),
        (cap(status=""), "status is missing"),
        pytest.param(cap() + " " * 10_000_000, "10", id="huge"),
    ],
)
def test_a_file_that_cannot_be_read_names_the_cause(cli, content, cause):
    Path("feed.xml").write_text(content)
    result = cli("feed", "read", "feed.xml", "--json")
    assert (result.code, result.out, cause in result.err) == (2, "", True)


def test_an_entry_that_cannot_be_read_hides_no_other(cli):
    features = (
        alerts.quake("a"),
        alerts.quake("b", time=1_797_757_200),
        None,
        alerts.quake("c", None),
    )
    Path("feed.json").write_text(alerts.usgs(*features))
    result = cli("feed", "read", "feed.json", "--json")
    assert [(each["id"], each["magnitude"]) for each in result.records] == [("a", 6.1), ("c", None)]
    assert (result.code, "b: properties.time" in result.err) == (2, True)


SAMPLES = [
    cap("A1", info(area="<circle>1,2 3</circle><polygon>1,2 3,4 5,2 1,2</polygon>")),
    alerts.usgs(alerts.quake()),
    alerts.gdacs(),
    alerts.jma(alerts.hypocentre(7) + alerts.coast("津波警報"), "津波警報"),
]


@given(st.sampled_from(SAMPLES), st.data(), st.text("0123456789-+.,e: \\uTZ", max_size=12))
def test_damage_is_refused_or_reported_and_never_raises(sample, data, junk):
    at = data.draw(st.integers(0, len(sample)))
    with contextlib.suppress(Refusal):
        found = read((sample[:at] + junk + sample[at + 1 :]).encode())
        assert len(found.alerts) + len(found.pointers) + len(found.problems) <= 1


FIJI = ((-15, 177), (-15, -178), (-20, -178), (-20, 177))


@pytest.mark.parametrize(
    ("other", "meets"),
    [
        (Area(circles=[Circle(latitude=-17, longitude=-179)]), True),
        (Area(circles=[Circle(latitude=-17, longitude=0)]), False),
        (Area(circles=[Circle(latitude=-17, longitude=176, km=110)]), True),
        (Area(circles=[Circle(latitude=-17, longitude=176, km=100)]), False),
        (Area(polygons=[((-10, 179), (-25, 179), (-25, 179.5), (-10, 179.5))]), True),
        (Area(polygons=[((0, 170), (0, -170), (-30, -170), (-30, 170))]), True),
        (Area(polygons=[((0, 170), (0, 175), (-30, 175))]), False),
    ],
)
def test_areas_meet_across_the_date_line(other, meets):
    assert Area(polygons=[FIJI]).meets(other) is other.meets(Area(polygons=[FIJI])) is meets
