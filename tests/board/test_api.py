"""The HTTP API and the webhooks."""

import json

import pytest
from aiohttp import web as http
from aiohttp.test_utils import TestServer
from openapi_spec_validator import validate
from standardwebhooks import Webhook

from tests.support.web import INCIDENT, SECRET

API = "/api/v1"
NORTH = 'bodies.north = { name = "North", reports = ["hospital"] }'


async def test_the_description_is_valid_and_names_every_route(web):
    described = (await (await web.client()).get(f"{API}/openapi.json")).json
    validate(described)
    stranger = await web.client()
    for path, operations in described["paths"].items():
        for method in operations:
            assert (await stranger.request(method, path.replace("{ref}", "X-1"))).status == 401


async def test_a_key_does_what_its_scopes_allow_until_it_is_revoked(web):
    reader = await web.key("read")
    assert (await reader.get(f"{API}/items")).json == {"items": [], "next": None}
    assert (await reader.post(f"{API}/items", json={"text": "No fuel"})).status == 403
    await (await web.join("Chief", "admin")).say("/keys revoke KEY-1")
    assert (await reader.get(f"{API}/items")).status == 401


async def test_a_repeated_call_acts_once_and_its_key_cannot_serve_another(web):
    client, headers = await web.key("items,read"), {"Idempotency-Key": "call-1"}
    item = {"desk": "hospitals", "text": "No fuel"}
    answers = [await client.post(f"{API}/items", headers, json=item) for _call in range(2)]
    assert [(each.status, each.json) for each in answers] == [(201, {"ref": "HOS-1"})] * 2
    assert (await client.post(f"{API}/items", headers, json={"text": "Other"})).status == 422
    assert len((await client.get(f"{API}/items")).json["items"]) == 1


async def test_items_come_in_pages_and_an_urgent_one_pages_at_once(web):
    client, duty = await web.key("items,read"), await web.join("Duty", "oncall")
    for urgency in (None, None, "life"):
        await client.post(f"{API}/items", json={"text": "No fuel", "urgency": urgency})
    assert "OPS-3 needs you now" in await duty.text()
    first = (await client.get(f"{API}/items?limit=2")).json
    rest = (await client.get(f"{API}/items?limit=2&before={first['next']}")).json
    assert [each["ref"] for each in first["items"] + rest["items"]] == ["OPS-3", "OPS-2", "OPS-1"]
    assert (await client.get(f"{API}/items/ops-3")).json["state"] == "escalated"


async def test_posted_news_waits_for_a_person_and_its_incident_can_be_read(web):
    client, chief = await web.key("news,read"), await web.join("Chief", "admin")
    news = {"hazard": "earthquake", "place": "Bam", "magnitude": 6.6}
    assert (await client.post(f"{API}/news", json=news)).json == {"ref": "NEWS-1"}
    assert "Sent by: Dispatch" in await chief.text()
    await chief.says("/confirm NEWS-1 eoc", "/assess INC-1 dead about 120", "/send", "/send")
    [incident] = (await client.get(f"{API}/incidents?lang=fa")).json["incidents"]
    assert (incident["level"], incident["declared_level"]) == ("E2", None)
    assert incident["title"] == "زلزله؛ Bam"
    assert (incident["figures"]["deaths"]["about"], incident["figures"]["injured"]) == (True, None)


async def test_posted_news_is_read_for_what_its_fields_leave_out(web):
    client, chief = await web.key("news"), await web.join("Chief", "admin")
    await client.post(f"{API}/news", json={"details": "Flood in Bam: 14 dead, many hurt"})
    assert "Flood · Bam" in await chief.text()
    assert "Dead or missing: 14" in await chief.text()
    assert "Injured" not in await chief.text()
    refused = await client.post(f"{API}/news", json={"details": "14 dead"})
    assert "hazard is missing" in refused.json["error"]


async def test_a_report_reaches_the_picture_where_a_missing_one_is_not_zero(make_web):
    web = await make_web(f'{NORTH}\nbodies.south = {{ reports = ["hospital"] }}')
    client = await web.key("reports,read")
    answers = {"occupied": 90, "beds": "۱۰۰", "severe": None, "limits": "No power"}
    report = {"form": "hospital", "body": "north", "answers": answers}
    assert (await client.post(f"{API}/reports", json=report)).json == {"ref": "HOS-1"}
    picture = (await client.get(f"{API}/picture")).json
    assert (picture["occupancy_percent"], picture["totals"]["severe"]) == (90, None)
    assert picture["totals"]["beds"]["at_least"]
    assert [each["stale"] for each in picture["reports"]] == [False, True]


@pytest.mark.parametrize(
    ("path", "body", "cause"),
    [
        ("items", "{", "JSON"),
        ("items", {"text": " "}, "text"),
        ("items", {"text": 5}, "text"),
        ("items", {"text": "x", "desk": None}, "desk"),
        ("news", {"hazard": "flood", "place": ["Bam"]}, "place"),
        ("reports", {"form": "hospital", "body": "north", "answers": {"beds": 1.5}}, "beds"),
        ("items", {"text": "x", "desk": "water"}, "water"),
        ("items", {"text": "x", "urgent": True}, "urgent"),
        ("news", {"hazard": "flood", "time": "2026-12-20T08:00"}, "time"),
        ("news", {"hazard": "flood", "time": "9999-12-31T23:00:00-12:00"}, "time"),
        ("news", {"hazard": "flood", "magnitude": "NaN"}, "magnitude"),
        ("news", {"hazard": "flood", "location": {"latitude": 95, "longitude": 0}}, "latitude"),
        ("reports", {"form": "hospital", "body": "south", "answers": {"beds": 1}}, "south"),
        ("reports", {"form": "hospital", "body": "north", "answers": {"bed": 1}}, "bed"),
        ("reports", {"form": "hospital", "body": "north", "answers": {"beds": -1}}, "answers.beds"),
        ("reports", {"form": "hospital", "body": "north", "answers": {"beds": "1.200"}}, "1.200"),
    ],
)
async def test_a_wrong_request_names_its_cause_and_stores_nothing(make_web, path, body, cause):
    web = await make_web(NORTH)
    client = await web.key("items,news,reports,read")
    answer = await client.post(f"{API}/{path}", data=body if body == "{" else json.dumps(body))
    assert (answer.status, cause in answer.json["error"]) == (422, True)
    assert (await client.get(f"{API}/items")).json["items"] == []


def hook_receiver(handle):
    app = http.Application()
    app.router.add_post("/hook", handle)
    return TestServer(app)


async def test_webhooks_are_signed_ordered_and_tried_again(make_web):
    received, statuses = [], [500]

    async def receive(request):
        received.append((await request.text(), dict(request.headers)))
        return http.Response(status=statuses.pop() if statuses else 204)

    async with hook_receiver(receive) as receiver:
        events = '["item.logged", "incident.opened"]'
        url = receiver.make_url("/hook")
        web = await make_web(f'webhooks.city = {{ url = "{url}", events = {events} }}')
        await (await web.join("Chief", "admin")).says(*INCIDENT)
        await web.wait(seconds=2)
    told = [(json.loads(body)["type"], json.loads(body)["data"]["ref"]) for body, _each in received]
    assert told[:3] == [("item.logged", "NEWS-1")] * 2 + [("incident.opened", "INC-1")]
    assert received[0][1]["webhook-id"] == received[1][1]["webhook-id"]
    for body, headers in received:
        sent_at = web.clock.now.fromtimestamp(
            int(headers["webhook-timestamp"]), web.clock.now.tzinfo
        )
        assert headers["webhook-signature"] == Webhook(SECRET).sign(
            headers["webhook-id"], sent_at, body
        )


async def test_a_receiver_that_refuses_the_signature_is_named_to_the_admins(make_web):
    async def refuse(request):
        return http.Response(status=401)

    async with hook_receiver(refuse) as receiver:
        web = await make_web(f'webhooks.city.url = "{receiver.make_url("/hook")}"')
        admin = await web.join("Chief", "admin")
        await admin.says("/issue hospitals No fuel")
        await web.wait(seconds=2)
        told = await admin.text()
    assert "(city: HTTP 401). Check its address and OPSROOM_WEBHOOK_SECRET." in told


async def test_webhooks_tell_of_a_note_a_move_and_a_new_urgency(make_web):
    received = []

    async def receive(request):
        received.append((await request.json())["type"])
        return http.Response(status=204)

    async with hook_receiver(receive) as receiver:
        web = await make_web(f'webhooks.city.url = "{receiver.make_url("/hook")}"')
        chief = await web.join("Chief", "admin")
        await chief.says("/issue blood No bags", "/note BLD-1 Two left", "/move BLD-1 logistics")
        await chief.says("/escalate BLD-1 impaired", "/escalate BLD-1 life")
    told = ["logged", "noted", "moved", "escalated", "worsened"]
    assert received == [f"item.{each}" for each in told]
