"""An alert is graded by one's own areas, and a cancelled bulletin takes only itself away."""

import json
from pathlib import Path

import pytest

from domain.feed_alerts import japan
from domain.feed_alerts.area_names import is_named_in
from domain.plan.parsing import parse_plan
from domain.text import Language
from feeds import reading
from handlers.feed_alerts import own_areas
from locales import gazetteer
from locales.writer import Writer
from tests.support import alerts
from tests.support.alerts import cap, coasts, gdacs, hypocentre, info, jma, shaking

NONE, FORECAST, ADVISORY = "津波なし", "津波予報（若干の海面変動）", "津波注意報"
WARNING, MAJOR, LIFTED = "津波警報", "大津波警報：発表", "津波注意報解除"
REVISION = "顕著な地震の震源要素更新のお知らせ"


@pytest.fixture
async def watching(make_world):
    async def make(*areas, more='page_severity = "severe"'):
        plan = f"[feeds.posted]\nareas = {json.dumps(areas)}\n{more}"
        cast = "person chief manager en\nperson duty oncall en"
        world = await make_world(cast, plan, "clock 2026-12-20 09:09 UTC")

        async def take(text):
            Path("alert.xml").write_text(text)  # noqa: ASYNC240
            return await world.play("alerts alert.xml")

        world.take = take
        return world

    return make


def tsunami(*items, minute=2, title="津波警報・注意報・予報a", **more):
    return jma(coasts(*items), title, minute=minute, **more)


@pytest.mark.parametrize(
    ("entry", "name", "matches"),
    [
        ("Iran", "Tirana, Albania", False),
        ("Iran", "Bulgaria, Iraq, Iran, Turkey", True),
        ("iran", "Iran-Iraq border region", True),
        ("ایران", "southern Iran", True),
        ("Türkiye", "central Turkey", True),
        ("Niger", "Nigeria", False),
        ("Sudan", "South Sudan", False),
        ("Sudan", "South Sudan, Sudan", True),
        ("Guinea", "Papua New Guinea", False),
        ("Mexico", "5 km N of Taos, New Mexico", False),
        ("ערבה", "שיטפונות בערבה", True),
        ("京都", "東京都23区", False),
        ("Miyagi", "宮城県北部", True),
        ("仙台市", "宮城県仙台市", True),
        ("島県", "広島県", False),
        ("22", "220", False),
    ],
)
def test_an_area_matches_a_whole_name(entry, name, matches):
    assert is_named_in(entry, name) is matches


def test_every_coast_in_the_agencys_own_reports_has_a_prefecture(outside_data):
    reports = [reading.read(each.read_bytes()) for each in outside_data.glob("feeds/*VTSE41*")]
    grades = [grade for each in reports for grade in each.alerts[0].grades]
    assert len({each.name for each in grades}) > 50
    for grade in grades:
        named = [each for each in japan.PREFECTURES if grade.name.startswith(each)]
        assert grade.also[1:], grade.name
        assert named in ([], list(grade.also[1:])), grade.name


@pytest.mark.parametrize(
    ("area", "coast", "code"),
    [
        ("沖縄県", "宮古島・八重山地方", 802),
        ("神奈川県", "東京湾内湾", 312),
        ("Saga", "有明・八代海", 712),
    ],
)
async def test_a_prefecture_gets_its_own_coasts_at_their_own_grade(watching, area, coast, code):
    world = await watching(area)
    mail = await world.take(tsunami(("岩手県", 210, MAJOR, NONE), (coast, code, ADVISORY, NONE)))
    assert f"{coast}: moderate · 津波注意報" in mail.to("chief").text
    assert ("岩手" in mail.text, mail.kind("escalation")) == (False, [])


async def test_with_no_areas_it_says_which_has_which_grade(watching):
    mail = await (await watching()).take(jma(shaking(静岡="6-", 長野="2", 宮城="2")))
    assert "静岡県: extreme · 震度6弱\n長野県, 宮城県: minor · 震度2" in mail.text


@pytest.mark.parametrize(
    ("area", "magnitude", "outcome"),
    [
        ("長野県", 6.5, "news"),
        ("長野県", 7.2, "news"),
        ("静岡県", 6.5, "page"),
        ("静岡市", 6.5, "page"),
        ("宮城県", 6.5, "news"),  # it is off their coast
        ("宮城県", 7.2, "page"),
        ("京都府", 7.2, None),
    ],
)
async def test_a_quake_pages_by_ones_own_shaking(watching, area, magnitude, outcome):
    mail = await (await watching(area)).take(
        jma(hypocentre(magnitude) + shaking(静岡="6-", 長野="2"))
    )
    assert ("page" if mail.kind("escalation") else "news" if mail else None) == outcome


async def test_a_town_whose_meter_is_silent_counts_as_shaken_hard(watching):
    town = "<Name>長野市</Name><Condition>震度５弱以上未入電</Condition>"
    report = shaking(長野="3").replace("<Name>長野市</Name><MaxInt>3</MaxInt>", town)
    mail = await (await watching("長野県")).take(jma(report))
    assert "長野市: severe · 震度５弱以上未入電" in mail.kind("escalation").text


async def test_a_rise_on_ones_own_coast_pages_again_and_one_elsewhere_does_not(watching):
    world, far, own = await watching("茨城県"), ("岩手県", 210), ("茨城県", 300)
    await world.take(tsunami((*far, WARNING, NONE), (*own, WARNING, NONE)))
    await world.play("duty: /ack NEWS-1")
    elsewhere = tsunami((*far, MAJOR, WARNING), (*own, WARNING, WARNING), minute=3)
    assert not (await world.take(elsewhere)).ringing
    mail = await world.take(tsunami((*far, MAJOR, MAJOR), (*own, MAJOR, WARNING), minute=4))
    assert "茨城県: extreme" in mail.ringing.kind("escalation").to("duty").text


async def test_a_second_coast_of_ones_own_rings_though_the_worst_stays(watching):
    world, outer, bay = (
        await watching("千葉県", more=""),
        ("千葉県九十九里・外房", 310),
        ("東京湾内湾", 312),
    )
    await world.take(tsunami((*outer, MAJOR, NONE), (*bay, ADVISORY, NONE)))
    mail = await world.take(tsunami((*outer, MAJOR, MAJOR), (*bay, WARNING, ADVISORY), minute=3))
    assert "東京湾内湾: severe" in mail.ringing.to("chief").text


async def test_ones_own_all_clear_ends_it_while_others_are_still_warned(watching):
    world, far, own = await watching("茨城県"), ("岩手県", 210, MAJOR, MAJOR), ("茨城県", 300)
    await world.take(tsunami(far, (*own, ADVISORY, NONE)))
    assert (await world.take(tsunami(far, (*own, LIFTED, ADVISORY), minute=3))).kind("retraction")
    assert not await world.take(tsunami(far, (*own, FORECAST, FORECAST), minute=4))
    assert not await world.take(tsunami(far, minute=5))
    assert (await world.take(tsunami(far, (*own, WARNING, NONE), minute=6))).about("NEWS-2")


async def test_a_cancelled_bulletin_takes_only_its_own_figures_away(watching):
    world = await watching("静岡県", more="")
    await world.take(jma(hypocentre(6.5) + shaking(静岡="6-")))
    revised = await world.take(jma(hypocentre(6.9), REVISION, minute=3))
    assert "静岡県: extreme" in revised.text
    mail = await world.take(jma("", REVISION, kind="取消", minute=4))
    assert ("Magnitude: 6.5" in mail.edits.text, mail.new) == (True, [])
    assert not await world.take(jma(hypocentre(6.9), REVISION, minute=3))
    assert (await world.take(jma("", kind="取消", minute=5))).kind("retraction")


async def test_a_distant_eruption_is_no_earthquake_and_keeps_its_times_of_arrival(watching):
    comment = "マナム火山で大規模な噴火が発生しました。" + "。" * 1300 + "沖縄県地方 ２２時００分頃"
    body = hypocentre("NaN").replace("宮城県沖", "ニューギニア付近")
    body += f"<Comments><FreeFormComment>{comment}遠地地震</FreeFormComment></Comments>"
    text = (await (await watching("沖縄県")).take(jma(body))).to("chief").text
    assert ("Earthquake" in text, "海外の大規模噴火" in text, "２２時００分頃" in text) == (
        False,
        True,
        True,
    )


async def test_a_cap_alert_is_graded_by_ones_own_area_too(watching):
    own = info(area="<areaDesc>Galilee</areaDesc>", severity="Minor")
    mail = await (await watching("Galilee")).take(cap("A1", info(severity="Extreme"), own))
    assert ("Galilee: minor" in mail.text, mail.kind("escalation")) == (True, [])


@pytest.mark.parametrize("has_towns", [True, False])
@pytest.mark.parametrize(
    ("point", "country", "pages"),
    [
        ("-56.0 -27.0", "", False),
        ("-56.0 -27.0", "South Of The Ridge", False),
        ("24.6 59.5", "", True),
        ("24.6 59.5", "Off The Coast", True),
        ("24.6 59.5", "Oman", False),
    ],
)
async def test_a_quake_in_no_country_is_placed_by_its_coordinates(
    watching, monkeypatch, has_towns, point, country, pages
):
    if not has_towns:
        monkeypatch.setattr(gazetteer, "towns", lambda _countries: ())
    mail = await (await watching("Iran")).take(gdacs(7.5, point, country))
    assert bool(mail.kind("escalation")) is pages


async def test_a_duplicate_that_its_source_revises_upwards_raises_the_incident(watching):
    world = await watching(more="")
    await world.take(alerts.usgs(alerts.quake(magnitude=6.1)))
    await world.take(alerts.usgs(alerts.quake("us2", magnitude=6.0)))
    await world.play("chief: /confirm NEWS-1 eoc\nchief: /duplicate NEWS-2 INC-1")
    mail = await world.take(alerts.usgs(alerts.quake("us2", magnitude=7.4, later=60)))
    assert "E3" in mail.kind("classification").to("chief").text


@pytest.mark.parametrize(
    ("url", "entry", "said"),
    [
        ("https://www.data.jma.go.jp/a", "Miyaggi", "Did you mean Miyagi?"),
        ("https://www.data.jma.go.jp/a", "Tohoku", "never names “Tohoku”"),
        ("https://example.org/a", "宮成県", "Did you mean 宮城県?"),
        ("https://www.gdacs.org/a", "Kerman", "never names “Kerman”"),
        ("https://www.gdacs.org/a", "Irann", "Did you mean Iran?"),
        *(
            ("https://www.data.jma.go.jp/a", each, "")
            for each in ("宮城", "仙台市", "802", "Okinawa")
        ),
        *(("https://www.gdacs.org/a", each, "") for each in ("ישראל", "IRN")),
    ],
)
def test_an_area_that_can_never_match_is_pointed_out(url, entry, said):
    lines = own_areas.never_matched(
        parse_plan(f'feeds.a = {{ url = "{url}", areas = ["{entry}"] }}')
    )
    text = " ".join(map(Writer(Language.ENGLISH, isolate=False).text, lines))
    assert said in text if said else not text


async def test_an_index_says_why_nothing_came_of_it(watching):
    mail = await (await watching()).take(alerts.atom("/1_VXSE53_.xml", "/2_VFVO53_.xml"))
    assert "only a link to a report: 2, of which 1 are" in mail.to("chief").text
