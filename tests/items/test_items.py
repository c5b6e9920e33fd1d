import pytest

from domain.items import State

LOG = "field: /issue hospitals Generator fuel is low\n"


async def test_each_desk_numbers_its_own_items(world):
    mail = await world.play(LOG + "field: /issue blood O negative is short\n" + LOG)
    assert [each.page.ref for each in mail.to("field")] == ["HOS-1", "BLD-1", "HOS-2"]
    assert "O negative is short" in mail.to("#blood").text


async def test_without_a_desk_the_text_is_kept_and_only_the_desk_is_asked(world):
    asked = await world.play("field: /issue The lift is stuck")
    assert asked.buttons[0] == "Hospitals"  # their own desk comes first
    await world.play("field taps Logistics")
    assert (await world.item("LOG-1")).text == "The lift is stuck"


async def test_an_unknown_desk_goes_to_operations(world):
    await world.play("field: /issue\nfield: No water\nfield taps Unknown")
    assert (await world.item("OPS-1")).text == "No water"


async def test_a_plain_message_is_offered_for_logging_and_used_once(world):
    offer = await world.play("field: open fractures in ward 3")
    assert "Nobody has seen this yet" in offer.text
    await world.play("field taps Log this as a problem\nfield taps Hospitals")
    assert (await world.item("HOS-1")).text == "open fractures in ward 3"
    assert (await world.play("field taps Log this as a problem")).kind("refusal")


async def test_commands_work_without_a_slash_in_private(world):
    await world.play("field: issue hospitals No oxygen\nchief: resolve HOS-1 delivered")
    assert (await world.item("HOS-1")).state is State.RESOLVED


async def test_chatter_in_a_room_is_ignored(world):
    assert await world.play("field in #hospitals: help\nfield in #hospitals: /weather") == []


async def test_a_command_in_a_room_is_answered_there_in_its_language(world):
    mail = await world.play("room ops ja\nchief in #ops: /open")
    assert mail.recipients == ["#ops"]
    assert "未解決" in mail.text


async def test_notes_are_kept_with_their_authors(world):
    await world.play(LOG + "field: /note HOS-1 first\nchief: /note HOS-1\nchief: second")
    shown = (await world.play("duty: /show HOS-1")).text
    assert "field · Sun 20 Dec, 09:00\nfirst" in shown
    assert "chief · Sun 20 Dec, 09:00\nsecond" in shown


async def test_a_moved_item_keeps_its_reference_and_reaches_its_new_desk(world):
    mail = await world.play(LOG + "duty: /move HOS-1\nduty taps Logistics")
    assert mail.new.to("#logistics").about("HOS-1")
    assert (await world.item("HOS-1")).desk == "logistics"


async def test_the_reporter_hears_when_it_is_resolved(world):
    mail = await world.play(LOG + "chief: /resolve HOS-1 Tanker sent")
    assert "chief has resolved HOS-1.\nGenerator fuel is low\nTanker sent" in mail.to("field").text


async def test_another_desks_items_are_neither_listed_nor_open_to_change(world):
    await world.play("person other liaison en blood\n" + LOG)
    assert (await world.play("other: /open")).text == "No open items."
    for command in ("show", "ack", "resolve", "note", "escalate", "reopen", "move"):
        mail = await world.play(f"other: /{command} HOS-1")
        assert mail == mail.kind("refusal").to("other")
        assert "Generator" not in mail.text


async def test_the_list_puts_what_is_paging_first(world):
    await world.play(LOG + "wait 1h52m\n" + LOG + "field: /escalate HOS-2")
    assert (await world.play("chief: /open")).text.splitlines() == [
        "2 open items",
        "🔴 HOS-2 · Generator fuel is low · 0 minutes",
        "🔵 HOS-1 · Generator fuel is low · 1 hour 52 minutes",
    ]


async def test_a_missing_or_unknown_reference_is_explained(world):
    assert "/ack HOS-1" in (await world.play("duty: /ack")).kind("refusal").text
    assert "There is no HOS-9" in (await world.play("duty: /ack HOS-9")).kind("refusal").text


async def test_placeholders_and_sql_in_a_users_text_stay_text(world):
    text = "{ref} {0} %s '; DROP TABLE items; --"
    mail = await world.play(f"field: /issue hospitals {text}\nwait 4h")
    assert text in mail.to("duty").text


async def test_a_desk_from_the_plan_is_named_in_the_readers_language(make_world):
    plan = '[desks.water]\nprefix = "WAT"\nname = { en = "Water", ja = "水道" }'
    world = await make_world("person field liaison ja", plan)
    assert "水道" in (await world.play("field: /issue water 断水")).about("WAT-1").to("field").text


async def test_a_problem_whose_desk_is_never_chosen_is_logged_all_the_same(world):
    mail = await world.play("field: /issue Oxygen runs out\nwait 10m")
    assert "Logged as OPS-1" in mail.to("field").text
    assert (await world.play("wait 4h")).kind("escalation").about("OPS-1")


async def test_a_desks_name_that_opens_the_sentence_stays_in_it(world):
    await world.play("field: /issue خون کافی نداریم")
    assert (await world.item("BLD-1")).text == "خون کافی نداریم"


async def test_a_note_rings_for_the_reporter_and_for_whoever_has_the_item(world):
    await world.play(LOG + "duty: /ack HOS-1")
    assert (
        "Getting worse"
        in (await world.play("field: /note HOS-1 Getting worse")).new.to("duty").text
    )
    assert "How much?" in (await world.play("duty: /note HOS-1 How much?")).new.to("field").text


async def test_several_references_are_all_acted_on(world):
    await world.play(LOG * 3 + "duty: /resolve HOS-2\nduty: /ack HOS-1 HOS-2 HOS-3 on my way")
    items = await world.read(lambda store: store.items.everything())
    assert [item.state for item in items] == ["acknowledged", "resolved", "acknowledged"]
    assert items[2].note == "on my way"


async def test_with_nobody_to_page_the_reporter_is_told_to_phone(make_world):
    world = await make_world("person field liaison en")
    assert "nobody can be paged" in (await world.play(LOG + "field: /escalate HOS-1")).text


async def test_signs_right_after_the_desk_are_part_of_the_text(world):
    await world.play("field: /issue hospitals 🚑 !! none left")
    assert (await world.item("HOS-1")).text == "🚑 !! none left"


@pytest.mark.parametrize(
    ("rest", "is_resolved"),
    [("log 1 tanker arrived", False), ("log1 done", True), ("LOG 1", True), ("log-1", True)],
)
async def test_a_note_that_begins_like_a_reference_resolves_nothing_else(world, rest, is_resolved):
    await world.play("chief: /issue hospitals Fuel\nchief: /issue logistics Oxygen")
    await world.play(f"chief: /resolve HOS-1 {rest}")
    assert ((await world.item("LOG-1")).state == "resolved") is is_resolved


async def test_a_moved_item_reaches_whoever_is_on_shift_at_its_new_desk(world):
    await world.play("person driver participant en\nchief: /rota set logistics driver")
    mail = await world.play("field: /issue hospitals Fuel\nchief: /move HOS-1 logistics")
    assert "Fuel" in mail.kind("item").to("driver").text
