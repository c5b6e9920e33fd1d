"""The browser as a platform, and the board, over HTTP."""

from datetime import timedelta

import pytest

from domain.status.vitals import Duty
from tests.support.web import INCIDENT, next_event
from tests.support.world import plain

PNG = b"\x89PNG\r\n\x1a\n" + bytes(20)


@pytest.fixture
async def chief(web):
    return await web.join("Chief", "admin")


async def test_a_message_that_is_sent_again_acts_once(chief):
    for _attempt in range(2):
        await chief.say("/issue hospitals No fuel", id="the-same-id")
    text = await chief.text()
    assert (text.count("/issue hospitals"), "HOS-2" in text) == (1, False)


async def test_a_room_carries_the_bots_cards_and_peoples_talk_to_its_members_only(web, chief):
    field = await web.join("Field", "liaison hospitals")
    outsider = await web.join("Outsider", "liaison blood")
    assert (await field.say("Anyone?", "#hospitals")).status == 403
    await chief.say("/bind hospitals en", "#hospitals")
    await field.say("/issue hospitals No fuel")
    await field.say("The tanker is on its way", "#hospitals")
    pressed = await chief.say("ack HOS-1", "#hospitals", label="Acknowledge")
    assert "HOS-1" in pressed.json["toast"]
    room = await field.text("#hospitals")
    assert "Acknowledged by Chief" in room
    assert "The tanker is on its way" in room
    for chat in ("#hospitals", "#ops", (await field.messages())[0]["chat"]):
        assert (await outsider.get("/chat/earlier", params={"chat": chat})).status == 403


async def test_a_page_rings_and_is_counted_until_it_is_acknowledged(web, chief):
    duty = await web.join("Duty", "oncall")
    await chief.says("/issue hospitals No fuel", "/escalate HOS-1")
    async with duty.session.get("/chat/live") as stream:
        _name, news = await next_event(stream)
    assert (news["pages"], news["messages"][-1]["content"]["rings"]) == (1, True)
    await chief.say("/ack HOS-1")
    async with duty.session.get(f"/chat/live?since={news['revision']}") as stream:
        _name, later = await next_event(stream)
    assert later["pages"] == 0
    assert news["messages"][-1]["id"] in [each["id"] for each in later["messages"]]


async def test_a_photo_and_a_location_go_with_the_news(web, chief):
    field = await web.join("Field", "liaison")
    await field.says("/news", "Flood", "It has happened")
    await field.say("", location={"latitude": 29.1, "longitude": 58.36})
    upload = (await field.post("/chat/files?name=scene.png", data=PNG)).json["id"]
    await field.say("", file=upload)
    await field.says("/send", "/send")
    assert "29.10000, 58.36000" in await chief.text()
    [copy] = filter(None, (each["content"]["file"] for each in await chief.messages()))
    photo = await chief.get(f"/chat/files/{copy['id']}")
    assert (photo.body, photo.headers["Content-Type"]) == (PNG, "image/png")
    assert (await field.get(f"/chat/files/{copy['id']}")).status == 403
    assert (await chief.say("", file=upload)).status == 404


async def test_an_upload_is_never_served_as_a_page(chief):
    upload = await chief.post("/chat/files?name=a%22%0d.png", data=b"<svg onload=alert(1)>")
    headers = (await chief.get(f"/chat/files/{upload.json['id']}")).headers
    assert headers["Content-Type"] == "application/octet-stream"
    assert headers["Content-Disposition"] == "attachment; filename*=UTF-8''a%22.png"
    assert (await chief.post("/chat/files", data=bytes(1_000_000))).status == 200


async def test_an_admin_imports_the_roster_from_the_browser(chief):
    upload = await chief.post(
        "/chat/files?name=staff.csv", data=b"First name,Mobile\nNurse,0501234567"
    )
    await chief.say("", file=upload.json["id"])
    await chief.says("Import", "/people")
    assert "P-2 · Nurse" in await chief.text()


async def test_the_board_counts_down_and_puts_what_is_paging_on_top(web, chief):
    await chief.says("/issue hospitals No fuel")
    await web.wait(hours=2)
    await chief.says("/issue blood No plasma")
    await web.wait(hours=2, minutes=5)
    board = (await chief.get("/")).text
    assert board.index("Paging since 13:00") < board.index("1 hour 55 minutes left")


async def test_the_board_streams_only_the_regions_that_have_changed(chief):
    async with chief.session.get("/?live") as stream:
        assert {"paging", "incidents", "items", "panels"} <= set((await next_event(stream))[1])
        await chief.say("/issue hospitals No fuel")
        _name, changed = await next_event(stream)
    assert "No fuel" in plain(changed["items"])
    assert "incidents" not in changed


async def test_an_incidents_page_has_its_chart_timeline_and_reports(web, chief):
    await chief.says(*INCIDENT, "/assess INC-1 dead 12", "/send", "/send")
    await web.wait(minutes=30)
    await chief.says("/assess INC-1 dead 20", "Bam", "/send", "/send", "/sitrep INC-1")
    approve = (await chief.messages())[-1]["content"]["keys"][0]
    await chief.say(approve["command"], label=approve["label"])
    page = (await chief.get("/incidents/INC-1")).text
    for shown in ("09:00: 12", "09:30: 20", "News received", "SITREP 1"):
        assert shown in page
    link = page.split('href="/reports/')[1].split("?")[0]
    assert 'lang="ja"' in (await chief.get(f"/reports/{link}?lang=ja")).text


async def test_the_board_names_a_platform_that_is_failing_and_reports_that_are_late(make_web):
    web = await make_web('bodies.north = { name = "North", reports = ["hospital"] }')
    chief = await web.join("Chief", "admin")
    web.core.workspace.vitals.pulse("telegram", Duty.RECEIVING).fail(web.clock.now)
    await web.wait(hours=10, minutes=5)
    board = (await chief.get("/")).text
    assert "Failing since Sun 20 Dec, 09:00" in board
    assert "due 19:00 (1): North" in board


async def test_an_open_chat_hears_of_a_room_that_has_just_been_opened(web, chief):
    duty = await web.join("Duty", "oncall")
    async with duty.session.get("/chat/live") as stream:
        _name, before = await next_event(stream)
        await chief.say("/bind ops en", "#ops")
        _name, after = await next_event(stream)
    assert after["view"] != before["view"]


@pytest.mark.parametrize(
    ("waited_ms", "hours"), [(10 * 3_600_000, 10), (-5_000_000, 0), (10**30, 0), (900, 0)]
)
async def test_a_queued_message_keeps_its_time_within_reason(web, waited_ms, hours):
    chief = await web.join("Chief", "manager")
    await chief.say("/issue hospitals No fuel", waited_ms=waited_ms)
    async with web.turn() as turn:
        assert turn.now - (await turn.store.items.get("HOS-1")).logged_at == timedelta(hours=hours)


@pytest.mark.parametrize(
    ("asked", "status", "part"),
    [("bytes=0-1", 206, b"Og"), ("bytes=-2", 206, b"ce"), ("bytes=99-", 200, b"OggS voice")],
)
async def test_a_recording_is_served_in_the_parts_that_a_player_asks_for(web, asked, status, part):
    chief = await web.join("Chief", "manager")
    file = (await chief.post("/chat/files?name=voice.ogg", data=b"OggS voice")).json["id"]
    answer = await chief.get(f"/chat/files/{file}", headers={"Range": asked})
    assert (answer.status, answer.body) == (status, part)
    assert answer.headers["Content-Type"] == "audio/ogg"
