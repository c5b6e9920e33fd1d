"""A year of a headquarters' records, written straight into the database."""

import random
from datetime import timedelta
from functools import cache

from benchmarks.service import add_person
from bot.drill.stage import PLATFORM
from domain.events import Chat
from domain.items import Item, State
from domain.messages import Kind, Priority, compose
from domain.messaging.deliveries import Address, Post
from domain.text import Language
from handlers.core.context import Turn
from handlers.items.escalation import ITEM_DUE
from locales.catalogs import read_catalog
from locales.folding import searchable

ITEMS_EACH, ONE_OPEN_IN = 10, 100
YEAR = timedelta(days=365)
FIRST_USER = 1_000_000
# The worst search. Every item has the first seven words, and every run of three letters of the
# last, so the index rules nothing out and all the journal is read.
NEVER_TOGETHER, _DECOY = (
    "ward short oxygen stock spare tank order stocking",
    ("Stock in spare tanks is on order, as is parking"),
)

_words = cache(searchable)


@cache
def _sentences() -> list[str]:
    """The bot's own, so that the letters fall as they do in the four languages."""
    catalogs = [read_catalog(each) for each in Language if each is not Language.ENGLISH]
    texts = {text for catalog in catalogs for each in catalog for text in (each.id, each.string)}
    return sorted(each for each in texts if isinstance(each, str) and 20 < len(each) < 120)


async def write_history(turn: Turn, people: int) -> None:
    """Ten items for each person, ten journal rows and a sent card for each item; 1 % are open."""
    desks = list(turn.plan.desks)
    for number in range(people):
        standing = f"participant {desks[number % len(desks)]}"
        await add_person(turn, PLATFORM, FIRST_USER + number, standing)
    count = people * ITEMS_EACH
    for number in range(count):
        is_open = number >= count - count // ONE_OPEN_IN
        age = timedelta(hours=1) if is_open else YEAR * (1 - number / count)
        await _write_item(turn, desks[number % len(desks)], number % people + 1, age, is_open)
    await turn.store.sql.run("UPDATE outbox SET state = 'sent', pages = '[]' WHERE chat = '-1'")


async def _write_item(turn: Turn, desk: str, reporter: int, age: timedelta, is_open: bool) -> None:
    store, at = turn.store, turn.now - age
    ref = await store.settings.next_ref(turn.plan.desks[desk].prefix)
    item = Item(
        ref=ref,
        desk=desk,
        text=f"Ward {reporter} is short of oxygen",
        reporter_id=reporter,
        logged_at=at,
        due_at=at + timedelta(hours=4),
    )
    if is_open:
        await store.deadlines.set(ITEM_DUE, ref, item.due_at)
    await store.items.save(item if is_open else item.but(state=State.RESOLVED, handled_at=at))
    notes = [*random.Random(ref).sample(_sentences(), 2), _DECOY] * 3
    await store.sql.run_many(
        "INSERT INTO journal (at, actor_id, action, ref, detail, words) VALUES (?, ?, ?, ?, ?, ?)",
        [
            (at, reporter, "noted" if place else "logged", ref, text, _words(text))
            for place, text in enumerate([item.text, *notes])
        ],
    )
    await store.search_index.rebuild(ref)
    card = compose(Kind.ITEM, item.text, ref=ref)
    room = Chat(platform=PLATFORM, id="-1", shared=True)
    address = Address(chat=room, language=Language.ENGLISH, room=desk)
    post = Post(id=ref, message=card, priority=Priority.EDIT, card=ref)
    await store.outbox.add(post, [address], at)
