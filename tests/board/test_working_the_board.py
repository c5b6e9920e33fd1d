"""The board's pages over HTTP: their order, their filters, their files and their maps."""

import re

import pytest

from locales import gazetteer
from tests.support.web import INCIDENT, PAGE

JPEG = b"\xff\xd8\xff a photo"
MAPPED = """
map = { countries = ["IR"] }
[bodies.north]
name = "North"
reports = ["hospital"]
location = { latitude = 29, longitude = 58 }
"""


def refs(page):
    return re.findall(r'<th scope="row"><a href="/items/([\w-]+)', page.text)


def region(page, name):
    return re.search(
        rf'<section id="{name}">(.*?)</section>\s*(<section id|</div>|<form)', page.text, re.S
    )[1]


@pytest.fixture
async def chief(web):
    return await web.join("Chief", "manager oncall")


async def test_an_acknowledged_urgent_item_leads_with_its_reason_holder_and_next_page(web, chief):
    await chief.says(*["/issue hospitals Routine"] * 41)
    await web.wait(minutes=1)
    await chief.says("/issue blood No bags", "/escalate BLD-1 life", "/ack BLD-1 15m")

    page = await chief.get("/")

    assert refs(page)[0] == "BLD-1"
    row = re.search(r"/items/BLD-1[^>]*>BLD-1</a></th>(.*?)</tr>", page.text, re.S)[1]
    assert all(each in row for each in ("Life in danger now", "Chief", "09:16", "15 minutes left"))
    assert "Not shown here: <span>2</span>" in page.text


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("", ["BLD-1", "HOS-1", "HOS-3"]),
        ("desk=hospitals", ["HOS-1", "HOS-3"]),
        ("incident=INC-1&desk=hospitals", ["HOS-3"]),
        ("state=escalated", ["BLD-1"]),
        ("state=resolved", ["HOS-2", "NEWS-1"]),
        ("state=any&q=FUEL", ["HOS-1", "HOS-2"]),
        ("q=%25", ["BLD-1", "HOS-1", "HOS-3"]),
        ("desk=%00%27&state=x&incident=%ED%A0%80&zoom=x", []),
    ],
)
async def test_the_list_is_filtered_and_searched(web, chief, query, expected):
    await chief.says("/issue hospitals No fuel", *INCIDENT, "/announce INC-1 no")
    await web.wait(minutes=1)
    await chief.says("/issue hospitals More fuel", "/resolve HOS-2", "/issue hospitals Water")
    await chief.says("/issue blood Bags", "/escalate BLD-1")

    assert refs(await chief.get(f"/items?{query}")) == expected


async def test_an_items_page_has_its_notes_and_files_for_those_who_see_it(web, chief):
    nurse = await web.join("Nurse", "participant hospitals")
    clerk = await web.join("Clerk", "participant media")
    photo = (await nurse.post("/chat/files?name=tank.jpg", data=JPEG)).json["id"]
    await nurse.say("/issue hospitals No fuel", file=photo)
    await chief.says("/note HOS-1 A tanker is coming")

    page = await nurse.get("/items/HOS-1")
    shown = await chief.get(re.search(r'<img src="(/files/\d+)"', page.text)[1])

    assert "A tanker is coming" in page.text
    assert (shown.body, shown.headers["Content-Type"]) == (JPEG, "image/jpeg")
    assert "move HOS-1" not in page.text
    assert 'data-command="move HOS-1"' in (await chief.get("/items/HOS-1")).text
    for path in ("/items/HOS-1", "/files/1"):
        assert (await clerk.get(path)).status == 403
    assert "fuel" not in (await clerk.get("/items?state=any&desk=hospitals")).text


async def test_a_file_that_cannot_be_fetched_says_where_it_is(web, chief):
    photo = (await chief.post("/chat/files?name=tank.jpg", data=JPEG)).json["id"]
    await chief.say("/issue hospitals No fuel", file=photo)
    async with web.turn() as turn:
        await turn.store.sql.run("DELETE FROM chat_files")

    assert (
        "Its sender has it on Browser: tank.jpg" in (await chief.get("/files/1", headers=PAGE)).text
    )


async def test_an_incidents_page_has_its_work_and_hides_the_record_from_a_participant(web, chief):
    clerk = await web.join("Clerk", "participant media")
    await chief.says(*INCIDENT, "/assess dead 40", "/send", "/send", "/action Sent two boats")

    page, theirs = await chief.get("/incidents/INC-1"), await clerk.get("/incidents/INC-1")

    work = ("declare INC-1 E1", "step INC-1 5 done", "Sent two boats", "end INC-1")
    assert all(each in page.text for each in (*work, "Back to the board"))
    assert not any(each in theirs.text for each in work)


async def test_the_map_shows_each_reader_what_they_may_see(make_web):
    web = await make_web(MAPPED)
    chief, clerk = await web.join("Chief", "manager"), await web.join("Clerk", "participant")
    caller = await web.join("Caller", "participant")
    await chief.says(*INCIDENT, "/incident INC-1 at 29.1 58.36")
    await chief.says(
        "/report hospital north 402; 420; 1; 0; 0; 1; 133; 40; 70; 160; 270; none; none; none",
        "/send",
    )
    await caller.says("/sos")
    await caller.say("", location={"latitude": 29.2, "longitude": 58.2})

    whole, theirs = region(await chief.get("/"), "map"), region(await clerk.get("/"), "map")

    assert all(each in whole for each in ("INC-1", "ALM-1", "North · 96%", ">Bam<", " km<"))
    assert [each in theirs for each in ("INC-1", "ALM-1", "North")] == [True, False, False]


async def test_the_plans_tile_server_is_let_in_and_credited(make_web):
    web = await make_web('map = { tiles = "http://127.0.0.1:9/{z}/{x}/{y}.png", credit = "© Us" }')
    chief = await web.join("Chief", "manager")
    await chief.says(*INCIDENT, "/incident INC-1 at 29.1 58.36")

    page = await chief.get("/")

    assert "img-src 'self' http://127.0.0.1:9;" in page.headers["Content-Security-Policy"]
    assert 'href="http://127.0.0.1:9/9/339/212.png"' in page.text
    assert "© Us" in page.text


async def test_without_the_extra_the_map_says_how_to_add_it(make_web, monkeypatch):
    monkeypatch.setattr(gazetteer, "find_spec", lambda _name: None)
    monkeypatch.setattr(gazetteer, "towns", gazetteer.towns.__wrapped__)
    web = await make_web(MAPPED)
    chief = await web.join("Chief", "manager")
    await chief.says(*INCIDENT, "/incident INC-1 at 29.1 58.36")

    drawn = region(await chief.get("/"), "map")

    assert all(each in drawn for each in ("INC-1", " km<", "pip install"))
    assert ">Bam<" not in drawn
