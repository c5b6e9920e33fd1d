"""A fault in one handler or one transaction harms nothing else."""

import asyncio

import pytest

from domain.events import Incoming, Sender
from domain.messages import Kind, compose
from domain.text import Phrase
from handlers.items import item_cards
from handlers.meetings import forums
from handlers.messaging import outcomes, sending
from storage.database import Database
from tests.support.postgres import location


def said(key, text):
    sender = Sender(platform="drill", id="field")
    return Incoming(key=key, chat=sender.private_chat, sender=sender, text=text)


@pytest.fixture
def broken_cards(world, monkeypatch):
    """Cards of items whose text is in the returned set cannot be made."""
    broken, card = set(), item_cards.card

    async def card_or_fault(turn, item, *rest):
        if item.text in broken:
            raise ZeroDivisionError
        return await card(turn, item, *rest)

    monkeypatch.setattr(item_cards, "card", card_or_fault)
    world.expects_failures = True
    return broken


async def test_a_handler_that_raises_rolls_back_alone_and_its_input_is_kept(world, broken_cards):
    broken_cards.add("two")
    core = await world.drill.core()
    await core.inbox.process([said(n, f"/issue hospitals {n}") for n in ("one", "two", "three")])
    await core.settle()
    items = await world.read(lambda store: store.items.everything())
    assert [(item.ref, item.text) for item in items] == [("HOS-1", "one"), ("HOS-2", "three")]
    assert "Sorry, something went wrong" in world.mail.kind("refusal").to("field").text
    [failure] = await world.failures()
    assert "/issue hospitals two" in failure.input
    assert "ZeroDivisionError" in failure.error


async def test_a_deadline_that_raises_is_tried_again_and_holds_up_no_other(world, broken_cards):
    await world.play("field: /issue hospitals one\nfield: /issue hospitals two")
    broken_cards.add("one")
    assert (await world.play("wait 4h")).kind("escalation").about("HOS-2")
    broken_cards.clear()
    assert (await world.play("wait 1m")).kind("escalation").about("HOS-1")


async def test_an_event_that_comes_twice_acts_once(world):
    core = await world.drill.core()
    event = said("same", "/issue hospitals No fuel")
    await core.inbox.process([event, event])
    await core.inbox.process([event])
    assert len(await world.read(lambda store: store.items.everything())) == 1


async def test_half_an_emoji_and_a_nul_are_stored(world):
    await (await world.drill.core()).inbox.process([said("k", "/issue hospitals a\ud83db\x00c")])
    assert (await world.item("HOS-1")).text == "a\ufffdb\ufffdc"


async def test_a_cancelled_task_leaves_no_transaction_open(tmp_path):
    async with Database.open(location(tmp_path / "test.db")) as database:
        begun = asyncio.Event()

        async def interrupted():
            async with database.transaction() as store:
                await store.settings.put("half", "done")
                begun.set()
                await asyncio.Event().wait()

        task = asyncio.create_task(interrupted())
        await begun.wait()
        task.cancel()
        async with database.transaction() as store:
            assert await store.settings.get("half") is None


async def test_a_message_that_cannot_be_worded_costs_only_itself(world):
    core = await world.drill.core()
    async with core.workspace.turn() as turn:
        for line in (Phrase(template="{missing}"), "The next one"):
            await sending.send(turn, compose(Kind.NOTICE, line), rooms=["media"])
    await core.settle()
    assert world.mail.to("#media").text == "The next one"
    assert "refused a message" in world.mail.kind("fault").to("chief").text


@pytest.mark.sqlite_only
async def test_the_services_commits_wait_for_the_disk(tmp_path):
    async with Database.open(tmp_path / "test.db") as database, database.transaction() as store:
        assert await store.sql.value("PRAGMA synchronous") == 2  # FULL


async def test_a_daily_job_that_raises_holds_up_nothing_and_is_tried_again(world, monkeypatch):
    world.expects_failures, lay_out = True, forums.lay_out

    async def broken(turn, occurrences):
        raise ZeroDivisionError

    monkeypatch.setattr(forums, "lay_out", broken)
    assert (await world.play("field: /issue hospitals No fuel\nwait 4h")).kind("escalation")
    assert len(await world.failures()) == 1
    monkeypatch.setattr(forums, "lay_out", lay_out)
    assert (await world.play("wait 5h")).kind("forum_reminder")


@pytest.mark.parametrize("damage", ["body = '{'", "body = '{}'", "language = 'xx'", "pages = '7'"])
async def test_a_damaged_outbox_row_costs_only_itself(world, damage):
    core = await world.drill.core()
    await core.inbox.process([said(str(n), f"/issue blood Number {n}") for n in range(1, 6)])
    damaging = f"UPDATE outbox SET {damage} WHERE ref = 'BLD-2' AND shared = 1"
    await world.read(lambda store: store.sql.run(damaging))
    await core.settle()
    assert all(f"Number {n}" in world.mail.to("#blood").text for n in (1, 3, 4, 5))
    assert "BLD-2 is damaged" in world.mail.kind("fault").to("chief").text


async def test_a_fault_in_following_up_a_bounce_does_not_stop_delivery(world, monkeypatch):
    world.expects_failures = True
    monkeypatch.setattr(outcomes, "bounced", None)
    assert (await world.play("field blocks\nfield: /help\nduty: /help")).recipients == ["duty"]
    assert len(await world.failures()) == 1
