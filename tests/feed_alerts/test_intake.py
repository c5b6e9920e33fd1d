"""From a source's poll to news, its revisions and its withdrawal."""

from datetime import timedelta

import pytest
from aiohttp import web
from aiohttp.test_utils import TestServer

from feeds import fetching
from feeds.polling import Poller
from tests.support.alerts import atom, cap, coast, gdacs, hypocentre, info, jma, quake, usgs

CAST = "person chief manager he\nperson root admin en\nperson duty oncall en"
START = "clock 2026-12-20 09:05 UTC"
LATER = "2026-12-20T09:03:00+00:00"


class Agency:
    """Serves files, with entity tags. A number in a file's place is a status to answer with."""

    def __init__(self):
        self.files = {"/one": usgs(), "/two": usgs()}
        self.answers = []

    async def serve(self, request):
        file = self.files.get(request.path, 404)
        tag = f'"{hash(file)}"'
        if isinstance(file, int):
            response = web.Response(status=file, headers={"Retry-After": "90"})
        elif file.startswith("http"):
            response = web.Response(status=302, headers={"Location": file})
        elif request.headers.get("If-None-Match") == tag:
            response = web.Response(status=304)
        else:
            response = web.Response(text=file, headers={"ETag": tag})
            response.enable_compression()
        self.answers.append((request.path, response.status))
        return response

    async def publish(self, text, source="one"):
        self.files[f"/{source}"] = text
        workspace = (await self.world.drill.core()).workspace
        self.pause = await Poller(workspace, self.session, source).poll()
        return await self.world.play("wait 0s")


@pytest.fixture
async def make_agency(make_world):
    agency, app = Agency(), web.Application()
    app.router.add_get("/{path:.*}", agency.serve)

    async def make(filters="", backlog=None):
        plan = f'feeds.two.url = "{server.make_url("/two")}"\n'
        plan += f'[feeds.one]\nurl = "{server.make_url("/one")}"\n{filters}'
        agency.world, agency.port = await make_world(CAST, plan, START), server.port
        agency.first = await agency.publish(backlog or usgs())
        await agency.publish(usgs(), "two")
        return agency

    async with TestServer(app) as server, fetching.new_session() as agency.session:
        yield make


@pytest.fixture
async def agency(make_agency):
    return await make_agency()


def news(mail):
    return mail.kind("news").to("#ops")


async def test_a_quake_becomes_unconfirmed_news_that_one_tap_confirms(agency):
    card = news(await agency.publish(usgs(quake()))).text
    for fact in ("Earthquake · Bam", "Magnitude: 6.1", "09:00", "USGS", "29.10000, 58.40000"):
        assert fact in card
    assert (await agency.world.play("chief taps Confirm")).about("INC-1")


async def test_each_reader_gets_the_alert_in_their_language_where_it_has_one(agency):
    hebrew = info(language="he-IL", headline="שיטפון", area="<areaDesc>הערבה</areaDesc>")
    mail = await agency.publish(cap("A1", info("Crue", "fr"), info(), hebrew))
    assert ("שיטפון" in mail.to("chief").text, "הערבה" in mail.to("chief").text) == (True, True)
    assert "Flood warning" in news(mail).text


async def test_the_backlog_pages_nobody_also_after_a_restart(make_agency):
    agency = await make_agency(backlog=usgs(quake(magnitude=7.8)))
    await agency.world.play("down 1m")
    assert not agency.first + await agency.publish(usgs(quake(magnitude=7.8, later=60, felt=9)))


@pytest.mark.parametrize(
    "text",
    [
        cap(status="Exercise"),
        cap(kind="Ack"),
        cap("A1", info(expires=LATER)),
        cap("A1", info(responseType="AllClear")),
        cap(kind="Cancel", refers_to=["A0"]),
        usgs(quake(magnitude=7.8, at="2026-12-18T09:00:00+00:00", later=2 * 86_400)),
        jma(hypocentre(8), status="訓練"),
    ],
)
async def test_what_is_not_real_or_is_over_reaches_nobody(agency, text):
    assert not await agency.publish(text)


NEAR = "near = { latitude = 29.1, longitude = 58.0, km = 100 }"


@pytest.mark.parametrize(
    ("filters", "text", "outcome"),
    [
        (NEAR, usgs(quake()), "news"),
        (NEAR, usgs(quake(magnitude=7)), "news"),
        (NEAR, usgs(quake(magnitude=7.1)), "page"),
        (NEAR, usgs(quake(magnitude=7.1, place=(35.7, 51.4))), None),
        (NEAR, cap(), "news"),
        (NEAR, cap("A1", info(area="<polygon>20,50 40,50 40,70 20,70 20,50</polygon>")), "news"),
        ("polygon = [[30, 34], [33, 34], [33, 36]]", usgs(quake()), None),
        ('areas = ["arava"]', cap(), "news"),
        ('areas = ["Galilee"]', cap(), None),
        ("min_magnitude = 6.2", usgs(quake()), None),
        ("min_magnitude = 6.2", cap(), "news"),
        ('min_severity = "extreme"', cap(), None),
        ('min_severity = "extreme"', usgs(quake(magnitude=7.2, alert="green")), "page"),
        ('page_severity = "severe"', cap(), "page"),
    ],
)
async def test_the_filters(make_agency, filters, text, outcome):
    mail = await (await make_agency(filters)).publish(text)
    paged = mail.kind("escalation").to("duty")
    assert ("page" if paged else "news" if news(mail) else None) == outcome


async def test_a_revision_edits_the_same_news_and_rings_only_when_it_is_worse(agency):
    await agency.publish(usgs(quake()))
    mail = await agency.publish(usgs(quake("ci9", 6.2, later=10, ids=",us1,ci9,")))
    assert (mail.new, "Magnitude: 6.2" in mail.edits.to("#ops").text) == ([], True)
    assert "revised upwards" in news(await agency.publish(usgs(quake("ci9", 6.8, later=20)))).text
    assert (await agency.publish(usgs(quake("ci9", 7.2, later=30)))).kind("escalation")
    assert not (await agency.publish(usgs(quake("ci9", 7.3, later=40)))).new
    assert await agency.world.item("NEWS-2") is None


async def test_confirmed_news_that_is_revised_above_seven_still_pages(agency):
    await agency.publish(usgs(quake()))
    await agency.world.play("chief taps Confirm")
    page = (await agency.publish(usgs(quake(magnitude=7.4, later=10)))).kind("escalation")
    assert "INC-1" in page.to("duty").text


async def test_a_cancellation_with_no_info_withdraws_the_news_through_its_update(agency):
    await agency.publish(cap())
    await agency.publish(cap("A2", info(headline="Higher"), kind="Update", refers_to=["A1"]))
    assert not await agency.publish(cap("T", kind="Cancel", status="Test", refers_to=["A2"]))
    mail = await agency.publish(cap("A3", kind="Cancel", sent=LATER, refers_to=["A2"]))
    assert "has withdrawn its alert NEWS-1" in mail.kind("retraction").to("#ops").text
    assert not await agency.publish(cap())
    assert not (await agency.world.play("wait 5h")).kind("escalation")


async def test_a_cancellation_leaves_an_incident_to_its_commander(agency):
    await agency.publish(cap())
    await agency.world.play("chief taps Confirm")
    mail = await agency.publish(cap("A2", kind="Cancel", sent=LATER, refers_to=["A1"]))
    assert "stays open" in news(mail).text
    assert await agency.world.read(lambda store: store.incidents.ongoing())


async def test_one_quake_from_two_sources_is_one_piece_of_news_and_an_aftershock_another(agency):
    await agency.publish(usgs(quake()))
    card = (await agency.publish(gdacs(), "two")).edits.to("#ops").text
    assert ("USGS, GDACS" in card, "Magnitude: 6.3" in card) == (True, True)
    mail = await agency.publish(usgs(quake(later=5, status="deleted"), quake("us2", 5.9)))
    assert [each.page.ref for each in news(mail)] == ["NEWS-2"]
    assert (await agency.world.item("NEWS-1")).state == "open"


async def test_the_japanese_index_leads_to_a_quake_its_tsunami_and_the_all_clear(agency):
    shaking = "<Intensity><Observation><MaxInt>6+</MaxInt></Observation></Intensity>"
    reports = {
        "/1_VXSE51_.xml": jma(shaking, "震度速報", minute=1),
        "/2_VXSE53_.xml": jma(hypocentre(6.9)),
        "/3_VTSE41_.xml": jma(coast("津波警報"), "津波警報・注意報・予報a", minute=3),
    }
    agency.files |= reports
    mail = await agency.publish(atom(*reports, "/4_VFVO53_.xml"))
    assert "Earthquake · 宮城県沖" in news(mail).about("NEWS-1").text
    assert "Tsunami · 宮城県" in news(mail).about("NEWS-2").text
    agency.files["/5_VTSE41_.xml"] = jma(coast("警報解除", "津波警報"), "津波警報", minute=4)
    mail = await agency.publish(atom(*reports, "/5_VTSE41_.xml"))
    assert [each.page.ref for each in mail.kind("retraction").to("#ops")] == ["NEWS-2"]
    assert sorted(path for path, _status in agency.answers if "_V" in path) == [
        *reports,
        "/5_VTSE41_.xml",
    ]


async def test_links_and_redirects_lead_only_to_the_plans_hosts(agency):
    elsewhere = f"http://localhost:{agency.port}/elsewhere"
    agency.files |= {"/elsewhere": cap("A9"), "/moved": elsewhere, "/good": cap()}
    mail = await agency.publish(atom(elsewhere, "/moved", "ftp://localhost/x", "/good"))
    assert len(news(mail)) == 1
    assert "3 entries from one could not be read" in mail.to("root").text
    assert "/elsewhere" not in dict(agency.answers)


async def test_a_link_that_fails_is_reported_once_and_tried_again(agency):
    assert "HTTP 404" in (await agency.publish(atom("/late"))).to("root").text
    assert not await agency.publish(atom("/late"))
    agency.files["/late"] = cap()
    assert news(await agency.publish(atom("/late")))


async def test_an_unchanged_source_is_not_sent_again(agency):
    await agency.publish(usgs())
    assert agency.answers[-1] == ("/one", 304)


@pytest.mark.parametrize("fault", [503, "<html>", pytest.param(" " * 11_000_000, id="huge")])
async def test_a_failing_source_is_polled_less_and_reported_once(agency, fault):
    told = [len((await agency.publish(fault)).to("root")) for _poll in range(6)]
    assert (told, agency.pause) == ([0, 0, 1, 0, 0, 0], timedelta(minutes=10))
    mail = await agency.publish(usgs(quake()))
    assert ("can be read again" in mail.to("root").text, len(news(mail))) == (True, 1)


async def test_a_drill_takes_a_file_of_alerts(make_world, tmp_path):
    world = await make_world(CAST, start=START)
    (tmp_path / "alert.xml").write_text(cap())
    assert news(await world.play("alerts alert.xml"))


async def test_a_distant_quakes_tsunami_pages_but_presumes_no_level(agency):
    mail = await agency.publish(
        jma(coast("津波注意報") + hypocentre(7.2), "津波警報・注意報・予報a")
    )
    assert mail.kind("escalation").to("duty")
    assert "E3" not in (await agency.world.play("chief taps Confirm")).to("#ops").text
