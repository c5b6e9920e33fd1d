"""Who gets in through the browser, and what keeps others out."""

import pytest

from board.guard import POLICY
from tests.support.web import INCIDENT, PAGE, next_event


@pytest.fixture
async def chief(web):
    return await web.join("Chief", "admin")


@pytest.mark.parametrize(
    "path", ["/", "/items", "/chat", "/chat/live", "/incidents/INC-1", "/reports/REP-1"]
)
async def test_a_stranger_is_sent_to_sign_in_and_learns_nothing(web, path):
    stranger = await web.client()
    assert (await stranger.get(path)).status == 401
    page = await stranger.get(path, headers=PAGE)
    assert page.path == "/signin"
    assert page.headers["Content-Security-Policy"] == POLICY


async def test_a_preview_does_not_use_a_link_up_and_a_sign_in_does(web, chief):
    await chief.say("/web")
    link = await chief.last_link()
    preview, phone, thief = [await web.client() for _each in range(3)]
    assert "Chief" not in (await preview.get(link)).text
    assert (await preview.get("/")).status == 401
    assert (await phone.sign_in(link)).path == "/chat"
    assert (await thief.sign_in(link)).status == 422
    await phone.say("/issue hospitals From the phone")
    assert "From the phone" in await chief.text()


@pytest.mark.sqlite_only
async def test_a_link_expires_and_never_reaches_the_disk(web, chief):
    await chief.say("/web")
    link = await chief.last_link()
    stored = b"".join(each.read_bytes() for each in web.database.parent.glob("web.db*"))
    assert link.rpartition("/")[2].encode() not in stored
    await web.wait(minutes=15)
    assert (await (await web.client()).sign_in(link)).status == 422
    assert link not in await chief.text()


async def test_an_invitations_code_can_be_typed_and_a_newcomer_must_give_a_name(web):
    link, client = await web.invitation("liaison"), await web.client()
    page = await client.post("/signin", data={"code": f" {link.rpartition('/')[2].upper()} "})
    assert 'name="name"' in page.text
    assert "The name is missing" in (await client.sign_in(link, " ")).text
    assert (await client.sign_in(link, "Field")).path == "/chat"


async def test_the_cookie_is_hidden_from_scripts_and_secure_behind_tls(make_web):
    web = await make_web(public_url="https://ops.example.org")
    link = await web.invitation("liaison")
    assert link.startswith("https://ops.example.org/signin/")
    client = await web.client()
    local = link.removeprefix("https://ops.example.org")
    answer = await client.post(local, data={"name": "Field"}, allow_redirects=False)
    cookie = answer.headers["Set-Cookie"]
    assert cookie.startswith("__Host-opsroom=")
    assert all(part in cookie for part in ("HttpOnly", "Secure", "SameSite=Lax"))


@pytest.mark.parametrize(
    "headers",
    [{"X-CSRF-Token": ""}, {"Origin": "https://other.example"}, {"Sec-Fetch-Site": "same-site"}],
)
async def test_a_post_from_another_site_does_nothing(chief, headers):
    message = {"id": "12345678", "text": "/issue hospitals Forged"}
    assert (await chief.post("/chat/send", headers, json=message)).status == 403
    assert "Forged" not in (await chief.get("/")).text


@pytest.mark.parametrize("stream", ["/chat/live", "/?live"])
async def test_removing_a_person_ends_their_open_pages_at_once(web, chief, stream):
    field = await web.join("Field", "liaison")
    async with field.session.get(stream) as events:
        assert (await next_event(events))[0] == "change"
        await chief.say("/remove P-2 yes")
        assert (await next_event(events))[0] == "gone"
    assert (await field.get("/")).status == 401


async def test_signing_out_of_the_last_browser_stops_pages_going_to_it(web, chief):
    duty = await web.join("Duty", "oncall")
    await duty.post("/signout")
    assert (await duty.get("/chat")).status == 401
    await chief.say("/people")
    assert "Duty · On call · ⚠️ Unreachable" in await chief.text()


async def test_a_manager_signs_a_lost_phone_out_and_a_colleague_cannot(web, chief):
    field, other = await web.join("Field", "liaison"), await web.join("Other", "liaison")
    await other.say("/web off Field")
    assert (await field.get("/")).status == 200
    await chief.say("/web off Field")
    assert (await field.get("/")).status == 401


async def test_the_wall_only_reads_until_it_is_revoked(web, chief):
    await chief.says("/issue blood No O negative", "/wall Ops room")
    wall = await web.client()
    board = await wall.get(await chief.last_link() + "?lang=he")
    assert (board.path, "No O negative" in board.text) == ("/", True)
    assert 'dir="rtl"' in board.text
    assert (await wall.get("/chat")).status == 401
    assert (await wall.say("/resolve BLD-1")).status in (401, 403)
    await chief.say("/keys revoke KEY-2")
    assert (await wall.get("/")).status == 401


async def test_the_board_shows_each_role_what_chat_would(web, chief):
    field = await web.join("Field", "liaison hospitals")
    await chief.says(*INCIDENT, "/issue blood Theirs", "/issue hospitals Ours")
    board = (await field.get("/")).text
    assert ("Ours" in board, "Theirs" in board, "Platforms" in board) == (True, False, False)
    assert "Timeline" not in (await field.get("/incidents/INC-1")).text
    assert (await field.get("/reports/REP-1")).status == 403


async def test_size_and_rate_are_limited(web, chief):
    assert (await chief.say("x" * 300_000)).status == 413
    assert "20,000 characters" in (await chief.say("x" * 20_001)).json["error"]
    statuses = [(await chief.session.get("/chat/earlier")).status for _request in range(210)]
    assert statuses[-1] == 429
    await web.wait(seconds=1)
    assert (await chief.get("/")).status == 200


async def test_roles_cannot_be_switched_outside_a_demo(web, chief):
    assert (await (await web.client()).post("/demo/P-1")).status == 404
