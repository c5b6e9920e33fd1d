"""The index may only narrow a search: it finds all that reading the whole journal would."""

import random

import pytest

from domain.items import Query
from domain.people.members import Contact
from handlers.items import new_items
from locales.folding import searchable
from tests.support.world import CAST

LETTERS = "abNOT1 酸素火אבمن"


async def test_it_finds_exactly_the_items_whose_journal_has_every_word(world):
    chance = random.Random(1)

    def words(most):
        return "".join(chance.choices(LETTERS, k=chance.randint(1, most)))

    async with (await world.drill.core()).workspace.turn() as turn:
        said = {}
        for _item in range(40):
            texts = [f"x{words(30)}", words(30)]
            ref = (await new_items.log(turn, "hospitals", texts[0], None)).ref
            await turn.record("noted", ref, None, texts[1])
            rows = await turn.store.sql.all("SELECT words FROM journal WHERE ref = ?", ref)
            said[ref] = [row["words"] for row in rows]
        hits = 0
        for _search in range(200):
            asked = tuple(searchable(words(4)) for _word in range(chance.randint(1, 3)))
            found = await turn.store.items.search(Query(words=asked), 100)
            expected = [
                ref
                for ref, texts in reversed(said.items())
                if all(any(word in text for text in texts) for word in asked)
            ]
            assert [each.ref for each in found] == expected
            hits += bool(expected)
    assert 50 < hits < 200


@pytest.mark.sqlite_only
async def test_an_absent_word_is_ruled_out_without_reading_the_items(world):
    async with (await world.drill.core()).workspace.turn() as turn:
        for number in range(300):
            await new_items.log(turn, "hospitals", f"Ward {number} is short of oxygen", None)
        steps, connection = [], turn.store.sql._in_place
        connection.set_progress_handler(lambda: steps.append(1), 1)
        assert await turn.store.items.search(Query(words=("helicopter",)), 10) == []
        connection.set_progress_handler(None, 0)
    assert len(steps) < 3000  # reading them takes some fifty for each item


@pytest.mark.sqlite_only
async def test_erasure_leaves_no_piece_of_an_address_in_the_index(make_world):
    world = await make_world(CAST + "person root admin en")
    field = await world.read(lambda store: store.people.get(1))
    contact = Contact(email="한@example.org")
    await world.read(lambda store: store.people.save(field.but(contact=contact)))
    await world.play("field: /issue hospitals Ask 한@example.org for fuel")

    async def is_indexed():
        rows = await world.read(lambda store: store.sql.all("SELECT * FROM item_grams_index_data"))
        return any("한".encode() in row["block"] for row in rows)

    assert await is_indexed()
    await world.play("root: /remove P-1 yes\nroot: /erase P-1 yes\nwait 1s")
    assert not await is_indexed()
    assert "1 item found" in (await world.play("chief: /search fuel")).text
