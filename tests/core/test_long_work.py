"""Long work is done beside the other messages, and meets whatever changed meanwhile."""

import asyncio
import os
import threading
from functools import partial
from itertools import count
from unittest.mock import patch

import pytest

from bot.drill.stage import PLATFORM
from bot.service import apart, priority
from domain.events import Incoming, Sender
from domain.messages import Document, RemoteFile
from domain.text import Refusal
from handlers.people import roster
from handlers.registers.importing import Upload
from handlers.status import overview
from locales.decoding import AmbiguousEncoding, decode
from storage.items import Items
from storage.readers import TookTooLong
from storage.sql import StorageFailure
from storage.staging import Staging
from tests.support.world import CAST, Mail

ENDLESS = "WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT COUNT(*) FROM n"
_keys = count(1_000_000)


@pytest.fixture
async def world(make_world):
    world = await make_world(CAST + "person root admin en\nperson second admin en")
    await world.play("field: /issue hospitals Fuel is low")
    return world


async def hear(world, handle, text):
    """Only the message's own turn: none of its long work, and no delivery."""
    sender = Sender(platform=PLATFORM, id=handle)
    event = Incoming(key=str(next(_keys)), chat=sender.private_chat, sender=sender, text=text)
    await (await world.drill.core()).inbox._handle([event])


async def names(world):
    return [each.name for each in await world.read(lambda store: store.people.everyone())][5:]


async def previewed(world, rows=600):
    table = "\n".join(["name,desks", *(f"Nurse {number},blood" for number in range(rows))])
    (world.folder / "roster.csv").write_text(table)
    await world.play(f"root sends {world.folder}/roster.csv")


async def test_an_alarm_is_paged_while_a_search_is_still_reading(world, monkeypatch):
    core, search = await world.drill.core(), Items.search
    has_begun, may_end = threading.Event(), threading.Event()

    async def slow(*args):
        has_begun.set()
        may_end.wait(30)
        return await search(*args)

    monkeypatch.setattr(Items, "search", slow)
    await hear(world, "chief", "/search fuel")
    searching = asyncio.create_task(core.inbox.errands.finish())
    await asyncio.to_thread(has_begun.wait, 30)
    await hear(world, "field", "/sos")
    for courier in core.couriers:
        await courier.drain()
    assert world.mail.kind("alarm").to("duty")
    assert not world.mail.to("chief")
    may_end.set()
    await searching
    assert "1 item found" in (await world.play("wait 1s")).to("chief").text


async def test_a_program_that_drives_the_inbox_itself_gets_its_answer(world):
    core, sender = await world.drill.core(), Sender(platform=PLATFORM, id="chief")
    event = Incoming(key="own", chat=sender.private_chat, sender=sender, text="/search fuel")
    await core.inbox.process([event])
    for courier in core.couriers:
        await courier.drain()
    assert "1 item found" in world.mail.to("chief").text


async def test_a_search_that_a_restart_cut_off_is_answered_once(world):
    await hear(world, "chief", "/search fuel")
    mail = await world.play("down 1m\ndown 1m")
    assert mail.to("chief").text.count("1 item found") == 1


@pytest.mark.parametrize(
    ("change", "answer"), [("/role chief participant", "0 items found"), ("/remove P-2 yes", "")]
)
async def test_rights_that_are_lost_during_a_search_hold_for_its_answer(
    world, monkeypatch, change, answer
):
    core = await world.drill.core()
    read = core.workspace.read

    async def then_change(*args):
        found = await read(*args)
        await hear(world, "root", change)
        return found

    monkeypatch.setattr(core.workspace, "read", then_change)
    said = (await world.play("chief: /search fuel")).to("chief").text
    assert answer in said
    assert "Fuel" not in said


async def test_a_typed_number_keeps_its_meaning_when_a_page_comes_between(world):
    await world.play("root: /role root +oncall")
    await previewed(world, rows=2)
    await hear(world, "root", "1")
    await hear(world, "field", "/sos")
    for courier in (await world.drill.core()).couriers:
        await courier.drain()
    await world.play("wait 1s")
    assert await names(world) == ["Nurse 0", "Nurse 1"]
    assert (await world.item("ALM-1")).state == "escalated"


async def test_a_roster_that_is_being_read_does_not_go_to_an_alarm_raised_meanwhile(world):
    sender, content = Sender(platform=PLATFORM, id="root"), b"name\nNurse"
    event = Incoming(
        key="file",
        chat=sender.private_chat,
        sender=sender,
        files=(RemoteFile(platform=PLATFORM, id="1", name="roster.csv"),),
        document=Document(name="roster.csv", content=content),
    )
    await (await world.drill.core()).inbox._handle([event])
    await hear(world, "root", "/sos")
    mail = await world.play("wait 1s")
    assert "New: 1" in mail.to("root").text
    assert "roster.csv" not in mail.text


async def test_a_read_is_stopped_at_its_limit_and_the_next_one_works(world):
    workspace = (await world.drill.core()).workspace
    with pytest.raises(TookTooLong):
        await workspace.read(lambda turn: turn.store.sql.value(ENDLESS), seconds=0.01)
    assert await workspace.read(lambda turn: turn.store.items.count_waiting()) == 1


async def test_a_search_that_is_stopped_says_so(make_world, monkeypatch):
    world = await make_world("person chief manager ja")

    async def stopped(*_args):
        raise TimeoutError

    monkeypatch.setattr(Items, "search", stopped)
    assert "5秒を超えた" in (await world.play("chief: /search 燃料")).kind("refusal").text


async def test_a_long_read_cannot_write(world):
    workspace = (await world.drill.core()).workspace
    with pytest.raises(Refusal, match="could not be read"):
        await workspace.read(lambda turn: turn.store.settings.put("name", "value"))


async def test_nobody_sees_part_of_an_import_and_one_that_fails_is_done_again(world, monkeypatch):
    await previewed(world)
    add, seen = Staging.add, []

    async def failing_once(staging, piece):
        seen.append(await staging._sql.value("SELECT COUNT(*) FROM people"))
        if len(seen) == 3:
            raise StorageFailure("disk full")
        await add(staging, piece)

    monkeypatch.setattr(Staging, "add", failing_once)
    monkeypatch.setattr("bot.errands.RETRY_SECONDS", 0)
    mail = await world.play("root taps Import")
    assert set(seen) == {5}
    assert len(await names(world)) == 600
    assert len(await world.read(lambda store: store.people.in_group("blood"))) == 600
    assert mail.text.count("has been imported") == 1
    assert "Send each person" in mail.text


@pytest.mark.parametrize(
    ("change", "answer"),
    [("/role chief +blood", "changed since that preview"), ("/role root -admin", "role")],
)
async def test_an_import_stores_nothing_if_things_change_under_it(
    world, monkeypatch, change, answer
):
    await previewed(world, rows=3)
    await world.play("second: /role root +manager")
    worker = (await world.drill.core()).inbox.errands._worker
    write, changes = worker.write, [change]

    async def then_change(work):
        done = await write(work)
        while changes:
            await hear(world, "second", changes.pop())
        return done

    monkeypatch.setattr(worker, "write", then_change)
    before = len(world.mail)
    await world.play("root taps Import")
    assert answer in Mail(world.mail[before:]).kind("refusal").to("root").text
    assert await names(world) == []


async def test_of_two_imports_at_once_the_one_that_is_displaced_is_refused(world):
    workspace, staged = (await world.drill.core()).workspace, []
    for table in (b"name\nFirst", b"name\nOther"):
        found = await workspace.read(partial(roster.prepare, content=table, encoding=None))
        staged.append(
            await roster.REGISTER.stage(workspace, Upload(table, None), found.digest, None)
        )
    with pytest.raises(Refusal, match="changed since"):
        await workspace.write(partial(roster.put_in_place, staged=staged[0]))
    await workspace.write(partial(roster.put_in_place, staged=staged[1]))
    await world.play("person later liaison en")
    assert await names(world) == ["Other", "later"]


async def test_a_refusal_comes_back_whole_from_another_process():
    with pytest.raises(AmbiguousEncoding) as raised:
        await apart.run(partial(asyncio.to_thread, decode, "name\nمن\n".encode("cp1256")))
    assert "windows-1256" in raised.value.candidates


async def test_a_process_that_dies_or_overruns_is_a_refusal():
    with pytest.raises(Refusal, match="stopped before"):
        await apart.run(partial(os._exit, 1))
    with pytest.raises(TookTooLong):
        await apart.run(partial(asyncio.sleep, 60), seconds=0.01)


async def test_a_large_roster_is_listed_in_part_and_the_rest_can_be_found(world):
    await previewed(world)
    await world.play("root taps Import")
    listed = (await world.play("chief: /people")).text
    assert listed.startswith("605 people")
    assert "Only the first 500 are listed" in listed
    assert "Nurse 599" not in listed
    assert "Nurse 599" in (await world.play("chief: /people Nurse 599")).text


async def test_a_slow_answer_that_goes_to_the_room_is_not_promised_in_private(make_world):
    world = await make_world(CAST, "procedures.open_problems = true")
    core, sender = await world.drill.core(), Sender(platform=PLATFORM, id="chief")
    [room] = await world.read(lambda store: store.rooms.of_room("ops"))
    asked = Incoming(key="typed", chat=room.chat, sender=sender, text="/problems")
    toasts = await core.inbox.process([asked, asked.but(key="pressed", pressed=True)])
    assert [*toasts] == ["pressed"]
    await world.play("wait 1s")
    assert world.mail.kind("open_problems").recipients == ["#ops", "chief"]


async def test_another_process_leaves_the_processor_to_the_service():
    niceness = await apart.run(partial(asyncio.to_thread, os.nice, 0))
    assert niceness >= priority.NICENESS


async def test_the_queries_behind_an_alarm_do_not_multiply_with_what_is_paging(world):
    """An alarm changes who can be rung, and wakes every chat in a browser that it reaches."""
    workspace = (await world.drill.core()).workspace

    async def queries_and_pages():
        async with workspace.turn() as turn:
            duty = await turn.store.people.by_account(Sender(platform=PLATFORM, id="duty"))
            with patch.object(turn.store.sql, "all", wraps=turn.store.sql.all) as asking:
                await turn.roster_changed()
                pages = await overview.pages_waiting_for(turn, duty)
        return asking.call_count, pages

    await world.play("chief: /escalate HOS-1")
    queries, _one = await queries_and_pages()
    for number in range(2, 7):
        await world.play(f"field: /issue hospitals No water\nchief: /escalate HOS-{number}")
    assert await queries_and_pages() == (queries, 6)
