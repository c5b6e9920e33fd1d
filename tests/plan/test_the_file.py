"""plan.toml beside the stored plan: neither overwrites the other."""

import asyncio
import re
from contextlib import AsyncExitStack
from pathlib import Path

import pytest
from aiohttp import web as http
from aiohttp.test_utils import TestServer

from bot.service.plan_file import PlanFile, take_up
from domain.plan import documents
from domain.plan.documents import Edit
from domain.plan.parsing import parse_plan
from domain.text import Language
from handlers.plan import changing
from locales.writer import Writer
from main import open_scratch, wall_clock
from tests.support.nodes import Node
from tests.support.postgres import location
from tests.support.program import opsroom
from tests.support.standins.telegram import TelegramStandIn

OWN = "# agreed in May\n[escalation]\nafter_minutes = 120 # the director's wish\n"
PLAN = Path("opsroom-data/plan.toml")


class Service:
    def __init__(self, workspace, folder):
        self.workspace, self.folder = workspace, folder
        self.file = self.file_of("first", OWN)

    def file_of(self, node, text):
        (self.folder / node).write_text(text)
        return PlanFile(self.folder / node, node)

    def edit(self, old, new):
        self.file.path.write_text(self.file.path.read_text().replace(old, new))

    async def start(self, file=None, is_a_start=True):
        lines = await take_up(self.workspace, file or self.file, is_a_start)
        await self.follow(file)
        return "\n".join(map(Writer(Language.ENGLISH, isolate=False).text, lines))

    async def follow(self, file=None):
        async with self.workspace.turn() as turn:
            await (file or self.file).bring_up_to_date(turn)

    async def set_on_a_page(self, key, value):
        async with self.workspace.turn() as turn:
            edit = Edit(path=("escalation", key), value=value)
            text = documents.edited((await changing.in_force(turn)).text, [edit])
            await changing.apply(turn, await changing.propose(turn, text), None)
        await self.follow()

    @property
    def minutes(self):
        rules = self.workspace.plan.escalation
        return rules.after_minutes, rules.repeat_minutes


@pytest.fixture
async def service(tmp_path):
    async with open_scratch(location(tmp_path / "a.db"), parse_plan(OWN), wall_clock, []) as core:
        service = Service(core.workspace, tmp_path)
        assert await service.start() == ""
        yield service


async def test_a_file_is_left_as_it_is_until_a_page_changes_it_and_keeps_its_comments(service):
    assert service.file.path.read_text() == OWN
    await service.set_on_a_page("after_minutes", 90)
    assert documents.unstamped(service.file.path.read_text()) == OWN.replace("120", "90")


async def test_a_restart_applies_an_edit_and_also_its_taking_back(service):
    service.edit("120", "60")
    assert "60 (was 120)" in await service.start()
    service.edit("60", "120")
    await service.start()
    assert service.minutes == (120, 5)


async def test_a_page_does_not_overwrite_an_edit_that_waits_and_both_end_in_force(service):
    service.edit("120", "60")
    await service.set_on_a_page("repeat_minutes", 2)
    assert (service.minutes, service.file.path.read_text()) == ((120, 2), OWN.replace("120", "60"))
    await service.start()
    assert service.minutes == (60, 2)
    assert parse_plan(service.file.path.read_text()) == service.workspace.plan


async def test_an_editor_that_was_left_open_does_not_undo_what_a_page_did_meanwhile(service):
    await service.set_on_a_page("pages_per_rung", 3)
    in_the_editor = service.file.path.read_text()
    await service.set_on_a_page("repeat_minutes", 2)
    service.file.path.write_text(in_the_editor.replace("120", "60"))
    await service.start()
    assert service.minutes == (60, 2)


async def test_where_both_changed_one_key_the_start_says_so_and_takes_neither_side(service):
    service.edit("120", "60")
    await service.set_on_a_page("after_minutes", 90)
    said = await service.start()
    assert "also changed elsewhere" in said
    assert "opsroom plan apply" in said
    assert (service.minutes, "60" in service.file.path.read_text()) == ((90, 5), True)


async def test_a_slip_in_the_file_does_not_keep_the_service_from_starting_again(service):
    service.edit("120", "soon")
    assert "line 3" in await service.start()
    assert (service.minutes, "soon" in service.file.path.read_text()) == ((120, 5), True)


@pytest.mark.parametrize("is_a_start", [True, False])
async def test_another_nodes_old_copy_is_brought_up_to_date(service, is_a_start):
    service.edit("120", "60")
    await service.start()
    other = service.file_of("second", OWN)
    await service.start(other, is_a_start)
    assert (service.minutes, "= 60" in other.path.read_text()) == ((60, 5), True)


async def test_a_takeover_never_changes_the_plan(service):
    other = service.file_of("second", OWN.replace("120", "30"))
    assert "not in force" in await service.start(other, is_a_start=False)
    assert service.minutes == (120, 5)


def test_apply_shows_the_change_and_asks(cli):
    cli("init", "--profile", "county")
    assert "already in force" in cli("plan", "apply").out
    PLAN.write_text(PLAN.read_text() + '[forums.water]\nname = "Water"\ntimes = ["08:30"]\n')
    asked = cli("plan", "apply", typed="no\n")
    assert (asked.code, "➕ Forums: Water · Times: 08:30" in asked.out) == (2, True)
    assert "opsroom plan apply" in cli("doctor").out
    assert "in force now" in cli("plan", "apply", typed="yes\n").out
    assert "✅ plan.toml" in cli("doctor").out


@pytest.mark.parametrize(
    ("line", "cause"),
    [("timezone = 5", "timezone"), ('webhooks.a.url = "http://127.0.0.1:9"', "WEBHOOK_SECRET")],
)
def test_apply_refuses_a_plan_that_could_not_run(cli, line, cause):
    cli("init", "--profile", "county")
    cli("plan", "apply")
    PLAN.write_text(line)
    refused = cli("plan", "apply", "--yes")
    assert (refused.code, cause in refused.err) == (2, True)


@pytest.mark.slow
async def test_the_running_service_takes_a_desk_a_feed_and_a_webhook():
    reached = asyncio.Queue()

    async def answer(request):
        reached.put_nowait(request.path)
        return http.json_response({"type": "FeatureCollection", "features": []})

    app = http.Application()
    app.router.add_route("*", "/{name}", answer)
    async with AsyncExitStack() as stack:
        other = await stack.enter_async_context(TestServer(app))
        telegram = await stack.enter_async_context(TelegramStandIn(rates=False))
        secret = {"OPSROOM_WEBHOOK_SECRET": "s" * 24}
        tokens = {"TELEGRAM_BOT_TOKEN": telegram.token, "TELEGRAM_API_URL": telegram.url}
        node = await stack.enter_async_context(Node(**tokens, **secret))
        await node.logs("Revision 1 ")
        telegram.add_user(1, "Chief")
        telegram.say(1, (await opsroom("invite", "--role", "admin")).out.splitlines()[-1])

        text = f'desks.water.prefix = "WAT"\nfeeds.quakes.url = "{other.make_url("/feed")}"\n'
        text += f'webhooks.city.url = "{other.make_url("/hook")}"'
        await asyncio.to_thread(PLAN.write_text, text)
        assert (await opsroom("plan", "apply", "--yes", **secret)).code == 0
        telegram.say(1, "/issue water No pressure")
        await telegram.until(lambda: any(re.search("WAT-1", e.text) for e in telegram.messages))
        assert {await reached.get(), await reached.get()} == {"/feed", "/hook"}


async def test_an_edit_that_is_saved_while_the_file_is_checked_is_not_written_over(
    world, monkeypatch
):
    file, in_force = PlanFile(Path("plan.toml")), changing.in_force

    async def saved_meanwhile(turn):
        file.path.write_text('name = "New"')
        return await in_force(turn)

    async with (await world.drill.core()).workspace.turn() as turn:
        monkeypatch.setattr(changing, "in_force", saved_meanwhile)
        await file.bring_up_to_date(turn)
    assert file.path.read_text() == 'name = "New"'
