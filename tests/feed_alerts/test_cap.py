"""CAP over HTTP, in and out."""

import base64

import pytest
from lxml import etree

from feeds.reading import read
from tests.support.alerts import cap
from tests.support.web import INCIDENT

API = "/api/v1"
NAMES = {"a": "http://www.w3.org/2005/Atom", "c": "urn:oasis:names:tc:emergency:cap:1.2"}
AWKWARD = ("/news", "Earthquake", "It has happened", "<Bam> & \x0b ערבה", "now", "6.4")


@pytest.fixture
async def chief(web):
    return await web.join("Chief", "admin oncall")


async def messages(web):
    """Oldest first, each fetched by its link in the feed."""
    client = await web.key("cap")
    feed = etree.fromstring((await client.get(f"{API}/cap")).body)
    links = feed.xpath("a:entry/a:link/@href", namespaces=NAMES)
    return [etree.fromstring((await client.get(each)).body) for each in reversed(links)]


def values(message, path):
    return message.xpath(f"{path}/text()", namespaces=NAMES)


async def test_a_posted_alert_becomes_news_once(web, chief):
    client = await web.key("alerts")
    answers = [(await client.post(f"{API}/alerts", data=cap())).json for _time in range(2)]
    assert [each["alerts"][0]["outcome"] for each in answers] == ["raised", "seen"]
    assert "Flood · Arava" in await chief.text()
    assert (await client.post(f"{API}/alerts", data=cap(status=""))).status == 422
    assert (await (await web.key("news")).post(f"{API}/alerts", data=cap())).status == 403


async def test_an_incident_goes_out_once_declared_with_updates_and_a_cancel(web, chief):
    await chief.says(*INCIDENT, "/assess INC-1 dead 12", "/send", "/send")
    assert await messages(web) == []
    await chief.says("/declare INC-1 E1", "/assess INC-1 dead 120", "Bam", "/send", "/send")
    await web.wait(minutes=1)
    await chief.says("/declare INC-1 E2", "/retract INC-1 yes")
    first, second, last = found = await messages(web)
    assert [values(each, "c:msgType")[0] for each in found] == ["Alert", "Update", "Cancel"]
    assert values(second, "c:info/c:language") == ["en", "he", "fa", "ja"]
    assert values(second, "c:info/c:severity") == ["Severe"] * 4
    parts = ("c:sender", "c:identifier", "c:sent")
    earlier = [",".join(values(each, part)[0] for part in parts) for each in (first, second)]
    assert values(last, "c:references") == [" ".join(earlier)]


async def test_every_message_is_valid_against_the_schema(web, chief, outside_data):
    schema = etree.XMLSchema(file=str(outside_data / "cap" / "CAP-v1.2.xsd"))
    await web.join("Duty", "oncall")
    await chief.says(*AWKWARD)
    await chief.say("", location={"latitude": 29.1, "longitude": 58.36})
    await chief.says("/send", "/send", "/confirm NEWS-1 eoc", "/announce INC-1 yes")
    await chief.says("/assess INC-1 dead 12", "/send", "/send", "/declare INC-1 E1", "/end INC-1")
    await chief.say("Approve and end")
    found = await messages(web)
    assert [values(each, "c:msgType")[0] for each in found] == ["Alert", "Update", "Cancel"]
    for message in found:
        schema.assertValid(message)


async def test_a_feed_reader_gives_its_key_as_a_password_and_we_can_read_our_own_feed(web, chief):
    await chief.says(*INCIDENT, "/assess INC-1 dead 12", "/send", "/send", "/declare INC-1 E1")
    key = (await web.key("cap")).session.headers["Authorization"].split()[1]
    basic = {"Authorization": f"Basic {base64.b64encode(f'any:{key}'.encode()).decode()}"}
    feed = await (await web.client()).get(f"{API}/cap", headers=basic)
    [alert] = read(feed.body).alerts
    assert (alert.hazard, alert.severity, len(alert.wordings)) == ("flood", "moderate", 4)
