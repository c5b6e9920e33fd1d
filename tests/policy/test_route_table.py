"""Every route, with every kind of pass, against the table in docs/authority.md."""

import re

from board import server
from domain.alarms import Site, Unit
from domain.people import access_keys
from domain.people.members import Role
from handlers.alarms import units
from tests.policy.tables import ROUTES, named
from tests.support.web import INCIDENT

SCOPES = [each.value for each in access_keys.SCOPES]
MEMBERS = {each.value for each in Role}
GROUPS = {
    "anybody": {"visitor", "wall", "unit", *MEMBERS, *SCOPES},
    "members": MEMBERS,
    "watchers": {"oncall", "manager", "admin"},
    "managers": {"manager", "admin"},
}
EXAMPLES = {"/incidents/{ref}": "INC-1", "/reports/{ref}": "REP-1", "/units/{call}": "heartbeat"}
EXAMPLES |= {"/items/{ref}": "BLD-1", "/files/{id}": "1"}
EXAMPLES |= {"/settings/{page}": "desks", "/settings/{listing}/{key}": "desks/blood"}
EXAMPLES |= {"/people/{ref}": "P-2"}


async def callers(web):
    found = {role: await web.join(role, role) for role in sorted(MEMBERS)}
    found |= {scope: await web.key(scope) for scope in SCOPES}
    found |= {"visitor": await web.client(), "wall": await web.client()}
    await found["manager"].says(*INCIDENT, "/wall")
    photo = (await found["manager"].post("/chat/files", data=b"\xff\xd8\xff")).json["id"]
    await found["manager"].say("/issue blood No bags", file=photo)
    await found["wall"].get(await found["manager"].last_link())
    async with web.turn() as turn:
        await turn.store.sites.save(Site(name="School"))
        *_words, key = await units.new_key(turn, Unit(id="U-1", site="School"), None)
    return found | {"unit": await web.client(headers={"Authorization": f"Bearer {key}"})}


async def is_let_in(client, route):
    method, path = route.split()
    path = re.sub("{.*}", EXAMPLES.get(path, "0" * 32), path)
    headers = {"X-CSRF-Token": client.csrf, "X-Forwarded-For": "192.0.2.1"}
    options = {"headers": headers, "allow_redirects": False}
    if path == "/chat/send":
        options["json"] = {"id": "12345678", "text": "/help"}
    async with client.session.request(method, path, **options) as response:
        assert response.status not in (429, 500), route
        return response.status not in (401, 403)


async def test_the_table_has_every_route(web):
    routes = server.application(web.core, None, is_demo=False).router.routes()
    served = {f"{each.method} {each.resource.canonical}" for each in routes}
    served = {each for each in served if not each.startswith(("HEAD", "GET /static"))}
    assert served == {route for route, _who in ROUTES}


async def test_each_route_is_for_those_whom_the_table_names(web):
    everyone, wrong = await callers(web), {}
    for route, who in sorted(ROUTES, key=lambda row: row[0] == "POST /signout"):
        await web.wait(minutes=16)  # past every limit on guesses
        admitted = {name for name, client in everyone.items() if await is_let_in(client, route)}
        if difference := admitted ^ named(who, GROUPS):
            wrong[route] = sorted(difference)
    assert not wrong, str(wrong)
