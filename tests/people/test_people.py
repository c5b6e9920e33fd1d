import pytest

from domain.people.members import Permission
from tests.support.world import CAST, PROCEDURES


@pytest.fixture
async def world(make_world):
    return await make_world(CAST + "person root admin en\nstranger new\nstranger late")


async def code_from(world, script):
    return (await world.play(script))[-1].page.text.splitlines()[-1]


async def test_a_stranger_learns_nothing_whatever_they_try(world):
    await world.play(
        "field: /issue hospitals Secret shortage\nfield: /resolve HOS-1\nchief: /forum pause"
    )
    for name in PROCEDURES.commands.keys() - {"start"}:
        mail = await world.play(f"wait 3m\nnew: /{name} HOS-1\nnew in #ops: /{name} HOS-1")
        assert mail.text == "This bot is by invitation only. Ask your manager for one."
        assert mail.recipients == ["new"]


async def test_a_stranger_who_keeps_writing_stops_getting_answers(world):
    assert len(await world.play("new: hello\n" * 30)) == 6


async def test_an_invitation_admits_one_person_with_its_role_and_desk(world):
    code = await code_from(world, "chief: /invite liaison blood")
    mail = await world.play(f"new: /start {code}")
    assert "Welcome, new.\nLiaison · Blood" in mail.to("new").text
    assert "Joined: P-5 · new" in mail.to("chief").text
    assert "not valid" in (await world.play(f"late: /start {code}")).text


async def test_an_invitation_by_buttons_and_a_bare_code(world):
    code = await code_from(world, "chief: /invite\nchief taps On call\nchief taps None")
    assert "On call" in (await world.play(f"new: {code.upper()}")).to("new").text


async def test_one_invitation_for_several_is_not_used_up_by_a_second_tap(world):
    code = await code_from(world, "chief: /invite participant hospital-forum 2")
    mail = await world.play(f"new: /start {code}\nnew: /start {code}\nlate: /start {code}")
    assert "Welcome" in mail.to("late").text


@pytest.mark.parametrize(
    "event",
    [
        "wait 72h",
        "chief: /revoke INV-1",
        "root: /remove chief yes",
        "root: /role chief liaison",
    ],
)
async def test_an_invitation_stops_working(world, event):
    code = await code_from(world, "chief: /invite manager")
    assert "not valid" in (await world.play(f"{event}\nnew: /start {code}")).to("new").text


async def test_a_code_never_reaches_the_disk(world):
    code = await code_from(world, "chief: /invite liaison")
    await world.play(f"new: /start {code}")
    assert len(code) == 20
    assert all(code.encode() not in path.read_bytes() for path in world.folder.iterdir())


@pytest.mark.parametrize("guesser", ["new", "field"])
async def test_guessing_locks_even_the_right_code_out_for_a_while(world, guesser):
    code = await code_from(world, "chief: /invite manager")
    await world.play(f"{guesser}: /start 00000000000000000000\n" * 5)
    assert "Too many attempts" in (await world.play(f"{guesser}: /start {code}")).text
    assert "Welcome" in (await world.play(f"wait 15m\n{guesser}: /start {code}")).text


async def test_an_invitation_asked_for_in_a_room_comes_in_private(world):
    assert (await world.play("chief in #ops: /invite liaison")).recipients == ["chief"]


@pytest.mark.parametrize(
    "command",
    [
        "/invite admin",
        "/invite liaison,admin",
        "/invite P-3",
        "/role chief +admin",
        "/role field admin",
        "/role root liaison",
        "/remove root yes",
        "/deputy root field",
    ],
)
async def test_a_manager_cannot_reach_beyond_what_they_hold(world, command):
    assert "more authority" in (await world.play(f"chief: {command}")).kind("refusal").text


async def test_every_restricted_command_is_refused_and_unlisted_for_a_participant(world):
    listed = (await world.play("person guest participant en\nguest: /help")).text
    for command in (await world.drill.core()).workspace.procedures.commands.values():
        if command.permission is not Permission.TAKE_PART:
            assert f"/{command.name} " not in listed
            assert "does not allow" in (await world.play(f"guest: /{command.name}")).text


async def test_roles_and_desks_change_by_command_and_by_button(world):
    mail = await world.play("chief: /role P-1 +oncall -hospitals +blood")
    assert "Liaison, On call · Blood" in mail.to("field").text
    assert "changed:\nOn call · Blood" in (await world.play("chief taps Liaison")).to("field").text


async def test_people_are_listed_and_searched(world):
    assert (await world.play("chief: /people")).text.startswith("4 people\nP-1 · field · Liaison")
    assert (await world.play("chief: /people oncall")).text == "1 person\nP-3 · duty · On call"


async def test_removal_asks_first_and_then_ends_access_and_pages(world):
    await world.play("field: /issue hospitals No fuel\nchief: /remove duty")
    assert "HOS-1" in (await world.play("duty: /open")).text
    await world.play("chief taps Yes, remove")
    assert "invitation only" in (await world.play("duty: /open")).text
    assert not (await world.play("wait 5h")).to("duty")


@pytest.mark.parametrize("command", ["/remove root yes", "/role root manager"])
async def test_the_last_admin_stays(world, command):
    assert "only admin" in (await world.play(f"root: {command}")).text


async def test_deputies_are_other_people(world):
    assert "Deputies: field, chief" in (await world.play("chief: /deputy duty field chief")).text
    assert (await world.play("chief: /deputy duty duty")).kind("refusal")
    assert "Deputies" not in (await world.play("chief: /deputy duty none")).text


async def test_a_link_code_cannot_merge_two_people(world):
    code = await code_from(world, "root: /link")
    assert "already belongs to field" in (await world.play(f"field: /start {code}")).text


async def test_language_and_name_are_the_persons_own(world):
    assert "日本語" in (await world.play("field: /lang\nfield taps 日本語"))[-1].page.text
    await world.play("field: /name Ward 3 liaison")
    assert "Ward 3 liaison" in (await world.play("chief: /people")).text


async def test_a_persons_card_offers_a_few_buttons_at_a_time(world):
    card = await world.play("chief: /people P-1")
    assert len(card.buttons) <= 10

    desks = await world.play("chief taps Desks…")
    assert "☑️ Hospitals" in desks.buttons
    changed = await world.play("chief taps ⬜ Blood")
    assert "☑️ Blood" in changed.to("chief").buttons
    assert len((await world.play("chief taps Roles\nchief taps Teams…")).buttons) <= 12
    assert "Patrol" in (await world.play("chief taps Roles\nchief taps ⬜ Patrol")).text


async def test_a_number_presses_no_button_that_is_not_drawn(world):
    assert not (await world.play("chief: /people P-1\nchief: 12")).to("field")
