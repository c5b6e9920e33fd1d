"""Retention, and the erasure of a person's contact details."""

from domain.people.members import Contact
from handlers.people import erasure
from storage import migrate
from tests.support.world import CAST, incident

QUIET = 'profile = "county"'


async def everything_stored(world):
    async def dump(store):
        tables = migrate.tables(migrate.latest_format())
        return repr([await store.sql.all(f"SELECT * FROM {each}") for each in tables])

    return await world.read(dump)


async def test_retention_forgets_what_is_old_and_settled_and_nothing_that_is_open(make_world):
    world = await make_world(CAST, f"{QUIET}\nretention.days = 30")
    await world.play(incident() + "field: /issue hospitals Settled\nfield: /resolve HOS-1")
    await world.play("field: /issue hospitals Still open\ndown 29d")
    assert await world.item("HOS-1")
    await world.play("down 1d\n" * 4)  # retention waits after so long a gap
    assert "Settled" not in await everything_stored(world)
    assert "Still open" in (await world.play("chief: /search open")).text
    assert "Confirmation: 0 minutes" in (await world.play("chief: /review INC-1")).text
    assert (await world.play("field: /issue hospitals New")).about("HOS-3")


async def test_old_replies_and_records_are_forgotten_piece_by_piece(make_world, monkeypatch):
    monkeypatch.setattr("storage.outbox._FORGOTTEN_AT_A_TIME", 2)
    monkeypatch.setattr("storage.erasure.AT_A_TIME", 2)
    world = await make_world(CAST, f"{QUIET}\nretention.days = 1")
    for number in range(1, 6):
        await world.play(f"field: /issue hospitals Settled\nfield: /resolve HOS-{number}")
    await world.play("field: /help\n" * 5 + "down 1d\n" * 4 + "wait 1m")
    stored = await everything_stored(world)
    assert ("Settled" in stored, "'kind': 'reply'" in stored) == (False, False)


async def test_by_default_nothing_is_forgotten(make_world):
    world = await make_world(CAST, QUIET)
    await world.play("field: /issue hospitals Settled\nfield: /resolve HOS-1\ndown 700d")
    assert await world.item("HOS-1")


async def test_erasure_finds_an_address_with_a_capital_outside_ascii(make_world):
    world = await make_world(CAST + "person root admin en", QUIET)
    field = await world.read(lambda store: store.people.get(1))
    contact = Contact(email="Émile@example.org")
    await world.read(lambda store: store.people.save(field.but(contact=contact)))
    await world.play("field: /issue hospitals Ask Émile@example.org")
    await world.play("root: /remove P-1 yes\nroot: /erase P-1 yes")
    assert (await world.item("HOS-1")).text == "Ask …"


async def test_erasure_also_strikes_out_what_was_written_while_it_was_looking(make_world):
    world = await make_world(CAST + "person root admin en", QUIET)
    field = await world.read(lambda store: store.people.get(1))
    await world.read(
        lambda store: store.people.save(field.but(contact=Contact(mobile="0501234567")))
    )
    await world.play(
        "chief: /issue hospitals Old\nchief: /issue blood Newer\nroot: /remove P-1 yes"
    )
    workspace = (await world.drill.core()).workspace
    traces = await workspace.read(lambda turn: erasure.traces_of(turn, "P-1"))
    await world.play("chief: /resolve HOS-1 Ring 0501234567")
    await workspace.write(lambda turn: erasure.erase(turn, "P-1", traces, None))
    assert "1234567" not in await everything_stored(world)


async def test_erasure_takes_a_number_out_of_every_place_that_quoted_it(make_world):
    world = await make_world(
        CAST + "person root admin en", f'{QUIET}\nfallback.country_code = "972"'
    )
    field = await world.read(lambda store: store.people.get(1))
    contact = Contact(mobile="050-1234567", email="field@example.org", workplace="North clinic")
    await world.read(lambda store: store.people.save(field.but(contact=contact)))
    await world.play("field: /sos Ring +972501234567\nchief: /people P-1\nduty taps Acknowledge")
    await world.play("field: /issue hospitals Field@Example.org has the list")
    assert "Remove them first" in (await world.play("root: /erase P-1")).text
    await world.play("root: /remove P-1 yes")
    assert (await world.play("chief: /erase P-1 yes")).kind("refusal")
    await world.play("root: /erase P-1\nroot taps Yes")
    stored = await everything_stored(world)
    assert ("1234567" in stored, "field@" in stored.lower()) == (False, False)
    assert "field" in (await world.play("duty: /show ALM-1")).text
