"""A page wakes a closed browser by Web Push, and without that its owner counts as unreachable."""

import pytest

from handlers.messaging import outcomes
from tests.support.standins.push import PushStandIn

URGENT = ("/issue hospitals No fuel", "/escalate HOS-1 life")


@pytest.fixture
async def service():
    async with PushStandIn() as stand_in:
        yield stand_in


@pytest.fixture
async def web(make_web, service):
    return await make_web(f'push.hosts = ["{service.host}", "*.push.apple.com"]')


async def subscribed(web, service, name="Duty", standing="oncall", language="en"):
    client = await web.join(name, standing, language)
    offer = service.subscribe((await client.get("/chat/push")).json["key"])
    assert (await client.post("/chat/push", json=offer)).status == 200
    return client


async def on_call_now(client):
    await client.says("/oncall")
    return (await client.text()).rpartition("these are paged: ")[2]


async def pages_sent(web):
    async with web.turn() as turn:
        return (await turn.store.items.get("HOS-1")).pages_sent


async def test_a_page_is_pushed_in_its_readers_language_with_its_button(web, service):
    duty, chief = await subscribed(web, service, language="he"), await web.join("Chief", "manager")
    await web.wait(minutes=10)
    await chief.says(f"/issue hospitals No fuel {'ש' * 5000}", URGENT[1])
    [push] = service.pushes
    assert push["tag"] == "HOS-1"
    assert "No fuel" in push["body"]
    assert push["button"] == {"label": "קבלה לטיפול", "command": "ack HOS-1"}
    answer = await duty.say("ack HOS-1", label="קבלה לטיפול", is_elsewhere=True)
    assert "HOS-1" in answer.json["toast"]
    await web.wait(minutes=10)
    assert len(service.pushes) == 1


async def test_a_closed_browser_counts_only_if_it_takes_pushes(web, service):
    await web.join("Closed", "oncall")
    duty, chief = await subscribed(web, service), await web.join("Chief", "manager")
    assert await on_call_now(chief) == "Closed, Duty"
    await web.wait(minutes=3)
    assert await on_call_now(chief) == "Duty"
    assert (
        "storage" in (await duty.post("/signout", allow_redirects=False)).headers["Clear-Site-Data"]
    )
    assert await on_call_now(chief) == "Chief"


async def test_closing_the_browser_loses_no_dialog_and_no_item(web):
    duty = await web.join("Duty", "oncall")
    await duty.says("/issue hospitals No fuel", "/ack HOS-1", "/lesson")
    await web.wait(minutes=5)
    async with web.turn() as turn:
        assert (await turn.store.items.get("HOS-1")).state == "acknowledged"
        assert await turn.store.drafts.everyones()


@pytest.mark.parametrize(
    ("status", "is_kept"), [(503, True), (403, True), (429, True), (410, False)]
)
async def test_only_a_subscription_that_is_gone_is_dropped(web, service, status, is_kept):
    await subscribed(web, service)
    chief = await web.join("Chief", "manager")
    await web.wait(minutes=3)
    service.statuses = [status]
    await chief.says(*URGENT)
    await web.wait(seconds=30)
    assert len(service.pushes) == is_kept
    assert ("Duty" in await on_call_now(chief)) == is_kept


async def test_nothing_is_pushed_to_somebody_who_is_hiding(web, service):
    caller, chief = await subscribed(web, service), await web.join("Chief", "manager")
    await caller.says("/sos")
    await chief.says("/ack ALM-1", "/note ALM-1 Police are coming", *URGENT)
    assert service.pushes == []


@pytest.mark.parametrize(
    "endpoint",
    [
        "https://push.example/x",
        "http://web.push.apple.com/x",
        "https://web.push.apple.com.example/x",
        "https://a.example/.push.apple.com/x",
        "https://web.push.apple.com@a.example/x",
    ],
)
async def test_only_the_push_services_own_hosts_are_taken(web, service, endpoint):
    client = await web.join("Duty", "oncall")
    answer = await client.post("/chat/push", json=service.subscribe("") | {"endpoint": endpoint})
    assert "push.hosts" in answer.json["error"]


async def test_keys_that_are_no_keys_are_refused(web, service):
    client, keys = await web.join("Duty", "oncall"), {"p256dh": "A" * 87, "auth": "A" * 22}
    answer = await client.post("/chat/push", json=service.subscribe("") | {"keys": keys})
    assert answer.status == 422


async def test_a_test_page_is_pushed_too(web, service):
    duty = await subscribed(web, service)
    await duty.says("/ring")
    await duty.say(service.pushes[0]["button"]["command"], label="It rang")
    assert "✅ Notification" in await duty.text()
    assert "⬜ Browser" in await duty.text()


async def test_a_device_that_goes_on_refusing_is_dropped_and_the_next_rung_paged(web, service):
    await subscribed(web, service)
    chief, field = await web.join("Chief", "manager"), await web.join("Field", "liaison")
    await web.wait(minutes=3)
    service.statuses = [403] * 20
    await field.says(*URGENT)
    await web.wait(seconds=140)
    assert await pages_sent(web) > 1
    assert "Duty" not in await on_call_now(chief)


async def test_an_old_device_does_not_hurry_a_page_that_another_has_taken(web, service):
    await subscribed(web, service, "Duty")
    await subscribed(web, service, "Night")
    await web.join("Chief", "manager")
    field = await web.join("Field", "liaison")
    service.statuses = [410]
    await field.says(*URGENT)
    await web.wait(seconds=10)
    assert len(service.pushes) == 1
    assert await pages_sent(web) == 1


async def test_a_fault_is_pushed_and_a_note_does_not_replace_a_page(web, service):
    await subscribed(web, service, standing="admin oncall")
    caller = await web.join("Caller", "liaison")
    await caller.says("/sos", "He has a knife")
    async with web.turn() as turn:
        await outcomes.locked_out(turn, "telegram", "Unauthorized")
    await web.wait(seconds=1)
    assert "refuses the bot's token" in service.pushes[-1]["title"]
    assert len({each["tag"] for each in service.pushes}) == len(service.pushes) == 3
