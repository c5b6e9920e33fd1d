"""The grounds that the table's one scene does not reach, each beside somebody who lacks it."""

import pytest

from domain.items import EVERYTHING, NOTHING
from domain.people.access_keys import Grant, Pass
from domain.plan.parsing import parse_plan
from handlers.core.policy import sight
from tests.support.world import CAST, assessment, incident

PEOPLE = f"""{CAST}
person member participant en
person other participant en
person lead participant en hospital-director,ambulance
person switchboard participant en switchboard
person technician participant en noc
deputy lead member
site North school; address=12 Palm St; unit=U-1; officer=member
"""
CALLED = "chief: /callout Bus crash\nchief: /send\n"


@pytest.fixture
async def world(make_world):
    return await make_world(PEOPLE)


@pytest.mark.parametrize(
    ("scene", "command"),
    [
        (CALLED, "/card commander"),
        (CALLED + "chief: /card control member yours", "/card icu lead yours"),
        ("", "/report ambulance"),
        (incident() + assessment("dead 20") + "chief: /step INC-1 6 lead", "/step INC-1 6 done"),
        ("chief: /rota set hospitals field member", "/cover hospitals"),
        ("chief: /cover hospitals member", "/handover hospitals field"),
        ("unit U-1 calls\nchief: /role member +control-room", "/show ALM-1"),
        ("unit U-1 calls\nchief: /role member +control-room", "/note ALM-1 Text"),
        (
            "chief: /role member +blood\nchief: /decide Text\nchief: blood, media\nchief: lead\n"
            "chief: in 2 hours\nchief: /send",
            "/show DEC-1",
        ),
    ],
)
async def test_a_ground_admits_only_whoever_has_it(world, scene, command):
    assert not (await world.play(scene)).kind("refusal")
    assert (await world.play(f"other: {command}")).kind("refusal")
    assert not (await world.play(f"member: {command}")).kind("refusal")


async def test_only_the_first_deputy_ticks_a_step(world):
    await world.play(incident() + assessment("dead 20") + "chief: /step INC-1 6 lead")
    assert (await world.play("deputy lead other member\nmember: /step INC-1 6 done")).kind(
        "refusal"
    )


async def test_those_who_run_a_call_out_give_any_card_but_a_held_commanders(world):
    await world.play(CALLED + "lead: /card commander")
    assert not (await world.play("switchboard: /card icu other yours")).kind("refusal")
    assert (await world.play("switchboard: /card commander other yours")).kind("refusal")


async def test_on_call_staff_confirm_an_installation_only_for_a_team_that_is_empty(world):
    await world.play("chief: /unit new U-2 North school")
    assert (await world.play("duty: /unit U-2 install 9 done")).kind("refusal")
    assert (await world.play("member: /unit U-2 install 8 done")).kind("refusal")
    assert not (await world.play("duty: /unit U-2 install 8 done")).kind("refusal")


async def test_a_sites_officer_hears_what_the_caller_says(world):
    await world.play("site North school; enrolled=other\nother: /sos\nduty: /alarm ALM-1 tell")
    assert "In the gym" in (await world.play("other: In the gym")).new.to("member").text


async def test_the_operations_room_sees_everything(world):
    await world.play("unit U-1 calls\nfield: /issue blood Low stock")
    shown = (await world.play("duty in #ops: /open\nduty in #ops: /show ALM-1")).to("#ops").text
    assert "Low stock" in shown
    assert "Palm St" in shown


async def test_a_forums_reminder_has_its_own_desks_and_no_alarm(world):
    await world.play(
        "unit U-1 calls\nfield: /issue media A rumour\nfield: /issue hospitals No fuel"
    )
    reminder = (await world.play("chief: /forum add hospital-forum 09:10")).to("#hospital-forum")
    assert "No fuel" in reminder.text
    assert "A rumour" not in reminder.text
    assert "North school" not in reminder.text


@pytest.mark.parametrize(("ref", "room"), [("HOS-1", "#hospitals"), ("ALM-1", "#ops")])
async def test_an_items_files_go_to_its_own_room(world, ref, room):
    await world.play("unit U-1 calls\nfield: /issue hospitals No fuel")
    assert f"#{sight.room_for(await world.item(ref))}" == room


@pytest.mark.parametrize("grant", Grant)
def test_only_the_wall_and_a_key_that_reads_see_items_with_nobody_signed_in(grant):
    held = Pass(id=1, code_hash="", grants=(grant,), name="", person_id=None, expires_at=None)
    seen = EVERYTHING if grant in (Grant.WALL, Grant.READ) else NOTHING
    assert sight.of_pass(parse_plan(), held, None) == seen


async def test_a_key_stops_working_when_its_maker_is_no_longer_an_admin(web):
    maker, _other = await web.join("Maker", "admin"), await web.join("Other", "admin")
    await maker.says("/keys new read Dispatch")
    key = (await maker.text()).splitlines()[-1]
    client = await web.client(headers={"Authorization": f"Bearer {key}"})
    assert (await client.get("/api/v1/items")).status == 200
    await maker.says("/role P-1 manager")
    assert (await client.get("/api/v1/items")).status == 401
